using ShipmentSim.Scenarios;
using ShipmentSim.Statistics;
using ShipmentSim.Text;

namespace ShipmentSim.Studies;

/// <summary>Puts a verification into a sentence or two.</summary>
internal static class VerdictWords
{
    public static string Of(Verification result)
    {
        string tolerance = $"the tolerance of {Numbers.Short(result.Tolerance, 3)}";
        var claims = result
            .Claims.OrderBy(claim => claim.Key != Ledger.ProfitKey)
            .ThenByDescending(claim => Math.Abs(Gap(claim).Mean))
            .ToList();
        var confirmed = claims.FindAll(claim => claim.Comparison.Verdict == Verdict.Confirmed);
        var open = claims.FindAll(claim => claim.Comparison.Verdict == Verdict.Inconclusive);
        string undecided = open.Count > 0 ? $" {Capital(Subjects(open))} could not be decided." : "";
        string holds = confirmed.Count > 0 ? $" {Capital(Subjects(confirmed, "other "))} {(confirmed.Count == 1 ? "holds" : "hold")}." : "";
        switch (result.Verdict)
        {
            case Verdict.Refuted:
                var refuted = claims.FindAll(claim => claim.Comparison.Verdict == Verdict.Refuted);
                return $"Refuted: {result.Model} {Misses(refuted)}, beyond {tolerance}.{holds}{undecided}";
            case Verdict.Inconclusive:
                return $"Inconclusive: after {Numbers.Count(result.Lots)} lots, the gap in {Subjects(open)} "
                    + $"may lie on either side of {tolerance} ({open[0].Key}: "
                    + $"{Gap(open[0])}).{holds} Raise --max-lots, or change --tolerance.";
            default:
                var real = claims.FindAll(claim => claim.Comparison.HasRealGap);
                return $"Confirmed: {result.Model} is right about {Subjects(claims)}, to within {tolerance}. "
                    + (
                        real.Count == 0
                            ? "No gap stands out from the sampling noise."
                            : $"It {Misses([real[0]])}: a gap that is real, but within the tolerance."
                    );
        }
    }

    private static Estimate Gap((string Key, Comparison Comparison) claim) => claim.Comparison.Gap!.Value;

    private static string Misses(List<(string Key, Comparison Comparison)> claims)
    {
        var parts = claims
            .Take(4)
            .Select(claim => $"{(Gap(claim).Mean < 0 ? "overstates" : "understates")} {Subject(claim.Key)} by {Size(Gap(claim))}")
            .ToList();
        if (claims.Count > parts.Count)
            parts.Add($"misses {Spelling.List(claims.Skip(parts.Count).Select(claim => claim.Key))} by less");
        return Spelling.List(parts);
    }

    /// <summary>The size of a gap to cents or three digits, or to fewer if the interval supports no more.</summary>
    private static string Size(Estimate gap)
    {
        double size = Math.Abs(gap.Mean);
        int decimals = Math.Min(gap.Decimals, Math.Max(2, 2 - (int)Math.Floor(Math.Log10(size))));
        return $"{Numbers.Fixed(size, decimals)} ± {gap.HalfWidthText(decimals)}";
    }

    private static string Subjects(List<(string Key, Comparison Comparison)> claims, string other = "")
    {
        var lines = claims.Select(claim => claim.Key).Where(key => key != Ledger.ProfitKey).ToList();
        IEnumerable<string> profit = lines.Count < claims.Count ? [Subject(Ledger.ProfitKey)] : [];
        return Spelling.List(
            profit.Concat(
                lines.Count > 3
                    ?
                    [
                        $"{(lines.Count == Ledger.Lines.Count ? "all" : "the")} "
                            + $"{(lines.Count == Ledger.Lines.Count ? "" : other)}{lines.Count} ledger lines",
                    ]
                    : lines
            )
        );
    }

    private static string Subject(string key) => key == Ledger.ProfitKey ? "the profit" : key;

    private static string Capital(string text) =>
        text.StartsWith("the ", StringComparison.Ordinal) || text.StartsWith("all ", StringComparison.Ordinal)
            ? char.ToUpperInvariant(text[0]) + text[1..]
            : text;
}
