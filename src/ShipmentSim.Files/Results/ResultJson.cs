using System.Text.Json;
using ShipmentSim.Analytic;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Statistics;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Results;

/// <summary>The JSON fields of each kind of result. Their names are promised: add fields, and never rename one.</summary>
internal static class ResultJson
{
    public static void Fields(this Utf8JsonWriter json, Solution solution, long seed)
    {
        json.WriteString("model", solution.Model);
        json.Policy("policy", solution.Policy);
        json.Number("profit", solution.Profit);
        json.Nested("lines", () =>
        {
            foreach (var line in Ledger.Lines.Where(solution.Lines.ContainsKey))
                json.Number(line.Key(), solution.Lines[line]);
        });
        json.WriteNumber("seed", seed);
        json.Scenario(solution.Scenario);
    }

    public static void Fields(this Utf8JsonWriter json, SimulationResult result)
    {
        json.Policy("policy", result.Policy);
        json.WriteNumber("lots", result.Lots);
        json.Estimate("profit", result.Profit);
        json.Nested("lines", () =>
        {
            foreach (var line in Ledger.Lines)
                json.Estimate(line.Key(), result.Lines[line]);
        });
        if (result.ShippingCycle is { } cycle)
        {
            json.Nested("shipping_cycle", () =>
            {
                json.Estimate("mean_length", cycle.MeanLength);
                json.Estimate("standard_deviation", cycle.StandardDeviation);
                json.Estimate("overrun_chance", cycle.OverrunChance);
            });
        }
        if (result.StartPolicy is { } start)
        {
            json.Policy("start_policy", start);
            json.Estimate("gain", result.Gain);
        }
        json.WriteString("engine", Names.Of(result.Engine));
        json.Options(result.Options);
        json.Scenario(result.Scenario);
    }

    public static void Fields(this Utf8JsonWriter json, Verification result)
    {
        json.WriteString("model", result.Model);
        json.Outcome(result);
        json.Options(result.Options);
        json.Scenario(result.Scenario);
    }

    public static void Fields(this Utf8JsonWriter json, StressResult result)
    {
        json.WriteString("model", result.Solution.Model);
        json.Policy("policy", result.Solution.Policy);
        json.Number("claimed", result.Solution.Profit);
        json.Objects("rows", result.Rows, row =>
        {
            json.WriteString("name", row.Name);
            json.WriteString("explanation", row.Explanation);
            json.Estimate("error", row.Error);
            json.Estimate("regret", row.Regret);
            json.Policy("best_policy", row.BestPolicy);
            if (row.Note is not null)
                json.WriteString("note", row.Note);
        });
        json.Options(result.Options);
        json.Scenario(result.Solution.Scenario);
    }

    public static void Fields(this Utf8JsonWriter json, Falsification result)
    {
        json.WriteString("model", result.Model);
        json.WriteBoolean("found", result.Found);
        json.WriteNumber("trials", result.Trials);
        if (result.Counterexample is { } found)
            json.Nested("counterexample", () => json.Fields(found));
        else
            json.WriteNull("counterexample");
        json.Options(result.Options);
        json.Scenario(result.Scenario);
    }

    public static void Fields(this Utf8JsonWriter json, DefectFit fit)
    {
        json.WriteNumber("lots", fit.Lots);
        json.Number("pooled_fraction", fit.PooledFraction);
        json.Number("mean_fraction", fit.MeanFraction);
        json.Number("autocorrelation", fit.Autocorrelation);
        json.Sections(ScenarioKeys.SettingsOf(fit.Defects));
        json.WriteString("method", fit.Method);
        json.Number("distance", fit.Distance);
        json.Nested("uniform", () =>
        {
            foreach (var (key, value) in fit.Uniform.Parameters)
                json.Value(key, value);
            json.Number("distance", fit.UniformDistance);
        });
    }

    /// <summary>The fields of a verification that differ between the rows of a sweep.</summary>
    public static void Outcome(this Utf8JsonWriter json, Verification result)
    {
        json.WriteString("verdict", Names.Of(result.Verdict));
        json.WriteString("summary", result.Summary);
        json.Number("tolerance", result.Tolerance);
        json.Policy("policy", result.Policy);
        json.WriteNumber("lots", result.Lots);
        json.Comparison("profit", result.Profit);
        json.Nested("lines", () =>
        {
            foreach (var line in Ledger.Lines)
                json.Comparison(line.Key(), result.Lines[line]);
        });
        json.WriteString("engine", Names.Of(result.Engine));
    }

    private static void Comparison(this Utf8JsonWriter json, string name, Comparison comparison) =>
        json.Estimate(name, comparison.Simulated, () =>
        {
            if (comparison.Verdict is not { } verdict)
                return;
            json.Number("claimed", comparison.Claimed);
            json.WriteString("verdict", Names.Of(verdict));
        });
}
