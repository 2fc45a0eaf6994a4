using ShipmentSim.Text;

namespace ShipmentSim.Sampling;

/// <summary>A kind of distribution, as it is written in a file.</summary>
/// <param name="Name">The value of <c>distribution</c>.</param>
/// <param name="Keys">Its keys, in the order in which their values are kept.</param>
/// <param name="Need">What their values must be, in words.</param>
/// <param name="IsValid">Whether they are.</param>
internal sealed record LawKind(string Name, string[] Keys, string Need, Func<double[], bool> IsValid)
{
    private const double MostCounts = 1e9;

    public static IReadOnlyList<LawKind> All { get; } =
    [
        new("constant", ["value"], "a finite value", _ => true) { IsDiscrete = true },
        new("uniform", ["min", "max"], "min at most max", v => v[0] <= v[1]),
        new("triangular", ["min", "mode", "max"], "min at most mode, and mode at most max", v => v[0] <= v[1] && v[1] <= v[2]),
        new("beta", ["alpha", "beta", "min", "max"], "alpha and beta from 1e-4 to 1e9, and min at most max", v =>
            IsShape(v[0]) && IsShape(v[1]) && v[2] <= v[3]
        )
        {
            Defaults = [0, 1],
        },
        new("empirical", [], "a list of values", _ => true) { IsDiscrete = true },
        new("normal", ["mean", "sd"], "an sd of 0 or more", v => v[1] >= 0),
        new("exponential", ["mean"], "a mean of 0 or more", v => v[0] >= 0),
        new("gamma", ["shape", "scale"], "a shape from 1e-4 to 1e9, and a scale of 0 or more", v => IsShape(v[0]) && v[1] >= 0),
        new("weibull", ["shape", "scale"], "a shape from 0.01 to 1e9, and a scale of 0 or more", v =>
            v[0] >= 0.01 && IsShape(v[0]) && v[1] >= 0
        ),
        new("lognormal", ["mu", "sigma"], "a sigma from 0 to 20", v => v[1] is >= 0 and <= 20),
        new("poisson", ["mean"], "a mean from 0 to 1e9", v => v[0] is >= 0 and <= MostCounts) { IsDiscrete = true },
        new("binomial", ["trials", "chance"], "a whole number of trials up to 1e9, and a chance from 0 to 1", v =>
            v[0] is >= 0 and <= MostCounts && Math.Abs(v[0] - Math.Round(v[0])) <= 1e-12 * v[0] && v[1] is >= 0 and <= 1
        )
        {
            IsDiscrete = true,
        },
    ];

    /// <summary>The values of its last keys, if those may be left out.</summary>
    public double[] Defaults { get; private init; } = [];

    public bool IsDiscrete { get; private init; }

    public bool HasList => Keys.Length == 0;

    public static LawKind? Find(string name) => All.FirstOrDefault(kind => kind.Name == Names.Fold(name));

    /// <summary>What is wrong with some values of its keys, if anything.</summary>
    public string? Objection(double[] keys) =>
        Array.TrueForAll(keys, double.IsFinite) && IsValid(keys)
            ? null
            : $"a {Name} law needs {Need}, but has {Spelling.List(Keys.Zip(keys, (key, value) => $"{key} = {Numbers.Short(value)}"))}.";

    private static bool IsShape(double shape) => shape is >= 1e-4 and <= 1e9;
}
