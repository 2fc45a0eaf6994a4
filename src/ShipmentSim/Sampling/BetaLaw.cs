using ShipmentSim.Numerics;

namespace ShipmentSim.Sampling;

/// <summary>
/// The beta distribution on the scale of log-odds, where its density is smooth and log-concave for all parameters.
/// Math.NET's quantile is wrong in the tails, and its distribution function loses digits as the parameters grow.
/// </summary>
internal sealed class BetaLaw
{
    // Beyond this fall in log-density lies far less probability than a 52-bit uniform can reach.
    private const double Depth = 80;
    private readonly double alpha,
        beta,
        mode,
        mean;
    private readonly double[] breaks,
        massBelow;

    public BetaLaw(double alpha, double beta)
    {
        (this.alpha, this.beta) = (alpha, beta);
        (mode, mean) = (Math.Log(alpha / beta), alpha / (alpha + beta));
        breaks = [.. BreaksToward(-1).Reverse(), 0, .. BreaksToward(1)];
        massBelow = new double[breaks.Length];
        for (int i = 1; i < breaks.Length; i++)
            massBelow[i] = massBelow[i - 1] + Quadrature.Gauss(Density, breaks[i - 1], breaks[i]);
    }

    public double Expect(Func<double, double> function) =>
        Quadrature.Integrate(offset => Density(offset) * function(ValueAt(offset)), breaks) / massBelow[^1];

    public double ShareUpTo(double value)
    {
        double offset = Math.Log(value / (1 - value)) - mode;
        if (value <= 0 || offset <= breaks[0])
            return 0;
        if (value >= 1 || offset >= breaks[^1])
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
                return ValueAt(next);
            (low, high) = excess > 0 ? (low, offset) : (offset, high);
            offset = next > low && next < high ? next : (low + high) / 2;
        }
        return ValueAt(offset);
    }

    private static int PanelOf(double[] bounds, double value)
    {
        int index = Array.BinarySearch(bounds, value);
        return Math.Clamp(index >= 0 ? index : ~index - 1, 0, bounds.Length - 2);
    }

    private double ValueAt(double offset) => Math.Min(1 / (1 + Math.Exp(-mode - offset)), 1 - 1e-16);

    private double Density(double offset) => Math.Exp(LogDensity(offset));

    /// <summary>The log-density of the log-odds, less its value at the mode, at an offset from the mode.</summary>
    private double LogDensity(double offset) =>
        -alpha * LogMix(beta / (alpha + beta), mean, -offset) - beta * LogMix(mean, beta / (alpha + beta), offset);

    /// <summary>ln(rest + weight exp(x)), where weight and rest add up to 1.</summary>
    private static double LogMix(double weight, double rest, double x) =>
        Math.Abs(x) < 1 ? Elementary.LogOnePlus(-weight * Elementary.OneLessExp(-x))
        : x > 30 ? x + Math.Log(weight + rest * Math.Exp(-x))
        : weight < 0.5 ? Elementary.LogOnePlus(weight * (Math.Exp(x) - 1))
        : Math.Log(rest + weight * Math.Exp(x));

    /// <summary>Panels so narrow that one Gauss rule is exact on each: the log-density falls by at most 2 across one.</summary>
    private IEnumerable<double> BreaksToward(int direction)
    {
        double offset = 0,
            width = Math.Min(1, Math.Sqrt(1 / alpha + 1 / beta));
        while (LogDensity(offset) > -Depth)
        {
            // The density has poles at log-odds ± i pi, so panels near even odds stay narrow.
            width = Math.Min(2 * width, Math.Max(1, Math.Abs(mode + offset) / 4));
            while (LogDensity(offset) - LogDensity(offset + direction * width) > (offset == 0 ? 0.5 : 2))
                width /= 2;
            yield return offset += direction * width;
        }
    }
}
