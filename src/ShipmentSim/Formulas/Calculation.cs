using ShipmentSim.Text;

namespace ShipmentSim.Formulas;

/// <summary>The steps that some claims need, each after those that it needs.</summary>
internal sealed class Calculation
{
    private readonly Dictionary<int, Step> steps;

    /// <param name="scope">Every step that there is.</param>
    /// <param name="goals">The slots whose values are wanted.</param>
    /// <exception cref="InputException">A definition needs itself.</exception>
    public Calculation(Scope scope, IEnumerable<int> goals)
    {
        (steps, Slots) = (scope.Steps, scope.Count);
        var done = new HashSet<int>();
        foreach (int goal in goals)
            Order(goal, done);
    }

    public List<Step> Steps { get; } = [];

    public int Slots { get; }

    public bool Uses(string symbol) => FirstUse(symbol) is not null;

    public (Step Step, Reference Place)? FirstUse(string symbol)
    {
        int slot = Scope.SlotOf(symbol);
        return Steps
            .SelectMany(step => step.Needs.Where(need => need.Slot == slot).Select(need => ((Step, Reference)?)(step, need)))
            .FirstOrDefault();
    }

    /// <summary>Depth first, on a stack of its own, since a chain of definitions can be as long as a file allows.</summary>
    private void Order(int goal, HashSet<int> done)
    {
        List<(Step Step, int Visited)> path = done.Contains(goal) ? [] : [(steps[goal], 0)];
        HashSet<int> open = [goal];
        while (path.Count > 0)
        {
            var (step, visited) = path[^1];
            if (visited == step.Needs.Length)
            {
                path.RemoveAt(path.Count - 1);
                done.Add(step.Slot);
                Steps.Add(step);
                continue;
            }
            path[^1] = (step, visited + 1);
            var need = step.Needs[visited];
            if (done.Contains(need.Slot) || !steps.TryGetValue(need.Slot, out var needed))
                continue;
            if (!open.Add(need.Slot))
            {
                var circle = path.SkipWhile(entry => entry.Step != needed)
                    .Where(entry => entry.Step.Kind == StepKind.Value)
                    .Select(entry => entry.Step.Source.Name)
                    .ToList();
                string route = string.Join(" -> ", circle.Count > 8 ? [.. circle[..8], "..."] : circle);
                throw step.Source.Fault(
                    need.Start,
                    need.End,
                    $"the definitions go in a circle: {Spelling.Printable(route)} -> {needed.Source.Name}. Write one without the others."
                );
            }
            path.Add((needed, 0));
        }
    }
}
