using ScottPlot;
using ScottPlot.TickGenerators;

namespace ShipmentSim.Reports.Figures;

/// <summary>Lays out one panel, and draws its series with ScottPlot.</summary>
internal sealed class PanelPlot
{
    private const float LineHeight = 18;
    private readonly Panel panel;
    private readonly Scale positions,
        values;
    private readonly List<(double Place, string Label)> sideTicks;
    private readonly string sideLabel;

    public PanelPlot(Panel panel, float usualHeight)
    {
        this.panel = panel;
        var placed = panel.Series.Where(series => series.Mark is not (Mark.Level or Mark.Zone or Mark.Spans));
        positions = new Scale(
            panel.X,
            placed.SelectMany(series =>
                series.Points.SelectMany(point =>
                    series.Mark == Mark.Bars ? new[] { point.X - BarWidth(series) / 2, point.X + BarWidth(series) / 2 } : [point.X]
                )
            )
        );
        values = new Scale(
            panel.Y,
            panel
                .Series.Where(series => series.Mark != Mark.Spans)
                .SelectMany(series =>
                    series.Points.SelectMany(point =>
                        new[] { point.Y, point.Low ?? point.Y, point.High ?? point.Y, series.Mark == Mark.Bars ? 0 : point.Y }
                    )
                ),
            startsAtZero: panel.Series.Any(series => series.Mark == Mark.Bars)
        );
        DataHeight = panel is { IsSideways: true, X.Categories.Count: var rows } ? Math.Clamp(27 * rows, 90, 900) : usualHeight;
        sideTicks =
        [
            .. Side.Ticks(DataHeight, _ => (panel.IsSideways ? panel.X : panel.Y).Categories is null ? 30 : 20)
                .Select(tick => (tick.Place, Style.Wrap(tick.Label.Replace(' ', '\u00A0'), 200))),
        ];
        sideLabel = Style.Wrap((panel.IsSideways ? panel.X : panel.Y).Label, DataHeight + 20);
        LeftMargin =
            20
            + sideTicks.Select(tick => Style.WidthOf(tick.Label)).DefaultIfEmpty(0).Max()
            + (sideLabel.Length > 0 ? 6 + LineHeight * Lines(sideLabel) : 0);
    }

    public float DataHeight { get; }

    public float LeftMargin { get; }

    private Scale Side => panel.IsSideways ? positions : values;

    private Scale Foot => panel.IsSideways ? values : positions;

    public float BottomMargin(float dataWidth) => 40 + LineHeight * Lines(FootLabel(dataWidth));

    public Plot Draw(PixelPadding padding, float dataWidth)
    {
        var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Layout.Fixed(padding);
        plot.HideLegend();
        plot.Grid.MajorLineColor = Color.FromHex("#ECECEC");
        var drawn = panel
            .Series.Where(series => series.Points.Count > 0)
            .ToLookup(series => series.Mark is Mark.Zone or Mark.Spans || series.Style == Style.Grey);
        foreach (var backdrop in drawn[true])
            Draw(plot, backdrop);
        if (values.Low < 0 && values.High > 0 && panel.Y is { IsLog: false, Categories: null })
            AddLevel(plot, 0, Colors.Gray, LinePattern.Solid, 1);
        foreach (var series in drawn[false])
            Draw(plot, series);

        Label(plot.Axes.Left, sideLabel, sideTicks);
        Label(plot.Axes.Bottom, FootLabel(dataWidth), Foot.Ticks(dataWidth, label => Style.WidthOf(label) + 14));
        (plot.Axes.Left.TickLabelStyle.OffsetY, plot.Axes.Bottom.TickLabelStyle.OffsetY) = (Style.TextDrop, Style.TextDrop);
        plot.Axes.SetLimits(Foot.Low, Foot.High, panel.IsSideways ? Side.High : Side.Low, panel.IsSideways ? Side.Low : Side.High);
        return plot;
    }

    private static int Lines(string label) => label.Length == 0 ? 0 : label.Count('\n') + 1;

    private static void Label(IAxis axis, string label, List<(double Place, string Label)> ticks)
    {
        axis.Label.Text = label;
        axis.TickGenerator = new NumericManual([.. ticks.Select(tick => tick.Place)], [.. ticks.Select(tick => tick.Label)]);
        Style.Apply(axis.Label);
        Style.Apply(axis.TickLabelStyle);
    }

    private string FootLabel(float dataWidth) => Style.Wrap((panel.IsSideways ? panel.Y : panel.X).Label, dataWidth);

    /// <summary>Bars on categories share a slot with the other series of bars; those of a histogram touch.</summary>
    private double BarWidth(Series series) =>
        panel.X.Categories is null
            ? series.Points.Count > 1
                ? series.Points[1].X - series.Points[0].X
                : 1
            : 0.76 / panel.Series.Count(other => other.Mark == Mark.Bars);

