using ShipmentSim.Scenarios.Distributions;

namespace ShipmentSim.Simulation;

/// <summary>Something that a run should have seen only a few times, and the most that one occurrence changes each tally.</summary>
internal sealed record RareEvent(double Expected, double Units, IReadOnlyDictionary<Tally, double> ChangePerUnit);

/// <summary>
/// What a run of a given length is too short to vouch for. A sample that has seen no lost sale has no variance to warn of
/// one, so the chances of the random inputs decide when an interval needs room, and when a control can be trusted.
/// </summary>
internal sealed class RareEvents(Rig rig, double lots, int batches)
{
    /// <summary>From this many occurrences on, the sample variance speaks for an event.</summary>
    private const double Enough = 100;

    private double Draws => Math.Max(batches, lots / rig.LotsPerDraw);

    /// <summary>How often the draws that make up the variance should have come: once in every kurtosis.</summary>
    private double TellingDraws => rig.Fractions.Fourth > 0 ? Draws * rig.Fractions.Variance * rig.Fractions.Variance / rig.Fractions.Fourth : 0;

    /// <summary>The controls that have varied often enough for their slopes to be fitted.</summary>
    public IEnumerable<Tally> Controls()
    {
        double customers = rig.World.HasCustomers ? lots : 0, arrivals = customers * rig.Scenario.DemandRate * rig.Policy.StockoutTime;
        double stockouts = rig.HasRandomStockouts ? lots / 20 : 0;
        (double Expected, Tally[] Controls)[] groups =
        [
            (TellingDraws, [Tally.Fraction, Tally.SquaredFraction, Tally.FractionSoFar]),
            (customers * rig.Fractions.Mean * rig.Policy.LotSize, [Tally.Rounding]),
            (customers, [Tally.SellingArrivals]),
            (arrivals, [Tally.StockoutArrivals]),
            (customers * rig.MeanDoubtful, [Tally.Doubtful, Tally.DoubtfulWait, Tally.DoubtfulPatience]),
            (customers * rig.MeanDoubtful * DoubtfulControls.MisorderChance, [Tally.DoubtfulOrder]),
            (stockouts, [Tally.StockoutLength, Tally.SquaredStockoutLength]),
            (rig.World.HasCustomers ? arrivals * batches / lots : stockouts, [Tally.BacklogDrift]),
        ];
        return groups.Where(group => group.Expected >= Enough).SelectMany(group => group.Controls);
    }

    public List<RareEvent> List()
    {
        var (scenario, policy) = (rig.Scenario, rig.Policy);
        double gap = 1 / scenario.DemandRate, cycle = policy.LotSize * gap + policy.StockoutTime, shipping = policy.LotsPerShipment * cycle;
        double piled = policy.LotsPerShipment * rig.Fractions.Mean * policy.LotSize * gap;
        Dictionary<Tally, double> waiting = new()
        {
            [Tally.Time] = gap,
            [Tally.GoodArea] = cycle,
            [Tally.DefectiveArea] = piled,
            [Tally.BacklogArea] = rig.MeanNeed > 0 ? cycle : 0,
        };
        Dictionary<Tally, double> lost = new(waiting) { [Tally.Lost] = 1 };
        Dictionary<Tally, double> defective = new(waiting)
        {
            [Tally.GoodSold] = 1,
            [Tally.DefectiveSold] = 1,
            [Tally.DefectiveArea] = piled + shipping + rig.ScreeningTime,
        };

        double unitsPerFraction = policy.LotSize * lots / Draws;
        List<RareEvent> events = [new(TellingDraws, unitsPerFraction * Math.Sqrt(rig.Fractions.Fourth / rig.Fractions.Variance), defective)];
        if (scenario.Defects is EmpiricalDefects records)
            events.Add(new(Draws * records.ShareAtLargest, unitsPerFraction * (records.Largest - rig.Fractions.Mean), defective));
        if (rig.World.HasCustomers)
        {
            events.Add(new(lots * rig.Stockouts.MeanLost, 1, lost));
            events.Add(new(lots * rig.Stockouts.MeanJoined, 1, waiting));
            events.Add(new(lots * rig.Fractions.Mean * policy.LotSize, 1, defective));
        }
        else if (rig.HasRandomStockouts)
        {
            // With a large shape, nearly all the loss comes from the few stock-outs that are far longer than the mean.
            double chance = Math.Exp(-Math.Min(30, Math.Min(rig.World.PatienceShape, 1 / (scenario.Impatience * policy.StockoutTime))));
            events.Add(new(lots * chance, rig.Stockouts.MeanLost / chance, lost));
            events.Add(new(lots * Math.Exp(-1 - (rig.MeanGood - rig.MeanNeed) / rig.Stockouts.MeanJoined), rig.Stockouts.MeanJoined, waiting));
        }
        else if (rig.CanRunShort)
        {
            double threshold = 1 - rig.MeanNeed / policy.LotSize, chance = 1 - scenario.Defects.ShareUpTo(threshold);
            events.Add(new(Draws * chance, unitsPerFraction * (scenario.Defects.Quantile(1 - chance / 20) - threshold), waiting));
        }
        return events.FindAll(rare => rare.Expected is > 0 and < Enough && rare.Units > 0);
    }
}
