using ShipmentSim.Scenarios;

namespace ShipmentSim.Paper.Engines;

/// <summary>What each ledger line charges for, and at what price.</summary>
internal static class Prices
{
    public static (Tally Tally, double Price) Of(LedgerLine line, PreparedScenario prepared) =>
        line switch
        {
            LedgerLine.GoodSales => (Tally.GoodSold, prepared.Scenario.Price),
            LedgerLine.DefectiveSales => (Tally.DefectiveSold, prepared.Scenario.SalvagePrice),
            LedgerLine.Ordering => (Tally.Lots, prepared.Scenario.OrderingCost),
            LedgerLine.Shipping => (Tally.Shipments, prepared.Scenario.ShippingCost),
            LedgerLine.Purchasing => (Tally.Lots, prepared.Scenario.UnitCost * prepared.Policy.LotSize),
            LedgerLine.Screening => (Tally.Lots, prepared.Scenario.ScreeningCost * prepared.Policy.LotSize),
            LedgerLine.HoldingGood => (Tally.GoodArea, prepared.Scenario.HoldingCost),
            LedgerLine.HoldingDefective => (Tally.DefectiveArea, prepared.Scenario.HoldingCost),
            LedgerLine.Backorder => (Tally.BacklogArea, prepared.Scenario.BackorderCost),
            _ => (Tally.Lost, prepared.Scenario.LostSaleCost),
        };
}
