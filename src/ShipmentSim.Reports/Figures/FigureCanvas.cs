using System.Text;
using ScottPlot;
using SkiaSharp;

namespace ShipmentSim.Reports.Figures;

/// <summary>Stacks a figure's legend and panels on one canvas, with their axes in line.</summary>
internal sealed class FigureCanvas
{
    private const int Width = 640;
    private const int PixelsPerPoint = 3;
    private const float RightMargin = 36,
        TopMargin = 10;

    // ScottPlot shares its typefaces between plots.
    private static readonly Lock Drawing = new();
    private readonly List<PanelPlot> panels;
    private readonly List<LegendItem> legend;
    private readonly float leftMargin,
        legendHeight;

    private FigureCanvas(Figure figure)
    {
        panels = [.. figure.Panels.Select(panel => new PanelPlot(panel, figure.Panels.Count == 1 ? 300 : 220))];
        leftMargin = panels.Select(panel => panel.LeftMargin).DefaultIfEmpty(0).Max();
        legend =
        [
            .. figure
                .Panels.SelectMany(panel => panel.Series)
                .Where(series => series is { InLegend: true, Points.Count: > 0 })
                .DistinctBy(series => series.Name)
                .Select(Entry),
        ];
        using var paint = Paint.NewDisposablePaint();
        using var holder = LegendHolder();
        legendHeight = legend.Count == 0 ? 0 : holder.Legend.GetLayout(new PixelSize(Width - 20, 1000), paint).LegendRect.Height + 6;
    }

    private float DataWidth => Width - leftMargin - RightMargin;

    private int Height => 1 + (int)(legendHeight + panels.Sum(panel => TopMargin + panel.DataHeight + panel.BottomMargin(DataWidth)));

    public static byte[] Png(Figure figure)
    {
        lock (Drawing)
        {
            var layout = new FigureCanvas(figure);
            using var surface = SKSurface.Create(
                new SKImageInfo(Width * PixelsPerPoint, layout.Height * PixelsPerPoint, SKColorType.Rgb888x, SKAlphaType.Opaque)
            );
            surface.Canvas.Scale(PixelsPerPoint);
            layout.Draw(surface.Canvas);

            // Flat colours pack as well with no filter, in a fraction of the time.
            using var pixels = surface.PeekPixels();
            using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 4))!;
            return png.ToArray();
        }
    }

    public static string Svg(Figure figure)
    {
        lock (Drawing)
        {
            var layout = new FigureCanvas(figure);
            using var stream = new MemoryStream();
            using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, layout.Height), stream))
                layout.Draw(canvas);
            string size = $"width=\"{Width}\" height=\"{layout.Height}\">";
            string svg = Encoding
                .UTF8.GetString(stream.ToArray())
                .Replace(
                    $"font-family=\"{Style.FontName}",
                    $"font-family=\"{Style.FontName}, Verdana, sans-serif",
                    StringComparison.Ordinal
                );
            return svg.Insert(svg.IndexOf(size, StringComparison.Ordinal), $"viewBox=\"0 0 {Width} {layout.Height}\" ");
        }
    }

    private static LegendItem Entry(Series series)
    {
        var entry = new LegendItem { LabelText = Style.Wrap(series.Name, 500).Split('\n')[0] };
        Style.Apply(entry.LabelStyle);
        entry.LabelStyle.OffsetY = Style.TextDrop;
        if (series.Mark is Mark.Line or Mark.Level)
        {
            (entry.LineColor, entry.LineWidth, entry.LinePattern) = (Style.Colour(series.Style), 1.8f, Style.Dash(series.Style));
        }
        else if (series.Mark is Mark.Points)
        {
            (entry.MarkerColor, entry.MarkerShape, entry.MarkerSize, entry.MarkerLineWidth) = (
                Style.Colour(series.Style),
                Style.Marker(series.Style),
                7,
                1.3f
            );
        }
        else
        {
            entry.FillColor = Style.AreaColour(series);
        }

        return entry;
    }

    private Plot LegendHolder()
    {
        var holder = new Plot();
        holder.Legend.ManualItems.AddRange(legend);
        (holder.Legend.Orientation, holder.Legend.TightHorizontalWrapping, holder.Legend.SymbolWidth) = (Orientation.Horizontal, true, 26);
        (holder.Legend.OutlineWidth, holder.Legend.ShadowColor, holder.Legend.Margin) = (0, Colors.Transparent, new PixelPadding(0));
        (holder.Legend.FontName, holder.Legend.FontSize, holder.Legend.InterItemPadding) = (
            Style.FontName,
            Style.FontSize,
            new PixelPadding(0, 14, 3, 0)
        );
        return holder;
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        float top = legendHeight;
        foreach (var (index, panel) in panels.Index())
        {
            float bottom = panel.BottomMargin(DataWidth),
                height = TopMargin + panel.DataHeight + bottom;
            using var plot = panel.Draw(new PixelPadding(leftMargin, RightMargin, bottom, TopMargin), DataWidth);
            plot.Render(canvas, new PixelRect(0, Width, top + height, top));
            if (panels.Count > 1)
                Style.Write(canvas, $"({(char)('a' + index)})", Width - RightMargin + 6, top + TopMargin + Style.FontSize);
            top += height;
        }
        if (legend.Count == 0)
            return;
        using var paint = Paint.NewDisposablePaint();
        using var holder = LegendHolder();
        holder.Legend.Render(canvas, paint, new PixelRect(10, Width - 10, legendHeight, 4), Alignment.UpperCenter);
    }
}
