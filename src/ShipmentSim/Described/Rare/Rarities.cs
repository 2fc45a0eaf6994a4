using ShipmentSim.Described.Compiling;
using ShipmentSim.Described.Running;
using ShipmentSim.Formulas;
using ShipmentSim.Numerics;
using ShipmentSim.Sampling;
using ShipmentSim.Simulation;
using ShipmentSim.Systems;
using ShipmentSim.Text;

namespace ShipmentSim.Described.Rare;

/// <summary>
/// What a described system can do that a run may not have seen: the tails of its draws and waits, its rare events and
/// branches, and the untaken branches of its formulas. Each is forced once, and the run's counts say how rare it is.
/// </summary>
internal sealed class Rarities
{
    /// <summary>From this many occurrences on, the sample variance speaks for an event.</summary>
    private const double Enough = 100;

    private readonly RunSetup setup;
    private readonly Findings findings;
    private readonly Prober prober;
    private readonly List<(int[] Counts, double Least, double Most, Shock Shock)> tails = [];
    private readonly List<Shock> untaken;
    private readonly Dictionary<string, Shock?> forced = [];
    private readonly int tries;

    public Rarities(RunSetup setup, Findings findings, double work, CancellationToken cancellation)
    {
        (this.setup, this.findings) = (setup, findings);
        prober = new Prober(setup, findings, Math.Clamp(work / 10, 1e6, 1e8), cancellation);
        tries = (int)Math.Clamp(prober.Cycles / 4000, 1, 8);
        foreach (var (random, tallies) in Layout.Draws.Where(draw => setup.Laws[draw.Key] is not { IsConstant: true }))
        {
            AddTails(
                $"value of {Blueprint.Names.Randoms[random].Name}",
                [tallies.Count],
                share => setup.Laws[random]?.Quantile(share) ?? share,
                share =>
                    (runner, _) =>
                    {
                        runner.ForcedDraw = (random, share);
                        return true;
                    }
            );
        }

        foreach (int index in Layout.RandomEvents.Where(index => CanHappen(Blueprint.Events[index].Rate!)))
        {
            AddTails(
                $"wait for {Blueprint.Events[index].Name}",
                HazardsOf(index),
                share => share,
                share => Clock(index, -Elementary.LogOnePlus(-share))
            );
        }

        untaken = [.. Blueprint.Phases.Concat<Happening>(Blueprint.Events).SelectMany(Untaken).OfType<Shock>()];
    }

    private Layout Layout => setup.Layout;

    private Blueprint Blueprint => setup.Blueprint;

    /// <summary>The phases, events and branches that a run never counted.</summary>
    public static IEnumerable<string> NeverRan(RunSetup setup, Batches batches)
    {
        var (blueprint, layout) = (setup.Blueprint, setup.Layout);
        return blueprint
            .Phases.Concat<Happening>(blueprint.Events)
            .Where((_, index) => batches.Total(layout.FirstPhase + index) == 0)
            .Select(happening => happening.Phrase)
            .Concat(
                layout
                    .Branches.Where(branch =>
                        batches.Total(branch.Value) == 0
                        && batches.Total(layout.FirstPhase + branch.Key.From) > 0
                        && batches.Total(layout.FirstPhase + branch.Key.To) > 0
                    )
                    .Select(branch => BranchPhrase(blueprint, branch.Key.From, branch.Key.To))
            );
    }

    public IReadOnlyList<Shock> In(Batches batches, long cycles)
    {
        // A batch starts where rare things have not happened, so it lacks whatever they would have left behind.
        Shock Counted(Shock shock) =>
            shock with
            {
                Missed =
                    double.IsInfinity(shock.Lasts) ? cycles
                    : shock.Lasts > findings.WarmUp && double.IsFinite(shock.Expected)
                        ? shock.Expected * Math.Min(1, 4 * shock.Lasts * batches.Count / cycles)
                    : 0,
            };
        lock (forced)
        {
            // An effect that was met ten times at the very least shows in the variance. Its room is twice what is expected, and so allows for the most.
            var ofTails =
                from tail in tails
                let draws = tail.Counts.Sum(batches.Total)
                select tail.Shock with
                {
                    Expected = tail.Most * draws / 2,
                    IsRare = tail.Least * draws < 10,
                };
            return
            [
                .. ofTails
                    .Concat(untaken)
                    .Concat(Events(batches, cycles))
                    .Concat(Branches(batches))
                    .OfType<Shock>()
                    .Where(shock => shock.Expected > 0)
                    .Select(Counted)
                    .Where(shock => shock.IsRare || shock.Missed > 0),
            ];
        }
    }

    private static string BranchPhrase(Blueprint blueprint, int from, int to) =>
        $"the branch from {blueprint.Phases[from].Name} to {blueprint.Phases[to].Name}";

    private static Shock? Expecting(Shock? shock, double expected) =>
        shock is null ? null : shock with { Expected = expected, IsRare = expected < Enough };

    private int[] HazardsOf(int index) =>
        [.. Layout.Hazards.Where(hazard => hazard.Key.Event == index).Select(hazard => hazard.Value.Hazard)];

    /// <summary>A rate or a condition that the parameters alone make 0 switches something off.</summary>
    private bool CanHappen(Step trigger) => !Blueprint.Scope.Links.VariesWith(trigger.Slot).IsEmpty || setup.Start[trigger.Slot] != 0;

