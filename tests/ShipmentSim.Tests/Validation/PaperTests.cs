using ShipmentSim.Validation.Paper;

namespace ShipmentSim.Tests.Validation;

public class PaperTests
{
    private static readonly Scenario Example2 = Example1.Set("H=0.15");

    [Fact]
    public void Each_printed_number_is_reproduced_or_is_a_finding() =>
        Assert.All(PrintedNumber.All(Example1, Example2), number =>
            Assert.True(number.Agrees == (number.Finding is null), number.ToString())
        );

    [Fact]
    public void The_findings_have_their_sizes()
    {
        PaperEquations one = new(Example1),
            two = new(Example2);
        double[,] hessian = PrintedNumber.FiniteHessian(Example2);
        Near(9.8932e9, hessian[0, 0] * hessian[1, 1], 1e-5);
        Near(7.3329e9, hessian[0, 0] * hessian[1, 1] - hessian[0, 1] * hessian[1, 0], 1e-5);
        Near(1_212_555.70, (double)two.Eq10FirstForm(5, two.Finite(5).Time), 0, 0.005);
        Near(1649.25, (double)one.Infinite().Size, 0, 0.005);
        Near(0.00852925, (double)one.Infinite().Time, 0, 1e-8);
        Near(1_211_490.25, AnalyticModel.DasRoy.Evaluate(Example1, new Policy(5, 1447.4, 0)).Profit!.Value, 0, 0.005);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 4)]
    [InlineData(true, 2)]
    [InlineData(true, 7)]
    public void The_papers_route_reaches_the_solvers_optimum(bool isRough, int lots)
    {
        var scenario = isRough ? Rough : Example1;
        var finite = scenario with { Horizon = isRough ? 0.6 : 0.15 };
        foreach (
            var (point, ours) in new[]
            {
                (new PaperEquations(scenario).Infinite(lots), PaperRoute.Solver(scenario, lots)),
                (new PaperEquations(finite).Finite(lots), PaperRoute.Solver(finite, lots)),
            }
        )
        {
            Near((double)point.Size, ours.LotSize, 1e-8);
            Near((double)point.Time, ours.StockoutTime, 1e-8);
        }
    }

    [Fact]
    public void Eq_13_holds_at_the_continuous_optimum_and_only_there()
    {
        var paper = new PaperEquations(Example2);
        var point = paper.Finite();
        Near(0, (double)paper.Eq13(point.Lots, point.Time), 0, 1e-12);
        Assert.True(Math.Abs(paper.Eq13(5, point.Time)) > 0.1m);
    }

    [SeededProperty(200)]
    public void Eq_4_equals_the_sum_of_its_lines_and_Eq_10_equals_it_under_Eq_9(CoveredCase given)
    {
        // Brought to a scale that decimals can hold, and to an impatience that the printed forms can divide by.
        var (scenario, policy) = Units.Change(
            given,
            given.Scenario.DemandRate / given.Policy.LotSize,
            1 / given.Scenario.UnitCost / given.Policy.LotSize,
            1 / given.Policy.LotSize
        );
        scenario = scenario with
        {
            Impatience = Math.Clamp(scenario.Impatience, 1e-4, 20),
            ScreeningRate = Math.Min(scenario.ScreeningRate, 1e6),
        };
        var lines = AnalyticModel.DasRoy.Evaluate(scenario, policy).Lines;
        var paper = new PaperEquations(scenario with { Horizon = new PolicyRegion(scenario).CycleLength(policy) });
        var (lots, size, time) = ((decimal)policy.LotsPerShipment, (decimal)policy.LotSize, (decimal)policy.StockoutTime);

        Near(Ledger.Profit(line => lines[line]), (double)paper.Eq4(lots, size, time), 0, 1e-12 * lines.Values.Sum());
        Near(policy.LotSize, (double)paper.Eq9(lots, time), 1e-12);
        Near(Ledger.Profit(line => lines[line]), (double)paper.Eq10(lots, time), 0, 1e-12 * lines.Values.Sum());
    }
}
