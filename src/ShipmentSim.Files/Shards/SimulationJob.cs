using System.Text.Json;
using ShipmentSim.Paper.Engines;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Shards;

/// <summary>A simulation of a given length. A piece is one block: each tally, by name, for its eight lanes.</summary>
/// <param name="LotsPerShipment">n.</param>
/// <param name="LotSize">y.</param>
/// <param name="StockoutTime">t2.</param>
/// <param name="Shipments">The shipments of one lane, summed over the blocks.</param>
internal sealed record SimulationJob(int LotsPerShipment, double LotSize, double StockoutTime, long Shipments)
{
    private static readonly (Tally Tally, string Name)[] Tallies =
    [
        .. Enum.GetValues<Tally>().Select(tally => (tally, Names.Of(tally, '_').Replace("at_risk", "doubtful", StringComparison.Ordinal))),
    ];

    public static ShardWork Plan(Scenario scenario, Policy policy, SimulateOptions options)
    {
        var experiment = new Experiment(scenario, policy, options);
        var (plan, run) = (experiment.PlanFor(options.Lots!.Value), experiment.Prepared.Policy);
        var job = Job.Of(experiment.Prepared.Scenario, options, plan.Blocks) with
        {
            Simulation = new(run.LotsPerShipment, run.LotSize, run.StockoutTime, plan.Shipments),
        };
        return new ShardWork(job, (isWanted, _) =>
            Workers.Map(Enumerable.Range(0, plan.Blocks).Where(isWanted), options.Threads, 2, block =>
            {
                var lanes = new Batches(Streams.Lanes);
                experiment.RunBlock(plan, block, lanes.Values);
                return JsonSerializer.Serialize(
                    Tallies.ToDictionary(known => known.Name, known => lanes.Column(known.Tally)),
                    ShardJson.Default.DictionaryStringDoubleArray
                );
            })
        );
    }

    /// <summary>The result that one process would have given.</summary>
    public SimulationResult Merge(Job job, IEnumerable<string> pieces)
    {
        var options = job.ReadOptions(new SimulateOptions());
        var batches = new Batches(job.Pieces * Streams.Lanes);
        foreach (var (block, piece) in pieces.Index())
        {
            var columns = JsonSerializer.Deserialize(piece, ShardJson.Default.DictionaryStringDoubleArray)!;

            // A control that an older shard lacks stays zero, and the regression leaves it out.
            foreach (var (tally, name) in Tallies.Where(known => columns.ContainsKey(known.Name)))
            {
                for (int lane = 0; lane < Streams.Lanes; lane++)
                    batches[block * Streams.Lanes + lane, tally] = columns[name][lane];
            }
        }
        var experiment = new Experiment(job.ReadScenario(), new Policy(LotsPerShipment, LotSize, StockoutTime), options);
        return new SimulationResult(
            experiment,
            experiment.Add(new BlockPlan(job.Pieces, Shipments, LotsPerShipment), batches),
            options,
            []
        );
    }
}
