using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ShipmentSim.Described.Compiling;
using ShipmentSim.Formulas.Arithmetic;
using ShipmentSim.Sampling;

namespace ShipmentSim.Described.Running;

/// <summary>
/// Runs phases and events. It knows no model: all that is particular to a system is in its compiled routines. At one
/// instant, scheduled events come first, then those whose condition holds, and then the end of the phase.
/// </summary>
internal sealed class Machine : Runner
{
    /// <summary>The most things that may happen while no time passes.</summary>
    private const int MostAtOnce = 50_000;

    private readonly Agenda agenda = new();
    private readonly Ziggurat exponential = Ziggurat.Exponential;
    private readonly CompiledPhase[] phases;
    private readonly CompiledActs[] acts;
    private readonly Routine?[] stepRoutines,
        actRoutines;
    private readonly Integrator?[] integrators;
    private readonly Xoshiro[] clocks;
    private readonly int time,
        elapsed;
    private readonly List<Happening> recent = [];
    private Threshold? reached;
    private readonly int[][] branchSlots;
    private int current,
        atOnce;

    public Machine(RunSetup setup, bool withControls, CancellationToken cancellation)
        : base(setup, withControls, cancellation)
    {
        (phases, acts, time, elapsed) = (
            setup.Compiled.Phases,
            setup.Compiled.Acts,
            setup.Blueprint.Names.Time,
            setup.Blueprint.Names.Elapsed
        );
        (stepRoutines, actRoutines) = (new Routine[phases.Length], new Routine[acts.Length]);
        integrators = [.. phases.Select((phase, index) => phase.IsExact ? null : new Integrator(this, phase, index))];
        clocks = new Xoshiro[setup.Blueprint.Events.Count];
        branchSlots =
        [
            .. phases.Select(
                (phase, from) =>
                    phases
                        .Take(phase.Next is null ? 0 : phases.Length)
                        .Select((_, to) => Layout.FirstTally + Layout.Branches.GetValueOrDefault((from, to)))
                        .ToArray()
            ),
        ];
    }

    public override IEnumerable<(double Time, int Event)> Pending => agenda.Entries;

    public override int PendingCount => agenda.Count;

    public CompiledPhase Phase => phases[current];

    public Mistakes Mistakes => new(this, Phase);

    /// <summary>What the integrators have learnt of the sizes of steps. A run that starts from it need not learn it again.</summary>
    public IEnumerable<Integrator> Integrators => integrators.OfType<Integrator>();

    /// <summary>A branch to take the next time that its phase ends, whatever the conditions say.</summary>
    public (int From, int To)? ForcedBranch { get; set; }

    private ref double First => ref MemoryMarshal.GetArrayDataReference(Values);

    public override void Start(Streams source, int lane)
    {
        base.Start(source, lane);
        agenda.Clear();
        (reached, atOnce, current, ForcedBranch) = (null, 0, 0, null);
        foreach (int index in Layout.RandomEvents)
        {
            clocks[index] = source.For(lane, 2 * index + 1);
            Values[Layout.FirstClock + index] = exponential.Next(ref clocks[index]);
        }
    }

    public override void Resume(double[] values, IEnumerable<(double Time, int Event)> pending)
    {
        base.Resume(values, pending);
        foreach (var (due, happening) in pending)
            agenda.Add(due, happening);
    }

    public int Call(Lazy<Routine> routine) => routine.Value(ref First, this);

    /// <summary>Makes an event happen now.</summary>
    public void Force(int happening) => Act(phases.Length + happening);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void RunCycle()
    {
        for (current = 0; current < phases.Length;)
        {
            Values[elapsed] = 0;
            Act(current);
            if (!(Values[Layout.Duration] >= 0))
                throw Mistakes.OfDuration();
            RunPhase();
            current = Phase.Next is { } routine ? Branch(Call(routine)) : current + 1;
        }

        current = 0;
        agenda.Rebase(Values[time]);
        Spend(4 + agenda.Count);
    }

