using ShipmentSim.Files.Toml;
using ShipmentSim.Reports.Figures;
using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Pages;

internal static class FitPage
{
    public static Page Of(DefectFit fit)
    {
        string Judge(double distance) => distance <= fit.ChanceDistance ? "fits" : "misfits";
        string[] Row(string name, DefectDistribution defects, double distance) =>
            [
                name,
                Numbers.Short(defects.Mean, 4),
                Numbers.Short(Math.Sqrt(defects.Variance), 4),
                Numbers.Fixed(distance, 3),
                Judge(distance),
            ];

        string quality = (fit.Distance <= fit.ChanceDistance, fit.UniformDistance <= fit.ChanceDistance) switch
        {
            (var fits, _) when fit.Defects.Variance == 0 => "The lots show no spread of their own, and the constant "
                + $"{(fits ? "fits as well as chance allows" : "misses the records by more than chance explains")}.",
            (true, true) => $"It fits as well as chance allows, and so does the paper's {fit.Uniform}.",
            (true, false) => $"It fits as well as chance allows; the paper's {fit.Uniform} does not.",
            (false, true) => $"It misses the records by more than chance explains, and the paper's {fit.Uniform} fits better.",
            _ => $"Both it and the paper's {fit.Uniform} miss the records by more than chance explains; "
                + "look at the figure, and consider --empirical.",
        };
        string lag = fit.Autocorrelation is { } correlation ? $" The lag-1 autocorrelation is {Numbers.Fixed(correlation, 2)}." : "";
        return new Page(
            "A defect distribution fitted to inspection records",
            $"The defect fractions of {Numbers.Count(fit.Lots)} lots are described by {fit.Defects}; "
                + $"paste the [defects] block into a scenario. {quality}{lag}"
        )
        {
            Facts =
            [
                .. fit.Source is null ? [] : new[] { ("Read", fit.Source.ToString()) },
                (
                    "Lots",
                    $"{Numbers.Count(fit.Lots)}, pooled fraction {Numbers.Short(fit.PooledFraction)}, mean fraction "
                        + $"{Numbers.Short(fit.MeanFraction)}"
                ),
                ("Method", fit.Method),
            ],
            Tables =
            [
                new(
                    "fit",
                    "The distribution of a lot's true defect fraction. "
                        + "The distance is the largest gap between the observed and predicted cumulative shares of lots; "
                        + $"chance alone gives up to about {Numbers.Fixed(fit.ChanceDistance, 3)}.",
                    [new("distribution", false), new("mean"), new("deviation"), new("distance"), new("", false)],
                    [Row(fit.Defects.Kind, fit.Defects, fit.Distance), Row("uniform", fit.Uniform, fit.UniformDistance)]
                ),
            ],
            Listing = TomlWriter.Write(ScenarioKeys.SettingsOf(fit.Defects)),
            Figures = () => [Histogram(fit), InOrder(fit)],
            Warnings = fit.Warnings,
        };
    }

    private static Figure Histogram(DefectFit fit)
    {
        var bins = fit.Histogram;
        FigurePoint[] Predicted(double[] below) =>
            [.. bins.Seen.Select((_, bin) => new FigurePoint(bins.Centre(bin), fit.Lots * (below[bin + 1] - below[bin])))];
        return new Figure(
            "histogram",
            "The lots by their observed defect fraction, and the numbers that each distribution predicts, with any sampling noise. "
                + "Counts from small samples fall unevenly into bins.",
            [
                new Panel(
                    new Axis("Observed defect fraction (share of units)"),
                    new Axis("Lots"),
                    [
                        new Series(
                            "observed",
                            Mark.Bars,
                            [.. bins.Seen.Select((share, bin) => new FigurePoint(bins.Centre(bin), Math.Round(fit.Lots * share)))]
                        ),
                        new Series($"expected, {fit.Defects.Kind}", Mark.Line, Predicted(bins.Fitted), 1),
                        new Series("expected, uniform", Mark.Line, Predicted(bins.Uniform), 2),
                    ]
                ),
            ]
        );
    }

    private static Figure InOrder(DefectFit fit) =>
        new(
            "lots",
            $"The {(fit.Lots > DefectFit.MostKept ? $"first {DefectFit.MostKept} " : "")}lots in the order given. "
                + "A trend or long runs mean that lots are not independent.",
            [
                new Panel(
                    new Axis("Lot"),
                    new Axis("Observed defect fraction (share of units)"),
                    [
                        new Series("observed", Mark.Points, [.. fit.Fractions.Select((fraction, i) => new FigurePoint(i + 1, fraction))]),
                        new Series("pooled fraction", Mark.Level, [new(0, fit.PooledFraction)], 1),
                    ]
                ),
            ]
        );
}
