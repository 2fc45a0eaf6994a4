using System.Runtime.CompilerServices;
using ShipmentSim.Numerics;
using ShipmentSim.Sampling;
using ShipmentSim.Simulation;

namespace ShipmentSim.Paper.Engines.Events;

/// <summary>Demand as single customers, each with an arrival time and, if they meet a stock-out, a patience.</summary>
internal sealed class CustomerWarehouse : Warehouse
{
    private readonly Ziggurat exponential = Ziggurat.Exponential;
    private readonly double meanGap;
    private Xoshiro arrivals,
        patience,
        rounding;

    // Of the lot in hand: its good units, and how many of them have not yet cleared screening.
    private double goodUnits,
        unscreened;
    private double demandedBeforePhase,
        stockoutHazard,
        atRiskShare;

    public CustomerWarehouse(PreparedScenario prepared, Streams streams, int lane, bool traced)
        : base(prepared, streams, lane, traced)
    {
        (arrivals, patience, rounding) = (
            streams.For(lane, Purpose.Arrivals),
            streams.For(lane, Purpose.Patience),
            streams.For(lane, Purpose.Rounding)
        );
        meanGap = 1 / prepared.Scenario.DemandRate;
        ScheduleCustomer();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Pass(double elapsed)
    {
        this[Tally.GoodArea] += GoodStock * elapsed;
        this[Tally.BacklogArea] += Backlog * elapsed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Handle(EventKind kind)
    {
        switch (kind)
        {
            case EventKind.CustomerArrives:
                Demanded++;
                if (IsOutOfStock)
                    MeetStockout();
                else if (GoodStock > unscreened)
                    SellOne();
                else
                    Backlog++;
                ScheduleCustomer();
                break;
            case EventKind.CustomerGivesUp:
                Backlog--;
                this[Tally.Lost]++;
                break;
            case EventKind.UnitClears:
                ClearUnit();
                break;
        }
    }

    protected override double DefectivesIn(double fraction)
    {
        double expected = fraction * Prepared.Policy.LotSize,
            whole = Math.Min(Math.Floor(expected + rounding.NextUniform()), Prepared.Policy.LotSize);
        this[Tally.Rounding] += whole - expected;
        return whole;
    }

    protected override void OnLotArrived()
    {
        goodUnits = GoodStock;
        if (Prepared.FillsAsScreened)
        {
            // A lot with no good unit still takes its time to screen.
            unscreened = goodUnits;
            Calendar.Schedule(
                Prepared.ScreeningTime / Math.Max(goodUnits, 1),
                goodUnits > 0 ? EventKind.UnitClears : EventKind.ShelfEmpties
            );
            return;
        }
        FillBacklog(Math.Min(Backlog, GoodStock));
        if (GoodStock == 0)
            Calendar.Schedule(Now, EventKind.ShelfEmpties);
    }

    protected override void OnStockoutBegun()
    {
        EndPhase(Tally.SellingArrivals, Now);
        stockoutHazard = Prepared.Patience.Hazard(StockoutLength);
        atRiskShare = Elementary.OneLessExp(stockoutHazard);
    }

    protected override void OnStockoutEnded()
    {
        this[Tally.AtRisk] -= Prepared.Scenario.DemandRate * StockoutLength * atRiskShare;
        EndPhase(Tally.StockoutArrivals, StockoutLength);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScheduleCustomer() => Calendar.Schedule(Now + meanGap * exponential.Next(ref arrivals), EventKind.CustomerArrives);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SellOne()
    {
        Sell(1);
        if (GoodStock == 0)
            Calendar.Schedule(Now, EventKind.ShelfEmpties);
    }

    private void ClearUnit()
    {
        unscreened--;
        if (Backlog > 0)
        {
            Backlog--;
            SellOne();
        }
        if (unscreened > 0)
            Calendar.Schedule(Prepared.ScreeningTime * ((goodUnits - unscreened + 1) / goodUnits), EventKind.UnitClears);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeetStockout()
    {
        double hazard = exponential.Next(ref patience),
            willWait = Prepared.Patience.AtHazard(hazard),
            mustWait = LotDue - Now;
        if (hazard < stockoutHazard)
        {
            this[Tally.AtRisk]++;
            AtRiskControls.Add(Tallies, mustWait / StockoutLength, Elementary.OneLessExp(hazard) / atRiskShare);
        }
        if (willWait <= mustWait && !Prepared.World.Reneges)
        {
            this[Tally.Lost]++;
            return;
        }
        Backlog++;
        if (willWait <= mustWait)
            Calendar.Schedule(Math.Min(Now + willWait, LotDue), EventKind.CustomerGivesUp);
    }

    /// <summary>Tallies a phase's arrivals less their mean, which is zero on average even when they end the phase (Wald).</summary>
    private void EndPhase(Tally control, double length)
    {
        this[control] += Demanded - demandedBeforePhase - Prepared.Scenario.DemandRate * length;
        demandedBeforePhase = Demanded;
    }
}
