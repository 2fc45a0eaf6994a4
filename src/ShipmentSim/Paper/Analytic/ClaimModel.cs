using ShipmentSim.Formulas;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Analytic;

/// <summary>A user's claim, written as formulas.</summary>
internal sealed class ClaimModel : AnalyticModel
{
    private const int MostProblems = 20;
    private static readonly string[] ClaimKeys = [.. Ledger.Lines.Select(line => line.Key()), Ledger.ProfitKey];
    private readonly Dictionary<string, int> claimSlots = [];
    private readonly Calculation everything;
    private readonly Calculation? profitAlone;

    /// <param name="name">The name shown in results.</param>
    /// <param name="definitions">The formulas under <c>[let]</c>, in any order.</param>
    /// <param name="claims">The formulas under <c>[claims]</c>.</param>
    /// <param name="exactWhen">The assumptions that it states.</param>
    /// <exception cref="InputException">It lists the first problem in each formula.</exception>
    public ClaimModel(string name, IReadOnlyList<Formula> definitions, IReadOnlyList<Formula> claims, Assumptions exactWhen)
        : base(name, exactWhen)
    {
        var scope = new Scope();
        var problems = new List<Problem>();
        var declared = new List<(Formula Formula, int Slot)>();
        foreach (var formula in definitions.TakeWhile(_ => problems.Count < MostProblems))
            Require.Collect(problems, () => declared.Add((formula, scope.Declare(formula, isClaim: false))));
        foreach (var formula in claims.TakeWhile(_ => problems.Count < MostProblems))
            Require.Collect(problems, () => declared.Add(DeclareClaim(scope, formula)));
        foreach (var (formula, slot) in declared.TakeWhile(_ => problems.Count < MostProblems))
            Require.Collect(problems, () => scope.Steps[slot] = new Step(slot, formula, Parser.Parse(formula, scope), StepKind.Value));

        // Ordering every definition finds a circle even among those that no claim uses.
        Require.Collect(problems, () => _ = new Calculation(scope, declared.Select(entry => entry.Slot).Where(scope.Steps.ContainsKey)));
        InputException.ThrowIfAny(problems);
        everything = new Calculation(scope, claimSlots.Values);
        profitAlone = claimSlots.TryGetValue(Ledger.ProfitKey, out int profit) ? new Calculation(scope, [profit]) : null;
        HasStockouts = profitAlone is null || everything.Uses("t2");
        Definition = string.Join('\n', declared.Select(entry => $"{entry.Formula.Key}={entry.Formula.Text}"));
    }

    internal override bool HasStockouts { get; }

    internal override string Definition { get; }

    internal override Prediction Predict(Scenario scenario, Policy policy)
    {
        var evaluator = new Evaluator(everything, scenario);
        evaluator.MoveTo(policy.LotsPerShipment, policy.LotSize, policy.StockoutTime);
        double? Claimed(string key) =>
            !claimSlots.TryGetValue(key, out int slot) ? null
            : double.IsFinite(evaluator[slot]) ? evaluator[slot]
            : throw evaluator.Explain(slot);
        return new Prediction(
            Claimed(Ledger.ProfitKey),
            Ledger.Lines.Where(line => claimSlots.ContainsKey(line.Key())).ToDictionary(line => line, line => Claimed(line.Key())!.Value)
        );
    }

    /// <summary>A claim about single lines has no need of most keys, but every line depends on the stock-out.</summary>
    internal override IEnumerable<string> KeysLeftOut(Scenario scenario, Policy policy) =>
        Scope
            .Parameters.Where(key =>
                key.Name == Policy.StockoutKey
                || (
                    profitAlone is not null
                    && ScenarioKeys.Required.Contains(key)
                    && (policy.StockoutTime > 0 || key.Symbol is not ("cb" or "cl" or "delta"))
                )
            )
            .Where(key =>
                key.Read(scenario with { Policy = HeldPolicy.Of(policy) }) is > 0.0 and < double.PositiveInfinity
                && !everything.Uses(key.Symbol!)
            )
            .Select(key => key.Symbol!);

    internal override Objective? ObjectiveFor(Scenario scenario)
    {
        if (profitAlone is null)
            return null;
        var evaluator = new Evaluator(profitAlone, scenario);
        int slot = claimSlots[Ledger.ProfitKey];
        return (lots, size, time) =>
        {
            evaluator.MoveTo(lots, size, time);
            return evaluator[slot];
        };
    }

    private (Formula, int) DeclareClaim(Scope scope, Formula written)
    {
        string key = Names.Fold(written.Name);
        if (!ClaimKeys.Contains(key))
        {
            throw new InputException(
                $"is not a ledger line or the profit. {Spelling.Suggest(key, ClaimKeys)} Other quantities go under [let].",
                Spelling.Printable(written.Key),
                written.Place
            );
        }

        if (claimSlots.ContainsKey(key))
            throw new InputException("is claimed twice. Keep one.", written.Key, written.Place);
        var formula = written with { Key = "claims." + key };
        return (formula, claimSlots[key] = scope.Declare(formula, isClaim: true));
    }
}
