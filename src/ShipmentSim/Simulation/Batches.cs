using ShipmentSim.Paper.Engines;
using ShipmentSim.Sampling;

namespace ShipmentSim.Simulation;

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