    protected override InputException Unending() => Mistakes.Unending();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Branch(int chosen)
    {
        if (ForcedBranch is var (from, to) && from == current)
        {
            ForcedBranch = null;
            return to;
        }

        if (chosen < 0)
            return chosen == Outcome.Done ? current + 1 : throw Mistakes.OfNext();
        Values[branchSlots[current][chosen]]++;
        return chosen;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunPhase()
    {
        var (values, phase) = (Values, phases[current]);
        var step = stepRoutines[current] ??= (WithControls ? phase.Step : phase.PlainStep).Value;
        double duration = values[Layout.Duration];
        while (true)
        {
            // Times that differ only by rounding are one instant.
            double untilDue = agenda.Next - values[time],
                untilEnd = duration - values[elapsed];
            if (untilDue <= Ties.Share * values[time])
            {
                Act(phases.Length + agenda.Take());
                continue;
            }

            bool isOver = untilEnd <= Ties.Share * values[elapsed];
            values[Layout.Horizon] =
                isOver ? 0
                : untilDue < untilEnd ? untilDue
                : untilEnd;
            int outcome = step(ref First, this);
            if (outcome is Outcome.AtThreshold or Outcome.Done)
                outcome = StepWithCare(step, outcome);
            Spend(phase.StepWork);
            if (outcome == Outcome.Until || (isOver && outcome == Outcome.Horizon))
                return;
            if (outcome is >= 0 and < Outcome.AtRandom)
            {
                Act(phases.Length + outcome);
                continue;
            }

            AfterStep(outcome);
            if (outcome >= Outcome.AtRandom)
            {
                values[Layout.FirstClock + outcome - Outcome.AtRandom] = exponential.Next(ref clocks[outcome - Outcome.AtRandom]);
                Act(phases.Length + outcome - Outcome.AtRandom);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AfterStep(int outcome)
    {
        if (outcome is Outcome.Fault or Outcome.Endless)
            throw outcome == Outcome.Fault ? Mistakes.OfFlows() : Mistakes.Endless();
        if (reached is not null)
            Release();
        if (Values[Layout.Stride] > 10 * Ties.Share * Values[time])
            atOnce = 0;
        if (outcome <= Outcome.Crossed)
            Reach(Phase.Thresholds[Outcome.Crossed - outcome]);
        Observer?.Invoke(null);
    }

    /// <summary>Makes a threshold count as reached, whatever rounding has made of its gap, until something next changes.</summary>
    private void Reach(Threshold threshold)
    {
        (reached, Values[threshold.Pin]) = (threshold, 0);
        if (threshold.Mover >= 0)
            Values[threshold.Mover] = Values[threshold.Level];
        if (++atOnce > MostAtOnce)
            throw Mistakes.Chatter(threshold);
    }

    private void Release() => (Values[reached!.Pin], reached) = (1, null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Act(int index)
    {
        var (happening, draws, routine, work) = acts[index];
        if (reached is not null)
            Release();
        foreach (int random in draws)
            Draw(random);
        if ((actRoutines[index] ??= routine.Value)(ref First, this) == Outcome.Fault)
            throw Mistakes.OfActs(happening);
        var schedules = happening.Acts.Schedules;
        for (int i = 0; i < schedules.Length; i++)
        {
            if (Values[Layout.FirstDelay + i] < double.PositiveInfinity)
                work += agenda.Add(Values[time] + Values[Layout.FirstDelay + i], schedules[i].Event);
            if (agenda.Count > Agenda.MostPending)
                throw Mistakes.Piling(schedules[i].Delay);
        }

        Spend(work);
        if (++atOnce > MostAtOnce - 1000)
            WatchLoop(happening);
        Observer?.Invoke(happening);
    }

    private void WatchLoop(Happening happening)
    {
        if (atOnce == MostAtOnce - 999)
            recent.Clear();
        recent.Add(happening);
        if (atOnce > MostAtOnce - 500)
            throw Mistakes.Loop([.. recent.Distinct()]);
    }

    /// <summary>A step that stands at a threshold, or that needs the integrator.</summary>
    private int StepWithCare(Routine step, int outcome)
    {
        if (outcome == Outcome.Done && (outcome = integrators[current]!.Advance()) != Outcome.AtThreshold)
            return outcome;
        var thresholds = Phase.Thresholds;
        for (int round = 0; outcome == Outcome.AtThreshold; round++)
        {
            // A condition such as stock < 0 holds from the instant at which the stock is about to go below 0.
            if ((outcome = Lean(step, round)) != Outcome.Done)
                break;
            Values[Layout.Mode] = (int)StepMode.Leaning;
            if ((outcome = step(ref First, this)) == Outcome.Done)
                outcome = integrators[current]!.Advance();
        }

        Values[Layout.Mode] = (int)StepMode.Fresh;
        foreach (var threshold in thresholds)
            Values[threshold.Lean] = 0;
        return outcome;
    }

    /// <summary>Finds the side toward which each threshold that has been reached is about to move, under the flows of that side.</summary>
    private int Lean(Routine step, int earlierRounds)
    {
        var (thresholds, integrator) = (Phase.Thresholds, integrators[current]);
        Values[Layout.Mode] = (int)StepMode.Sensing;
        for (int round = earlierRounds; ; round++)
        {
            if (step(ref First, this) is var outcome and not Outcome.Done)
                return outcome;
            if (integrator is null)
                Call(Phase.Gaps);
            else
                integrator.Probe();
            Threshold? turned = null;
            foreach (var threshold in thresholds)
            {
                double way =
                    Values[threshold.Scale] > 0 ? 1
                    : Values[threshold.Scale] < 0 ? -1
                    : 0;
                if (Values[threshold.Found] == 0 && way != 0 && way != Values[threshold.Lean])
                    (turned, Values[threshold.Lean]) = (Values[threshold.Lean] == 0 ? turned ?? threshold : threshold, way);
            }

            Spend(2 * Phase.StepWork);
            if (turned is null && earlierRounds <= 3 * thresholds.Length)
                return Outcome.Done;
            if (round > 3 * thresholds.Length)
                throw Mistakes.Chatter(turned ?? Array.Find(thresholds, threshold => Values[threshold.Found] == 0) ?? thresholds[0]);
        }
    }
}
