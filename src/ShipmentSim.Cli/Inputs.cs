using ShipmentSim.Analytic;
using ShipmentSim.Cli.Commands;
using ShipmentSim.Files;
using ShipmentSim.Files.Toml;
using ShipmentSim.Paper.Studies;
using ShipmentSim.Scenarios;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Cli;

/// <summary>The scenario and the formula that a command works on.</summary>
internal sealed class Inputs
{
    private readonly ScenarioDraft draft;

    public Inputs(Invocation call)
    {
        string? claim = call.Get(Shared.Claim),
            model = call.Get(Shared.Model);
        if (claim is not null && model is not null)
            throw new InputException("cannot be given with --model. Give one formula.", Shared.Claim.Name);
        call.ClaimText = claim is null ? null : TomlReader.ReadText(claim, call.Warnings);
        var formula = claim is null
            ? AnalyticModel.Named(model ?? AnalyticModel.DasRoy.Name, Shared.Model.Name)
            : ClaimFile.Parse(call.ClaimText!, claim);
        draft = ScenarioFile.ReadDraft(call.Path, call.Warnings);
        Setting[] changes = [.. (call.Get(Shared.Set) ?? []).Select(text => Assignment(text, Shared.Set.Name))];
        if (Array.Find(changes, change => change.AsText().Contains('=') && ScenarioKeys.Find(change.Key) != "name") is not null)
            throw new InputException("takes one KEY=VALUE. Repeat it for each key.", Shared.Set.Name);
        var scenario = draft.Override(changes).Build();
        if (call.Get(Shared.AsDerived))
        {
            // The file's assumptions give way to the derivation's, but what --set says on the same command line still stands.
            var asGiven = scenario.Resolve(formula.ExactWhen);
            draft.Remove(ScenarioKeys.IsAssumption);
            scenario = draft.Override(changes).Build().Resolve(formula.ExactWhen);
            if (scenario != asGiven)
                call.Warnings.Add("--as-derived sets aside the scenario file's own [assumptions].");
        }

        System = ScenarioClaim.About(scenario, formula);
    }

    public InventorySystem System { get; }

    /// <summary>Splits <c>KEY=VALUE</c>.</summary>
    public static Setting Assignment(string text, string option) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, var value]
            ? new Setting(key, value.Trim('"'), option)
            : throw new InputException($"must be KEY=VALUE, as in defects.max=0.1, but is {Spelling.Quote(text)}.", option);

    public string? PlaceOf(string? key) => draft.PlaceOf(key);
}
