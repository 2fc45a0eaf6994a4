using ShipmentSim.Paper.Studies;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Studies;

/// <summary>Moves a counterexample toward the user's scenario, a key at a time and in round numbers, for as long as it stays one.</summary>
/// <param name="domain">The user's scenario, and what must hold of any other.</param>
/// <param name="stillFails">Whether the formula is still plainly wrong at a scenario.</param>
internal sealed class Shrinker(SearchDomain domain, Func<Scenario, bool> stillFails)
{
    private const int MostPasses = 5;

    private static readonly ScenarioKey[] Keys =
    [
        .. ScenarioKeys.Required,
        .. ScenarioKeys.All.Where(key => key.Name.StartsWith("policy.", StringComparison.Ordinal)),
    ];

    private readonly Scenario origin = domain.Origin;

    public Scenario Shrink(Scenario failing)
    {
        // The policy fits only its own demand and costs, so first try bringing all of them home together.
        failing = FirstFailing(failing, Rescaled(failing));
        for (int pass = 0; pass < MostPasses; pass++)
        {
            var before = failing;
            foreach (var key in Keys)
            {
                failing = FirstFailing(
                    failing,
                    Nearer((double)key.Read(failing)!, (double)key.Read(origin)!, key)
                        .Select(value => key.Write(failing, new Setting(key.Name, value)))
                );
            }

            failing = FirstFailing(failing, SimplerDefects(failing.Defects).Select(defects => failing with { Defects = defects }));
            if (failing == before)
                break;
        }
        return failing;
    }

    private Scenario FirstFailing(Scenario current, IEnumerable<Scenario> candidates) =>
        candidates.Select(domain.Constrain).FirstOrDefault(stillFails) ?? current;

    /// <summary>The user's rates, costs and lot size, with the trial's defects, n, delta t2, B / y and x / D.</summary>
    private IEnumerable<Scenario> Rescaled(Scenario failing)
    {
        var (policy, size) = (SearchDomain.PolicyOf(failing), origin.Policy.LotSize!.Value);
        double stretch = size / origin.DemandRate / (policy.LotSize / failing.DemandRate);
        yield return origin with
        {
            Defects = failing.Defects,
            ScreeningRate = Numbers.Round(failing.ScreeningRate / failing.DemandRate * origin.DemandRate, 2),
            Impatience = Numbers.Round(failing.Impatience / stretch, 2),
            Policy = HeldPolicy.Of(new Policy(policy.LotsPerShipment, size, Numbers.Round(policy.StockoutTime * stretch, 2))),
        };
    }

    /// <summary>The target itself, then one-digit numbers on the way to it, nearest the target first.</summary>
    private static IEnumerable<double> Nearer(double value, double target, ScenarioKey key)
    {
        if (value == target)
            return [];
        bool comparable = value > 0 && target is > 0 and < double.PositiveInfinity;
        var between = new[] { 0.85, 0.7, 0.5, 0.25, 0 }
            .Select(share => Numbers.Round(comparable ? value * Math.Pow(target / value, share) : value, 1))
            .Select(number => key.Name == Policy.LotsKey ? Math.Clamp(Math.Round(number), 1, Policy.MostLotsPerShipment) : number);
        return between.Prepend(target).Distinct().Where(number => number != value);
    }

    private IEnumerable<DefectDistribution> SimplerDefects(DefectDistribution defects)
    {
        if (defects.Equals(origin.Defects))
            return [];
        double[] tops = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];
        return tops.Where(top => top <= defects.Largest + 0.05)
            .Select(top => DefectDistribution.Uniform(0, top))
            .Prepend(origin.Defects)
            .TakeWhile(simpler => !simpler.Equals(defects));
    }
}
