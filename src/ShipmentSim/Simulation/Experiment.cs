using ShipmentSim.Paper.Engines;
using ShipmentSim.Paper.Engines.Cycles;
using ShipmentSim.Paper.Engines.Events;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;
using ShipmentSim.Text;

namespace ShipmentSim.Simulation;

/// <summary>A simulation in progress. Each round lengthens the same batches with fresh blocks, so memory stays level.</summary>
internal sealed class Experiment
{
    /// <summary>The default budget of work: about a minute on two cores.</summary>
    public const double UsualWork = 1e11;

    private readonly RunOptions options;
    private readonly IEngine engine;
    private readonly double work;
    private readonly List<(long Lots, PointEstimate Profit)> history = [];
    private Batches? batches,
        firstRound;
    private long blocksRun;

    public Experiment(Scenario scenario, Policy policy, RunOptions options, double work = UsualWork)
    {
        (this.options, this.work) = (options, work);
        Prepared = new PreparedScenario(scenario, policy);
        if (options.Engine == Engine.Cycles && !CycleEngine.Covers(Prepared))
        {
            throw new InputException(
                "the cycle engine cannot run single customers with backlog_fill = \"as-screened\". Use --engine events or auto.",
                "engine"
            );
        }

        engine =
            options.Engine != Engine.Events && CycleEngine.Covers(Prepared)
                ? new CycleEngine(Prepared, options.Estimator)
                : new EventEngine(Prepared);
        if (BlockPlan.FewestBlocks * Streams.Lanes * (WarmUpLots + Prepared.Policy.LotsPerShipment) * engine.WorkPerLot > 3 * UsualWork)
        {
            throw new InputException(
                "even the shortest run would take minutes, since "
                    + (
                        WarmUpLots > 100 * Prepared.Policy.LotsPerShipment
                            ? $"the backlog is so near its limit that it takes {Numbers.Short(WarmUpLots, 2)} lots to settle. "
                                + "Shorten stockout_time, or set demand to \"fluid\"."
                            : "a shipping cycle has so many customers to follow. Set demand to \"fluid\"."
                    ),
                "assumptions.demand"
            );
        }
        Budget = options.MaxLots ?? LotsFor(work);
    }

    public PreparedScenario Prepared { get; }

    public Engine Engine => engine.Kind;

    public long Lots { get; private set; }

    public long Budget { get; }

    /// <summary>Whether what is left of the budget is too little for a round worth taking.</summary>
    public bool IsSpent => Budget - Lots < Math.Max(Lots / 16, (batches?.Count ?? 0) * (long)Prepared.Policy.LotsPerShipment);

    private double WarmUpLots => (double)Prepared.WarmUpShipments * Prepared.Policy.LotsPerShipment;

    /// <summary>The lots that a given work buys.</summary>
    public long LotsFor(double work) => (long)Math.Max(1, work / engine.WorkPerLot);

    public BlockPlan PlanFor(long lots) => BlockPlan.For(lots, Prepared.Policy.LotsPerShipment, lots * engine.WorkPerLot);

    /// <summary>Runs the first round of a sequential run: 3 to 25 ms of work, by the budget, and never too few lots to trust.</summary>
    public RateEstimator Begin()
    {
        int lotsPerShipment = Prepared.Policy.LotsPerShipment;
        long quick = Math.Clamp(Budget / 4000, LotsFor(3e6), LotsFor(2.5e7));
        long lots = Math.Clamp(quick, Math.Max(2048, 256L * lotsPerShipment), 1 << 22);

        // Every batch warms up in every round. So a long warm-up gets fewer batches, each at least as long as it is.
        int blocks = (int)
            Math.Clamp(LotsFor(work / 4) / (Streams.Lanes * Math.Max(1, WarmUpLots)), BlockPlan.FewestBlocks, BlockPlan.UsualBlocks);
        var plan = BlockPlan.For(Math.Min(Budget, Math.Max(lots, blocks * Streams.Lanes * WarmUpLots)), lotsPerShipment);
        return Run(plan with { Blocks = Math.Min(blocks, plan.Blocks) });
    }

    /// <summary>Runs one round of some lots, in the usual number of batches.</summary>
    public RateEstimator Run(long lots) => Run(BlockPlan.For(lots, Prepared.Policy.LotsPerShipment));

    /// <param name="plan">The round's blocks.</param>
    /// <param name="expectedLots">The lots that the whole run will likely take, for the progress shown.</param>
    public RateEstimator Run(BlockPlan plan, double expectedLots = 0)
    {
        var round = new Batches(plan.Blocks * Streams.Lanes);
        double total = Math.Max(Math.Min(expectedLots, Budget), Lots + plan.Lots);
        int done = 0;

        // Waking a thread costs more than a very short round.
        Workers.Run(plan.Blocks, plan.Lots * engine.WorkPerLot < 1e5 ? 1 : options.Threads, block =>
        {
            RunBlock(plan, block, round.Block(block));
            options.Progress?.Report((Lots + (double)plan.Lots * Interlocked.Increment(ref done) / plan.Blocks) / total);
        });
        return Add(plan, round);
    }

    /// <summary>Runs a further round of about some lots, within the budget.</summary>
    public RateEstimator Extend(double lots, double expectedLots)
    {
        int blocks = batches!.Count / Streams.Lanes,
            lotsPerShipment = Prepared.Policy.LotsPerShipment;
        long shipments = (long)Math.Min(lots, Budget - Lots) / (Streams.Lanes * lotsPerShipment);
        return Run(new BlockPlan(blocks, Math.Max(blocks, shipments), lotsPerShipment), expectedLots);
    }

    public void RunBlock(BlockPlan plan, int block, Span<double> tallies) =>
        engine.RunBlock(new Streams(options.Seed, blocksRun + block), plan.ShipmentsIn(block), tallies, options.Cancellation);

    /// <summary>Takes in a round's tallies, wherever they were run.</summary>
    public RateEstimator Add(BlockPlan plan, Batches round)
    {
        if (batches is null)
        {
            batches = round;
            firstRound = round.First(round.Count);
        }
        else
        {
            BatchRegression.AddScaled(batches.Values, round.Values, 1);
        }
        blocksRun += plan.Blocks;
        Lots += plan.Lots;
        var sample = new RateEstimator(Prepared, batches, options.Estimator);
        history.Add((Lots, sample.Profit));
        return sample;
    }

    /// <summary>The profit's interval as the lots accumulated: after parts of the first round, and then after each round.</summary>
    public IReadOnlyList<Checkpoint> Convergence(double risk)
    {
        var points = history.ConvertAll(point => new Checkpoint(point.Lots, point.Profit.Interval(risk)));
        for (int count = firstRound!.Count / 2; count >= 32; count /= 2)
        {
            var part = new RateEstimator(Prepared, firstRound.First(count), options.Estimator);
            points.Insert(0, new Checkpoint(part.Lots, part.Profit.Interval(risk)));
        }
        return points;
    }
}
