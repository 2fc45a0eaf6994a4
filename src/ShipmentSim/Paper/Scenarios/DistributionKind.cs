namespace ShipmentSim.Scenarios;

/// <summary>How a kind of defect distribution is written under <c>[defects]</c>.</summary>
/// <param name="Name">The value of <c>distribution</c>.</param>
/// <param name="Needs">The keys that it must have.</param>
/// <param name="Allows">The keys that it may have.</param>
/// <param name="Make">Makes it from those keys' settings, in that order.</param>
internal sealed record DistributionKind(string Name, string[] Needs, string[] Allows, Func<Setting[], DefectDistribution> Make)
{
    public static IReadOnlyList<DistributionKind> All { get; } =
    [
        new("uniform", ["defects.min", "defects.max"], [], v => DefectDistribution.Uniform(v[0].AsNumber(), v[1].AsNumber())),
        new("constant", ["defects.value"], [], v => DefectDistribution.Constant(v[0].AsNumber())),
        new("triangular", ["defects.min", "defects.mode", "defects.max"], [], v =>
            DefectDistribution.Triangular(v[0].AsNumber(), v[1].AsNumber(), v[2].AsNumber())
        ),
        new("beta", ["defects.alpha", "defects.beta"], ["defects.max"], v =>
            DefectDistribution.Beta(v[0].AsNumber(), v[1].AsNumber(), v.Length > 2 ? v[2].AsNumber() : 1)
        ),
        new("empirical", ["defects.values"], [], v => DefectDistribution.Empirical(v[0].AsList())),
    ];

    public static IEnumerable<string> Keys => All.SelectMany(kind => kind.Needs).Distinct();

    public static DistributionKind? Find(Setting setting) => All.FirstOrDefault(kind => kind.Name == Text.Names.Fold(setting.AsText()));
}
