using ShipmentSim.Analytic;
using ShipmentSim.Scenarios;

namespace ShipmentSim.Validation.Paper;

/// <summary>A point at which the paper's first-order conditions hold.</summary>
internal sealed record Stationary(decimal Lots, decimal Size, decimal Time);

/// <summary>The paper's own way to its optima, as a check on the library's solver, which searches numerically.</summary>
internal static class PaperRoute
{
    private const decimal ShortStockout = 1e-3m;

    /// <summary>Eq. (8) for t2, and Eq. (6) for y.</summary>
    public static Stationary Infinite(this PaperEquations paper, decimal lots)
    {
        decimal time = Precise.FirstRoot(t2 => paper.Eq6(lots, t2) - paper.Eq7(lots, t2), ShortStockout);
        return new(lots, paper.Eq6(lots, time)!.Value, time);
    }

    /// <summary>The same, with n put back from Eq. (5) until it settles.</summary>
    public static Stationary Infinite(this PaperEquations paper)
    {
        var point = paper.Infinite(1);
        for (int round = 0; round < 25; round++)
            point = paper.Infinite(paper.Eq5(point.Size, point.Time)!.Value);
        return point;
    }

    /// <summary>Eq. (12) for t2, and Eq. (9) for y.</summary>
    public static Stationary Finite(this PaperEquations paper, decimal lots)
    {
        decimal time = Precise.FirstRoot(t2 => paper.Eq12(t2) - lots, ShortStockout);
        return new(lots, paper.Eq9(lots, time), time);
    }

    /// <summary>Eq. (15) for t2, and Eq. (12) for n.</summary>
    public static Stationary Finite(this PaperEquations paper) =>
        paper.Finite(paper.Eq12(Precise.FirstRoot(t2 => paper.Eq12(t2) - paper.Eq14(t2), ShortStockout))!.Value);

    public static Policy Solver(Scenario scenario, int lots) =>
        AnalyticModel.DasRoy.Solve(scenario with { Policy = new() { LotsPerShipment = lots } }).Policy;

    public static void Write(Markdown page, Scenario first, Scenario second)
    {
        PaperEquations infinite = new(first),
            finite = new(second);
        static string[] Row(string route, Scenario scenario, Stationary point)
        {
            var ours = Solver(scenario, (int)point.Lots);
            return
            [
                route,
                $"{point.Lots}",
                $"{point.Size:0.0000}",
                $"{ours.LotSize:0.0000}",
                $"{point.Time:0.000000000}",
                $"{ours.StockoutTime:0.000000000}",
            ];
        }

        page.Heading(2, "The paper's route to the optimum");
        page.Say(
            """
            ShipmentSim's solver searches the profit numerically. The paper solves first-order conditions. Here they
            are worked as printed, in 28-digit arithmetic, and the two agree.
            """
        );
        page.Table(
            ["Route", ">n", ">y, paper's route", ">y, solver", ">t2, paper's route", ">t2, solver"],
            [
                Row("Example 1, Eqs. (6) to (8)", first, infinite.Infinite(4)),
                Row("Example 1, Eqs. (6) to (8)", first, infinite.Infinite(5)),
                Row("Example 2, Eqs. (9), (11), (12)", second, finite.Finite(4)),
                Row("Example 2, Eqs. (9), (11), (12)", second, finite.Finite(5)),
            ]
        );

        var free = finite.Finite();
        var (theta, phi, psi) = finite.Eq11(free.Time);
        page.Say(
            $"""
            Eqs. (5) and (15) give the continuous optima among the printed numbers, and at Example 2's, Eq. (13)
            {(Math.Abs(finite.Eq13(free.Lots, free.Time)) < 1e-12m ? "holds too" : "**fails**")}.
            Eq. (12) is right, but it subtracts two numbers that agree in their first {Math.Floor(
                -Math.Log10(Math.Abs((double)(2 * theta * psi / (phi * phi))))
            )} digits
            at Example 2's optimum, and ordinary arithmetic loses those. The equal form n = -2ψ / (φ + √(φ² + 4θψ)) loses none.
            The quadratic before Eq. (6) is printed with +N where -N is meant; Eq. (6) itself is right.
            """
        );
    }
}
