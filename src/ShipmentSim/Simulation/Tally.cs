using System.Runtime.CompilerServices;
using ShipmentSim.Simulation.Sampling;

namespace ShipmentSim.Simulation;

/// <summary>What both engines count. They count units and time; prices are put to them only when estimating.</summary>
internal enum Tally
{
    Lots,
    Shipments,
    Time,
    GoodSold,
    DefectiveSold,

    // Areas under a level, in units times time.
    GoodArea,
    DefectiveArea,
    BacklogArea,
    Lost,

    // With a horizon: the squared distance of each shipping cycle's length from it, and how many ran over.
    SquaredOverrun,
    Overruns,

    // Controls: random inputs less their known means.
    Fraction,
    SquaredFraction,
    FractionSoFar,
    Rounding,
    SellingArrivals,
    StockoutArrivals,

    // The doubtful are customers whose patience is shorter than the stock-out.
    Doubtful,
    DoubtfulWait,
    DoubtfulPatience,
    DoubtfulOrder,
    StockoutLength,
    SquaredStockoutLength,

    // The backlog at a run's end less that at its start, whose mean is zero in a steady state.
    BacklogDrift,
}

/// <summary>Every tally of each of some independent runs, called batches.</summary>
internal sealed class Batches(int count)
{
    public const int Tallies = (int)Tally.BacklogDrift + 1;

    /// <summary>The batches one after another, each with all its tallies.</summary>
    public double[] Values { get; } = new double[count * Tallies];

    public int Count => count;

    public ref double this[int batch, Tally tally] => ref Values[batch * Tallies + (int)tally];

    public Span<double> Block(int block) => Values.AsSpan(block * Streams.Lanes * Tallies, Streams.Lanes * Tallies);

    public double[] Column(Tally tally)
    {
        var column = new double[count];
        for (int batch = 0; batch < count; batch++)
            column[batch] = this[batch, tally];
        return column;
    }

    public Batches First(int batches)
    {
        var first = new Batches(batches);
        Array.Copy(Values, first.Values, first.Values.Length);
        return first;
    }
}

/// <summary>Totals that take short sums one after another, and by Kahan's method lose no digits however long the run.</summary>
internal sealed class LongSums(int count)
{
    private readonly double[] totals = new double[count],
        lost = new double[count];

    public ReadOnlySpan<double> Totals => totals;

    /// <summary>Adds the parts, and sets them back to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(Span<double> parts)
    {
        for (int i = 0; i < totals.Length; i++)
        {
            double part = parts[i] - lost[i],
                sum = totals[i] + part;
            (lost[i], totals[i], parts[i]) = (sum - totals[i] - part, sum, 0);
        }
    }
}
