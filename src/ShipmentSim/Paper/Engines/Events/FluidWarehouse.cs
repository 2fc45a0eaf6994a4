using ShipmentSim.Sampling;
using ShipmentSim.Simulation;

namespace ShipmentSim.Paper.Engines.Events;

/// <summary>Demand as a steady flow. While there is stock, levels move in straight lines between events.</summary>
internal sealed class FluidWarehouse(PreparedScenario prepared, Streams streams, int lane, bool traced)
    : Warehouse(prepared, streams, lane, traced)
{
    private const int TracePointsPerStockout = 32;
    private double salesRate;

    private double DemandRate => Prepared.Scenario.DemandRate;

    /// <summary>A stock-out is booked whole as it ends, so a trace works out how far it has got.</summary>
    public override TraceEvent Describe(EventKind kind)
    {
        var state = base.Describe(kind);
        if (!IsOutOfStock)
            return state;
        double left = Math.Min(LotDue - Now, StockoutLength),
            elapsed = StockoutLength - left;
        double lost = Prepared.World.Reneges
            ? Prepared.Stockouts.OfLength(elapsed).Lost
            : Prepared.Stockouts.OfLength(StockoutLength).Lost - Prepared.Stockouts.OfLength(left).Lost;
        return state with { Backlog = Backlog + DemandRate * elapsed - lost, Lost = state.Lost + lost };
    }

    protected override void Pass(double elapsed)
    {
        double sold = salesRate * elapsed,
            queued = IsOutOfStock ? 0 : (DemandRate - salesRate) * elapsed;
        this[Tally.GoodArea] += (GoodStock - sold / 2) * elapsed;
        this[Tally.BacklogArea] += (Backlog + queued / 2) * elapsed;
        Sell(sold);
        Backlog += queued;
        Demanded += DemandRate * elapsed;
    }

    protected override void Handle(EventKind kind)
    {
        if (kind != EventKind.BacklogClears)
            return;
        Backlog = 0;
        SellFromShelf();
    }

    protected override double DefectivesIn(double fraction) => fraction * Prepared.Policy.LotSize;

    protected override void OnLotArrived()
    {
        if (!Prepared.FillsAsScreened)
        {
            FillBacklog(Math.Min(Backlog, GoodStock));
            SellFromShelf();
            return;
        }
        salesRate = GoodStock / Prepared.ScreeningTime;
        if (Backlog < (salesRate - DemandRate) * Prepared.ScreeningTime)
            Calendar.Schedule(Backlog / (salesRate - DemandRate), EventKind.BacklogClears);
        else
            Calendar.Schedule(Prepared.ScreeningTime, EventKind.ShelfEmpties);
    }

    protected override void OnStockoutBegun()
    {
        (GoodStock, salesRate) = (0, 0);
        for (int point = 1; IsTraced && StockoutLength > 0 && point < TracePointsPerStockout; point++)
            Calendar.Schedule(Now + StockoutLength * point / TracePointsPerStockout, EventKind.BacklogGrows);
    }

    protected override void OnStockoutEnded()
    {
        var stockout = Prepared.Stockouts.OfLength(StockoutLength);
        Backlog += stockout.Joined;
        this[Tally.Lost] += stockout.Lost;
        this[Tally.BacklogArea] += stockout.Waited;
    }

    private void SellFromShelf()
    {
        salesRate = DemandRate;
        Calendar.Schedule(Now + Math.Max(GoodStock, 0) / DemandRate, EventKind.ShelfEmpties);
    }
}
