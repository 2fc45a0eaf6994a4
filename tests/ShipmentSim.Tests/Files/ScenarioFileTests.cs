using System.Text;
using FsCheck;

namespace ShipmentSim.Tests.Files;

public class ScenarioFileTests : Sandbox
{
    private static readonly string Clean = File.ReadAllText(ExampleFile);

    [Fact]
    public void The_example_file_is_Example_1() => Assert.Equal(Example1, ScenarioFile.Read(ExampleFile));

    [Theory]
    [InlineData("holding_cost = 5", "holdng_cost = 5", ":9: holdng_cost: is not a key. Did you mean holding_cost?")]
    [InlineData("holding_cost = 5\n", "", "holding_cost: is missing")]
    [InlineData("price = 50", "price = nan", ":12: price: must be a number")]
    [InlineData("price = 50", "price = inf", ":12: price: must be at most")]
    [InlineData("price = 50", "price = true", ":12: price: must be a number")]
    [InlineData("unit_cost = 25", "unit_cost = -25", ":7: unit_cost: must be 0 or more")]
    [InlineData("max = 0.04", "max = 4", ":19: defects.max: must be a fraction below 1, but is 4. For 4%, write 0.04.")]
    [InlineData("max = 0.04", "max = 4%", "Write a percentage as a fraction: 0.04.")]
    [InlineData("max = 0.04", "max = 0,04", ":19: max:")]
    [InlineData("min = 0", "min = 0.1", ":18: defects.min: is 0.1, which is above defects.max")]
    [InlineData("\"uniform\"", "uniform", "double quotes")]
    [InlineData("\"uniform\"", "\"unifrom\"", "Did you mean uniform?")]
    [InlineData("min = 0", "min = 0\nmode = 0.01", ":19: defects.mode: does not apply")]
    [InlineData("price = 50", "price = 50\nPrice = 60", ":13: price: is given twice")]
    [InlineData("max = 0.04", "max = 0.04\nhorizon = 1", "above the first [section]")]
    [InlineData("max = 0.04", "max = 0.04\n[policy]\nlots_per_shipment = 2.5", ":21: policy.lots_per_shipment: must be a whole number")]
    [InlineData("max = 0.04", "max = 0.04\n[assumptions]\nwaiting = \"renage\"", "Did you mean renege?")]
    public void A_mistake_is_named_once_with_its_place_and_remedy(string right, string wrong, string message)
    {
        var refusal = Assert.Throws<InputException>(() => ScenarioFile.Read(Save("bad.toml", Clean.Replace(right, wrong))));
        Assert.Contains(message, Assert.Single(refusal.Problems).ToString());
        Assert.StartsWith(PathOf("bad.toml"), refusal.Message);
    }

    [Fact]
    public void Every_problem_is_listed_at_once()
    {
        string text = Clean.Replace("\nprice", "\nprise").Replace("= 100", "= -100").Replace("impatience = 0.2", "").Replace("0.04", "4");
        var keys = Assert.Throws<InputException>(() => ScenarioFile.Read(Save("bad.toml", text))).Problems.Select(problem => problem.Key);
        Assert.Equal(["prise", "ordering_cost", "impatience", "defects.max"], keys);
    }

    [Theory]
    [InlineData("utf-8", true, "\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\r\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void Encodings_and_line_ends_make_no_difference(string name, bool withMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. withMark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Clean.Replace("\"Example 1", "\"Café").Replace("\n", lineEnd)),
        ];
        Assert.Equal(Example1 with { Name = "Café" }, ScenarioFile.Read(Save("saved.toml", bytes)));
    }

    [Theory]
    [InlineData("demand_rate", "Demand_Rate")]
    [InlineData("demand_rate", "D")]
    [InlineData("[defects]", "[DEFECTS]")]
    [InlineData("\"uniform\"", "“Uniform”")]
    [InlineData(" = ", "\u00A0=\u00A0")]
    [InlineData("0.04", "\"4%\"")]
    [InlineData(
        "[defects]\ndistribution = \"uniform\"\nmin = 0\nmax = 0.04\n",
        "defects = { distribution = \"uniform\", min = 0, max = 0.04 }"
    )]
    public void Ways_of_typing_make_no_difference(string usual, string typed) =>
        Assert.Equal(Example1, ScenarioFile.Read(Save("typed.toml", Clean.Replace(usual, typed))));

    [Fact]
    public void A_file_over_the_limit_is_refused() =>
        Assert.Contains(
            "1 MB",
            Assert.Throws<InputException>(() => ScenarioFile.Read(Save("big.toml", Clean + new string('#', 1_100_000)))).Message
        );

    [Theory]
    [InlineData("[")]
    [InlineData("{a=")]
    public void Deep_nesting_is_refused_and_overflows_no_stack(string opener) =>
        Assert.Throws<InputException>(() =>
            ScenarioFile.Read(Save("deep.toml", "price = " + string.Concat(Enumerable.Repeat(opener, 200_000))))
        );

    [SeededProperty]
    public void What_is_written_reads_back(WorldCase given)
    {
        var scenario = given.Scenario with { Name = "a \"b\" \\ \n <c> “d”", Policy = HeldPolicy.Of(given.Policy) };
        Assert.Equal(scenario, ScenarioFile.Read(Save("again.toml", ScenarioFile.Format(scenario))));
    }

    [SeededProperty(500)]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var text = new StringBuilder(Clean);
        for (int edit = random.Next(4); edit >= 0; edit--)
            text.Remove(random.Next(text.Length), 1).Insert(random.Next(text.Length), "[]{}\"'=.,#\n\\-e9\0"[random.Next(16)]);
        Assert.True(
            Record.Exception(() => ScenarioFile.Read(Save("damaged.toml", text.ToString()))) is null or InputException,
            text.ToString()
        );
    }
}
