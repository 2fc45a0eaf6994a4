using ShipmentSim.Text;

namespace ShipmentSim.Reports.Figures;

/// <summary>
/// An axis fitted to its data: where values go, and which ticks fit. ScottPlot has no signed-log axis, and labels its own
/// ticks by the machine's locale.
/// </summary>
internal sealed class Scale
{
    private readonly Axis axis;

    public Scale(Axis axis, IEnumerable<double> values, bool startsAtZero = false)
    {
        this.axis = axis;
        var places = values.Select(Place).Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        double low = places.Min(),
            high = places.Max();

        // A signed log axis is hard to read beyond its last tick, so it runs on to a power of ten.
        if (axis.LinearWithin is { } unit)
        {
            double Outward(double place) =>
                Math.Abs(ValueAt(place)) <= unit
                    ? place
                    : Math.CopySign(Place(Math.Pow(10, Math.Ceiling(Math.Log10(Math.Abs(ValueAt(place)))))), place);
            (low, high) = (low < 0 ? Outward(low) : low, high > 0 ? Outward(high) : high);
        }
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin =
            high - low > 1e-12 * size ? 0.05 * (high - low)
            : size > 0 ? 0.05 * size
            : 1;
        (Low, High) = axis.Categories is { } names
            ? (-0.5, Math.Max(names.Count, 1) - 0.5)
            : (startsAtZero && low == 0 ? 0 : low - margin, high + margin);
    }

    public double Low { get; }

    public double High { get; }

    /// <summary>Where a value goes, on the linear axis that is really drawn.</summary>
    public double Place(double value) =>
        axis.IsLog ? Math.Log10(value)
        : axis.LinearWithin is { } unit ? Math.Asinh(value / unit)
        : value;

    /// <summary>The densest set of round ticks whose labels stay apart.</summary>
    /// <param name="length">The axis's length in pixels.</param>
    /// <param name="roomFor">The pixels that a label needs along the axis.</param>
    public List<(double Place, string Label)> Ticks(float length, Func<string, float> roomFor)
    {
        bool Fits(List<(double Place, string Label)> ticks) =>
            ticks
                .Zip(ticks.Skip(1))
                .All(pair =>
                    (pair.Second.Place - pair.First.Place) / (High - Low) * length
                    >= (roomFor(pair.First.Label) + roomFor(pair.Second.Label)) / 2
                );

        var choices =
            axis.Categories is { } names ? Named(names)
            : axis.IsLog || axis.LinearWithin is not null ? Decades().Concat(Even())
            : Even();
        return choices
            .Select(ticks =>
                ticks.Select(tick => (Place: Place(tick.Value), tick.Label)).Where(tick => tick.Place >= Low && tick.Place <= High).ToList()
            )
            .FirstOrDefault(ticks => ticks.Count >= (axis.Categories is null ? 2 : 1) && Fits(ticks))
            ?? [];
    }

    private double ValueAt(double place) =>
        axis.IsLog ? Math.Pow(10, place)
        : axis.LinearWithin is { } unit ? unit * Math.Sinh(place)
        : place;

    private static IEnumerable<IEnumerable<(double Value, string Label)>> Named(IReadOnlyList<string> names) =>
        Enumerable
            .Range(1, names.Count)
            .Select(every => names.Index().Where(name => name.Index % every == 0).Select(name => ((double)name.Index, name.Item)));

    private IEnumerable<IEnumerable<(double Value, string Label)>> Even()
    {
        double low = ValueAt(Low),
            high = ValueAt(High);
        int first = (int)Math.Floor(Math.Log10((high - low) / 8));
        foreach (
            var (exponent, digit) in Enumerable
                .Range(first, 3)
                .SelectMany(exponent => new[] { (exponent, 1), (exponent, 2), (exponent, 5) })
        )
        {
            double step = digit * Math.Pow(10, exponent),
                start = Math.Ceiling(low / step);
            if ((high - low) / step <= 9)
            {
                yield return Enumerable
                    .Range(0, 10)
                    .Select(i => (start + i) * step)
                    .Select(value =>
                        (
                            value,
                            Minus(
                                exponent is >= -6 and <= 8
                                    ? Numbers.Fixed(value, Math.Max(0, -exponent))
                                    : Numbers.Exact(Numbers.Round(value, 14))
                            )
                        )
                    );
            }
        }
    }

    private IEnumerable<IEnumerable<(double Value, string Label)>> Decades()
    {
        int top = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(ValueAt(Low)), Math.Abs(ValueAt(High)))));
        int bottom = axis.LinearWithin is { } unit ? (int)Math.Ceiling(Math.Log10(unit) - 1e-9) : (int)Math.Floor(Low);
        IEnumerable<(double, string)> Every(int decades, int[] digits)
        {
            var positive = Enumerable
                .Range(bottom, Math.Max(0, top - bottom + 1))
                .Where(exponent => (top - exponent) % decades == 0 && (axis.IsLog || decades == 1 || exponent > bottom))
                .SelectMany(exponent =>
                    digits.Select(digit => (Value: digit * Math.Pow(10, exponent), Label: Power(digit, exponent, top > 5 || bottom < -4)))
                )
                .ToList();
            return axis.IsLog ? positive : [.. positive.Select(tick => (-tick.Value, "−" + tick.Label)).Reverse(), (0, "0"), .. positive];
        }
        return Enumerable.Range(1, 40).Select(decades => Every(decades, [1])).Prepend(Every(1, [1, 2, 5]));
    }

    private static string Power(int digit, int exponent, bool asPower)
    {
        string raised = string.Concat(Numbers.Exact(exponent).Select(letter => letter == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[letter - '0']));
        return asPower
            ? $"{(digit == 1 ? "" : digit + "×")}10{raised}"
            : Numbers.Fixed(digit * Math.Pow(10, exponent), Math.Max(0, -exponent));
    }

    private static string Minus(string number) => number.StartsWith('-') ? "−" + number[1..] : number;
}
