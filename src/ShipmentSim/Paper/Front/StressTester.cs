using ShipmentSim.Analytic;
using ShipmentSim.Paper.Engines;
using ShipmentSim.Paper.Engines.Cycles;
using ShipmentSim.Paper.Studies;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Statistics;
using ShipmentSim.Text;

namespace ShipmentSim.Studies;

/// <summary>The options of a stress test. <see cref="RunOptions.MaxLots"/> sets the lots behind each figure.</summary>
public sealed record StressOptions : RunOptions
{
    /// <summary>The names of the rows to run. By default, all that apply.</summary>
    public IReadOnlyCollection<string>? Only { get; init; }
}

/// <summary>Tells which of a formula's assumptions matter, and what trusting them costs.</summary>
public static class StressTester
{
    /// <summary>Changes one thing at a time from the world in which the model is exact.</summary>
    /// <exception cref="InputException">The model has no optimum, or a row's name is unknown.</exception>
    public static StressResult Stress(AnalyticModel model, Scenario scenario, StressOptions? options = null)
    {
        options ??= new();
        var solution = model.Solve(scenario);
        var exact = scenario with { Assumptions = model.ExactWhen };
        if (!model.HasStockouts)
            exact = exact with { Policy = exact.Policy with { StockoutTime = solution.Policy.StockoutTime } };

        var all = StressCase.All(solution.Scenario.Assumptions, solution.Policy);
        var wanted = options.Only?.Select(name => Names.Fold(name, '-')).ToList();
        InputException.ThrowIfAny(
            (wanted ?? [])
                .Except(all.Select(known => known.Name))
                .Select(name => new Problem(
                    $"{Spelling.Quote(name)} is not a row. {Spelling.Suggest(name, all.Select(known => known.Name))}",
                    "only"
                ))
        );
        var worlds = all.Where(known => wanted?.Contains(known.Name) ?? true)
            .Select(known => (Case: known, World: known.Change(exact)))
            .ToList();
        List<string> warnings = [.. solution.Warnings, .. Caveats(solution)];
        if (wanted is not null)
        {
            warnings.AddRange(
                worlds
                    .Where(row => row.World is null)
                    .Select(row => $"{row.Case.Name} does not apply to this scenario and model, and is left out.")
            );
        }

        worlds.RemoveAll(row => row.World is null);

        // Bonferroni's bound over every row that there could be, so that --only changes no figure.
        double risk = options.Risk / (2 * all.Count);
        var rows = new StressRow[worlds.Count];
        var quiet = options with { Progress = null };
        int done = 0;
        Workers.Run(rows.Length, options.Threads, i =>
        {
            rows[i] = Measure(model, worlds[i].Case, exact, worlds[i].World!, solution.Policy, quiet, risk);
            options.Progress?.Report((double)Interlocked.Increment(ref done) / rows.Length);
        });

        // Regrets too small for any decision to notice count as equal, and the error then decides.
        double operatingCost = OperatingCost(exact, solution.Policy, quiet);
        var ranked = rows.OrderByDescending(row =>
                row.Regret is not { } regret ? double.PositiveInfinity
                : regret.Low > 1e-5 * operatingCost ? regret.Mean
                : 0
            )
            .ThenByDescending(row => Math.Abs(row.Error?.Mean ?? 0));
        return new StressResult(solution, options, [.. ranked], warnings) { OperatingCost = operatingCost };
    }

    private static IEnumerable<string> Caveats(Solution solution)
    {
        if (solution.Scenario.Policy != new HeldPolicy())
            yield return "The keys under [policy] are held in every row, so each regret covers only the keys that are left free.";
        if (solution.Scenario.Horizon is not null)
            yield return "Each better policy keeps the horizon in its own world. The model's policy may not, so a regret can be negative.";
        if (solution.Profit is null)
        {
            yield return $"{solution.Model} claims no profit, "
                + "so each error is that of the lines it does claim, as they count toward the profit.";
        }
    }

    private static double OperatingCost(Scenario exact, Policy policy, RunOptions options)
    {
        var experiment = new Experiment(exact, policy, options with { Engine = Engine.Auto, MaxLots = null });
        return experiment.Begin().OperatingCost;
    }

    private static StressRow Measure(
        AnalyticModel model,
        StressCase change,
        Scenario exact,
        Scenario world,
        Policy modelPolicy,
        RunOptions options,
        double risk
    )
    {
        var row = new StressRow(change.Name, change.Explanation);
        (Policy? best, double optimalityGap) = (null, 0);
        try
        {
            (best, optimalityGap) = PolicyOptimizer.Search(world, modelPolicy, options with { Seed = Streams.Fresh(options.Seed, 1) });
        }
        catch (InputException refusal)
        {
            row = row with { Note = refusal.Problems[0].Message };
        }

        if (PreparedScenario.TryMake(world, modelPolicy, out string? objection) is not { } prepared)
            return row with { BestPolicy = best, Note = $"The model's policy has no long-run rate here: {objection}" };
        if (options.Engine == Engine.Cycles && !CycleEngine.Covers(prepared))
            options = options with { Engine = Engine.Events };
        var (sample, gain) = PolicyComparison.Run(world, prepared.Policy, best ?? prepared.Policy, options);
        var claim = model.Evaluate(exact, prepared.Policy);
        var error = claim.Profit is { } profit
            ? sample.Profit.Interval(risk).Less(profit)
            : sample.Total(claim.Lines.Keys).Interval(risk).Less(claim.Lines.Sum(line => line.Key.Sign() * line.Value));
        if (best is null)
            return row with { Error = error };

        // The best policy is at least as good as the one found and, unless it breaks the horizon, as the model's own.
        Estimate regret = gain.Interval(risk);
        regret = regret with { High = (world.Horizon is null ? Math.Max(regret.High, 0) : regret.High) + optimalityGap };
        return world.Horizon is null
            ? row with
            {
                Error = error,
                Regret = regret.Within(0, double.MaxValue),
                BestPolicy = regret.Mean > 0 ? best : prepared.Policy,
            }
            : row with
            {
                Error = error,
                Regret = regret,
                BestPolicy = best,
            };
    }
}
