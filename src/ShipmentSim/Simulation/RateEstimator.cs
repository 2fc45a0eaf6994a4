using ShipmentSim.Paper.Engines;
using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;

namespace ShipmentSim.Simulation;

/// <summary>Turns batches of tallies into long-run rates: expected money over expected time, by the delta method.</summary>
internal sealed class RateEstimator
{
    /// <summary>The relative error allowed for rounding, tables and quadrature. The tests find the engines within a tenth of it.</summary>
    private const double Rounding = 1e-11;

    private readonly (double Mean, double[] Errors)[] fits;
    private readonly List<RareEvent> rareEvents;
    private readonly int freedom;

    public RateEstimator(PreparedScenario prepared, Batches batches, Estimator estimator)
    {
        Prepared = prepared;
        double[] lots = batches.Column(Tally.Lots);
        Lots = (long)lots.Sum();
        var rare = new ScenarioRareEvents(prepared, Lots, batches.Count);
        rareEvents = rare.List();
        var regression = new BatchRegression(lots, estimator == Estimator.Plain ? [] : rare.Controls().Select(batches.Column));
        freedom = regression.Freedom;
        fits = new (double, double[])[(int)(prepared.Scenario.Horizon is null ? Tally.Lost : Tally.Overruns) + 1];
        for (int tally = 0; tally < fits.Length; tally++)
            fits[tally] = regression.Fit(batches.Column((Tally)tally));
        Profit = Total(Ledger.Lines);
        if (!double.IsFinite(Profit.Value + Profit.StandardError))
        {
            throw new InputException(
                "The scenario's numbers are too large or too small to simulate. Use units in which they are nearer 1."
            );
        }
    }

    public PreparedScenario Prepared { get; }

    public long Lots { get; }

    public PointEstimate Profit { get; }

    public double OperatingCost => Ledger.OperatingCost(line => Line(line).Value);

    public PointEstimate Line(LedgerLine line) => Ratio([Prices.Of(line, Prepared)], Tally.Time);

    /// <summary>A line's interval. No rate is negative, so neither is its lower end.</summary>
    public Estimate Line(LedgerLine line, double risk) => Line(line).Interval(risk).Within(0, double.MaxValue);

    /// <summary>What some lines add to the profit.</summary>
    public PointEstimate Total(IEnumerable<LedgerLine> lines) => Ratio([.. lines.Select(Signed)], Tally.Time);

    public PointEstimate PerShipment(Tally tally) => Ratio([(tally, 1)], Tally.Shipments);

    private (Tally, double) Signed(LedgerLine line)
    {
        var (tally, price) = Prices.Of(line, Prepared);
        return (tally, line.Sign() * price);
    }

    private PointEstimate Ratio((Tally Tally, double Weight)[] terms, Tally per)
    {
        var (denominator, denominatorErrors) = fits[(int)per];
        double ratio = 0,
            size = 0;
        var errors = new double[denominatorErrors.Length];
        foreach (var (tally, weight) in terms)
        {
            double term = weight * fits[(int)tally].Mean / denominator;
            (ratio, size) = (ratio + term, size + Math.Abs(term));
            BatchRegression.AddScaled(errors, fits[(int)tally].Errors, weight / denominator);
        }
        BatchRegression.AddScaled(errors, denominatorErrors, -ratio / denominator);

        Unseen Effect(RareEvent rare) =>
            new(
                rare.Expected,
                rare.Units
                    / (Lots * denominator)
                    * terms
                        .Append((Tally: per, Weight: ratio))
                        .Sum(term => Math.Abs(term.Weight) * rare.ChangePerUnit.GetValueOrDefault(term.Tally))
            );
        return new PointEstimate(ratio, errors, freedom, Rounding * size, rareEvents.Count == 0 ? [] : [.. rareEvents.Select(Effect)]);
    }
}
