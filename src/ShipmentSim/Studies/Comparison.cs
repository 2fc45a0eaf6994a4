using ShipmentSim.Statistics;

namespace ShipmentSim.Studies;

/// <summary>What a simulation says of a claim.</summary>
public enum Verdict
{
    /// <summary>The interval for the gap crosses the tolerance.</summary>
    Inconclusive,

    /// <summary>The interval for the gap lies within the tolerance.</summary>
    Confirmed,

    /// <summary>The interval for the gap lies wholly outside the tolerance.</summary>
    Refuted,
}

/// <summary>One simulated rate, held against the claim about it if there is one.</summary>
public sealed class Comparison
{
    internal Comparison(Estimate simulated, double? claimed, double tolerance)
    {
        (Simulated, Claimed) = (simulated, claimed);
        Verdict = Gap switch
        {
            null => null,
            { } gap when gap.Low >= -tolerance && gap.High <= tolerance => Studies.Verdict.Confirmed,
            { } gap when gap.Low > tolerance || gap.High < -tolerance => Studies.Verdict.Refuted,
            _ => Studies.Verdict.Inconclusive,
        };
    }

    /// <summary>The simulated rate.</summary>
    public Estimate Simulated { get; }

    /// <summary>The claimed rate, or null if there is no claim.</summary>
    public double? Claimed { get; }

    /// <summary>Simulated less claimed, or null if there is no claim.</summary>
    public Estimate? Gap => Claimed is { } claimed ? Simulated.Less(claimed) : null;

    /// <summary>The verdict, or null if there is no claim.</summary>
    public Verdict? Verdict { get; }

    /// <summary>Whether the gap is surely not zero, and is more than a formula's own rounding could make it.</summary>
    internal bool HasRealGap => Gap is { } gap && !gap.Contains(0) && Math.Abs(gap.Mean) > 1e-9 * Math.Abs(Simulated.Mean);
}
