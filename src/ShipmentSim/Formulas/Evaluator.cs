using ShipmentSim.Numerics;
using ShipmentSim.Scenarios;
using ShipmentSim.Text;

namespace ShipmentSim.Formulas;

/// <summary>A calculation at one scenario, for one thread. What does not depend on the policy is computed once.</summary>
internal sealed class Evaluator
{
    private static readonly int LotsSlot = Scope.SlotOf("n"),
        SizeSlot = Scope.SlotOf("y"),
        TimeSlot = Scope.SlotOf("t2");
    private readonly Calculation calculation;
    private readonly DefectDistribution defects;
    private readonly List<Step> perPolicy = [];
    private readonly double[] values;

    public Evaluator(Calculation calculation, Scenario scenario)
    {
        if (scenario.Horizon is null && calculation.FirstUse("H") is var (user, place))
            throw user.Source.Fault(place.Start, place.End, "H has no value. Give the scenario a horizon.");
        (this.calculation, defects, values) = (calculation, scenario.Defects, new double[calculation.Slots]);
        foreach (var (slot, key) in Scope.Parameters.Index())
            values[slot] = key.Read(scenario) as double? ?? 0;

        HashSet<int> varying = [LotsSlot, SizeSlot, TimeSlot];
        foreach (var step in calculation.Steps)
        {
            if (Array.Exists(step.Needs, need => varying.Contains(need.Slot)) && varying.Add(step.Slot))
                perPolicy.Add(step);
            else
                Run(step);
        }
    }

    public double this[int slot] => values[slot];

    public void MoveTo(int lots, double size, double time)
    {
        (values[LotsSlot], values[SizeSlot], values[TimeSlot]) = (lots, size, time);
        foreach (var step in perPolicy)
            Run(step);
    }

    /// <summary>Follows a value that is not finite down to the smallest part that made it so, and names that.</summary>
    public InputException Explain(int slot)
    {
        var steps = calculation.Steps.ToDictionary(known => known.Slot);
        var step = steps[slot];
        for (var node = step.Body; ;)
        {
            if (node == step.Body && step.Kind != StepKind.Value && !FindBadFraction(step))
            {
                return step.Source.Fault(
                    node.Start,
                    node.End,
                    $"the expectation of this is not finite under {defects}. Look for a division by p or by 1 - p."
                );
            }

            if (node is Reference reference && steps.TryGetValue(reference.Slot, out var inner))
            {
                (step, node) = (inner, inner.Body);
                continue;
            }

            // An infinite screening rate is a fair input; what is done with it is the fault.
            var culprit = Array.Find(node.Parts, part =>
                !double.IsFinite(part.Evaluate(values)) && (part is not Reference named || steps.ContainsKey(named.Slot))
            );
            if (culprit is null)
                return Describe(step, node);
            node = culprit;
        }
    }

    private InputException Describe(Step step, Node node)
    {
        string Text(Node part) => step.Source.Text[part.Start..part.End];
        var inputs = node.References()
            .DistinctBy(reference => reference.Slot)
            .OrderBy(reference => values[reference.Slot] is not (0 or double.PositiveInfinity))
            .Take(5)
            .Select(reference => $"{Spelling.Printable(Text(reference))} = {Numbers.Short(values[reference.Slot])}")
            .ToList();
        string result = double.IsNaN(node.Evaluate(values)) ? "not a number (NaN)" : "infinite";
        return step.Source.Fault(
            node.Start,
            node.End,
            $"{Spelling.Quote(Text(node))} is {result}{(inputs.Count > 0 ? " where " + Spelling.List(inputs) : "")}. "
                + "Mend the formula, or write its limit for this case."
        );
    }

    /// <summary>Leaves p at a fraction where the expression inside an expectation is not finite, if there is one.</summary>
    private bool FindBadFraction(Step step)
    {
        double? bad = null;
        defects.Expect(fraction =>
        {
            double value = At(step, fraction);
            bad ??= double.IsFinite(value) ? null : fraction;
            return value;
        });
        values[Scope.FractionSlot] = bad ?? 0;
        return bad is not null;
    }

    private void Run(Step step) => values[step.Slot] = step.Kind == StepKind.Value ? step.Body.Evaluate(values) : Moment(step);

    private double Moment(Step step)
    {
        double mean = defects.Expect(fraction => At(step, fraction));
        return step.Kind == StepKind.Mean ? mean : defects.Expect(fraction => Elementary.Square(At(step, fraction) - mean));
    }

    private double At(Step step, double fraction)
    {
        values[Scope.FractionSlot] = fraction;
        return step.Body.Evaluate(values);
    }
}
