using ShipmentSim.Text;

namespace ShipmentSim.Formulas;

/// <summary>
/// Recursive descent over this grammar, in which -x^2 is -(x^2) and 2^3^2 is 2^(3^2):
/// sum = product {(+|-) product}; product = signed {(*|/) signed}; signed = (+|-) signed | power;
/// power = atom [superscript] [^ signed]; atom = number | name | name(arguments) | (sum).
/// </summary>
internal sealed class Parser
{
    public const int MostLevels = 200;
    private const string Openers = "([{",
        Closers = ")]}";

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["exp"] = Math.Exp,
        ["ln"] = Math.Log,
        ["log"] = Math.Log,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
    };

    private readonly Formula formula;
    private readonly Scope scope;
    private readonly List<Token> tokens;
    private int position,
        levels,
        expectations;

    private Parser(Formula formula, Scope scope) => (this.formula, this.scope, tokens) = (formula, scope, Lexer.Split(formula));

    public static IReadOnlyList<string> FunctionNames { get; } = [.. Functions.Keys, "min", "max", "E", "Var"];

    private Token Next => tokens[position];

    public static Node Parse(Formula formula, Scope scope)
    {
        var parser = new Parser(formula, scope);
        var node = parser.Sum();
        return parser.Next.Kind == TokenKind.End ? node : throw parser.Unexpected();
    }

    private Node Sum() => Run("+-", Product);

    private Node Product() => Run("*/", Signed);

    private Node Run(string symbols, Func<Node> operand)
    {
        List<Node> operands = [operand()];
        List<char> operators = [];
        while (Next.Is(symbols))
        {
            operators.Add(tokens[position++].Text[0]);
            operands.Add(operand());
        }
        return operands.Count == 1 ? operands[0] : new Chain([.. operands], [.. operators]);
    }

    /// <summary>Every kind of nesting comes through here, so this is where its depth is bounded.</summary>
    private Node Signed()
    {
        if (levels++ > MostLevels)
            throw Fault(Next, $"the formula is over the limit of {MostLevels} levels deep. Move inner parts to [let].");
        Node node;
        if (Next.Is("+-"))
        {
            var sign = tokens[position++];
            var operand = Signed();
            node = new Unary(sign.Start, operand.End, sign.Is("-") ? value => -value : value => value, operand);
        }
        else
        {
            node = Power();
        }
        levels--;
        return node;
    }

    private Node Power()
    {
        var node = Atom();
        if (Next.Kind == TokenKind.Superscript)
            return new Fold(node.Start, Next.End, Raise, node, new Constant(tokens[position++]));
        if (!Next.Is("^"))
            return node;
        position++;
        var exponent = Signed();
        return new Fold(node.Start, exponent.End, Raise, node, exponent);
    }

    // Math.Pow makes 1 of NaN^0 and of 1^NaN, which would hide a fault.
    private static double Raise(double value, double exponent) =>
        exponent == 2 ? value * value
        : double.IsNaN(value) || double.IsNaN(exponent) ? double.NaN
        : Math.Pow(value, exponent);

    private Node Atom()
    {
        var token = Next;
        if (token.Is(Openers))
        {
            var inner = Bracketed(allowsList: false)[0];
            return new Unary(token.Start, tokens[position - 1].End, value => value, inner);
        }
        if (token.Kind is not (TokenKind.Number or TokenKind.Name))
        {
            throw Fault(
                token,
                token.Kind == TokenKind.End && position == 0
                    ? "the formula is empty."
                    : "a number, a name or a bracket should come "
                        + $"{(token.Kind == TokenKind.End ? "here, but the formula ends" : $"before \"{token.Text}\"")}."
            );
        }
        position++;
        return token.Kind == TokenKind.Number ? new Constant(token)
            : FunctionNames.Contains(token.Text) ? Call(token)
            : scope.Find(formula, token, inExpectation: expectations > 0, isCalled: Next.Is(Openers));
    }

    private Node Call(Token name)
    {
        if (!Next.Is(Openers))
            throw Fault(name, $"{name.Text} needs its argument in brackets, as in {name.Text}(...).");
        int inside = name.Text is "E" or "Var" ? 1 : 0;
        expectations += inside;
        var arguments = Bracketed(allowsList: name.Text is "min" or "max");
        expectations -= inside;
        int end = tokens[position - 1].End;
        return name.Text switch
        {
            "E" or "Var" => new Reference(name.Start, end, scope.AddExpectation(formula, arguments[0], name.Text == "Var")),
            "min" or "max" when arguments.Length < 2 => throw formula.Fault(
                name.Start,
                end,
                $"{name.Text} needs two or more arguments, with commas between them."
            ),
            "min" or "max" => new Fold(name.Start, end, name.Text == "min" ? Math.Min : Math.Max, arguments),
            _ => new Unary(name.Start, end, Functions[name.Text], arguments[0]),
        };
    }

    private Node[] Bracketed(bool allowsList)
    {
        var opener = tokens[position++];
        string closer = Closers[Openers.IndexOf(opener.Text[0])].ToString();
        List<Node> items = [Sum()];
        for (; allowsList && Next.Is(","); items.Add(Sum()))
            position++;
        if (Next.Kind == TokenKind.End)
            throw Fault(opener, $"this \"{opener.Text}\" is never closed. Add a \"{closer}\".");
        if (Next.Is(Closers) && !Next.Is(closer))
        {
            throw Fault(
                Next,
                $"this \"{Next.Text}\" does not match the \"{opener.Text}\" at character {opener.Start + 1}. Close that with \"{closer}\"."
            );
        }

        if (!Next.Is(closer))
            throw Unexpected();
        position++;
        return [.. items];
    }

    /// <summary>What is wrong with a token that follows a complete operand.</summary>
    private InputException Unexpected() =>
        Fault(
            Next,
            Next.Is(Closers) ? $"this \"{Next.Text}\" closes no bracket. Remove it, or add its opening one."
                : Next.Is(",") ? "a comma goes only between the arguments of min and max. Write numbers like 1234.5."
                : Next.Is("^") || Next.Kind == TokenKind.Superscript ? "a power of a raised power needs brackets, as in (x²)^3."
                : $"an operator is missing before {Spelling.Quote(formula.Text[Next.Start..Next.End])}. Write * to multiply, as in 2*y."
        );

    private InputException Fault(Token token, string message) => formula.Fault(token.Start, token.End, message);
}
