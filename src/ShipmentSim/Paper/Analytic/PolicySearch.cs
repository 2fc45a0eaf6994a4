using ShipmentSim.Numerics;
using ShipmentSim.Scenarios;

namespace ShipmentSim.Analytic;

/// <summary>A policy that the search has tried.</summary>
internal readonly record struct Candidate(int Lots, double Size, double Time, double Value)
{
    /// <summary>Whether this is better by more than rounding, so that a tie goes to the smaller n and the shorter stock-out.</summary>
    public bool Beats(Candidate other) => Value > other.Value + (double.IsFinite(other.Value) ? 4e-15 * Math.Abs(other.Value) : 0);
}

/// <summary>
/// Maximises any objective over the free parts of a policy, by three nested searches. Those for n and t2 scan their whole
/// range, since a stock-out of 0, a short one and an endless one can each be a local optimum. That for y takes one peak
/// for granted, which holds for any profit that is concave in y per lot.
/// </summary>
internal sealed class PolicySearch(Objective objective, Scenario scenario, PolicyRegion region)
{
    /// <summary>How far, as a factor, the searches go from a typical size or time.</summary>
    public const double Reach = 1e12;

    private const double PolishStep = 3e-3;
    private readonly HeldPolicy held = scenario.Policy;
    private double lastSize = region.TypicalSize;
    private bool precise;

    public Candidate Best()
    {
        int lots = held.LotsPerShipment ?? BestLots();
        precise = true;
        var best = BestAt(lots);
        if (held.LotsPerShipment is not null)
            return best;

        // The scan was rough, so settle near ties between neighbours at full precision.
        while (best.Lots > 1 && BestAt(best.Lots - 1) is var fewer && double.IsFinite(fewer.Value) && !best.Beats(fewer))
            best = fewer;
        while (best.Lots < Policy.MostLotsPerShipment && BestAt(best.Lots + 1) is var more && more.Beats(best))
            best = more;
        return best;
    }

    /// <summary>The best size for a stock-out, with the backlog limit kept.</summary>
    public Candidate BestAt(int lots, double time)
    {
        double smallest = region.SmallestSize(time);
        if ((held.LotSize ?? (scenario.Horizon is null ? null : region.SizeForHorizon(lots, time))) is { } size)
        {
            return new Candidate(
                lots,
                size,
                time,
                held.LotSize is null && size < smallest ? double.NegativeInfinity : Value(lots, size, time)
            );
        }

        double low = Math.Log(Math.Max(smallest, region.TypicalSize / Reach)),
            high = Math.Log(Math.Max(smallest, region.TypicalSize) * Reach);
        var peak = Climb(logSize => Value(lots, Math.Exp(logSize), time), low, high, Math.Clamp(Math.Log(lastSize), low, high));
        size = Math.Max(Math.Exp(peak.At), smallest);
        if (double.IsFinite(peak.Value))
            lastSize = size;
        return new Candidate(lots, size, time, peak.Value);
    }

    private int BestLots()
    {
        var tried = new Dictionary<int, Candidate>();
        Candidate At(int lots) => tried.TryGetValue(lots, out var known) ? known : tried[lots] = BestAt(lots);
        bool Better(int lots, int than) => At(lots).Value > At(than).Value + 1e-13 * Math.Min(Math.Abs(At(than).Value), double.MaxValue);

        // A given size fits a horizon only for a few n, which the scan could step over.
        int best =
            held.LotSize is { } size && scenario.Horizon is not null
                ? (int)Math.Clamp(region.SizeForHorizon(1, 0) / size * (1 + 1e-5), 1, Policy.MostLotsPerShipment)
                : 1;
        for (int lots = 2; lots < 2 * Policy.MostLotsPerShipment; lots *= 2)
        {
            if (Better(Math.Min(lots, Policy.MostLotsPerShipment), best))
                best = Math.Min(lots, Policy.MostLotsPerShipment);
        }
        for (int stride = best / 2; stride >= 1;)
        {
            if (best + stride <= Policy.MostLotsPerShipment && Better(best + stride, best))
                best += stride;
            else if (best - stride >= 1 && Better(best - stride, best))
                best -= stride;
            else
                stride /= 2;
        }
        return best;
    }

