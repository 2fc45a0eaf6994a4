namespace ShipmentSim.Scenarios;

/// <summary>Assumptions with every choice made, as the questions that the engines ask of them.</summary>
internal sealed class World(Assumptions assumptions)
{
    public bool DrawsPerLot { get; } = assumptions.DefectDraw != DefectDraw.PerShipment;

    public double Correlation { get; } = assumptions.DefectCorrelation ?? 0;

    public bool HasCustomers { get; } = assumptions.Demand != Demand.Fluid;

    public bool Reneges { get; } = assumptions.Waiting == Waiting.Renege;

    public double PatienceShape { get; } = assumptions.PatienceShape ?? 1;

    public bool HasRandomStockouts { get; } = assumptions.Stockout == Stockout.Exponential;

    public bool FillsAsScreened { get; } = assumptions.BacklogFill == BacklogFill.AsScreened;

    public bool ChargesScreeningTwice { get; } = assumptions.DefectiveHolding is null or DefectiveHolding.Paper;

    public bool ShipsAfterScreening { get; } = assumptions.DefectiveHolding == DefectiveHolding.ToScreeningEnd;
}
