namespace ShipmentSim.Systems;

/// <summary>Something rare that was made to happen on purpose, to measure what it does.</summary>
/// <param name="Cause">What it is, in words.</param>
/// <param name="Changes">For each time that it was tried, what it added to each tally.</param>
internal sealed record Shock(string Cause, double[][] Changes)
{
    /// <summary>How often a run should have met it; infinite if its chance is not known.</summary>
    public double Expected { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the run's own variance cannot speak for it.</summary>
    public bool IsRare { get; init; } = true;

    /// <summary>The cycles for which its effect lasts. If that is infinite, the changes are per cycle.</summary>
    public double Lasts { get; init; }

    /// <summary>The occurrences whose effects a run lacks, since they would have come before its batches began.</summary>
    public double Missed { get; init; }
}
