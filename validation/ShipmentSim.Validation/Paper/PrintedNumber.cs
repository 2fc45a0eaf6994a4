using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using ShipmentSim.Analytic;
using ShipmentSim.Scenarios;

namespace ShipmentSim.Validation.Paper;

/// <summary>A number that the paper prints, beside ours.</summary>
/// <param name="Where">The example or section.</param>
/// <param name="Name">What it is.</param>
/// <param name="Printed">As printed. Profits are printed to six digits, so their last zero is not significant.</param>
/// <param name="Ours">As we compute it.</param>
/// <param name="Finding">The finding that explains it, if the two differ.</param>
internal sealed record PrintedNumber(string Where, string Name, string Printed, double Ours, int? Finding = null)
{
    public bool Agrees => Math.Abs(double.Parse(Printed, NumberStyles.Any, CultureInfo.InvariantCulture) - Ours) <= LastDigit;

    private double LastDigit =>
        Printed.Contains(',') ? 10
        : Printed.Split('e') is var parts && parts[0].Contains('.')
            ? Math.Pow(10, (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - parts[0].Split('.')[1].Length)
        : 0;

    public static double[,] FiniteHessian(Scenario second)
    {
        var paper = new PaperEquations(second);
        return Precise.Hessian(at => paper.Eq10(at[0], at[1]), 5, paper.Finite(5).Time);
    }

    public static List<PrintedNumber> All(Scenario first, Scenario second)
    {
        PaperEquations one = new(first),
            two = new(second);
        Stationary free = one.Infinite(),
            four = one.Infinite(4),
            freeFinite = two.Finite();
        double[,] hessian = Precise.Hessian(at => one.Eq4(at[0], at[1], at[2]), 4, four.Size, four.Time),
            finite = FiniteHessian(second);
        double[] eigenvalues =
        [
            .. Matrix<double>.Build.DenseOfArray(hessian).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order(),
        ];

        const string One = "Example 1",
            Two = "Example 2";
        static PrintedNumber[] Optimum(string where, Scenario scenario, int lots, string size, string time, string profit)
        {
            var ours = AnalyticModel.DasRoy.Solve(scenario with { Policy = new() { LotsPerShipment = lots } });
            return
            [
                new(where, $"y at n = {lots}", size, ours.Policy.LotSize),
                new(where, $"t2 at n = {lots}", time, ours.Policy.StockoutTime),
                new(where, $"profit at n = {lots}", profit, ours.Profit!.Value),
            ];
        }

        return
        [
            new(One, "e1", "0.98", (double)one.E1),
            new(One, "3 Var(p)", "0.0004", 3 * first.Defects.Variance),
            new(One, "e2", "1.195e6", (double)one.E2),
            new(One, "e3", "2.42987", (double)one.E3),
            new(One, "e4", "0.0486667", (double)one.E4),
            new(One, "e5", "4.95865", (double)one.E5),
            new(One, "e6", "0.05", (double)one.E6),
            new(One, "e7", "2.56026", (double)one.E7),
            new(One, "continuous n", "4.34529", (double)free.Lots),
            new(One, "y beside that n", "1663.41", (double)free.Size, 6),
            new(One, "t2 beside that n", "0.00860252", (double)free.Time, 6),
            new(One, "profit at that n", "1,212,490", (double)one.Eq4(free.Lots, free.Size, free.Time)),
            .. Optimum(One, first, 4, "1663.41", "0.00860252", "1,212,490"),
            .. Optimum(One, first, 5, "1625.48", "0.0084063", "1,212,480"),
            new(One, "best whole n", "4", AnalyticModel.DasRoy.Solve(first).Policy.LotsPerShipment),
            new(One, "Hessian, n n", "-47.9144", hessian[0, 0]),
            new(One, "Hessian, n y", "-0.107257", hessian[0, 1]),
            new(One, "Hessian, n t2", "-5.08137", hessian[0, 2]),
            new(One, "Hessian, y y", "-0.00327898", hessian[1, 1]),
            new(One, "Hessian, y t2", "151.783", hessian[1, 2]),
            new(One, "Hessian, t2 t2", "-2.93584e7", hessian[2, 2]),
            new(One, "first eigenvalue", "-2.93584e7", eigenvalues[0]),
            new(One, "second eigenvalue", "-47.9146", eigenvalues[1]),
            new(One, "third eigenvalue", "-0.00225404", eigenvalues[2]),
            new(Two, "continuous n", "4.63929", (double)freeFinite.Lots),
            new(Two, "y beside that n", "1649.25", (double)freeFinite.Size),
            new(Two, "t2 beside that n", "0.0085293", (double)freeFinite.Time),
            new(Two, "profit at that n", "1,212,490", (double)two.Eq10(freeFinite.Lots, freeFinite.Time)),
            .. Optimum(Two, second, 4, "1912.77", "0.00989377", "1,212,420"),
            .. Optimum(Two, second, 5, "1530.29", "0.0079135", "1,212,470"),
            new(Two, "best whole n", "5", AnalyticModel.DasRoy.Solve(second).Policy.LotsPerShipment),
            new(Two, "Hessian, n n", "-309.688", finite[0, 0]),
            new(Two, "Hessian, t2 t2", "-3.19457e7", finite[1, 1]),
            new(Two, "Hessian's determinant", "9.8932e9", finite[0, 0] * finite[1, 1] - finite[0, 1] * finite[1, 0], 4),
            new("Section 7", "profit by Eq. (16)", "1,211,630", AnalyticModel.MaddahJaber.Solve(first).Profit!.Value),
        ];
    }

    public static void Write(Markdown page, List<PrintedNumber> numbers)
    {
        page.Heading(2, "The printed numbers");
        page.Table(
            ["Where", "What", ">Printed", ">Ours", "Agrees"],
            numbers.Select(number =>
                new[]
                {
                    number.Where,
                    number.Name,
                    number.Printed,
                    number.Printed.Contains(',') ? $"{number.Ours:N2}"
                    : number.Printed.Contains('e') ? $"{number.Ours:0.######e0}"
                    : $"{number.Ours:G7}",
                    number.Agrees ? "yes" : $"**no**: finding {number.Finding}",
                }
            )
        );
    }
}
