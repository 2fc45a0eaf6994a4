using ShipmentSim.Numerics;
using ShipmentSim.Paper.Engines;
using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;

namespace ShipmentSim.Simulation;

/// <summary>
/// Pattern search on simulated profit, with every policy run on the same random numbers. A fluid's profit is then a smooth
/// function of the policy. Single customers stay noisy, so their search starts from the fluid's winner, and moves only
/// for a gain that stands out from the noise.
/// </summary>
internal sealed class PolicyOptimizer
{
    // Beyond this factor from the start, the profit is taken to have no peak.
    private const double Reach = 1e6;
    private const double Significance = 2.5;
    private readonly Dictionary<Policy, Trial?> trials = [];
    private readonly Scenario scenario;
    private readonly RunOptions options;
    private readonly PreparedScenario origin;
    private readonly long lots;

    private PolicyOptimizer(Scenario scenario, Policy start, RunOptions options)
    {
        (this.scenario, this.options) = (scenario, options);
        var experiment = new Experiment(scenario, start, options);
        origin = experiment.Prepared;
        lots = IsNoisy
            ? Math.Max(512, experiment.LotsFor(3e6))
            : Math.Clamp(experiment.LotsFor(2e6), 4096, origin.HasRandomStockouts ? 1 << 16 : 1 << 14);
    }

    private bool IsNoisy => origin.World.HasCustomers;

    private double FinestStep => IsNoisy ? 0.01 : 4e-4;

    private bool SizeIsFree => scenario.Policy.LotSize is null && scenario.Horizon is null;

    private bool TimeIsFree =>
        scenario.Policy.StockoutTime is null && (scenario.Policy.LotSize is null || scenario.Horizon is null || scenario.Impatience == 0);

    // With the size and the horizon both given, no other n keeps the horizon.
    private bool LotsAreFree => scenario.Policy.LotsPerShipment is null && (scenario.Policy.LotSize is null || scenario.Horizon is null);

    /// <returns>The best policy found, and how much a better one might still earn without the search having seen it.</returns>
    public static (Policy Best, double OptimalityGap) Search(Scenario scenario, Policy start, RunOptions options)
    {
        var held = scenario.Policy;
        start = new Policy(
            held.LotsPerShipment ?? start.LotsPerShipment,
            held.LotSize ?? start.LotSize,
            held.StockoutTime ?? start.StockoutTime
        );

        // A formula's policy may overload a world that the formula knows nothing of.
        for (
            int halvings = 0;
            held.StockoutTime is null && halvings < 30 && PreparedScenario.TryMake(scenario, start, out _) is null;
            halvings++
        )
            start = start with { StockoutTime = start.StockoutTime / 2 };

        // The search needs the controls, and the faster engine; the choice of either is for the final measurement.
        options = options with { Engine = Engine.Auto, Estimator = Estimator.Auto, Progress = null };
        var search = new PolicyOptimizer(scenario, start, options);
        var best = search.Try(start)
            ?? throw new InputException("cannot be met from this policy. Start from one that keeps it.", "horizon");
        if (search.IsNoisy && search.Try(FluidWinner(scenario, start, options)) is { } fluid && !search.Beats(best, fluid))
            best = fluid;
        best = search.OverLots(search.Climb(search.ScanStockouts(best), 0.2));
        return (best.Policy, search.OptimalityGap(best));
    }

    private static Policy FluidWinner(Scenario scenario, Policy start, RunOptions options) =>
        Search(
            scenario with
            {
                Assumptions = scenario.Assumptions with { Demand = Demand.Fluid },
            },
            start.RunIn(new World(scenario.Assumptions)),
            options
        ).Best;

    /// <summary>
    /// What noise could hide in a policy that was tried, and what lies between the steps. A lot-size cost rises by half
    /// the square of a relative error; there are two coordinates, and their coupling can double that.
    /// </summary>
    private double OptimalityGap(Trial best) =>
        trials.Count == 1
            ? 0
            : trials
                .Values.OfType<Trial>()
                .Select(trial => trial.Profit.Less(best.Profit))
                .Max(gain => gain.Value + Significance * gain.StandardError)
                + best.OperatingCost * FinestStep * FinestStep / 2;

    /// <summary>The best stock-out can be none, or orders of magnitude from the start, where small steps would see no slope.</summary>
    private Trial ScanStockouts(Trial best)
    {
        if (!TimeIsFree)
            return best;
        var current = best.Policy;
        double cycle = current.LotSize / scenario.DemandRate;
        IEnumerable<double> times = [0, .. Enumerable.Range(0, IsNoisy ? 3 : 12).Select(k => cycle / 2 / Math.Pow(4, k))];
        foreach (double time in times)
            best = Better(best, current with { StockoutTime = time });

        // With a poor margin the other extreme can win: hardly ever in stock, with lots just large enough for the patient.
        double patience = 1 / scenario.Impatience,
            size = 1.1 * scenario.DemandRate * patience / (1 - origin.Fractions.Mean);
        if (!SizeIsFree || IsNoisy || Math.Max(patience, size) > 1e20 || size < 1e-20)
            return best;
        return Better(best, new Policy(LotsAreFree ? 1 : current.LotsPerShipment, size, 1e4 * Math.Max(patience, cycle)));
    }

