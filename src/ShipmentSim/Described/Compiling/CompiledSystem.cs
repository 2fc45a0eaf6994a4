using ShipmentSim.Formulas;

namespace ShipmentSim.Described.Compiling;

/// <summary>What a routine came to. A value of 0 or more is the place of an event that is to happen, or of the next phase.</summary>
internal static class Outcome
{
    public const int Done = -1;

    /// <summary>A formula has no value, or one that cannot be.</summary>
    public const int Fault = -2;

    /// <summary>The phase's <c>until</c> holds.</summary>
    public const int Until = -3;

    /// <summary>The phase stands right at a threshold, and must find which way it is about to go.</summary>
    public const int AtThreshold = -4;

    /// <summary>Time has passed up to the horizon.</summary>
    public const int Horizon = -5;

    /// <summary>Nothing will ever happen.</summary>
    public const int Endless = -6;

    /// <summary>Time has passed up to the first threshold; one less stands for the second, and so on.</summary>
    public const int Crossed = -7;

    /// <summary>Added to the place of an event, this says that time has passed until it happened at random.</summary>
    public const int AtRandom = 1 << 20;
}

/// <summary>How far a phase's step is to go.</summary>
internal enum StepMode
{
    /// <summary>It lets time pass, unless it stands at a threshold.</summary>
    Fresh,

    /// <summary>It lets time pass, and takes the side that each threshold leans to.</summary>
    Leaning,

    /// <summary>It only reads the conditions and the sides.</summary>
    Sensing,
}

/// <summary>What a phase or an event does at once, compiled.</summary>
/// <param name="Happening">The phase or the event.</param>
/// <param name="Draws">The names to draw, each after those that its law needs.</param>
/// <param name="Routine">It changes the stocks and lines, and leaves the delays and a phase's duration in their slots.</param>
/// <param name="Work">Roughly the nanoseconds that it takes.</param>
internal sealed record CompiledActs(Happening Happening, int[] Draws, Lazy<Routine> Routine, double Work);

/// <summary>A blueprint as code. Parameters and decisions are data to it, so it serves every point of a sweep or a search.</summary>
internal sealed class CompiledSystem
{
    private readonly Blueprint blueprint;

    public CompiledSystem(Blueprint blueprint)
    {
        (this.blueprint, Layout) = (blueprint, new Layout(blueprint));
        Acts = [.. blueprint.Phases.Concat<Happening>(blueprint.Events).Select(WriteActs)];
        Phases = [.. blueprint.Phases.Select((_, index) => new CompiledPhase(blueprint, Layout, index))];
        Fixed =
        [
            .. blueprint.Used.Where(slot => blueprint.Scope.Steps.ContainsKey(slot) && blueprint.Scope.Links.VariesWith(slot).IsEmpty),
        ];
    }

    public Layout Layout { get; }

    /// <summary>Those of the phases, and then those of the events.</summary>
    public CompiledActs[] Acts { get; }

    public CompiledPhase[] Phases { get; }

    /// <summary>The steps whose values do not change as the system runs, and so are worked out beforehand.</summary>
    public int[] Fixed { get; }

    /// <summary>Returns a fault unless every one of some values is finite.</summary>
    public static void RequireFinite(Emitter code, IEnumerable<Operand> values)
    {
        if (values.Where(value => value.Local is not null || !double.IsFinite(value.Constant)).ToList() is [_, ..] all)
        {
            code.ReturnUnlessAtMost(
                code.Call(Math.Abs, all.Aggregate((left, right) => left + right)),
                code.Number(double.MaxValue),
                code.Number(Outcome.Fault)
            );
        }
    }

    public static int SlotOf(Symbol target, Blueprint blueprint, Layout layout) =>
        target.Role == Role.Line ? layout.FirstTally + Layout.FirstLine + blueprint.Names.Lines.ToList().IndexOf(target) : target.Slot;

    private CompiledActs WriteActs(Happening happening, int index)
    {
        var (code, acts, scope) = (new Emitter(), happening.Acts, blueprint.Scope);
        var before = new FormulaWriter(code, scope);
        var levels = acts.Sets.ToDictionary(change => change.Target, change => before.Cleared(change.Amount));
        var amounts = acts.Adds.ToDictionary(change => change.Target, change => before.Value(change.Amount));
        var delays = Array.ConvertAll(acts.Schedules, entry => before.Cleared(entry.Delay));
        RequireFinite(code, levels.Values.Concat(amounts.Values));
        Array.ForEach(delays, delay => code.ReturnUnlessAtMost(code.Number(0), delay, code.Number(Outcome.Fault)));
        foreach (var (stock, amount) in amounts.Where(entry => entry.Key.Role == Role.State))
        {
            var level = levels.GetValueOrDefault(stock) ?? before.Slot(stock.Slot);
            levels[stock] = code.Call(Primitives.Cleared, level + amount, code.Call(Math.Abs, amount));
        }

        foreach (var (stock, level) in levels)
            code.Store(stock.Slot, level);
        foreach (var (line, amount) in amounts.Where(entry => entry.Key.Role == Role.Line))
            code.AddTo(SlotOf(line, blueprint, Layout), amount);
        foreach (var (nth, delay) in delays.Index())
            code.Store(Layout.FirstDelay + nth, delay);
        code.AddTo(Layout.FirstTally + Layout.FirstPhase + index, code.Number(1));
        if (happening is Phase phase)
        {
            code.Store(
                Layout.Duration,
                phase.For is { } duration
                    ? new FormulaWriter(code, scope).Cleared(duration)
                    : code.Number(phase.Until is null ? 0 : double.PositiveInfinity)
            );
        }

        var order = scope.Links.Reach(acts.Draws.Select(draw => blueprint.Names.Randoms[draw].Slot));
        return new CompiledActs(
            happening,
            [.. acts.Draws.OrderBy(draw => order.IndexOf(blueprint.Names.Randoms[draw].Slot))],
            code.Finish(code.Number(Outcome.Done)),
            code.Work + 4
        );
    }
}