    private Candidate BestAt(int lots)
    {
        lastSize = region.TypicalSize;
        if (held.LotSize is { } size && scenario.Horizon is not null)
            return KeepingHorizon(lots, size);
        if (held.StockoutTime is { } time)
            return BestAt(lots, time);

        double longest =
            held.LotSize is { } fixedSize ? region.LongestStockout(_ => fixedSize)
            : scenario.Horizon is not null ? region.LongestStockout(t => region.SizeForHorizon(lots, t))
            : PolicyRegion.Farthest;
        return BestUpTo(lots, Math.Min(longest, region.TypicalTime * Reach));
    }

    private Candidate BestUpTo(int lots, double longest)
    {
        List<Candidate> scan = [BestAt(lots, 0)];
        for (double time = Math.Min(region.TypicalTime, longest) / Reach; time > 0 && time < longest; time *= 4)
            scan.Add(BestAt(lots, time));
        scan.Add(BestAt(lots, longest));

        // A narrow peak can look lower on the grid than a broad one, so refine each of the highest few.
        var best = scan[0];
        var peaks = Enumerable
            .Range(1, scan.Count - 1)
            .Where(i => scan[i].Value > scan[i - 1].Value && (i == scan.Count - 1 || scan[i].Value >= scan[i + 1].Value))
            .OrderByDescending(i => scan[i].Value)
            .Take(precise ? 3 : 2);
        foreach (int i in peaks)
        {
            lastSize = scan[i].Size;
            double Profile(double time) => BestAt(lots, time).Value;
            double high = scan[Math.Min(i + 1, scan.Count - 1)].Time,
                tolerance = (precise ? 1e-9 : 1e-5) * scan[i].Time;
            var peak = LineSearch.Maximise(Profile, scan[i - 1].Time, high, new Peak(scan[i].Time, scan[i].Value), tolerance);
            if (precise)
                peak = LineSearch.Polish(Profile, 0, longest, peak, PolishStep * peak.At);
            if (BestAt(lots, peak.At) is var refined && refined.Beats(best))
                best = refined;
        }
        return best;
    }

    /// <summary>With y and H given, Eq. (9) leaves t2 no freedom, unless nobody is ever lost.</summary>
    private Candidate KeepingHorizon(int lots, double size)
    {
        double Misfit(double time) => Math.Abs(region.SizeForHorizon(lots, time) / size - 1);
        if (held.StockoutTime is { } given)
            return new Candidate(lots, size, given, -Misfit(given));
        double longest = region.LongestStockout(_ => size);
        double time = LineSearch.LastWhere(t => region.SizeForHorizon(lots, t) >= size, 0, longest);
        return Misfit(time) > 1e-5 ? new Candidate(lots, size, time, double.NegativeInfinity)
            : Misfit(0) <= 1e-12 && Misfit(longest) <= 1e-12 || scenario.Impatience == 0 ? BestUpTo(lots, longest)
            : BestAt(lots, time);
    }

    /// <summary>Walks uphill in doubling steps until the peak is enclosed or a bound is met, then closes in on it.</summary>
    private Peak Climb(Func<double, double> function, double low, double high, double start)
    {
        var best = new Peak(start, function(start));
        double left = start,
            right = start;
        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            for (double step = 0.25; ; step *= 2)
            {
                double at = Math.Clamp(best.At + direction * step, low, high);
                var trial = new Peak(at, at == best.At ? best.Value : function(at));
                (left, right) = direction > 0 ? (left, at) : (at, right);
                if (!(trial.Value > best.Value))
                    break;
                (left, right) = direction > 0 ? (best.At, right) : (left, best.At);
                best = trial;
            }
            if (best.At != start)
                break;
        }
        if (!double.IsFinite(best.Value))
            return best;

        // A peak at the backlog limit is common, and one probe shows it.
        double tolerance = precise ? 1e-8 : 1e-6;
        if (best.At == low && function(low + 10 * tolerance) <= best.Value)
            return best;
        best = LineSearch.Maximise(function, left, right, best, tolerance);
        return precise ? LineSearch.Polish(function, low, high, best, PolishStep) : best;
    }

    private double Value(int lots, double size, double time) =>
        size is >= 1 / PolicyRegion.Farthest and <= PolicyRegion.Farthest
        && objective(lots, size, time) is var value
        && double.IsFinite(value)
            ? value
            : double.NegativeInfinity;
}