    private Trial OverLots(Trial best)
    {
        for (int stride = LotsAreFree ? Math.Max(1, best.Policy.LotsPerShipment / 4) : 0; stride >= 1; )
        {
            var current = best;
            foreach (int count in (ReadOnlySpan<int>)[current.Policy.LotsPerShipment + stride, current.Policy.LotsPerShipment - stride])
            {
                // Under a horizon the cycle scales with 1 / n, and the stock-out should too.
                double scale = scenario.Horizon is not null && TimeIsFree ? (double)current.Policy.LotsPerShipment / count : 1;
                if (
                    best == current
                    && count is >= 1 and <= Policy.MostLotsPerShipment
                    && Try(current.Policy with { LotsPerShipment = count, StockoutTime = current.Policy.StockoutTime * scale })
                        is { } neighbour
                )
                {
                    best = Better(best, Climb(neighbour, 0.04).Policy);
                }
            }
            stride = best == current ? stride / 2 : Math.Max(stride, best.Policy.LotsPerShipment / 4);
        }
        var again = ScanStockouts(best);
        return again != best ? OverLots(Climb(again, 0.2)) : best;
    }

    /// <summary>Steps along y, t2 and both together, on a log scale. A step doubles when it gains, and shrinks when it does not.</summary>
    private Trial Climb(Trial best, double firstStep)
    {
        List<(int Size, int Time)> directions = [];
        if (SizeIsFree)
            directions.Add((1, 0));
        if (TimeIsFree)
            directions.Add((0, 1));
        if (SizeIsFree && TimeIsFree)
            directions.Add((1, 1));
        double[] steps = [.. directions.Select(_ => firstStep)];
        for (int round = 0; round < 200 && steps.Any(step => Math.Abs(step) >= FinestStep); round++)
        {
            for (int i = 0; i < steps.Length; i++)
            {
                var current = best;
                best = Better(current, Moved(current.Policy, directions[i], steps[i]));
                if (best == current)
                    best = Better(current, Moved(current.Policy, directions[i], steps[i] = -steps[i]));
                steps[i] = best == current ? Math.CopySign(Shorter(Math.Abs(steps[i])), steps[i]) : Math.Clamp(steps[i] * 2, -2, 2);
            }
            RefuseRunaway(best.Policy);
        }
        return best;
    }

    /// <summary>The finest step itself is always tried, so that the peak is known to lie within half of it.</summary>
    private double Shorter(double step) => step > FinestStep ? Math.Max(step / 3, FinestStep) : FinestStep / 2;

    private Policy Moved(Policy policy, (int Size, int Time) direction, double step)
    {
        double size = policy.LotSize * Math.Exp(direction.Size * step);

        // Whole lots must move by at least one unit, or a small lot could not move at all.
        if (IsNoisy && direction.Size != 0 && Math.Abs(size - policy.LotSize) < 1)
            size = Math.Max(1, policy.LotSize + Math.Sign(step));
        return policy with { LotSize = size, StockoutTime = policy.StockoutTime * Math.Exp(direction.Time * step) };
    }

    private void RefuseRunaway(Policy policy)
    {
        double size = origin.Policy.LotSize;
        if (policy.StockoutTime * scenario.DemandRate > Reach * Math.Max(size, policy.LotSize))
        {
            throw new InputException(
                "No optimum exists in this world: a longer stock-out always earns more. Hold it under [policy].",
                Policy.StockoutKey
            );
        }

        if (policy.LotSize > Reach * size || policy.LotSize < size / Reach)
        {
            throw new InputException(
                "No optimum exists in this world: the profit has no peak in the lot size. Hold it under [policy].",
                Policy.SizeKey
            );
        }
    }

    private Trial Better(Trial best, Policy policy) => Try(policy) is { } trial && Beats(trial, best) ? trial : best;

    private bool Beats(Trial trial, Trial other)
    {
        var gain = trial.Profit.Less(other.Profit);
        return gain.Value > (IsNoisy ? Significance * gain.StandardError : 0) + gain.Rounding / 100;
    }

    /// <summary>A policy's profit, or null if it has no steady state, or is so near having none that it would take too long.</summary>
    private Trial? Try(Policy wanted)
    {
        if (KeepingHorizon(wanted)?.RunIn(origin.World) is not { } policy)
            return null;
        if (trials.TryGetValue(policy, out var known))
            return known;
        try
        {
            var experiment = new Experiment(scenario, policy, options);
            bool tooSlow =
                experiment.Prepared.WarmUpLots > Math.Max(5000, 2 * origin.WarmUpLots)
                || (trials.Count > 0 && experiment.LotsFor(2e9) < 512);
            return trials[policy] = tooSlow ? null : new Trial(policy, experiment.Run(Plan(policy)));
        }
        catch (InputException)
        {
            return trials[policy] = null;
        }
    }

    /// <summary>All that is demanded in a cycle is sold or lost, whatever the world. That sets y, or if y is held, t2.</summary>
    private Policy? KeepingHorizon(Policy policy)
    {
        if (scenario.Horizon is not { } horizon)
            return policy;
        double cycle = horizon / policy.LotsPerShipment;
        double SizeAt(double time) =>
            (scenario.DemandRate * cycle - new FluidStockouts(scenario, origin.World, time).MeanLost) / (1 - origin.Fractions.Mean);
        if (scenario.Policy.LotSize is null)
            return SizeAt(policy.StockoutTime) is var size && size > origin.Policy.LotSize / Reach ? policy with { LotSize = size } : null;
        return scenario.Policy.StockoutTime is null && scenario.Impatience > 0
            ? policy with
            {
                StockoutTime = LineSearch.LastWhere(time => SizeAt(time) >= policy.LotSize, 0, cycle),
            }
            : policy;
    }

    /// <summary>Always 128 batches, so that any two policies can be paired.</summary>
    private BlockPlan Plan(Policy policy) =>
        new(16, Math.Max(16, BlockPlan.For(lots, policy.LotsPerShipment).Shipments), policy.LotsPerShipment);

    private sealed class Trial(Policy policy, RateEstimator sample)
    {
        public Policy Policy => policy;

        public PointEstimate Profit => sample.Profit;

        public double OperatingCost => sample.OperatingCost;
    }
}
