using ShipmentSim.Numerics;

namespace ShipmentSim.Sampling;

/// <summary>
/// A law on a scale where its density is smooth and log-concave for all parameters: a beta's log-odds, or a gamma's log.
/// Math.NET's quantile is wrong in the tails, and its distribution function loses digits as the parameters grow.
/// </summary>
internal sealed class LogConcaveLaw
{
    // Beyond this fall in log-density lies far less probability than a 52-bit uniform can reach.
    private const double Depth = 80;
    private readonly Func<double, double> logDensity,
        valueAt;
    private readonly double mode,
        spread;
    private readonly double[] breaks,
        massBelow;

    /// <param name="logDensity">The log-density at an offset from the mode, less that at the mode.</param>
    /// <param name="valueAt">The value at an offset from the mode.</param>
    /// <param name="mode">The mode, on this scale.</param>
    /// <param name="spread">Roughly the standard deviation, on this scale.</param>
    public LogConcaveLaw(Func<double, double> logDensity, Func<double, double> valueAt, double mode, double spread)
    {
        (this.logDensity, this.valueAt, this.mode, this.spread) = (logDensity, valueAt, mode, spread);
        breaks = [.. BreaksToward(-1).Reverse(), 0, .. BreaksToward(1)];
        massBelow = new double[breaks.Length];
        for (int i = 1; i < breaks.Length; i++)
            massBelow[i] = massBelow[i - 1] + Quadrature.Gauss(Density, breaks[i - 1], breaks[i]);
    }

    public double Expect(Func<double, double> function) =>
        Quadrature.Integrate(offset => Density(offset) * function(valueAt(offset)), breaks) / massBelow[^1];

    public double ShareBelow(double offset)
    {
        if (offset <= breaks[0])
            return 0;
        if (offset >= breaks[^1])
            return 1;
        int panel = PanelOf(breaks, offset);
        return (massBelow[panel] + Quadrature.Gauss(Density, breaks[panel], offset)) / massBelow[^1];
    }

    /// <summary>The quantile, by Newton's method kept within one panel. It is precise in the lower tail.</summary>
    public double Quantile(double share)
    {
        double mass = share * massBelow[^1];
        int panel = PanelOf(massBelow, mass);
        double start = breaks[panel],
            low = start,
            high = breaks[panel + 1],
            wanted = mass - massBelow[panel];
        double offset = low + (high - low) * wanted / (massBelow[panel + 1] - massBelow[panel]);
        for (int round = 0; round < 60; round++)
        {
            double excess = Quadrature.Gauss(Density, start, offset) - wanted,
                next = offset - excess / Density(offset);
            if (Math.Abs(next - offset) <= 1e-8 * (breaks[panel + 1] - start))
                return valueAt(next);
            (low, high) = excess > 0 ? (low, offset) : (offset, high);
            offset = next > low && next < high ? next : (low + high) / 2;
        }
        return valueAt(offset);
    }

    private static int PanelOf(double[] bounds, double value)
    {
        int index = Array.BinarySearch(bounds, value);
        return Math.Clamp(index >= 0 ? index : ~index - 1, 0, bounds.Length - 2);
    }

    private double Density(double offset) => Math.Exp(logDensity(offset));

    /// <summary>Panels so narrow that one Gauss rule is exact on each: the log-density falls by at most 2 across one.</summary>
    private IEnumerable<double> BreaksToward(int direction)
    {
        double offset = 0,
            width = Math.Min(1, spread);
        while (logDensity(offset) > -Depth)
        {
            // A beta's density has poles at log-odds ± i pi, so panels near even odds stay narrow.
            width = Math.Min(2 * width, Math.Max(1, Math.Abs(mode + offset) / 4));
            while (logDensity(offset) - logDensity(offset + direction * width) > (offset == 0 ? 0.5 : 2))
                width /= 2;
            yield return offset += direction * width;
        }
    }
}
