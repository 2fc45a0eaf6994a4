using System.Runtime.CompilerServices;
using ShipmentSim.Numerics;
using ShipmentSim.Sampling;

namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>
/// One lane's successive stock-outs, each sampled whole. Customers whose patience outlasts the stock-out all wait, so only
/// their number is drawn. Each of the others, the doubtful, gets an arrival time and a patience, which decide their fate.
/// </summary>
internal sealed class StockoutSampler(CycleEngine engine, Streams streams, int lane)
{
    private Xoshiro lengths = streams.For(lane, Purpose.StockoutLength),
        seeds = streams.For(lane, Purpose.Patience);

    /// <summary>Samples some stock-outs into the lane's places in a block's inputs, and tallies what they cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int count, double[] stockoutLengths, double[] joined, Span<double> tallies)
    {
        var rig = engine.Rig;
        for (int index = lane; index < count * Streams.Lanes; index += Streams.Lanes)
        {
            double length = rig.NextStockoutLength(ref lengths, tallies);
            var stockout = rig.World.HasCustomers ? MeetCustomers(rig, length, tallies) : rig.Stockouts.OfLength(length);
            (stockoutLengths[index], joined[index]) = (length * rig.Scenario.DemandRate, stockout.Joined);
            tallies[(int)Tally.Lost] += stockout.Lost;
            tallies[(int)Tally.BacklogArea] += stockout.Waited;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private StockoutOutcome MeetCustomers(Rig rig, double length, Span<double> tallies)
    {
        double arrivals = rig.Scenario.DemandRate * length,
            doubtfulShare = rig.Patience.ShareGoneBy(length);
        double patient = Count(engine.PatientCounts, arrivals * (1 - doubtfulShare)),
            doubtful = Count(engine.DoubtfulCounts, arrivals * doubtfulShare);
        double waited = patient * length / 2,
            lost = 0;
        var random = new SplitMix(seeds.NextBits());
        for (double customer = 0; customer < doubtful; customer++)
        {
            double waitRank = random.NextUniform(),
                patienceRank = random.NextUniform();
            double wait = waitRank * length,
                patienceShare = patienceRank * doubtfulShare;

            // 1 or 0, from a sign bit: the outcome is a coin toss, which a branch would mispredict.
            double leaves = (int)(BitConverter.DoubleToUInt64Bits(patienceShare - rig.Patience.ShareGoneBy(wait)) >> 63);
            lost += leaves;
            waited += (1 - leaves) * wait;
            if (rig.World.Reneges && leaves > 0)
                waited += rig.Patience.AtHazard(-Elementary.LogOnePlus(-patienceShare));
            DoubtfulControls.Add(tallies, waitRank, patienceRank);
        }
        tallies[(int)Tally.StockoutArrivals] += patient + doubtful - arrivals;
        tallies[(int)Tally.Doubtful] += doubtful - arrivals * doubtfulShare;
        return new StockoutOutcome(length, patient + doubtful - lost, lost, waited);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Count(PoissonTable? table, double mean) =>
        table is null ? PoissonLaw.Sample(mean, seeds.NextBits()) : table.Sample(seeds.NextBits());
}
