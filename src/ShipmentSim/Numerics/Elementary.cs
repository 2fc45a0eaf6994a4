namespace ShipmentSim.Numerics;

/// <summary>Functions that must keep their precision near zero, where those of .NET and Math.NET lose it.</summary>
internal static class Elementary
{
    /// <summary>1 - exp(-x).</summary>
    public static double OneLessExp(double x)
    {
        // The first omitted term is below 1e-16 of the sum. Beyond, Kahan's quotient cancels the rounding of exp.
        if (Math.Abs(x) < 0.004)
            return x * (1 - x * (1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x * (1.0 / 120 - x * (1.0 / 720))))));
        double decay = Math.Exp(-x);
        return Math.Abs(x) > 0.25 ? 1 - decay : (decay - 1) * x / Math.Log(decay);
    }

    /// <summary>ln(1 + x).</summary>
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : double.IsInfinity(sum) ? sum : Math.Log(sum) * (x / (sum - 1));
    }

    public static double Square(double x) => x * x;
}
