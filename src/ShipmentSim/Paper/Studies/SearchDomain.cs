using ShipmentSim.Analytic;
using ShipmentSim.Paper.Engines;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Paper.Studies;

/// <summary>The scenarios, each with a whole policy, in which a counterexample may be sought.</summary>
internal sealed class SearchDomain
{
    private readonly List<ScenarioKey> held;

    /// <param name="origin">The user's scenario, with a whole policy.</param>
    /// <param name="hold">The keys that keep its values.</param>
    public SearchDomain(Scenario origin, IEnumerable<string> hold)
    {
        var names = hold.Select(key => Names.Fold(key) is "defects" or "p" ? ScenarioKeys.Distribution : ScenarioKeys.Proper(key, "--hold"))
            .ToList();
        (Origin, HoldsDefects) = (origin, names.Exists(ScenarioKeys.IsDefects));
        held = [.. ScenarioKeys.All.Where(key => names.Contains(key.Name) && key.Read(origin) is not null)];
    }

    public Scenario Origin { get; }

    public bool HoldsDefects { get; }

    public static Policy PolicyOf(Scenario scenario) =>
        new(scenario.Policy.LotsPerShipment!.Value, scenario.Policy.LotSize!.Value, scenario.Policy.StockoutTime!.Value);

    /// <summary>Whether every lot covers its backlog, as the formulas need. Random stock-outs can do so only on average.</summary>
    public static bool IsCovered(Scenario scenario)
    {
        if (PreparedScenario.TryMake(scenario, PolicyOf(scenario), out _) is not { } prepared)
            return false;
        double worst = scenario.Defects.Largest < 1 ? scenario.Defects.Largest : scenario.Defects.Top;
        return prepared.HasRandomStockouts ? prepared.MeanNeed <= (1 - worst) * prepared.Policy.LotSize : !prepared.RunsShortAt(worst);
    }

    /// <summary>
    /// Puts the held keys back. A horizon is then whatever the policy makes it, so that Eq. (9) holds for a formula in H.
    /// </summary>
    public Scenario Constrain(Scenario scenario)
    {
        scenario = held.Aggregate(HoldsDefects ? scenario with { Defects = Origin.Defects } : scenario, (so, key) =>
            key.Write(so, new Setting(key.Name, key.Read(Origin)!))
        );
        return scenario.Horizon is null
            ? scenario
            : scenario with
            {
                Horizon = new PolicyRegion(scenario).CycleLength(PolicyOf(scenario).RunIn(new World(scenario.Assumptions))),
            };
    }
}
