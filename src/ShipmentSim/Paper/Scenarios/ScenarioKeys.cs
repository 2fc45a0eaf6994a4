using ShipmentSim.Text;

namespace ShipmentSim.Scenarios;

/// <summary>One key of a scenario file, apart from those of <c>[defects]</c>.</summary>
/// <param name="Name">The key, with its section.</param>
/// <param name="Symbol">The paper's symbol, if it has one.</param>
/// <param name="Unit">What it measures.</param>
/// <param name="Read">Its value in a scenario, or null if it is not set.</param>
/// <param name="Write">The scenario with a new value.</param>
internal sealed record ScenarioKey(
    string Name,
    string? Symbol,
    string Unit,
    Func<Scenario, object?> Read,
    Func<Scenario, Setting, Scenario> Write
);

/// <summary>The one table of keys that files, options, sweeps and formulas all go by.</summary>
internal static class ScenarioKeys
{
    public const string Distribution = "defects.distribution";

    /// <summary>The numbers that every scenario must give.</summary>
    public static IReadOnlyList<ScenarioKey> Required { get; } =
    [
        new("demand_rate", "D", "units per time", s => s.DemandRate, (s, v) => s with { DemandRate = v.AsNumber() }),
        new("screening_rate", "x", "units per time", s => s.ScreeningRate, (s, v) => s with { ScreeningRate = v.AsNumber() }),
        new("ordering_cost", "K", "money per lot", s => s.OrderingCost, (s, v) => s with { OrderingCost = v.AsNumber() }),
        new("shipping_cost", "Ks", "money per shipment", s => s.ShippingCost, (s, v) => s with { ShippingCost = v.AsNumber() }),
        new("unit_cost", "c", "money per unit", s => s.UnitCost, (s, v) => s with { UnitCost = v.AsNumber() }),
        new("screening_cost", "d", "money per unit", s => s.ScreeningCost, (s, v) => s with { ScreeningCost = v.AsNumber() }),
        new("holding_cost", "h", "money per unit per time", s => s.HoldingCost, (s, v) => s with { HoldingCost = v.AsNumber() }),
        new("backorder_cost", "cb", "money per customer per time", s => s.BackorderCost, (s, v) => s with { BackorderCost = v.AsNumber() }),
        new("lost_sale_cost", "cl", "money per customer", s => s.LostSaleCost, (s, v) => s with { LostSaleCost = v.AsNumber() }),
        new("price", "s", "money per unit", s => s.Price, (s, v) => s with { Price = v.AsNumber() }),
        new("salvage_price", "v", "money per unit", s => s.SalvagePrice, (s, v) => s with { SalvagePrice = v.AsNumber() }),
        new("impatience", "delta", "per time", s => s.Impatience, (s, v) => s with { Impatience = v.AsNumber() }),
    ];

    public static IReadOnlyList<ScenarioKey> All { get; } =
    [
        new("name", null, "", s => s.Name, (s, v) => s with { Name = v.AsText() }),
        .. Required,
        new("horizon", "H", "time", s => s.Horizon, (s, v) => s with { Horizon = v.AsNumber() }),
        Held(Policy.LotsKey, "n", "lots", p => p.LotsPerShipment, (p, v) => p with { LotsPerShipment = Policy.ValidLots(v) }),
        Held(Policy.SizeKey, "y", "units", p => p.LotSize, (p, v) => p with { LotSize = v }),
        Held(Policy.StockoutKey, "t2", "time", p => p.StockoutTime, (p, v) => p with { StockoutTime = v }),
        Choice("defect_draw", a => a.DefectDraw, (a, v) => a with { DefectDraw = v }),
        Assumed("defect_correlation", a => a.DefectCorrelation, (a, v) => a with { DefectCorrelation = v.AsNumber() }),
        Choice("demand", a => a.Demand, (a, v) => a with { Demand = v }, " For the rate of demand, the key is demand_rate."),
        Choice("waiting", a => a.Waiting, (a, v) => a with { Waiting = v }),
        Assumed("patience_shape", a => a.PatienceShape, (a, v) => a with { PatienceShape = v.AsNumber() }),
        Choice("stockout", a => a.Stockout, (a, v) => a with { Stockout = v }),
        Choice("backlog_fill", a => a.BacklogFill, (a, v) => a with { BacklogFill = v }),
        Choice("defective_holding", a => a.DefectiveHolding, (a, v) => a with { DefectiveHolding = v }),
    ];

    public static IReadOnlyList<string> Spellings { get; } = [.. All.Select(key => key.Name), Distribution, .. DistributionKind.Keys];

