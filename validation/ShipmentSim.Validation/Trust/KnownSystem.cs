using ShipmentSim.Analytic;
using ShipmentSim.Scenarios;

namespace ShipmentSim.Validation.Trust;

/// <summary>A system whose true ledger is known without simulating it.</summary>
internal sealed record KnownSystem(
    string Name,
    string Description,
    Scenario Scenario,
    Policy Policy,
    IReadOnlyDictionary<LedgerLine, double> Lines
)
{
    private static readonly Policy RoughPolicy = new(3, 200, 0.06);

    private static readonly Scenario Rough = Scenario.Example1 with
    {
        DemandRate = 600,
        ScreeningRate = 2400,
        BackorderCost = 9,
        LostSaleCost = 3,
        Impatience = 6,
        Defects = DefectDistribution.Uniform(0.05, 0.4),
        Assumptions = new() { Demand = Demand.Fluid },
    };

    public static KnownSystem Fluid { get; } =
        ByFormula("fluid", "Steady demand, 5% to 40% defects, impatient customers", Rough, RoughPolicy);

    public static KnownSystem Skewed { get; } =
        ByFormula(
            "skewed",
            "As *fluid*, with defects from a beta(0.7, 6) scaled to 0.6",
            Rough with
            {
                Defects = DefectDistribution.Beta(0.7, 6, 0.6),
            },
            RoughPolicy
        );

    public static KnownSystem VerySkewed { get; } =
        ByFormula(
            "very-skewed",
            "As *fluid*, with defects from a beta(0.05, 6) scaled to 0.6",
            Rough with
            {
                Defects = DefectDistribution.Beta(0.05, 6, 0.6),
            },
            RoughPolicy
        );

    public static KnownSystem RareDefects { get; } =
        ByFormula(
            "rare-defects",
            "As *fluid*, with defects from a beta(0.002, 20) scaled to 0.6",
            Rough with
            {
                Defects = DefectDistribution.Beta(0.002, 20, 0.6),
            },
            RoughPolicy
        );

    // The changed lines of these three were computed independently of ShipmentSim, in 30-digit arithmetic.
    public static KnownSystem Correlated { get; } =
        (
            Fluid with
            {
                Name = "correlated",
                Description = "As *fluid*, with a correlation of 0.7 between lots",
                Scenario = Rough.With("defect_correlation", "0.7"),
            }
        ).With(LedgerLine.HoldingDefective, 476.34345152878376);

    public static KnownSystem AsScreened { get; } =
        (
            Fluid with
            {
                Name = "as-screened",
                Description = "As *fluid*, with the backlog filled as units are screened",
                Scenario = Rough.With("backlog_fill", "as-screened"),
            }
        )
            .With(LedgerLine.HoldingGood, 255.45906442225254)
            .With(LedgerLine.Backorder, 41.3066744209891);

    public static KnownSystem Example1 { get; } =
        ByFormula("example-1", "Example 1, with single customers", Scenario.Example1, new Policy(4, 1663, 0.00860252))
            .With(LedgerLine.HoldingGood, 2211.4457819278055)
            .With(LedgerLine.HoldingDefective, 444.16751827978646);

    public static KnownSystem Customers { get; } =
        SmallShop("customers", "Single customers, lots of 40, many lost sales", impatience: 60, lostSaleCost: 3);

    public static KnownSystem RareLoss { get; } =
        SmallShop(
            "rare-loss",
            "As *customers*, but one sale is lost in 1,300 lots, at a cost of 20,000",
            impatience: 0.1,
            lostSaleCost: 20_000
        );

    public static KnownSystem CarryOver { get; } = Queue();

    public static KnownSystem RandomStockouts { get; } = Exponential();

    public double Profit => Lines.Sum(line => line.Key is LedgerLine.GoodSales or LedgerLine.DefectiveSales ? line.Value : -line.Value);

    public KnownSystem With(LedgerLine line, double rate) =>
        this with
        {
            Lines = new Dictionary<LedgerLine, double>(Lines) { [line] = rate },
        };

    /// <summary>The truth as a claim, with each line and the profit moved by given amounts.</summary>
    public AnalyticModel Claim(Func<LedgerLine, double> lineError, double profitError) =>
        AnalyticModel.FromLedger(Name, (_, _) =>
            new Prediction(Profit + profitError, Lines.ToDictionary(line => line.Key, line => line.Value + lineError(line.Key)))
        );

    public static KnownSystem ByFormula(string name, string description, Scenario scenario, Policy policy) =>
        new(name, description, scenario, policy, AnalyticModel.DasRoyIndependent.Evaluate(scenario, policy).Lines);

    /// <summary>
    /// With screening instant and p y uniform between whole numbers, single customers differ from the flow in two ways.
    /// Rounding the defectives adds 1/6 to their variance, and Poisson demand adds E[G] / (2 D) to a cycle's good stock.
    /// </summary>
    private static KnownSystem SmallShop(string name, string description, double impatience, double lostSaleCost)
    {
        var scenario = Rough with
        {
            ScreeningRate = double.PositiveInfinity,
            Impatience = impatience,
            LostSaleCost = lostSaleCost,
            Assumptions = new(),
        };
        var flow = ByFormula(name, description, scenario, new Policy(2, 40, 0.005));
        double perUnitSquared = scenario.HoldingCost / scenario.DemandRate * flow.Lines[LedgerLine.Ordering] / scenario.OrderingCost;
        return flow.With(
                LedgerLine.HoldingGood,
                flow.Lines[LedgerLine.HoldingGood] + perUnitSquared * (40 * (1 - scenario.Defects.Mean) + 1.0 / 6) / 2
            )
            .With(LedgerLine.HoldingDefective, flow.Lines[LedgerLine.HoldingDefective] - perUnitSquared / 6);
    }

    /// <summary>
    /// With no defects, and lots larger than any backlog can be, each line is a Laplace transform of the stock-out's
    /// exponential length, at a = delta t2.
    /// </summary>
    private static KnownSystem Exponential()
    {
        const double Size = 200,
            Time = 0.02;
        var scenario = (Rough with { Defects = DefectDistribution.Constant(0) }).With("stockout", "exponential");
        double a = scenario.Impatience * Time,
            arrivals = scenario.DemandRate * Time,
            backlog = arrivals / (1 + a);
        double shelfSquared = Size * Size - 2 * Size * backlog + 2 * backlog * arrivals / (1 + 2 * a);
        var perLot = Enum.GetValues<LedgerLine>()
            .ToDictionary(
                line => line,
                line =>
                    line switch
                    {
                        LedgerLine.GoodSales => scenario.Price * Size,
                        LedgerLine.Ordering => scenario.OrderingCost,
                        LedgerLine.Shipping => scenario.ShippingCost,
                        LedgerLine.Purchasing => scenario.UnitCost * Size,
                        LedgerLine.Screening => scenario.ScreeningCost * Size,
                        LedgerLine.HoldingGood => scenario.HoldingCost * shelfSquared / (2 * scenario.DemandRate),
                        LedgerLine.Backorder => scenario.BackorderCost * backlog * Time / (1 + a),
                        LedgerLine.LostSales => scenario.LostSaleCost * (arrivals - backlog),
                        _ => 0,
                    }
            );
        double cycle = (Size + arrivals - backlog) / scenario.DemandRate;
        return new(
            "random-stockout",
            "Exponential stock-outs, where most losses come from a few long ones",
            scenario,
            new Policy(1, Size, Time),
            perLot.ToDictionary(line => line.Key, line => line.Value / cycle)
        );
    }

    /// <summary>
    /// With no defects, nobody lost and exponential stock-outs, the carried backlog is the wait in a D/M/1 queue. A lot meets
    /// an exponential backlog of mean m = B / (1 - r), where r = exp(-y / m) is the chance that it runs short.
    /// </summary>
    private static KnownSystem Queue()
    {
        const double Size = 100,
            Time = 0.12;
        var scenario = (Rough with { Impatience = 0, Defects = DefectDistribution.Constant(0) }).With("stockout", "exponential");
        double demand = scenario.DemandRate,
            shortChance = 0,
            met = 0;
        for (int round = 0; round < 1000; round++)
            shortChance = Math.Exp(-Size / (met = demand * Time / (1 - shortChance)));

        double shelfSquared = Size * Size - 2 * Size * met + 2 * met * met * (1 - shortChance),
            lotsPerTime = demand / Size;
        return ByFormula(
                "carry-over",
                "Exponential stock-outs, and half of the lots too short for their backlog",
                scenario,
                new Policy(2, Size, Time)
            )
            .With(LedgerLine.HoldingGood, scenario.HoldingCost * shelfSquared / (2 * demand) * lotsPerTime)
            .With(LedgerLine.Backorder, scenario.BackorderCost * (shortChance * met * Time + demand * Time * Time) * lotsPerTime);
    }
}
