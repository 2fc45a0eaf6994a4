namespace ShipmentSim.Formulas;

/// <summary>A part of a formula. It is evaluated against an array that holds the value of every name.</summary>
/// <param name="start">Where its text begins.</param>
/// <param name="end">Where its text ends.</param>
/// <param name="parts">The nodes within it.</param>
internal abstract class Node(int start, int end, params Node[] parts)
{
    public int Start => start;

    public int End => end;

    public Node[] Parts { get; } = parts;

    public abstract double Evaluate(double[] values);

    public IEnumerable<Reference> References() => this is Reference reference ? [reference] : Parts.SelectMany(part => part.References());
}

internal sealed class Constant(Token token) : Node(token.Start, token.End)
{
    public override double Evaluate(double[] values) => token.Value;
}

/// <summary>A parameter, a definition, or an expectation that has been taken out to be computed once.</summary>
internal sealed class Reference(int start, int end, int slot) : Node(start, end)
{
    public int Slot => slot;

    public override double Evaluate(double[] values) => values[slot];
}

/// <summary>A run of sums or of products, left to right. It is flat, so a long formula is not a deep one.</summary>
internal sealed class Chain(Node[] operands, char[] operators) : Node(operands[0].Start, operands[^1].End, operands)
{
    public override double Evaluate(double[] values)
    {
        double result = Parts[0].Evaluate(values);
        for (int i = 1; i < Parts.Length; i++)
        {
            double operand = Parts[i].Evaluate(values);
            result = operators[i - 1] switch
            {
                '+' => result + operand,
                '-' => result - operand,
                '*' => result * operand,
                _ => result / operand,
            };
        }
        return result;
    }
}

/// <summary>A function of one argument, a sign, or a pair of brackets.</summary>
internal sealed class Unary(int start, int end, Func<double, double> function, Node argument) : Node(start, end, argument)
{
    public override double Evaluate(double[] values) => function(Parts[0].Evaluate(values));
}

/// <summary>A power, or min or max over its arguments.</summary>
internal sealed class Fold(int start, int end, Func<double, double, double> combine, params Node[] arguments) : Node(start, end, arguments)
{
    public override double Evaluate(double[] values)
    {
        double result = Parts[0].Evaluate(values);
        for (int i = 1; i < Parts.Length; i++)
            result = combine(result, Parts[i].Evaluate(values));
        return result;
    }
}
