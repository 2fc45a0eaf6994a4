using System.Runtime.CompilerServices;
using ShipmentSim.Numerics;
using ShipmentSim.Sampling;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Paper.Engines;

/// <summary>A scenario and a policy, checked and made ready for either engine.</summary>
internal sealed class PreparedScenario
{
    private const double LongestWarmUp = 1e6;
    private const double MostCustomers = 1e12;

    public PreparedScenario(Scenario scenario, Policy policy)
    {
        Scenario = scenario.Resolve(Assumptions.Defaults);
        World = new World(Scenario.Assumptions);
        Policy = policy.RunIn(World);
        Patience = new Patience(scenario.Impatience, World.PatienceShape);
        Stockouts = new FluidStockouts(scenario, World, Policy.StockoutTime);
        Fractions = FractionMoments.Of(scenario.Defects);
        ScreeningTime = Policy.LotSize / scenario.ScreeningRate;
        FillsAsScreened = World.FillsAsScreened && ScreeningTime > 0;
        HasRandomStockouts = World.HasRandomStockouts && Policy.StockoutTime > 0;
        MeanNeed = Stockouts.MeanJoined + (FillsAsScreened ? scenario.DemandRate * ScreeningTime : 0);
        if (World.HasCustomers && Math.Max(Policy.LotSize, scenario.DemandRate * Policy.StockoutTime) > MostCustomers)
        {
            throw new InputException(
                "is \"customers\", but a cycle has over 1e12 of them. Set it to \"fluid\", or count in larger units.",
                "assumptions.demand"
            );
        }

        if (!(MeanGood > MeanNeed) && (CanRunShort || MeanNeed > MeanGood * (1 + 1e-12)))
            throw Overloaded("so the backlog grows without bound, and no long-run rate exists");
        WarmUpLots = CanRunShort ? LotsToForgetTheStart() : 0;
        if (WarmUpLots > LongestWarmUp)
            throw Overloaded("so near the limit that the backlog would take over a million lots to settle");
    }

    /// <summary>The scenario, with every assumption set.</summary>
    public Scenario Scenario { get; }

    public World World { get; }

    public Policy Policy { get; }

    public Patience Patience { get; }

    public FluidStockouts Stockouts { get; }

    public FractionMoments Fractions { get; }

    public double ScreeningTime { get; }

    public bool FillsAsScreened { get; }

    public bool HasRandomStockouts { get; }

    public double MeanGood => (1 - Fractions.Mean) * Policy.LotSize;

    /// <summary>The mean demand that a lot must serve before its shelf can empty.</summary>
    public double MeanNeed { get; }

    /// <summary>The lots that are run, and not counted, so that a carried backlog starts in its steady state.</summary>
    public double WarmUpLots { get; }

    public long WarmUpShipments => (long)Math.Ceiling(WarmUpLots / Policy.LotsPerShipment);

    /// <summary>Whether a lot can leave a backlog behind, with a chance above about 1e-17.</summary>
    public bool CanRunShort => RunsShortAt(Scenario.Defects.Largest);

    /// <summary>How many successive lots share, in effect, one independent draw of the defect fraction.</summary>
    public double LotsPerDraw =>
        (World.DrawsPerLot ? 1 : Policy.LotsPerShipment) * (1 + Math.Abs(World.Correlation)) / (1 - Math.Abs(World.Correlation));

    /// <summary>The mean count of customers in a stock-out whose patience is shorter than it.</summary>
    public double MeanAtRisk => Scenario.DemandRate * Policy.StockoutTime * Patience.ShareGoneBy(Policy.StockoutTime);

    /// <summary>The prepared scenario for a policy, or null and the reason why the policy cannot be run.</summary>
    public static PreparedScenario? TryMake(Scenario scenario, Policy policy, out string? objection)
    {
        try
        {
            objection = null;
            return new PreparedScenario(scenario, policy);
        }
        catch (InputException refusal)
        {
            objection = refusal.Problems[0].Message;
            return null;
        }
    }

    /// <summary>Whether a lot with a given defect fraction can leave a backlog behind.</summary>
    public bool RunsShortAt(double fraction)
    {
        double good = (1 - fraction) * Policy.LotSize;
        return MeanNeed > 0
            && (
                HasRandomStockouts
                || (World.HasCustomers ? MeanNeed + 9 * Math.Sqrt(MeanNeed) + 30 > good - 1 : MeanNeed > good * (1 + 1e-12))
            );
    }

    /// <summary>The next stock-out's length. Both engines draw it so, and so meet the same stock-outs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextStockoutLength(ref Xoshiro random, Span<double> tallies)
    {
        if (!HasRandomStockouts)
            return Policy.StockoutTime;
        double ratio = Ziggurat.Exponential.Next(ref random);
        tallies[(int)Tally.StockoutLength] += ratio - 1;
        tallies[(int)Tally.SquaredStockoutLength] += ratio * ratio - 2;
        return ratio * Policy.StockoutTime;
    }

    /// <summary>Notes how long a shipping cycle took, if there is a horizon to hold it against.</summary>
    public void TallyShippingCycle(double length, Span<double> tallies)
    {
        if (Scenario.Horizon is not { } horizon)
            return;
        tallies[(int)Tally.SquaredOverrun] += Elementary.Square(length - horizon);
        tallies[(int)Tally.Overruns] += length > horizon * (1 + 1e-11) ? 1 : 0;
    }

    /// <summary>
    /// The carried backlog is a random walk that drifts down to a floor, as in a queue. It forgets its start over
    /// variance / drift² steps; after 30 of those, e^-15 of the start is left.
    /// </summary>
    private double LotsToForgetTheStart()
    {
        double drift = MeanGood - MeanNeed;
        double variance =
            Fractions.Variance * Policy.LotSize * Policy.LotSize * LotsPerDraw
            + (World.HasCustomers ? MeanNeed + 0.25 : 0)
            + (HasRandomStockouts ? Elementary.Square(Stockouts.MeanJoined) : 0);
        double burst = Fractions.Variance > 0 ? LotsPerDraw : 1;
        return 8
            + 30 * variance / (drift * drift)
            + 4 * burst * Math.Min(MeanNeed, Math.Max(0, Policy.LotSize * Scenario.Defects.Largest - Policy.LotSize + MeanNeed)) / drift;
    }

    private InputException Overloaded(string consequence)
    {
        string cause = FillsAsScreened ? "a stock-out and the screening time add" : "a stock-out adds";
        bool screeningAlone = MeanNeed - Stockouts.MeanJoined >= MeanGood;
        return new InputException(
            $"a lot has {Numbers.Short(MeanGood)} good units on average, and {cause} {Numbers.Short(MeanNeed)} to the backlog, "
                + $"{consequence}. "
                + (
                    screeningAlone
                        ? "Raise screening_rate, or set backlog_fill to \"instant\"."
                        : "Raise lot_size, or shorten stockout_time."
                ),
            screeningAlone ? "screening_rate" : Policy.StockoutKey
        );
    }
}
