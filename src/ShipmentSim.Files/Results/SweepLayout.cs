using ShipmentSim.Analytic;
using ShipmentSim.Scenarios;
using ShipmentSim.Studies;

namespace ShipmentSim.Files.Results;

/// <summary>All that is known of a sweep before its rows, and all that is needed to show them.</summary>
/// <param name="Model">The formula's name.</param>
/// <param name="Scenario">The base scenario, with every assumption set.</param>
/// <param name="Options">The options.</param>
/// <param name="Kind">How the points were chosen.</param>
/// <param name="Keys">The keys that rows may change.</param>
/// <param name="Shape">For a grid, how many values each key takes.</param>
/// <param name="ExtraColumns">The headings of a table's columns that pass through.</param>
/// <param name="Count">The number of rows.</param>
/// <param name="Base">For a sensitivity table, the unchanged scenario's row.</param>
internal sealed record SweepLayout(
    string Model,
    Scenario Scenario,
    VerifyOptions Options,
    SweepKind Kind,
    IReadOnlyList<string> Keys,
    IReadOnlyList<int> Shape,
    IReadOnlyList<string> ExtraColumns,
    int Count,
    Verification? Base
)
{
    public static SweepLayout Of(Sweep sweep, AnalyticModel model, Scenario scenario, VerifyOptions options) =>
        new(
            model.Name,
            scenario.Resolve(model.Fallback),
            options,
            sweep.Kind,
            sweep.Keys,
            sweep.Shape,
            sweep.ExtraColumns,
            sweep.Count,
            sweep.Kind == SweepKind.Each ? Sweep.Verify(new SweepPoint([]), model, scenario, options with { Progress = null }).Result : null
        );
}
