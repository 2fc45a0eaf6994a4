using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Formulas;

internal enum StepKind
{
    Value,
    Mean,
    Variance,
}

/// <summary>One value to compute: a definition, a claim, or an expectation within one.</summary>
internal sealed record Step(int Slot, Formula Source, Node Body, StepKind Kind)
{
    public Reference[] Needs { get; } = [.. Body.References().DistinctBy(reference => reference.Slot)];
}

/// <summary>The names that a claim's formulas can use, each with its slot in the array of values.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, int> slots = Symbols.Index().ToDictionary(symbol => symbol.Item, symbol => symbol.Index);
    private readonly List<string> written = [.. Symbols];

    /// <summary>The keys that have a symbol. Their slots come first, in this order, and that of p follows.</summary>
    public static IReadOnlyList<ScenarioKey> Parameters { get; } = [.. ScenarioKeys.All.Where(key => key.Symbol is not null)];

    public static IReadOnlyList<string> Symbols { get; } = [.. Parameters.Select(key => key.Symbol!), "p"];

    public static int FractionSlot => Parameters.Count;

    public int Count { get; private set; } = Symbols.Count;

    public Dictionary<int, Step> Steps { get; } = [];

    public static int SlotOf(string symbol) => Symbols.Index().First(known => known.Item == symbol).Index;

    /// <summary>Gives a formula a slot, and lets other formulas call it by its name.</summary>
    public int Declare(Formula formula, bool isClaim)
    {
        string? name = Lexer.NameIn(formula.Name);
        string? objection =
            name is null ? "is not a name. Begin it with a letter, and go on with letters, digits and underscores."
            : Symbols.Contains(name) ? $"is already the symbol {name} of the model. Give your quantity another name, or remove it."
            : Parser.FunctionNames.Contains(name) ? "is the name of a function. Give your quantity another name."
            : !isClaim && slots.ContainsKey(name) ? "is defined twice (underscores do not tell names apart). Keep one."
            : null;
        if (objection is not null)
            throw new InputException(objection, Spelling.Printable(formula.Key), formula.Place);
        if (slots.TryAdd(name!, Count))
            written.Add(formula.Name);
        return Count++;
    }

    /// <summary>An expectation is a number, even inside another, so it gets a slot and is computed once.</summary>
    public int AddExpectation(Formula formula, Node body, bool isVariance)
    {
        Steps[Count] = new Step(Count, formula, body, isVariance ? StepKind.Variance : StepKind.Mean);
        return Count++;
    }

    public Reference Find(Formula formula, Token name, bool inExpectation, bool isCalled)
    {
        if (!slots.TryGetValue(name.Text, out int slot))
        {
            string typed = formula.Text[name.Start..name.End];
            throw formula.Fault(
                name.Start,
                name.End,
                $"{Spelling.Quote(typed)} is not a known {(isCalled ? "function or " : "")}name. {Remedy(name.Text, typed, isCalled)}"
            );
        }
        return slot != FractionSlot || inExpectation
            ? new Reference(name.Start, name.End, slot)
            : throw formula.Fault(
                name.Start,
                name.End,
                "p is random, so it can stand only inside E[...] or Var[...]. For its mean, write E[p]."
            );
    }

    private string Remedy(string name, string typed, bool isCalled)
    {
        if (name == "e" && !isCalled)
            return "For a power of e, write exp(...).";
        if (Parameters.FirstOrDefault(key => key.Name == ScenarioKeys.Find(typed)) is { } parameter)
            return $"Did you mean {parameter.Symbol}?";
        var candidates = isCalled ? Parser.FunctionNames.Concat(written) : written;
        if (candidates.FirstOrDefault(known => known.Equals(typed, StringComparison.OrdinalIgnoreCase)) is { } otherCase)
            return $"Did you mean {otherCase}? Case matters.";
        int split = Enumerable
            .Range(1, Math.Min(name.Length - 1, 50))
            .FirstOrDefault(at => slots.ContainsKey(name[..at]) && slots.ContainsKey(name[at..]));
        return split > 0 ? $"Did you mean {name[..split]}*{name[split..]}?"
            : Spelling.Nearest(typed, candidates) is { } nearest ? $"Did you mean {nearest}?"
            : isCalled ? $"The functions are {Spelling.List(Parser.FunctionNames)}."
            : $"Define it under [let], or use one of {Spelling.List(Symbols, "or")}.";
    }
}
