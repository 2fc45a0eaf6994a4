using ShipmentSim.Formulas;
using ShipmentSim.Formulas.Arithmetic;
using ShipmentSim.Sampling;

namespace ShipmentSim.Described.Rare;

/// <summary>Finds what a formula would come to if its conditions, minima and maxima went a way that they were not seen to go.</summary>
internal sealed class UntakenBranches
{
    private const int Tries = 300;

    /// <summary>A threshold more ranges than this from all that was seen can be reached only by a shock, which is tried on its own.</summary>
    private const double Reach = 30;

    /// <summary>A value counts if it is this many times the largest that was seen.</summary>
    private const double Striking = 10;

    private readonly Dictionary<Node, (double Low, double High)> gaps = new(ReferenceEqualityComparer.Instance);
    private readonly Interpreter<Ball> interpreter;
    private readonly Step[] steps;
    private readonly int slot;
    private SplitMix random = new(1);
    private long pattern;

    private UntakenBranches(Scope scope, Step formula)
    {
        (interpreter, slot) = (new(scope.Symbols.Count), formula.Slot);
        steps = scope.Links.StepsFor([slot], need => !scope.Links.VariesWith(need).IsEmpty);
    }

    /// <summary>The most striking such value in some states; null if there is none.</summary>
    public static double? Largest(Scope scope, Step formula, IReadOnlyList<double[]> states) =>
        states.Count == 0 || scope.Links.VariesWith(formula.Slot).IsEmpty ? null : new UntakenBranches(scope, formula).Search(states);

    private double? Search(IReadOnlyList<double[]> states)
    {
        if (steps.Any(step => step.Body.All().Any(node => node.IsRepeated)))
            return null;
        var seen = states.Select(state => Evaluate(state, Watch)).ToList();
        var (patterns, largest) = (seen.Select(found => found.Pattern).ToHashSet(), seen.Max(found => Math.Abs(found.Value)));
        return Enumerable.Range(0, gaps.Count == 0 ? 0 : Tries).Select(i => Evaluate(states[i % states.Count], Steer))
            .Where(found => !patterns.Contains(found.Pattern) && double.IsFinite(found.Value) && Math.Abs(found.Value) > Striking * largest)
            .Select(found => (double?)found.Value).MaxBy(value => Math.Abs(value!.Value));
    }

    private (double Value, long Pattern) Evaluate(double[] state, Func<Node, double, int, int> choose)
    {
        for (int i = 0; i < state.Length; i++)
            interpreter.Values[i] = new Ball(state[i], 0);
        pattern = 0;
        interpreter.Steering = (node, gap, side) =>
        {
            side = choose(node, gap, side);
            pattern = 3 * pattern + (node.Kind == NodeKind.Relation ? (Node.Holds(node.Operators[0], side) ? 2 : 1) : side >= 0 ? 2 : 1);
            return side;
        };
        Array.ForEach(steps, interpreter.Run);
        return (interpreter.Values[slot].Value, pattern);
    }

    private int Watch(Node node, double gap, int side)
    {
        var (low, high) = gaps.GetValueOrDefault(node, (gap, gap));
        gaps[node] = (Math.Min(low, gap), Math.Max(high, gap));
        return side;
    }

    private int Steer(Node node, double gap, int side) =>
        gaps.TryGetValue(node, out var seen) && !(Math.Max(seen.Low, -seen.High) < Reach * (seen.High - seen.Low)) ? side
        : node.Operators is "=" or "≠" ? (int)(2 * random.NextUniform())
        : random.NextUniform() < 0.5 ? -1 : 1;
}
