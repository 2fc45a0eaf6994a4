using System.Reflection;
using System.Text.RegularExpressions;

namespace ShipmentSim.Tests;

public partial class ArchitectureTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private const string Systems = "Paper Described",
        Framework = "Systems Simulation Claims Studies";

    /// <summary>The source file of each type of the core package, from the package's folder.</summary>
    private static readonly Dictionary<string, string> Files = Directory
        .GetFiles(InRepository("src/ShipmentSim"), "*.cs", SearchOption.AllDirectories)
        .SelectMany(path => Declaration().Matches(File.ReadAllText(path)).Select(type => (Name: type.Groups[1].Value, Path: path)))
        .DistinctBy(type => type.Name)
        .ToDictionary(type => type.Name, type => Path.GetRelativePath(InRepository("src/ShipmentSim"), type.Path).Replace('\\', '/'));

    [Theory]
    [InlineData("Numerics Sampling Statistics Text", $"Formulas {Framework} {Systems}")]
    [InlineData("Systems Simulation", $"Formulas Claims Studies {Systems}")]
    [InlineData("Claims", $"Simulation/Experiment Simulation/PolicyOptimizer Studies {Systems}")]
    [InlineData("Studies", $"Formulas {Systems}")]
    [InlineData("Formulas", $"Simulation Studies Sampling/Law.cs Sampling/BetaLaw Sampling/CountTable {Systems}")]
    [InlineData("Sampling", "Formulas")]
    [InlineData("Paper", "Described")]
    [InlineData("Described", "Paper")]
    [InlineData(
        "Described/Compiling Described/Running Described/Rare Described/Blueprint Described/DescribedS",
        "Described/Claims Claims Studies Formulas/Claimed"
    )]
    [InlineData("Described/Claims", "Described/Compiling Described/Running/Machine Simulation/Experiment")]
    [InlineData("Paper/Scenarios Paper/Fitting", "Paper/Analytic Paper/Engines")]
    [InlineData("Paper/Engines Paper/ScenarioSystem", "Paper/Analytic Paper/Studies Formulas Claims Studies")]
    [InlineData("Paper/Analytic", "Paper/Engines Simulation")]
    public void The_folders_depend_on_each_other_in_one_direction(string users, string forbidden) =>
        Assert.Empty(
            MembersUsedBy(users).Select(member => member as Type ?? member.DeclaringType).Where(type => IsIn(type, forbidden)).Distinct()
        );

    [Fact]
    public void The_scan_sees_the_references_that_do_exist()
    {
        Assert.Contains(MembersUsedBy("Studies"), member => IsIn(member.DeclaringType, "Claims"));
        Assert.Contains(MembersUsedBy("Studies"), member => IsIn(member.DeclaringType, "Simulation/Experiment"));
        Assert.Contains(MembersUsedBy("Paper/Analytic"), IsMomentFormula);
    }

    [Fact]
    public void The_simulator_does_not_use_the_moment_formulas_that_the_models_use() =>
        Assert.DoesNotContain(MembersUsedBy("Paper/Engines"), IsMomentFormula);

    [Fact]
    public void The_moments_of_the_sampler_are_not_found_by_the_expectation_that_the_models_use()
    {
        Assert.NotEmpty(MembersUsedBy("Paper/Scenarios", "ExpectSampled"));
        Assert.DoesNotContain(MembersUsedBy("Paper/Scenarios", "ExpectSampled"), IsMomentFormula);
    }

    [Fact]
    public void Pages_and_results_know_no_system_in_particular()
    {
        var sources = "Reports/Pages Reports/Sweeps Files/Results"
            .Split(' ')
            .SelectMany(folder => Directory.GetFiles(InRepository("src/ShipmentSim." + folder)));

        // A fit is of the paper's defect fractions.
        Assert.DoesNotContain(sources.Select(File.ReadAllText).Where(code => !code.Contains("DefectFit")), code =>
            Regex.IsMatch(code, @"using ShipmentSim\.(Paper|Scenarios|Analytic|Described)")
        );
    }

    private static bool IsMomentFormula(MemberInfo member) =>
        typeof(DefectDistribution).IsAssignableFrom(member.DeclaringType) && member.Name is "get_Mean" or "get_Variance" or "Expect";

    private static bool IsIn(Type? type, string folders) =>
        type?.DeclaringType is { } outer
            ? IsIn(outer, folders)
            : type?.Assembly == typeof(Scenario).Assembly
                && Files.TryGetValue(type.Name.Split('`')[0], out string? file)
                && folders.Split(' ').Any(folder => file.StartsWith(folder, StringComparison.Ordinal));

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:class|record|struct|enum|interface) (?:struct )?(\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    /// <summary>Every member that the compiled code in some folders calls, reads or makes.</summary>
    private static IEnumerable<MemberInfo> MembersUsedBy(string area, string method = "")
    {
        var codes = typeof(System.Reflection.Emit.OpCodes)
            .GetFields()
            .Select(field => (System.Reflection.Emit.OpCode)field.GetValue(null)!)
            .ToDictionary(code => (ushort)code.Value);
        foreach (var type in typeof(Scenario).Assembly.GetTypes().Where(type => IsIn(type, area)))
        {
            foreach (
                var user in type.GetMethods(Declared)
                    .Concat<MethodBase>(type.GetConstructors(Declared))
                    .Where(user => user.Name.Contains(method))
            )
            {
                byte[] body = user.GetMethodBody()?.GetILAsByteArray() ?? [];
                for (int at = 0; at < body.Length;)
                {
                    var code = codes[body[at] == 0xFE ? (ushort)(0xFE00 | body[at + 1]) : body[at]];
                    at += code.Size;
                    string operand = code.OperandType.ToString();
                    if (operand is "InlineField" or "InlineMethod" or "InlineType" or "InlineTok")
                    {
                        yield return type.Module.ResolveMember(
                            BitConverter.ToInt32(body, at),
                            type.GetGenericArguments(),
                            user.IsGenericMethod ? user.GetGenericArguments() : null
                        )!;
                    }

                    at += operand switch
                    {
                        "InlineNone" => 0,
                        "ShortInlineBrTarget" or "ShortInlineI" or "ShortInlineVar" => 1,
                        "InlineVar" => 2,
                        "InlineI8" or "InlineR" => 8,
                        "InlineSwitch" => 4 + 4 * BitConverter.ToInt32(body, at),
                        _ => 4,
                    };
                }
            }
        }
    }
}