    private Coordinates At(double position, double value) =>
        panel.IsSideways ? new(values.Place(value), positions.Place(position)) : new(positions.Place(position), values.Place(value));

    private void Draw(Plot plot, Series series)
    {
        var (points, colour) = (series.Points, Style.Colour(series.Style));
        switch (series.Mark)
        {
            case Mark.Line:
                var line = plot.Add.ScatterLine(points.Select(point => At(point.X, point.Y)).ToArray(), colour);
                (line.LineWidth, line.LinePattern) = (1.8f, Style.Dash(series.Style));
                break;
            case Mark.Points:
                DrawIntervals(plot, points, 0, colour);
                var markers = plot.Add.ScatterPoints(points.Select(point => At(point.X, point.Y)).ToArray(), colour);
                (markers.MarkerShape, markers.MarkerSize, markers.MarkerLineWidth) = (
                    Style.Marker(series.Style),
                    points.Count > 60 ? 4 : 7,
                    1.3f
                );
                break;
            case Mark.Band:
                Fill(
                    plot,
                    [
                        .. points.Select(point => At(point.X, point.Low ?? point.Y)),
                        .. points.Reverse().Select(point => At(point.X, point.High ?? point.Y)),
                    ],
                    Style.AreaColour(series)
                );
                break;
            case Mark.Bars:
                double width = BarWidth(series);
                double shift = panel.X.Categories is null
                    ? 0
                    : width * (panel.Series.TakeWhile(other => other != series).Count(other => other.Mark == Mark.Bars) + 0.5) - 0.38;
                foreach (var point in points)
                    Box(plot, point.X + shift, width, 0, point.Y, Style.AreaColour(series)).LineWidth = 0.6f;
                DrawIntervals(plot, points, shift, Colors.Black);
                break;
            case Mark.Level:
                AddLevel(plot, points[0].Y, colour, Style.Dash(series.Style), 1.8f);
                break;
            case Mark.Zone:
                Shade(plot, values, points[0], panel.IsSideways, Style.AreaColour(series));
                break;
            case Mark.Spans:
                foreach (var point in points)
                    Shade(plot, positions, point, !panel.IsSideways, Style.AreaColour(series));
                break;
            case Mark.Cells:
                foreach (var point in points)
                {
                    var cell = Box(plot, point.X, 1, point.Y - 0.5, point.Y + 0.5, Style.AreaColour(series));
                    (cell.LineColor, cell.LineWidth) = (Colors.White, 0.5f);
                }
                break;
        }
    }

    private static void Shade(Plot plot, Scale scale, FigurePoint interval, bool isAlongFoot, Color colour)
    {
        double low = scale.Place(interval.Low ?? 0),
            high = scale.Place(interval.High ?? 0);
        ScottPlot.Plottables.AxisSpan span = isAlongFoot ? plot.Add.HorizontalSpan(low, high) : plot.Add.VerticalSpan(low, high);
        (span.FillColor, span.LineWidth) = (colour, 0);
    }

    private void DrawIntervals(Plot plot, IReadOnlyList<FigurePoint> points, double shift, Color colour)
    {
        double cap = (positions.High - positions.Low) * (panel.IsSideways ? 3.5 / DataHeight : 0.006);
        foreach (var point in points)
        {
            if (point is not { Low: { } low, High: { } high })
                continue;
            Coordinates from = At(point.X + shift, low),
                to = At(point.X + shift, high);
            Coordinates Beside(Coordinates end, int side) =>
                panel.IsSideways ? new(end.X, end.Y + side * cap) : new(end.X + side * cap, end.Y);
            plot.Add.ScatterLine(new[] { Beside(from, -1), Beside(from, 1), from, to, Beside(to, -1), Beside(to, 1) }, colour).LineWidth =
                1.2f;
        }
    }

    private ScottPlot.Plottables.Polygon Box(Plot plot, double centre, double width, double from, double to, Color colour) =>
        Fill(
            plot,
            [At(centre - width / 2, from), At(centre - width / 2, to), At(centre + width / 2, to), At(centre + width / 2, from)],
            colour
        );

    private static ScottPlot.Plottables.Polygon Fill(Plot plot, Coordinates[] corners, Color colour)
    {
        var polygon = plot.Add.Polygon(corners);
        (polygon.FillColor, polygon.LineColor, polygon.LineWidth) = (colour, Colors.Black, 0);
        return polygon;
    }

    private void AddLevel(Plot plot, double value, Color colour, LinePattern dash, float width)
    {
        ScottPlot.Plottables.AxisLine line = panel.IsSideways
            ? plot.Add.VerticalLine(values.Place(value))
            : plot.Add.HorizontalLine(values.Place(value));
        (line.LineColor, line.LinePattern, line.LineWidth) = (colour, dash, width);
    }
}
