using ShipmentSim.Files;
using ShipmentSim.Reports.Figures;
using ShipmentSim.Scenarios;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Reports.Pages;

internal static class FalsificationPage
{
    public static Page Of(Falsification result)
    {
        string title = $"A search for a counterexample to {result.Model}";
        if (result.Counterexample is not { } found)
        {
            int confirmed = result.Gaps.Count(gap => gap?.Verdict == Verdict.Confirmed);
            return new Page(
                title,
                $"No counterexample found: {result.Model} was confirmed in {Numbers.Count(confirmed)} of the "
                    + $"{Numbers.Count(result.Trials)} scenarios tried. That is evidence, not a proof."
            )
            {
                Facts = [Page.WorldFact(result.Scenario), Page.RunFact(result.Options), Page.ToleranceFact(result.Options)],
                Figures = () =>
                    [
                        GapsInTolerances.Of(
                            "trials",
                            "Each trial's",
                            new Axis("Trial"),
                            [
                                .. result
                                    .Gaps.Index()
                                    .Where(trial => trial.Item is not null)
                                    .Take(1000)
                                    .Select(trial => (trial.Item!.Value.Verdict, FigurePoint.Of(trial.Index + 1, trial.Item.Value.Gap))),
                            ]
                        ),
                    ],
                Warnings = result.Warnings,
                Scenario = result.Scenario,
            };
        }

        var usual = ScenarioKeys.SettingsOf(result.Scenario).ToDictionary(setting => setting.Key, setting => setting.AsText());
        var changes = ScenarioKeys
            .SettingsOf(found.Scenario)
            .Where(setting =>
                setting.Key != "name"
                && !setting.Key.StartsWith("policy.", StringComparison.Ordinal)
                && usual.GetValueOrDefault(setting.Key) != setting.AsText()
            )
            .Select(setting => $"{setting.Key} = {setting.AsText()}")
            .ToList();
        string where = changes.Count == 0 ? "in your own scenario" : $"in your scenario with {Spelling.List(changes)}";
        var page = VerificationPage.Of(found);
        return page with
        {
            Title = title,
            Answer =
                $"A counterexample was found at trial {Numbers.Count(result.Trials)}: {where}, at the policy {found.Policy}. "
                + $"{found.Summary}",
            Facts = [.. page.Facts, ("Search", $"seed {Numbers.Exact(result.Options.Seed)}")],
            Listing = ScenarioFile.Format(found.Scenario),
            Warnings = result.Warnings,
            Scenario = result.Scenario,
        };
    }
}
