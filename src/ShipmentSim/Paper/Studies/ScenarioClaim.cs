using ShipmentSim.Analytic;
using ShipmentSim.Claims;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Studies;
using ShipmentSim.Systems;
using ShipmentSim.Text;

namespace ShipmentSim.Paper.Studies;

/// <summary>A formula about the paper's system, as the general studies see it.</summary>
internal sealed class ScenarioClaim(AnalyticModel model) : Claim
{
    public override string Name => model.Name;

    public override string Definition => model.Definition;

    public override string ChoiceWithoutObjective(SystemModel system) =>
        "There is no claim about the profit to maximise, so the lines are shown at the policy of das-roy";

    /// <summary>A scenario and a model, with the assumptions that the scenario leaves open taken from the model.</summary>
    public static InventorySystem About(Scenario scenario, AnalyticModel model) =>
        new(new ScenarioSystem(scenario.Resolve(model.Fallback)), new ScenarioClaim(model));

    public override IReadOnlyDictionary<Quantity, double> Evaluate(SystemModel system, PolicyPoint policy)
    {
        var (profit, lines) = model.Evaluate(ScenarioSystem.ScenarioOf(system), Policy.At(policy));
        var claimed = lines.ToDictionary(line => line.Key.AsQuantity(), line => line.Value);
        if (profit is not null)
            claimed[Quantity.Profit] = profit.Value;
        return claimed;
    }

    public override bool CanChoose(SystemModel system) => true;

    public override Result<ChosenPolicy> BestPolicy(SystemModel system, CancellationToken cancellation) =>
        Result.Of(() => ScenarioSolver.Solve(model, ScenarioSystem.ScenarioOf(system)));

    public override IEnumerable<string> WarningsFor(SystemModel system, PolicyPoint policy) =>
        RegionOf(system).WarningsFor(Policy.At(policy));

    public override void RefuseUnstable(SystemModel system, PolicyPoint policy) => RegionOf(system).RefuseEndlessBacklog(Policy.At(policy));

    public override IEnumerable<string> Hints(SystemModel system, PolicyPoint policy)
    {
        if (model.KeysLeftOut(ScenarioSystem.ScenarioOf(system), Policy.At(policy)).ToList() is [var first, ..] leftOut)
        {
            yield return $"The formula never mentions {Spelling.List(leftOut, "or")}. "
                + $"If it is for a special case, set the scenario to that, as with --set {first}={(first == "x" ? "inf" : "0")}.";
        }
    }

    public override IEnumerable<Quantity> MainLines(SystemModel system) =>
        Ledger.Lines.Where(line => line.IsOperatingCost()).Select(line => line.AsQuantity());

    public override SystemModel OwnWorld(SystemModel system, PolicyPoint policy)
    {
        var exact = ScenarioSystem.ScenarioOf(system) with { Assumptions = model.ExactWhen };
        return new ScenarioSystem(
            model.HasStockouts ? exact : exact with { Policy = exact.Policy with { StockoutTime = policy[Policy.Time] } }
        );
    }

    public override IReadOnlyList<Variation> Variations(SystemModel system, PolicyPoint policy)
    {
        var exact = ScenarioSystem.ScenarioOf(OwnWorld(system, policy));
        return
        [
            .. StressCase
                .All(ScenarioSystem.ScenarioOf(system).Assumptions, Policy.At(policy))
                .Select(row => new Variation(
                    row.Name,
                    row.Explanation,
                    row.Change(exact) is { } changed ? new ScenarioSystem(changed) : (Result<SystemModel>?)null
                )),
        ];
    }

    public override PolicyPoint TypicalPolicy(SystemModel system) =>
        RegionOf(system).TypicalPolicy is var policy && model.HasStockouts ? policy.Point : policy.Point.With(Policy.Time, 0);

    public override TrialSpace TrialSpace(SystemModel system, PolicyPoint policy, IEnumerable<string> hold, RunOptions options) =>
        new ScenarioTrials(model, ScenarioSystem.ScenarioOf(system), Policy.At(policy), hold, options.Seed);

    private static PolicyRegion RegionOf(SystemModel system) => new(ScenarioSystem.ScenarioOf(system));
}
