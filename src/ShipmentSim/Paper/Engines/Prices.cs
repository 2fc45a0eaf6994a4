using ShipmentSim.Scenarios;

namespace ShipmentSim.Paper.Engines;

/// <summary>What each ledger line charges for, and at what price.</summary>
internal static class Prices
{
    public static (Tally Tally, double Price) Of(LedgerLine line, Rig rig) =>
        line switch
        {
            LedgerLine.GoodSales => (Tally.GoodSold, rig.Scenario.Price),
            LedgerLine.DefectiveSales => (Tally.DefectiveSold, rig.Scenario.SalvagePrice),
            LedgerLine.Ordering => (Tally.Lots, rig.Scenario.OrderingCost),
            LedgerLine.Shipping => (Tally.Shipments, rig.Scenario.ShippingCost),
            LedgerLine.Purchasing => (Tally.Lots, rig.Scenario.UnitCost * rig.Policy.LotSize),
            LedgerLine.Screening => (Tally.Lots, rig.Scenario.ScreeningCost * rig.Policy.LotSize),
            LedgerLine.HoldingGood => (Tally.GoodArea, rig.Scenario.HoldingCost),
            LedgerLine.HoldingDefective => (Tally.DefectiveArea, rig.Scenario.HoldingCost),
            LedgerLine.Backorder => (Tally.BacklogArea, rig.Scenario.BackorderCost),
            _ => (Tally.Lost, rig.Scenario.LostSaleCost),
        };
}
