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
        new("uniform", ["defects.min", "defects.max"], [], v => DefectDistribution.Uniform(Number(v[0]), Number(v[1]))),
        new("constant", ["defects.value"], [], v => DefectDistribution.Constant(Number(v[0]))),
        new("triangular", ["defects.min", "defects.mode", "defects.max"], [], v =>
            DefectDistribution.Triangular(Number(v[0]), Number(v[1]), Number(v[2]))
        ),
        new("beta", ["defects.alpha", "defects.beta"], ["defects.max"], v =>
            DefectDistribution.Beta(Number(v[0]), Number(v[1]), v.Length > 2 ? Number(v[2]) : 1)
        ),
        new("empirical", ["defects.values"], [], v => DefectDistribution.Empirical(v[0].AsList(isFraction: true))),
    ];

    public static IEnumerable<string> Keys => All.SelectMany(kind => kind.Needs).Distinct();

    public static DistributionKind? Find(Setting setting) => All.FirstOrDefault(kind => kind.Name == Text.Names.Fold(setting.AsText()));

    private static double Number(Setting setting) => setting.AsNumber(ScenarioKeys.IsFraction(setting.Key));
}
