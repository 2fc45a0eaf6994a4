using System.Reflection;

namespace ShipmentSim.Tests;

public class ArchitectureTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    [Theory]
    [InlineData("Simulation", "Analytic")]
    [InlineData("Simulation", "Formulas")]
    [InlineData("Simulation", "Studies")]
    [InlineData("Analytic", "Simulation")]
    [InlineData("Formulas", "Simulation")]
    [InlineData("Scenarios", "Analytic")]
    [InlineData("Numerics", "Analytic")]
    [InlineData("Statistics", "Analytic")]
    public void The_simulator_and_the_formulas_do_not_refer_to_each_other(string user, string used) =>
        Assert.DoesNotContain(MembersUsedBy(user), member => IsIn(member as Type ?? member.DeclaringType, used));

    [Fact]
    public void The_scan_sees_the_references_that_do_exist()
    {
        Assert.Contains(MembersUsedBy("Studies"), member => IsIn(member.DeclaringType, "Analytic"));
        Assert.Contains(MembersUsedBy("Studies"), member => IsIn(member.DeclaringType, "Simulation"));
        Assert.Contains(MembersUsedBy("Analytic"), IsMomentFormula);
    }

    [Fact]
    public void The_simulator_does_not_use_the_moment_formulas_that_the_models_use() =>
        Assert.DoesNotContain(MembersUsedBy("Simulation"), IsMomentFormula);

    private static bool IsMomentFormula(MemberInfo member) =>
        typeof(DefectDistribution).IsAssignableFrom(member.DeclaringType) && member.Name is "get_Mean" or "get_Variance" or "Expect";

    private static bool IsIn(Type? type, string area) =>
        type?.Namespace?.StartsWith("ShipmentSim." + area, StringComparison.Ordinal) == true;

    /// <summary>Every member that the compiled code of a namespace calls, reads or makes.</summary>
    private static IEnumerable<MemberInfo> MembersUsedBy(string area)
    {
        var codes = typeof(System.Reflection.Emit.OpCodes)
            .GetFields()
            .Select(field => (System.Reflection.Emit.OpCode)field.GetValue(null)!)
            .ToDictionary(code => (ushort)code.Value);
        foreach (var type in typeof(Scenario).Assembly.GetTypes().Where(type => IsIn(type, area)))
        {
            foreach (var method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)))
            {
                byte[] body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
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
                            method.IsGenericMethod ? method.GetGenericArguments() : null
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
