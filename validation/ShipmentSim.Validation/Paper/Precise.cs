namespace ShipmentSim.Validation.Paper;

/// <summary>A little calculus in 28-digit decimals, in which the paper's formulas can be taken just as printed.</summary>
internal static class Precise
{
    public static decimal Exp(decimal x)
    {
        decimal sum = 0,
            term = 1;
        for (int k = 1; term != 0; term *= x / k++)
            sum += term;
        return sum;
    }

    public static decimal? Sqrt(decimal x)
    {
        if (x <= 0)
            return x == 0 ? 0 : null;
        decimal root = (decimal)Math.Sqrt((double)x);
        return (root + x / root) / 2;
    }

    /// <summary>The first point, going up from a start, at which a function that may be undefined in places crosses zero.</summary>
    public static decimal FirstRoot(Func<decimal, decimal?> function, decimal start)
    {
        decimal low = start,
            high = start * 1.02m;
        while (!(Math.Sign(function(low) ?? 0) * Math.Sign(function(high) ?? 0) < 0))
            (low, high) = (high, high * 1.02m);
        int signAtLow = Math.Sign(function(low)!.Value);
        for (int round = 0; round < 60; round++)
        {
            decimal middle = (low + high) / 2;
            (low, high) = Math.Sign(function(middle)!.Value) == signAtLow ? (middle, high) : (low, middle);
        }
        return low;
    }

    /// <summary>Second derivatives, by central differences over a millionth of each coordinate.</summary>
    public static double[,] Hessian(Func<decimal[], decimal> function, params decimal[] at)
    {
        const decimal Step = 1e-6m;
        var hessian = new double[at.Length, at.Length];
        for (int i = 0; i < at.Length; i++)
        {
            for (int j = 0; j < at.Length; j++)
            {
                decimal Moved(int first, int second) =>
                    function([.. at.Select((x, k) => x * (1 + Step * ((k == i ? first : 0) + (k == j ? second : 0))))]);
                hessian[i, j] = (double)((Moved(1, 1) - Moved(1, -1) - Moved(-1, 1) + Moved(-1, -1)) / (4 * Step * Step * at[i] * at[j]));
            }
        }
        return hessian;
    }
}
