using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Figures;

/// <summary>Many verifications side by side, each as its largest gap in units of its own tolerance, so that unlike ones compare.</summary>
internal static class GapsInTolerances
{
    /// <summary>A series of points for each verdict, in the styles that every figure gives them.</summary>
    public static IEnumerable<Series> ByVerdict(IReadOnlyList<(Verdict Verdict, FigurePoint Point)> points) =>
        new[] { Verdict.Confirmed, Verdict.Refuted, Verdict.Inconclusive }.Select(
            (verdict, style) =>
                new Series(
                    Names.Of(verdict),
                    Mark.Points,
                    [.. points.Where(point => point.Verdict == verdict).Select(point => point.Point)],
                    style
                )
        );

    public static Figure Of(string name, string whose, Axis axis, IReadOnlyList<(Verdict Verdict, FigurePoint Point)> points)
    {
        bool wide = points.Any(point => Math.Abs(point.Point.Y) > 30);
        return new Figure(
            name,
            $"{whose} largest gap between simulated and claimed in any line or the profit, with its interval, as a multiple of its own "
                + "tolerance.",
            [
                new Panel(
                    axis,
                    new Axis("Largest gap ÷ tolerance" + (wide ? " (signed log scale)" : "")) { LinearWithin = wide ? 1 : null },
                    [new Series("tolerance", Mark.Zone, [new(0, 0, -1, 1)]), .. ByVerdict(points)]
                )
                {
                    IsSideways = axis.Categories is not null,
                },
            ]
        );
    }
}
