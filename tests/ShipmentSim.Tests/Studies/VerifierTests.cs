namespace ShipmentSim.Tests.Studies;

public class VerifierTests
{
    private static readonly Scenario Fluid = Example1.Set("demand=fluid");

    [Fact]
    public void Example_1_is_confirmed_with_a_gap_that_is_real()
    {
        var result = Verifier.Verify(AnalyticModel.DasRoy, Example1);
        Assert.Equal(Verdict.Confirmed, result.Verdict);
        Assert.Equal(1663, result.Policy.LotSize);
        Covers(result.Profit.Simulated, 1_212_483.18);
        Near(1_212_487.39, result.Profit.Claimed!.Value, 0, 0.005);
        Near(6.628, result.Tolerance, 1e-3);
        Assert.InRange(result.Profit.Simulated.HalfWidth, 0, result.Tolerance / 5);
        Assert.Contains("real, but within the tolerance", result.Summary);
    }

    [Fact]
    public void Eq_4_is_confirmed_to_a_cent_as_derived()
    {
        var result = Check(AnalyticModel.DasRoy, Example1 with { Assumptions = AnalyticModel.DasRoy.ExactWhen }, 0.01);
        Assert.Equal(Verdict.Confirmed, result.Verdict);
        Assert.DoesNotContain("real", result.Summary);
    }

    [Fact]
    public void With_independent_lots_Eq_4_is_refuted_in_holding_defective_alone()
    {
        var result = Check(AnalyticModel.DasRoy, Fluid, 0.5);
        Assert.Equal(Verdict.Refuted, result.Verdict);
        Assert.Equal(
            [LedgerLine.HoldingDefective],
            result.Lines.Where(line => line.Value.Verdict != Verdict.Confirmed).Select(line => line.Key)
        );
        Assert.Contains("overstates the profit by 1.70", result.Summary);
        Assert.Equal(Verdict.Confirmed, Check(AnalyticModel.DasRoyIndependent, Fluid, 0.01).Verdict);
    }

    [Fact]
    public void Errors_that_cancel_in_the_profit_are_still_refuted()
    {
        var model = AnalyticModel.FromLedger("swapped", (scenario, policy) =>
        {
            var right = AnalyticModel.DasRoyIndependent.Evaluate(scenario, policy);
            return right with
            {
                Lines = Ledger.Of(line =>
                    right.Lines[line]
                    + (
                        line == LedgerLine.Ordering ? 10
                        : line == LedgerLine.Shipping ? -10
                        : 0
                    )
                ),
            };
        });
        var result = Verifier.Verify(model, Fluid, PaperPolicy);
        Assert.Equal((Verdict.Refuted, Verdict.Confirmed), (result.Verdict, result.Profit.Verdict));
    }

    [Fact]
    public void A_wild_claim_does_not_widen_its_own_tolerance()
    {
        var model = AnalyticModel.FromLedger("wild", (_, _) =>
            new Prediction(null, new Dictionary<LedgerLine, double> { [LedgerLine.Ordering] = 1e12 })
        );
        Near(6.626, Verifier.Verify(model, Fluid).Tolerance, 1e-3);
    }

    [Fact]
    public void A_budget_that_ends_first_gives_inconclusive_and_is_kept()
    {
        var result = Verifier.Verify(
            AnalyticModel.DasRoy,
            Example1,
            options: new() { MaxLots = 100_000, Tolerance = Tolerance.Money(4.2) }
        );
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.InRange(result.Lots, 90_000, 100_000);
    }

    [Fact]
    public void A_tolerance_below_rounding_is_never_confirmed()
    {
        var result = Check(AnalyticModel.DasRoy, Fluid.Set("defects.min=0.04"), 1e-9);
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains("Rounding", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_formula_that_omits_a_rare_costly_loss_is_not_confirmed_by_a_run_too_short_to_see_one()
    {
        var scenario = Rough.Set("delta=1e-9 cl=1e12");
        var model = AnalyticModel.FromLedger("no losses", (_, _) =>
            new Prediction(null, new Dictionary<LedgerLine, double> { [LedgerLine.LostSales] = 0 })
        );
        Assert.Equal(Verdict.Inconclusive, Verifier.Verify(model, scenario, RoughPolicy, new() { MaxLots = 100_000 }).Verdict);
    }

    [Fact]
    public void A_formula_that_is_not_a_number_is_an_error() =>
        Assert.Contains(
            "nan",
            Assert.Throws<InputException>(() => Verifier.Verify(AnalyticModel.FromProfit("broken", (_, _) => double.NaN), Example1)).Message
        );

    private static Verification Check(AnalyticModel model, Scenario scenario, double tolerance) =>
        Verifier.Verify(model, scenario, options: new() { Tolerance = Tolerance.Money(tolerance) });
}
