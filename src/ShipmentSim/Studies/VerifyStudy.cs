using ShipmentSim.Claims;
using ShipmentSim.Numerics;
using ShipmentSim.Simulation;
using ShipmentSim.Systems;
using ShipmentSim.Text;

namespace ShipmentSim.Studies;

/// <summary>Holds claims against a simulation: the one stopping rule.</summary>
internal static class VerifyStudy
{
    /// <summary>The cycles double between looks, so no budget allows more looks than this.</summary>
    private const int MostLooks = 40;

    /// <summary>Simulates until the claims are decided, or the budget ends.</summary>
    /// <param name="system">The system and its claims.</param>
    /// <param name="policy">The policy at which to check them. By default, their own best.</param>
    /// <param name="options">The tolerance, the confidence and any budget of cycles.</param>
    /// <param name="work">The budget of work.</param>
    /// <param name="riskShare">The share of the risk to spend, if other checks need the rest.</param>
    /// <param name="notes">Warnings to show ahead of its own.</param>
    public static Result<SystemVerification> Run(
        InventorySystem system,
        PolicyPoint? policy,
        VerifyOptions options,
        double work = Experiment.UsualWork,
        double riskShare = 1,
        IEnumerable<string>? notes = null
    )
    {
        var choice = policy is null
            ? SolveStudy.Choose(system, options)
            : new ChosenPolicy(policy, [.. system.Claim.WarningsFor(system.Model, policy)]);
        return choice.Then(chosen =>
            Experiment
                .Of(system.Model, chosen.Policy, options, work)
                .Then(experiment =>
                    Result.Of(() => Decide(system.Claim, experiment, options, riskShare, [.. notes ?? [], .. chosen.Warnings]))
                )
        );
    }

    private static SystemVerification Decide(Claim claim, Experiment experiment, VerifyOptions options, double riskShare, string[] notes)
    {
        var (prepared, model) = (experiment.Prepared, experiment.Prepared.System);
        var claimed = claim.Evaluate(model, prepared.Policy);

        // Bonferroni's bound over every comparison at every look: all the intervals ever shown hold together.
        double risk = riskShare * options.Risk / (model.Ledger.All.Count * MostLooks);
        var rates = experiment.Begin();
        while (true)
        {
            double tolerance = model.Ledger.HasMoney ? options.Tolerance.InMoney(rates.OperatingCost) : 0;
            Comparison Compare(Quantity quantity)
            {
                var simulated = rates.Interval(quantity, risk);
                return new Comparison(
                    simulated,
                    claimed.TryGetValue(quantity, out double value) ? value : null,
                    quantity.IsMoney ? tolerance : options.Tolerance.AsShare(rates.OperatingCost) * Math.Abs(simulated.Mean)
                );
            }

            var parts = model.Ledger.All.ToDictionary(quantity => quantity, Compare);
            double narrowing = NarrowingNeeded(parts, tolerance);
            bool atRounding =
                parts[Quantity.Profit].Simulated.HalfWidth < 1.1 * rates.Profit.Rounding && rates.Profit.Rounding > tolerance / 6;
            if (narrowing > 1 && !experiment.IsSpent && !atRounding)
            {
                rates = experiment.Extend(experiment.Cycles, 1.5 * experiment.Cycles * Elementary.Square(narrowing));
                continue;
            }

            var verdict = Comparison.Overall(parts.Values);
            List<string> warnings = [.. notes, .. verdict == Verdict.Refuted ? claim.Hints(model, prepared.Policy) : [], .. rates.Warnings];
            if (narrowing > 1 && atRounding)
            {
                warnings.Add(
                    $"Rounding error limits {model.Ledger.Headline.Phrase} to ± {Numbers.Short(rates.Profit.Rounding, 2)}, so more {model.Terms.Cycles} cannot serve this tolerance."
                );
            }
            else if (narrowing > 1 && verdict != Verdict.Inconclusive)
            {
                warnings.Add(
                    $"The budget ended before every line was decided and {model.Ledger.Headline.Phrase} known to a fifth of the tolerance. "
                        + "The verdict stands."
                );
            }

            return new SystemVerification(claim.Name, model, prepared.Policy, options, parts, warnings)
            {
                Engine = prepared.Engine,
                Cycles = rates.Cycles,
                Tolerance = tolerance,
                Convergence = experiment.Convergence(risk),
                Operating = prepared.NamesOperatingLines ? [.. prepared.OperatingLines.Select(line => line.Name)] : null,
                Shared = claim.SharedFormulas(model),
            };
        }
    }

    /// <summary>By what factor the intervals must still shrink. At 1 or less, all is decided.</summary>
    private static double NarrowingNeeded(Dictionary<Quantity, Comparison> parts, double tolerance) =>
        parts
            .Values.Where(part => part.Verdict == Verdict.Inconclusive)
            .Select(part => (Gap: part.Gap!.Value, part.Tolerance))
            .Select(open =>
                Math.Max(1.01, open.Gap.HalfWidth / Math.Max(Math.Abs(Math.Abs(open.Gap.Mean) - open.Tolerance), open.Gap.HalfWidth / 4))
            )
            .Append(tolerance > 0 ? parts[Quantity.Profit].Simulated.HalfWidth / (tolerance / 5) : 0)
            .Max();
}
