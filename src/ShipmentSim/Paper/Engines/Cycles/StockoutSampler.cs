using System.Runtime.CompilerServices;
using ShipmentSim.Numerics;
using ShipmentSim.Sampling;

namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>
/// One lane's successive stock-outs, each sampled whole. Customers whose patience outlasts the stock-out all wait, so only
/// their number is drawn. Each of the others, who are at risk, gets an arrival time and a patience, which decide their fate.
/// </summary>
internal sealed class StockoutSampler(CycleEngine engine, Streams streams, int lane)
{
    private Xoshiro lengths = streams.For(lane, Purpose.StockoutLength),
        seeds = streams.For(lane, Purpose.Patience);

    /// <summary>Samples some stock-outs into the lane's places in a block's inputs, and tallies what they cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int count, double[] stockoutLengths, double[] joined, Span<double> tallies)
    {
        var prepared = engine.Prepared;
        for (int index = lane; index < count * Streams.Lanes; index += Streams.Lanes)
        {
            double length = prepared.NextStockoutLength(ref lengths, tallies);
            var stockout = prepared.World.HasCustomers ? MeetCustomers(prepared, length, tallies) : prepared.Stockouts.OfLength(length);
            (stockoutLengths[index], joined[index]) = (length * prepared.Scenario.DemandRate, stockout.Joined);
            tallies[(int)Tally.Lost] += stockout.Lost;
            tallies[(int)Tally.BacklogArea] += stockout.Waited;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private StockoutOutcome MeetCustomers(PreparedScenario prepared, double length, Span<double> tallies)
    {
        double arrivals = prepared.Scenario.DemandRate * length,
            atRiskShare = prepared.Patience.ShareGoneBy(length);
        double patient = Count(engine.PatientCounts, arrivals * (1 - atRiskShare)),
            atRisk = Count(engine.AtRiskCounts, arrivals * atRiskShare);
        double waited = patient * length / 2,
            lost = 0;
        var random = new SplitMix(seeds.NextBits());
        for (double customer = 0; customer < atRisk; customer++)
        {
            double waitRank = random.NextUniform(),
                patienceRank = random.NextUniform();
            double wait = waitRank * length,
                patienceShare = patienceRank * atRiskShare;

            // 1 or 0, from a sign bit: the outcome is a coin toss, which a branch would mispredict.
            double leaves = (int)(BitConverter.DoubleToUInt64Bits(patienceShare - prepared.Patience.ShareGoneBy(wait)) >> 63);
            lost += leaves;
            waited += (1 - leaves) * wait;
            if (prepared.World.Reneges && leaves > 0)
                waited += prepared.Patience.AtHazard(-Elementary.LogOnePlus(-patienceShare));
            AtRiskControls.Add(tallies, waitRank, patienceRank);
        }
        tallies[(int)Tally.StockoutArrivals] += patient + atRisk - arrivals;
        tallies[(int)Tally.AtRisk] += atRisk - arrivals * atRiskShare;
        return new StockoutOutcome(length, patient + atRisk - lost, lost, waited);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Count(CountTable? table, double mean) =>
        table is null ? PoissonLaw.Sample(mean, seeds.NextBits()) : table.Sample(seeds.NextBits());
}
