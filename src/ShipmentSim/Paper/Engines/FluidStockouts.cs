using ShipmentSim.Numerics;
using ShipmentSim.Scenarios;

namespace ShipmentSim.Paper.Engines;

/// <summary>What one stock-out did.</summary>
/// <param name="Length">How long it lasted.</param>
/// <param name="Joined">The customers whom it added to the backlog.</param>
/// <param name="Lost">The customers who left.</param>
/// <param name="Waited">The time that its customers waited, all told.</param>
internal readonly record struct StockoutOutcome(double Length, double Joined, double Lost, double Waited);

/// <summary>
/// A steady flow of demand meeting a stock-out. Patience is integrated numerically over the waits, for every shape: the
/// closed forms of the exponential case are among the things being checked.
/// </summary>
internal sealed class FluidStockouts
{
    // The integrals depend only on the shape and on length × impatience, so one pair of tables serves every policy.
    private static readonly RecentCache<double, (OctaveTable Lost, OctaveTable Waited)> Tables = new(shape =>
        (
            new OctaveTable(span => LostShare(shape, span), (_, share) => Math.Max(1, shape) * 1e-13 * share + 1e-30),
            new OctaveTable(span => MeanWaitShare(shape, span), (_, share) => Math.Max(1, shape) * 1e-13 * share + 1e-30)
        )
    );

    private readonly double demandRate,
        impatience;
    private readonly bool reneges;
    private readonly (OctaveTable Lost, OctaveTable Waited) tables;

    public FluidStockouts(Scenario scenario, World world, double meanLength)
    {
        (demandRate, impatience, reneges) = (scenario.DemandRate, scenario.Impatience, world.Reneges);
        double shape = world.PatienceShape,
            span = impatience * meanLength;
        tables = Tables[shape];
        Typical = span > 0 ? Outcome(meanLength, LostShare(shape, span), MeanWaitShare(shape, span)) : Outcome(meanLength, 0, 0.5);

        // Customers with a wait w turn up only in the stock-outs that last longer than w.
        var patience = new Patience(span, shape);
        MeanLost =
            world.HasRandomStockouts && span > 0
                ? demandRate * meanLength * OverWaits(shape, span, 750, wait => patience.ShareGoneBy(wait) * Math.Exp(-wait))
                : Typical.Lost;
        MeanJoined = demandRate * meanLength - MeanLost;
    }

    /// <summary>A stock-out of the mean length.</summary>
    public StockoutOutcome Typical { get; }

    /// <summary>The mean over stock-outs. Single customers have the same means as the flow.</summary>
    public double MeanLost { get; }

    public double MeanJoined { get; }

    public StockoutOutcome OfLength(double length)
    {
        double span = impatience * length;
        return length == Typical.Length ? Typical
            : span < 1e-290 ? Outcome(length, 0, 0.5)
            : Outcome(length, Math.Clamp(tables.Lost.At(span), 0, 1), tables.Waited.At(span));
    }

    private StockoutOutcome Outcome(double length, double lostShare, double meanWaitShare)
    {
        // Under reneging everyone stays until the lot or the end of their patience: the survival function, integrated twice.
        double demand = demandRate * length,
            waitShare = reneges ? 1 - lostShare - meanWaitShare : meanWaitShare;
        return new StockoutOutcome(length, demand * (1 - lostShare), demand * lostShare, demand * length * waitShare);
    }

    private static double LostShare(double shape, double span) => OverWaits(shape, span, 1, new Patience(span, shape).ShareGoneBy);

    private static double MeanWaitShare(double shape, double span)
    {
        var patience = new Patience(span, shape);
        return OverWaits(shape, span, 1, wait => wait * Math.Exp(-patience.Hazard(wait)));
    }

    /// <summary>Integrates over waits, in units of the stock-out's length. On a log scale the integrand is smooth for any shape.</summary>
    private static double OverWaits(double shape, double span, double longest, Func<double, double> function)
    {
        double top = Math.Log(longest),
            meanPatience = -Math.Log(span),
            bottom = Math.Min(0, meanPatience) - 38;
        var breaks = new List<double> { bottom };
        for (double step = 0; top - step > bottom; step = 1.5 * step + 2)
            breaks.Add(top - step);

        // A large shape makes a cliff at the mean patience, too narrow for the quadrature to find unaided.
        double cliff = Math.Min(top, meanPatience);
        foreach (double offset in shape > 2 ? (ReadOnlySpan<double>)[-40, -12, -3, 0, 2, 5] : [0])
            breaks.Add(Math.Clamp(cliff + offset / shape, bottom, top));
        breaks.Sort();
        double Weighted(double wait) => wait * function(wait);
        return Quadrature.Integrate(logWait => Weighted(Math.Exp(logWait)), [.. breaks]);
    }
}
