namespace ShipmentSim.Scenarios;

/// <summary>How often a defect fraction is drawn.</summary>
public enum DefectDraw
{
    /// <summary>Each lot has its own.</summary>
    PerLot,

    /// <summary>The lots of one shipment share one.</summary>
    PerShipment,
}

/// <summary>How demand arrives.</summary>
public enum Demand
{
    /// <summary>A Poisson stream of customers, each wanting one unit.</summary>
    Customers,

    /// <summary>A steady flow.</summary>
    Fluid,
}

/// <summary>What customers do whose patience is shorter than their wait.</summary>
public enum Waiting
{
    /// <summary>They leave at once.</summary>
    Balk,

    /// <summary>They wait, at the backorder cost, until their patience ends.</summary>
    Renege,
}

/// <summary>The law of a stock-out's length.</summary>
public enum Stockout
{
    /// <summary>Always t2.</summary>
    Fixed,

    /// <summary>Exponential with mean t2, and known to the customers.</summary>
    Exponential,
}

/// <summary>When a lot's good units can be sold.</summary>
public enum BacklogFill
{
    /// <summary>As the lot arrives.</summary>
    Instant,

    /// <summary>One by one, evenly over the screening time.</summary>
    AsScreened,
}

/// <summary>How long defectives are charged for.</summary>
public enum DefectiveHolding
{
    /// <summary>To the end of the shipment's last cycle, and once more for their screening time, as in Eq. (4).</summary>
    Paper,

    /// <summary>To the end of the shipment's last cycle.</summary>
    ToCycleEnd,

    /// <summary>Until the shipment's last lot has been screened.</summary>
    ToScreeningEnd,
}