    private Intervention Clock(int index, double hazard) =>
        (runner, happening) =>
        {
            if (happening is not null)
                runner.Values[Layout.FirstClock + index] = hazard;
            return happening is not null;
        };

    private Shock? Forced(string cause, Intervention change) =>
        forced.TryGetValue(cause, out var known) ? known : forced[cause] = prober.Measure(cause, change, 8 * tries);

    /// <summary>Goes out along each tail in steps, as far as a draw can. Each point stands for all that lies beyond the one before.</summary>
    private void AddTails(string what, int[] counts, Func<double, double> valueAt, Func<double, Intervention> force)
    {
        double step =
            prober.Cycles > 2000 ? 4
            : prober.Cycles > 200 ? 64
            : 8192;
        foreach (bool isHigh in (bool[])[true, false])
        {
            var (last, first) = (double.NaN, tails.Count);
            for (double beyond = 0.25; beyond > BetaLaw.SmallestShare; beyond /= step)
            {
                double tail = Math.Max(beyond / step, BetaLaw.SmallestShare),
                    share = isHigh ? 1 - tail : tail;
                if (
                    last == (last = valueAt(share))
                    || prober.Measure(
                        $"a {(isHigh ? "high" : "low")} {what} that comes once in {Numbers.Short(1 / tail, 1)} times",
                        force(share),
                        tries
                    )
                        is not { } shock
                )
                {
                    continue;
                }

                tails.Add((counts, tail, beyond, shock));
                if (double.IsInfinity(shock.Lasts))
                    break;
            }

            // If the effect still grows as fast as the chance falls, what lies beyond the last draw has no bound.
            var parts = tails
                .Skip(first)
                .TakeLast(4)
                .Select(tail => tail.Least * tail.Shock.Changes.Average(change => change[..Layout.FirstPhase].Sum(Math.Abs)))
                .ToList();
            if (
                parts is [> 0, _, _, _]
                && tails[^1].Least == BetaLaw.SmallestShare
                && parts.Zip(parts.Skip(1)).All(pair => pair.Second > 0.9 * pair.First)
            )
            {
                tails[^1] = tails[^1] with { Shock = tails[^1].Shock with { Lasts = double.PositiveInfinity } };
            }
        }
    }

    private IEnumerable<Shock?> Events(Batches batches, long cycles)
    {
        foreach (var (index, happening) in Blueprint.Events.Index())
        {
            double count = batches.Total(Layout.FirstEvent + index),
                hazard = HazardsOf(index).Sum(batches.Total);
            if (hazard > 0 && hazard < Math.Max(Enough, cycles / 100.0))
                yield return Expecting(Forced(happening.Phrase, Clock(index, 0.5 * hazard / cycles)), hazard);
            if (
                count < Enough
                && ((happening.When is { } when && CanHappen(when)) || (hazard == 0 && happening.Rate is { } rate && CanHappen(rate)))
            )
            {
                yield return Forced(happening.Phrase + ", whose chance is not known", (runner, after) =>
                {
                    if (after is not null)
                        ((Machine)runner).Force(index);
                    return after is not null;
                });
            }
        }
    }

    private IEnumerable<Shock?> Branches(Batches batches)
    {
        Shock? Taking(int from, int to) => Forced(BranchPhrase(Blueprint, from, to), (runner, _) =>
            {
                ((Machine)runner).ForcedBranch = (from, to);
                return true;
            });
        foreach (var (from, phase) in Blueprint.Phases.Index())
        {
            var open = phase.Next.Where(next => !Blueprint.Scope.Links.VariesWith(next.Condition.Slot).IsEmpty).ToList();
            foreach (var (to, _) in open.Where(next => batches.Total(Layout.Branches[(from, next.Phase)]) < Enough))
                yield return Taking(from, to);
            if (open.Count > 0 && from + 1 < Blueprint.Phases.Count && batches.Total(Layout.FirstPhase + from + 1) < Enough)
                yield return Taking(from, from + 1);
        }
    }

    private IEnumerable<Shock?> Untaken(Happening happening)
    {
        Shock? Adding(int slot, Step formula, bool isFlow, double factor = 1) =>
            UntakenBranches.Largest(Blueprint.Scope, formula, prober.States.Of(happening, isFlow)) is not { } amount
            || (slot == Layout.Duration && amount < 0)
                ? null
                : prober.Measure(
                    $"a case of {formula.Source.Key} that was not met, in which it is about {Numbers.Short(amount, 1)}",
                    (runner, after) =>
                    {
                        runner.Values[slot] += after == happening ? factor * amount : 0;
                        return after == happening;
                    },
                    2 * tries
                );
        int SlotOf(Change change) => CompiledSystem.SlotOf(change.Target, Blueprint, Layout);
        var phase = happening as Phase;
        return happening
            .Acts.Sets.Concat(happening.Acts.Adds)
            .Select(change => Adding(SlotOf(change), change.Amount, false))
            .Concat((phase?.Flows ?? []).Select(flow => Adding(SlotOf(flow), flow.Amount, true, prober.CycleLength)))
            .Append(phase?.For is { } duration ? Adding(Layout.Duration, duration, false) : null);
    }
}
