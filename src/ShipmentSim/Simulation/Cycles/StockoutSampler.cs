using System.Runtime.CompilerServices;
using ShipmentSim.Numerics;
using ShipmentSim.Simulation.Sampling;

namespace ShipmentSim.Simulation.Cycles;

/// <summary>
/// One lane's successive stock-outs, each sampled whole. Customers whose patience outlasts the stock-out all wait, so only
/// their number is drawn. Each of the others, the doubtful, gets an arrival time and a patience, which decide their fate.
/// </summary>
internal sealed class StockoutSampler(Rig rig, Streams streams, int lane)
{
    private Xoshiro lengths = streams.For(lane, Purpose.StockoutLength), seeds = streams.For(lane, Purpose.Patience);
    private double lastLength = double.NaN, doubtfulShare;
    private PoissonLaw patientLaw, doubtfulLaw;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StockoutOutcome Next(Span<double> tallies)
    {
        double length = rig.NextStockoutLength(ref lengths, tallies);
        if (!rig.World.HasCustomers)
            return rig.Stockouts.OfLength(length);
        if (length != lastLength)
            Prepare(length);

        double patient = patientLaw.Sample(seeds.NextBits()), doubtful = doubtfulLaw.Sample(seeds.NextBits());
        double waited = patient * length / 2, lost = 0, waitRanks = 0, patienceRanks = 0;
        var random = new SplitMix(seeds.NextBits());
        for (double customer = 0; customer < doubtful; customer++)
        {
            double waitRank = random.NextUniform(), patienceRank = random.NextUniform();
            double wait = waitRank * length, patienceShare = patienceRank * doubtfulShare;
            double leaves = patienceShare < rig.Patience.ShareGoneBy(wait) ? 1 : 0;
            lost += leaves;
            waited += (1 - leaves) * wait;
            if (rig.World.Reneges && leaves > 0)
                waited += rig.Patience.AtHazard(-Elementary.LogOnePlus(-patienceShare));
            waitRanks += waitRank - 0.5;
            patienceRanks += patienceRank - 0.5;
        }
        tallies[(int)Tally.StockoutArrivals] += patient + doubtful - patientLaw.Mean - doubtfulLaw.Mean;
        tallies[(int)Tally.Doubtful] += doubtful - doubtfulLaw.Mean;
        tallies[(int)Tally.DoubtfulWait] += waitRanks;
        tallies[(int)Tally.DoubtfulPatience] += patienceRanks;
        return new StockoutOutcome(length, patient + doubtful - lost, lost, waited);
    }

    private void Prepare(double length)
    {
        double arrivals = rig.Scenario.DemandRate * length;
        (lastLength, doubtfulShare) = (length, rig.Patience.ShareGoneBy(length));
        (patientLaw, doubtfulLaw) = (new PoissonLaw(arrivals * (1 - doubtfulShare)), new PoissonLaw(arrivals * doubtfulShare));
    }
}
