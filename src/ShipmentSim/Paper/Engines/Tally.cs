namespace ShipmentSim.Paper.Engines;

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

    // Customers at risk are those whose patience is shorter than the stock-out.
    AtRisk,
    AtRiskWait,
    AtRiskPatience,
    AtRiskOrder,
    StockoutLength,
    SquaredStockoutLength,

    // The backlog at a run's end less that at its start, whose mean is zero in a steady state.
    BacklogDrift,
}

internal static class AllTallies
{
    public const int Count = (int)Tally.BacklogDrift + 1;
}
