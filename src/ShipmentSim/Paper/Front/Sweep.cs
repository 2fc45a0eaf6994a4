using ShipmentSim.Analytic;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Text;

namespace ShipmentSim.Studies;

internal enum SweepKind
{
    Grid,
    Each,
    Table,
}

/// <summary>A set of scenarios at which to solve and verify a formula.</summary>
public sealed class Sweep
{
    internal const int MostRows = 1_000_000;

    // A point that lies on the tolerance can never be decided, so each gets only a second or two.
    private const double WorkPerPoint = 1.5e9;

    internal Sweep(SweepKind kind, IReadOnlyList<string> keys, double count, IEnumerable<SweepPoint> points)
    {
        if (count > MostRows)
        {
            throw new InputException(
                $"The sweep has {Numbers.Short(count, 15)} rows, over the limit of {Numbers.Count(MostRows)}. "
                    + "Use fewer values, or split it."
            );
        }

        (Kind, Keys, Count, Points) = (kind, keys, (int)count, points);
    }

    /// <summary>The number of points, at most 1,000,000.</summary>
    public int Count { get; }

    internal SweepKind Kind { get; }

    internal IReadOnlyList<string> Keys { get; }

    internal IEnumerable<SweepPoint> Points { get; }

    /// <summary>For a grid, how many values each key takes. The last key changes fastest.</summary>
    internal IReadOnlyList<int> Shape { get; private init; } = [];

    /// <summary>The headings of a table's columns that pass through.</summary>
    internal IReadOnlyList<string> ExtraColumns { get; init; } = [];

    /// <summary>Every combination of some keys' values. The last key changes fastest.</summary>
    /// <param name="axes">Each key of a scenario file, or its symbol, with its values as text.</param>
    /// <exception cref="InputException">A key is unknown or repeated, or there are too many points.</exception>
    public static Sweep Grid(params IReadOnlyList<(string Key, IReadOnlyList<string> Values)> axes)
    {
        string[] keys = [.. axes.Select(axis => ScenarioKeys.Proper(axis.Key))];
        InputException.ThrowIfAny(
            keys.CountBy(key => key)
                .Where(key => key.Value > 1)
                .Select(key => new Problem("is varied twice. List all its values once.", key.Key))
        );
        IEnumerable<IReadOnlyList<Setting>> sets =
        [
            [],
        ];
        foreach (var (key, values) in keys.Zip(axes.Select(axis => axis.Values)))
            sets = sets.SelectMany(set => values.Select(value => (IReadOnlyList<Setting>)[.. set, Typed(key, value)]));
        return new Sweep(
            SweepKind.Grid,
            keys,
            axes.Aggregate(1.0, (count, axis) => count * axis.Values.Count),
            sets.Select(set => new SweepPoint(set))
        )
        {
            Shape = [.. axes.Select(axis => axis.Values.Count)],
        };
    }

    /// <summary>A sensitivity table: each parameter in turn, changed by each share. One that is 0 or infinite is left out.</summary>
    /// <param name="scenario">The scenario whose parameters are changed.</param>
    /// <param name="changes">The shares, such as -0.5 and 0.25.</param>
    public static Sweep OneAtATime(Scenario scenario, params IReadOnlyList<double> changes)
    {
        var parameters = ScenarioKeys
            .SettingsOf(scenario)
            .Where(setting =>
                setting.Value is double and > 0 and < double.PositiveInfinity
                && (!setting.Key.Contains('.') || ScenarioKeys.IsDefects(setting.Key))
            )
            .ToList();
        var points = parameters.SelectMany(setting =>
            changes.Select(change => new SweepPoint([setting with { Value = Numbers.Round((double)setting.Value * (1 + change), 15) }])
            {
                Change = change,
            })
        );
        return new Sweep(SweepKind.Each, [.. parameters.Select(setting => setting.Key)], (double)parameters.Count * changes.Count, points);
    }

    /// <summary>
    /// Solves and verifies each point, and yields the rows in order as they are finished. Every point uses the same seed,
    /// so curves are smooth. A bad point becomes a row with an error.
    /// </summary>
    public IEnumerable<SweepRow> Run(AnalyticModel model, Scenario scenario, VerifyOptions? options = null) =>
        Run(Points, Count, model, scenario, options ?? new());

    /// <summary>Runs some of a sweep's points.</summary>
    internal static IEnumerable<SweepRow> Run(
        IEnumerable<SweepPoint> points,
        int count,
        AnalyticModel model,
        Scenario scenario,
        VerifyOptions options
    )
    {
        // Points share out better than the blocks within one, if there are enough of them.
        var each = options with { Progress = null, Threads = count >= 8 * options.Threads ? 1 : options.Threads };
        int done = 0;
        return Workers.Map(points, options.Threads / each.Threads, each.Threads == 1 ? 16 : 1, point =>
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var row = Verify(point, model, scenario, each);
            options.Progress?.Report((double)Interlocked.Increment(ref done) / count);
            return row;
        });
    }

    internal static SweepRow Verify(SweepPoint point, AnalyticModel model, Scenario scenario, VerifyOptions options)
    {
        if (point.Error is not null)
            return new SweepRow(point, null, point.Error);
        try
        {
            var result = Verifier.Verify(model, point.ApplyTo(scenario), null, options, WorkPerPoint);
            result.Warnings = [.. point.Warnings, .. result.Warnings];
            return new SweepRow(point, result, null);
        }
        catch (InputException refusal)
        {
            return new SweepRow(point, null, refusal.Brief);
        }
    }

    /// <summary>A number is kept as one, so that results show it as one. Anything else is left for its point to refuse.</summary>
    private static Setting Typed(string key, string text) =>
        new(key, !ScenarioKeys.IsWord(key) && Setting.TryParse(key, text, out double number) ? number : text.Trim());
}