    /// <summary>The proper name of a key written in any case, as its symbol, or without its section; null if there is none.</summary>
    public static string? Find(string written)
    {
        string symbol = written.Trim().Replace("_", "", StringComparison.Ordinal).Replace("δ", "delta", StringComparison.Ordinal);
        if (All.FirstOrDefault(key => key.Symbol == symbol) is { } named)
            return named.Name;
        string folded = string.Join('.', written.Split('.').Select(part => Names.Fold(part)));
        return Spellings.FirstOrDefault(name => name == folded || name.Replace('.', '_') == folded)
            ?? Spellings.FirstOrDefault(name => !IsDefects(name) && LastPart(name) == folded)
            ?? All.FirstOrDefault(key =>
                key.Symbol is { Length: > 1 } && key.Symbol.Equals(symbol, StringComparison.OrdinalIgnoreCase)
            )?.Name;
    }

    /// <summary>The key that a misspelt or misplaced one most likely stands for.</summary>
    public static string? Nearest(string written) =>
        Spelling.Nearest(LastPart(written), Spellings.Select(LastPart)) is { } part
            ? Spellings.First(name => LastPart(name) == part)
            : null;

    public static Problem Unknown(string written, string? place)
    {
        string? meant = Nearest(written);
        string remedy =
            written is "p" or "defects" ? "The defect fraction is set by the keys under [defects], such as defects.max."
            : written is "Q" or "q" ? "The lot size is policy.lot_size, or y."
            : meant is null ? $"The keys are {Spelling.List(Spellings)}."
            : LastPart(meant) != LastPart(written) ? $"Did you mean {meant}?"
            : meant.Contains('.') ? $"Did you mean {meant}? In a file it goes under [{meant.Split('.')[0]}]."
            : $"Did you mean {meant}? In a file it goes above the first [section].";
        return new Problem($"is not a key. {remedy}", Spelling.Printable(written), place);
    }

    public static bool IsDefects(string key) => key.StartsWith("defects.", StringComparison.Ordinal);

    public static bool IsAssumption(string key) => key.StartsWith("assumptions.", StringComparison.Ordinal);

    public static bool IsFraction(string key) => IsDefects(key) && key is not (Distribution or "defects.alpha" or "defects.beta");

    /// <summary>Whether the key takes a word, and not a number.</summary>
    public static bool IsWord(string key) =>
        key is Distribution
        || All.FirstOrDefault(known => known.Name == key)?.Read(Scenario.Example1 with { Assumptions = Assumptions.Defaults }) is string;

    public static string UnitOf(string key) =>
        IsFraction(key) ? "share of a lot" : All.FirstOrDefault(known => known.Name == key)?.Unit ?? "";

    public static string LastPart(string key) => key[(key.LastIndexOf('.') + 1)..];

    /// <summary>Every key that a scenario sets, in the order of a file.</summary>
    public static IEnumerable<Setting> SettingsOf(Scenario scenario)
    {
        var settings = All.Select(key => key.Read(scenario) is { } value ? new Setting(key.Name, value) : null).OfType<Setting>().ToList();
        return [.. settings.Where(s => !s.Key.Contains('.')), .. SettingsOf(scenario.Defects), .. settings.Where(s => s.Key.Contains('.'))];
    }

    public static IEnumerable<Setting> SettingsOf(DefectDistribution defects) =>
        [
            new(Distribution, defects.Kind),
            .. defects.Parameters.Select(parameter => new Setting("defects." + parameter.Key, parameter.Value)),
        ];

    private static ScenarioKey Held(
        string name,
        string symbol,
        string unit,
        Func<HeldPolicy, double?> read,
        Func<HeldPolicy, double, HeldPolicy> write
    ) => new(name, symbol, unit, s => read(s.Policy), (s, v) => s with { Policy = write(s.Policy, v.AsNumber()) });

    private static ScenarioKey Assumed(string name, Func<Assumptions, object?> read, Func<Assumptions, Setting, Assumptions> write) =>
        new("assumptions." + name, null, "", s => read(s.Assumptions), (s, v) => s with { Assumptions = write(s.Assumptions, v) });

    private static ScenarioKey Choice<T>(
        string name,
        Func<Assumptions, T?> read,
        Func<Assumptions, T, Assumptions> write,
        string ifNumber = ""
    )
        where T : struct, Enum =>
        Assumed(
            name,
            a => read(a) is { } choice ? Names.Of(choice) : null,
            (a, v) => write(a, Names.Parse<T>(v.AsText(), v.Key, Numbers.TryParse(v.AsText(), out _) ? ifNumber : ""))
        );
}
