using ShipmentSim.Analytic;
using ShipmentSim.Numerics;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Text;

namespace ShipmentSim.Studies;

/// <summary>The options of a verification.</summary>
public record VerifyOptions : RunOptions
{
    /// <summary>The tolerance for the profit and for each line. By default, 0.1% of the operating cost.</summary>
    public Tolerance Tolerance { get; init; } = Tolerance.ShareOfOperatingCost(0.001);
}

/// <summary>Tells whether a formula is true.</summary>
public static class Verifier
{
    /// <summary>The lots double between looks, so no budget allows more looks than this.</summary>
    private const int MostLooks = 40;

    /// <summary>Simulates until the claims are decided, or the budget ends.</summary>
    /// <param name="model">The formula.</param>
    /// <param name="scenario">
    /// The system. To check a model as derived, set its assumptions to the model's <see cref="AnalyticModel.ExactWhen"/>.
    /// </param>
    /// <param name="policy">The policy at which to check it. By default, the model's optimum.</param>
    /// <param name="options">The tolerance, the confidence and the budget.</param>
    /// <exception cref="InputException">There is no optimum, no steady state or no finite claim.</exception>
    public static Verification Verify(AnalyticModel model, Scenario scenario, Policy? policy = null, VerifyOptions? options = null) =>
        Verify(model, scenario, policy, options ?? new(), Experiment.UsualWork);

    /// <summary>As above, within a budget of work, and spending only a share of the risk if other checks need the rest.</summary>
    internal static Verification Verify(
        AnalyticModel model,
        Scenario scenario,
        Policy? policy,
        VerifyOptions options,
        double work,
        double riskShare = 1
    )
    {
        var (given, notes) = policy is null ? Solver.Solve(model, scenario) : (policy, [.. new PolicyRegion(scenario).WarningsFor(policy)]);
        var experiment = new Experiment(scenario.Resolve(model.Fallback), given, options, work);
        (scenario, policy) = (experiment.Prepared.Scenario, experiment.Prepared.Policy);
        var claim = model.Evaluate(scenario, policy);

        // Bonferroni's bound over every comparison at every look: all the intervals ever shown hold together.
        double risk = riskShare * options.Risk / ((Ledger.Lines.Count + 1) * MostLooks);
        var sample = experiment.Begin();
        while (true)
        {
            double tolerance = options.Tolerance.InMoney(sample.OperatingCost);
            var profit = new Comparison(sample.Profit.Interval(risk), claim.Profit, tolerance);
            var lines = Ledger.Of(line => new Comparison(
                sample.Line(line, risk),
                claim.Lines.TryGetValue(line, out double rate) ? rate : null,
                tolerance
            ));
            var result = new Verification(model.Name, scenario, policy, options, profit, lines)
            {
                Engine = experiment.Engine,
                Lots = sample.Lots,
                Tolerance = tolerance,
            };

            double narrowing = NarrowingNeeded(result);
            bool atRounding = profit.Simulated.HalfWidth < 1.1 * sample.Profit.Rounding && sample.Profit.Rounding > tolerance / 6;
            if (narrowing <= 1 || experiment.IsSpent || atRounding)
            {
                List<string> warnings = [.. notes];
                if (result.Verdict == Verdict.Refuted && model.KeysLeftOut(scenario, policy).ToList() is [var first, ..] leftOut)
                {
                    warnings.Add(
                        $"The formula never mentions {Spelling.List(leftOut, "or")}. "
                            + "If it is for a special case, set the scenario to that, as with --set "
                            + $"{first}={(first == "x" ? "inf" : "0")}."
                    );
                }

                if (narrowing > 1 && atRounding)
                {
                    warnings.Add(
                        $"Rounding error limits the profit to ± {Numbers.Short(sample.Profit.Rounding, 2)}, so more lots cannot serve "
                            + "this tolerance."
                    );
                }
                else if (narrowing > 1 && result.Verdict != Verdict.Inconclusive)
                {
                    warnings.Add(
                        "The budget ended before every line was decided and the profit known to a fifth of the tolerance. "
                            + "The verdict stands."
                    );
                }

                (result.Warnings, result.Convergence) = (warnings, experiment.Convergence(risk));
                return result;
            }
            sample = experiment.Extend(experiment.Lots, 1.5 * experiment.Lots * Elementary.Square(narrowing));
        }
    }

    /// <summary>By what factor the intervals must still shrink. At 1 or less, all is decided.</summary>
    private static double NarrowingNeeded(Verification result) =>
        result
            .Claims.Where(claim => claim.Comparison.Verdict == Verdict.Inconclusive)
            .Select(claim => claim.Comparison.Gap!.Value)
            .Select(gap => Math.Max(1.01, gap.HalfWidth / Math.Max(Math.Abs(Math.Abs(gap.Mean) - result.Tolerance), gap.HalfWidth / 4)))
            .Append(result.Profit.Simulated.HalfWidth / (result.Tolerance / 5))
            .Max();
}
