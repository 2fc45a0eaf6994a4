namespace ShipmentSim.Tests.Support;

public static class Units
{
    /// <summary>The same system, where one old unit of each kind is a given number of new ones.</summary>
    public static Setup Change(Setup given, double time, double money, double quantity)
    {
        var (old, policy) = given;
        double perUnit = money / quantity;
        var scenario = old with
        {
            DemandRate = old.DemandRate * quantity / time,
            ScreeningRate = old.ScreeningRate * quantity / time,
            OrderingCost = old.OrderingCost * money,
            ShippingCost = old.ShippingCost * money,
            UnitCost = old.UnitCost * perUnit,
            ScreeningCost = old.ScreeningCost * perUnit,
            HoldingCost = old.HoldingCost * perUnit / time,
            BackorderCost = old.BackorderCost * perUnit / time,
            LostSaleCost = old.LostSaleCost * perUnit,
            Price = old.Price * perUnit,
            SalvagePrice = old.SalvagePrice * perUnit,
            Impatience = old.Impatience / time,
            Horizon = old.Horizon * time,
        };
        return new Setup(scenario, new Policy(policy.LotsPerShipment, policy.LotSize * quantity, policy.StockoutTime * time));
    }
}
