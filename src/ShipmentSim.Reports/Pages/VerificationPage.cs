using ShipmentSim.Reports.Figures;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Pages;

internal static class VerificationPage
{
    public static Page Of(Verification result) =>
        new($"{result.Model} against a simulation of {Page.NameOf(result.Scenario)}", result.Summary)
        {
            Verdict = result.Verdict,
            Facts = Page.FactsOfOneRun(result.Scenario, result.Policy, result.Options, result.Lots, result.Engine),
            Tables =
            [
                new(
                    "ledger",
                    $"Claimed and simulated rates, in {Page.Money}. The gap is simulated less claimed. "
                        + $"The half-widths (±) hold together at {Numbers.Percent(result.Options.Confidence, 8)} confidence.",
                    [new("line", false), new("claimed"), new("simulated"), new("gap"), new("±"), new("verdict", false)],
                    [.. result.Parts.Select(part => Cells(part.Comparison, result.Tolerance).Prepend(part.Key).ToArray())]
                )
                {
                    HasTotal = true,
                },
            ],
            Figures = () => [Gaps(result), SimulationPage.Convergence(result.Convergence, result.Profit.Claimed, result.Tolerance)],
            Warnings = result.Warnings,
            Scenario = result.Scenario,
        };

    /// <summary>
    /// Claimed, simulated, gap, half-width and verdict, to the digits that the interval supports and the tolerance needs.
    /// </summary>
    public static string[] Cells(Comparison part, double tolerance)
    {
        int decimals = Math.Min(part.Simulated.Decimals, Math.Max(2, 2 - (int)Math.Floor(Math.Log10(tolerance))));
        string Show(double? value) => value is { } number ? Numbers.Fixed(number, decimals) : "";
        return
        [
            Show(part.Claimed),
            Show(part.Simulated.Mean),
            Show(part.Gap?.Mean),
            part.Simulated.HalfWidthText(decimals),
            part.Verdict is { } verdict ? Names.Of(verdict) : "",
        ];
    }

    /// <summary>An axis for gaps. It turns logarithmic when they dwarf the tolerance, which would otherwise vanish.</summary>
    public static Axis GapAxis(string label, double tolerance, double largest) =>
        largest > 30 * tolerance
            ? new Axis($"{label} ({Page.Money}; signed log scale)") { LinearWithin = tolerance }
            : new Axis($"{label} ({Page.Money})");

    private static Figure Gaps(Verification result)
    {
        var claims = result.Claims.ToList();
        return new Figure(
            "gaps",
            "Simulated less claimed, with intervals. A claim is confirmed if its interval lies inside the grey band, and refuted if "
                + "it lies outside.",
            [
                new Panel(
                    new Axis("") { Categories = [.. claims.Select(claim => claim.Key)] },
                    GapAxis("Simulated less claimed", result.Tolerance, Math.Abs(result.Worst.Comparison.Gap!.Value.Mean)),
                    [
                        new Series(
                            $"tolerance, ± {Numbers.Short(result.Tolerance, 3)}",
                            Mark.Zone,
                            [new(0, 0, -result.Tolerance, result.Tolerance)]
                        ),
                        .. GapsInTolerances.ByVerdict([
                            .. claims.Select(
                                (claim, i) => (claim.Comparison.Verdict!.Value, FigurePoint.Of(i, claim.Comparison.Gap!.Value))
                            ),
                        ]),
                    ]
                )
                {
                    IsSideways = true,
                },
            ]
        );
    }
}
