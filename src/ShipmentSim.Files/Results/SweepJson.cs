using System.Text.Json;
using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Statistics;
using ShipmentSim.Studies;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Results;

/// <summary>A sweep as JSON. Shards hold rows in the same form, so a row also reads back, to the last bit.</summary>
internal static class SweepJson
{
    public static void Fields(this Utf8JsonWriter json, SweepLayout layout, IEnumerable<SweepRow> rows)
    {
        json.WriteString("model", layout.Model);
        json.Options(layout.Options);
        json.Scenario(layout.Scenario);
        if (layout.Base is { } unchanged)
            json.Nested("base", () => json.Outcome(unchanged));
        json.Objects("rows", rows, row => json.Row(layout, row));
    }

    public static void Row(this Utf8JsonWriter json, SweepLayout layout, SweepRow row)
    {
        json.Nested("set", () =>
        {
            foreach (var setting in row.Point.Set)
                json.Value(setting.Key, setting.Value);
        });
        if (row.Point.Change is { } change)
            json.Number("change", change);
        if (row.Point.Extra.Count > 0)
        {
            json.Nested("extra", () =>
            {
                foreach (var (heading, cell) in layout.ExtraColumns.Zip(row.Point.Extra))
                    json.WriteString(heading, cell);
            });
        }
        if (row.Result is not { } result)
        {
            json.WriteString("error", row.Error);
            return;
        }
        json.Outcome(result);
        json.Strings("warnings", result.Warnings);
    }

    public static SweepRow ReadRow(JsonElement row, SweepLayout layout)
    {
        var point = new SweepPoint([
            .. row.GetProperty("set").EnumerateObject().Select(field => new Setting(field.Name, ValueOf(field.Value))),
        ])
        {
            Change = row.TryGetProperty("change", out var change) ? change.GetDouble() : null,
            Extra = row.TryGetProperty("extra", out var extra)
                ? [.. extra.EnumerateObject().Select(field => field.Value.GetString()!)]
                : [],
        };
        if (row.TryGetProperty("error", out var error))
            return new SweepRow(point, null, error.GetString());

        double tolerance = row.GetProperty("tolerance").GetDouble();
        Comparison Compared(JsonElement part) =>
            new(
                new Estimate(
                    part.GetProperty("mean").GetDouble(),
                    part.GetProperty("low").GetDouble(),
                    part.GetProperty("high").GetDouble()
                ),
                part.TryGetProperty("claimed", out var claimed) ? claimed.GetDouble() : null,
                tolerance
            );

        var policy = row.GetProperty("policy");
        var result = new Verification(
            layout.Model,
            point.ApplyTo(layout.Scenario),
            new Policy(
                policy.GetProperty("lots_per_shipment").GetInt32(),
                policy.GetProperty("lot_size").GetDouble(),
                policy.GetProperty("stockout_time").GetDouble()
            ),
            layout.Options,
            Compared(row.GetProperty(Ledger.ProfitKey)),
            Ledger.Of(line => Compared(row.GetProperty("lines").GetProperty(line.Key())))
        )
        {
            Engine = Names.Parse<Engine>(row.GetProperty("engine").GetString()!, "engine"),
            Lots = row.GetProperty("lots").GetInt64(),
            Tolerance = tolerance,
            Warnings = [.. row.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()!)],
        };
        return new SweepRow(point, result, null);
    }

    private static object ValueOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Number => value.GetDouble(),
            JsonValueKind.Array => value.EnumerateArray().Select(item => item.GetDouble()).ToArray(),
            _ => value.GetString() switch
            {
                "inf" => double.PositiveInfinity,
                "-inf" => double.NegativeInfinity,
                var text => text!,
            },
        };
}
