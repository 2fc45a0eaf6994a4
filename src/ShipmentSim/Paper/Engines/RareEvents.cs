using ShipmentSim.Scenarios.Distributions;

namespace ShipmentSim.Paper.Engines;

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

    private double Size => rig.Policy.LotSize;

    private double Gap => 1 / rig.Scenario.DemandRate;

    private double Cycle => Size * Gap + rig.Policy.StockoutTime;

    private double Draws => Math.Max(batches, lots / rig.LotsPerDraw);

    /// <summary>How often the draws that make up the variance should have come: once in every kurtosis.</summary>
    private double TellingDraws =>
        rig.Fractions.Fourth > 0 ? Draws * rig.Fractions.Variance * rig.Fractions.Variance / rig.Fractions.Fourth : 0;

    /// <summary>The chance, roughly, that a lot's defectives are rounded the less likely way.</summary>
    private double RoundingChance
    {
        get
        {
            double FromWhole(double fraction) => Math.Abs(fraction * Size - Math.Round(fraction * Size));
            return rig.Scenario.Defects is EmpiricalDefects records
                ? records.ExpectSampled(FromWhole)
                : Math.Min(
                    Math.Min(0.25, rig.Fractions.Mean * Size),
                    FromWhole(rig.Fractions.Mean) + Math.Sqrt(rig.Fractions.Variance) * Size
                );
        }
    }

    /// <summary>The controls that have varied often enough for their slopes to be fitted.</summary>
    public IEnumerable<Tally> Controls()
    {
        double customers = rig.World.HasCustomers ? lots : 0,
            arrivals = customers * rig.Scenario.DemandRate * rig.Policy.StockoutTime;
        double stockouts = rig.HasRandomStockouts ? lots / 20 : 0;
        (double Expected, Tally[] Controls)[] groups =
        [
            (TellingDraws, [Tally.Fraction, Tally.SquaredFraction, Tally.FractionSoFar]),
            (customers > 0 ? customers * RoundingChance : 0, [Tally.Rounding]),
            (customers, [Tally.SellingArrivals]),
            (arrivals, [Tally.StockoutArrivals]),
            (customers * rig.MeanDoubtful, [Tally.Doubtful, Tally.DoubtfulWait, Tally.DoubtfulPatience]),
            (customers * rig.MeanDoubtful * DoubtfulControls.MisorderChance, [Tally.DoubtfulOrder]),
            (stockouts, [Tally.StockoutLength, Tally.SquaredStockoutLength]),
            (rig.World.HasCustomers ? arrivals * batches / lots : stockouts, [Tally.BacklogDrift]),
        ];
        return groups.Where(group => group.Expected >= Enough).SelectMany(group => group.Controls);
    }

    public List<RareEvent> List() =>
        [.. OfDefects().Concat(OfCustomers()).Concat(OfStockouts()).Where(rare => rare.Expected is > 0 and < Enough && rare.Units > 0)];

    private IEnumerable<RareEvent> OfDefects()
    {
        var defects = rig.Scenario.Defects;
        double mean = rig.Fractions.Mean,
            threshold = 1 - rig.MeanNeed / Size,
            shortChance = rig.CanRunShort ? 1 - defects.ShareUpTo(threshold) : 0;

        // A bad draw lasts for a burst of lots. If they run short the backlog piles up, and is then slow to drain.
        double Wait(double fraction) =>
            fraction <= threshold
                ? Cycle
                : Cycle * (1 + rig.LotsPerDraw * (1 + (fraction - threshold) * Size / (rig.MeanGood - rig.MeanNeed)) / 2);
        RareEvent Extreme(double expected, double fraction) =>
            new(expected, lots / Draws * Size * (fraction - mean), Defective(Wait(fraction)));

        yield return Extreme(TellingDraws, mean + Math.Sqrt(rig.Fractions.Fourth / rig.Fractions.Variance));
        if (defects is EmpiricalDefects records)
            yield return Extreme(Draws * records.ShareAtLargest, records.Largest);
        if (shortChance > 0 && defects.Quantile(1 - shortChance / 20) is var worst)
            yield return new(Draws * shortChance, rig.LotsPerDraw * Size * (worst - threshold), Waiting(Wait(worst)));
    }

    private IEnumerable<RareEvent> OfCustomers() =>
        !rig.World.HasCustomers
            ? []
            :
            [
                new(lots * rig.Stockouts.MeanLost, 1, Lost(Cycle)),
                new(lots * rig.Stockouts.MeanJoined, 1, Waiting(Cycle)),
                new(lots * RoundingChance, 1, Defective(Cycle)),
            ];

    private IEnumerable<RareEvent> OfStockouts()
    {
        if (!rig.HasRandomStockouts)
            yield break;

        // Losses grow as a power of the length until patience runs out. What the controls leave of their variance comes
        // from stock-outs up to this many times the mean.
        double mean = rig.Policy.StockoutTime;
        double longest = Math.Clamp(Math.Min(2 * rig.World.PatienceShape + 4, 1 / (rig.Scenario.Impatience * mean)), 6, 30);
        for (double multiple = longest; multiple > 0 && lots * Math.Exp(-multiple) < Enough; multiple--)
            yield return new(lots * Math.Exp(-multiple), rig.Stockouts.OfLength(multiple * mean).Lost, Lost(Cycle + multiple * mean));

        double joined = rig.Stockouts.MeanJoined;
        if (!rig.World.HasCustomers)
            yield return new(lots * Math.Exp(-1 - (rig.MeanGood - rig.MeanNeed) / joined), joined, Waiting(Cycle));
    }

    /// <summary>One more or one fewer in the backlog, for a given time.</summary>
    private Dictionary<Tally, double> Waiting(double wait) =>
        new()
        {
            [Tally.Time] = Gap,
            [Tally.GoodArea] = Cycle,
            [Tally.DefectiveArea] = rig.Policy.LotsPerShipment * rig.Fractions.Mean * Size * Gap,
            [Tally.BacklogArea] = rig.MeanNeed > 0 ? wait : 0,
        };

    private Dictionary<Tally, double> Lost(double wait) => new(Waiting(wait)) { [Tally.Lost] = 1 };

    private Dictionary<Tally, double> Defective(double wait)
    {
        var changes = Waiting(wait);
        changes[Tally.GoodSold] = changes[Tally.DefectiveSold] = 1;
        changes[Tally.DefectiveArea] += rig.Policy.LotsPerShipment * Cycle + rig.ScreeningTime;
        return changes;
    }
}
