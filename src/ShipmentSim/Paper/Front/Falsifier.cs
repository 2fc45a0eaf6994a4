using ShipmentSim.Analytic;
using ShipmentSim.Paper.Studies;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Statistics;
using ShipmentSim.Text;

namespace ShipmentSim.Studies;

/// <summary>Property-based testing for a formula: looks for any scenario in which it is wrong.</summary>
public static class Falsifier
{
    // A screening only has to see gaps that are plain, and there are hundreds of them.
    private const double ScreeningWork = 2e7;

    // A counterexample is shrunk only while its gap is this many tolerances, so that verify refutes it on any seed.
    private const double Margin = 2;

    /// <summary>
    /// Tries the scenario and then random ones, under the assumptions that <see cref="Verifier"/> would use, wherever every
    /// lot covers its backlog. The chance of any false alarm in the whole search is at most 1 - confidence.
    /// </summary>
    /// <exception cref="InputException">The formula could not be tried anywhere.</exception>
    public static Falsification Falsify(AnalyticModel model, Scenario scenario, FalsifyOptions? options = null)
    {
        options ??= new();
        var result = new Falsification(model.Name, scenario.Resolve(model.Fallback), options);
        bool neverRunsOut = !model.HasStockouts || scenario.Policy.StockoutTime == 0;
        var domain = new SearchDomain(Origin(model, result.Scenario), neverRunsOut ? [.. options.Hold, Policy.StockoutKey] : options.Hold);
        var (origin, generator) = (domain.Constrain(domain.Origin), new TrialGenerator(domain, options.Seed));
        var quiet = options with { Progress = null };
        InputException? firstRefusal = null;
        Verification? Screen(Scenario? trial)
        {
            try
            {
                return trial is null || !SearchDomain.IsCovered(trial) ? null : Verifier.Verify(model, trial, null, quiet, ScreeningWork);
            }
            catch (InputException refusal)
            {
                firstRefusal ??= refusal;
                return null;
            }
        }

        for (int candidates = 0; result.Trials < options.Trials && !result.Found;)
        {
            options.Progress?.Report((double)result.Trials / options.Trials);
            var trial = result.Trials == 0 && SearchDomain.IsCovered(origin) ? origin : generator.Next();
            var screened = Screen(trial);
            result.Gaps.Add(screened is null ? null : (screened.Verdict, screened.WorstGapInTolerances));
            if (screened?.Verdict != Verdict.Refuted)
                continue;

            // The search chose this candidate for looking wrong, so only fresh numbers can judge it. The k-th gets
            // 1 / (k (k + 1)) of the risk, which adds up to no more than all of it.
            var shrunk = new Shrinker(domain, smaller => IsPlain(Screen(smaller))).Shrink(trial!) with
            {
                Name = $"Counterexample to {model.Name}",
            };
            candidates++;
            var judged = Verifier.Verify(
                model,
                shrunk,
                null,
                quiet with
                {
                    Seed = Streams.Fresh(options.Seed, candidates),
                },
                Experiment.UsualWork / 20,
                1 / (candidates * (candidates + 1.0))
            );
            result.Counterexample = judged.Verdict == Verdict.Refuted ? judged : null;
        }

        if (result.Gaps.TrueForAll(gap => gap is null))
        {
            throw firstRefusal
                ?? new InputException(
                    "No scenario could be found in which every lot covers its backlog under these assumptions. Relax them."
                );
        }

        result.Warnings = [.. Caveats(model, result, firstRefusal)];
        return result;
    }

    private static bool IsPlain(Verification? result) =>
        result?.WorstGapInTolerances is Estimate gap && (gap.Low > Margin || gap.High < -Margin);

    /// <summary>
    /// The user's scenario at the model's policy in round numbers, or at any policy of the right scale if it has no best one.
    /// </summary>
    private static Scenario Origin(AnalyticModel model, Scenario scenario)
    {
        Policy policy;
        try
        {
            policy = Solver.Solve(model, scenario).Policy;
        }
        catch (InputException)
        {
            policy = new PolicyRegion(scenario).TypicalPolicy;
            policy = model.HasStockouts ? policy : policy with { StockoutTime = 0 };
        }
        var held = scenario.Policy;
        policy = new Policy(
            policy.LotsPerShipment,
            held.LotSize ?? Numbers.Round(policy.LotSize, 2),
            held.StockoutTime ?? Numbers.Round(policy.StockoutTime, 2)
        );
        return scenario with { Policy = HeldPolicy.Of(policy) };
    }

    private static IEnumerable<string> Caveats(AnalyticModel model, Falsification result, InputException? refusal)
    {
        int skipped = result.Gaps.Count(gap => gap is null),
            open = result.Gaps.Count(gap => gap?.Verdict is Verdict.Inconclusive or Verdict.Refuted);
        if (skipped > 0)
            yield return $"{skipped} of {result.Trials} trials could not be run." + (refusal is null ? "" : $" The first: {refusal.Brief}");
        if (!result.Found && open > 0)
        {
            yield return $"{open} of {result.Trials} trials were inconclusive, so a gap near the tolerance could hide in them. "
                + "Raise --max-lots to decide more.";
        }

        if (result.Found && result.Scenario.Assumptions != model.ExactWhen)
        {
            yield return $"The search ran outside the world in which {model.Name} claims to be exact. "
                + "To look for slips in its algebra alone, add --as-derived.";
        }
    }
}
