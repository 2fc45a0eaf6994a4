using ShipmentSim.Systems;

namespace ShipmentSim.Claims;

/// <summary>What some formulas say of one policy.</summary>
/// <param name="Values">Each claim, and each earlier form of one that gives another value.</param>
internal sealed record ClaimedValues(IReadOnlyDictionary<Quantity, double> Values)
{
    /// <summary>For each value that could not be worked out to nine digits, how far off it may be.</summary>
    public IReadOnlyDictionary<Quantity, double> Errors { get; init; } = new Dictionary<Quantity, double>();

    /// <summary>What the user should know of how they were worked out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The claims in their last forms.</summary>
    public IReadOnlyDictionary<Quantity, double> Main => Values.Where(claim => claim.Key.Form is null).ToDictionary();
}
