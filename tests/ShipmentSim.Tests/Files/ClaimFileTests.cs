using System.Text;

namespace ShipmentSim.Tests.Files;

public class ClaimFileTests : Sandbox
{
    [Theory]
    [InlineData("eq-4", "das-roy")]
    [InlineData("eq-4-corrected", "das-roy-independent")]
    [InlineData("eq-16", "maddah-jaber")]
    public void The_claim_files_agree_with_the_built_in_models(string file, string name)
    {
        AnalyticModel claim = Claim(file),
            model = AnalyticModel.Named(name, "model");
        Assert.Equal(model.ExactWhen, claim.ExactWhen);
        foreach (
            var scenario in new[]
            {
                Example1,
                Rough,
                Example1.Set("H=0.15"),
                Example1.Set("defects.distribution=beta defects.alpha=2 defects.beta=98"),
            }
        )
        {
            Solution expected = model.Solve(scenario),
                actual = claim.Solve(scenario);
            Assert.Equal(expected.Policy.LotsPerShipment, actual.Policy.LotsPerShipment);
            Near(expected.Policy.LotSize, actual.Policy.LotSize, 1e-7);
            Near(expected.Policy.StockoutTime, actual.Policy.StockoutTime, 1e-7);
            Near(expected.Profit!.Value, actual.Profit!.Value, 1e-9);
            foreach (var line in Ledger.Lines)
                Near(expected.Lines[line], claim.Evaluate(scenario, expected.Policy).Lines[line], 1e-9);
        }
    }

    [Fact]
    public void The_mean_of_ratios_is_refuted()
    {
        var result = Verifier.Verify(Claim("mean-of-ratios"), ScenarioFile.Read(InRepository("validation/scenarios/no-shortages.toml")));
        Assert.Equal(Verdict.Refuted, result.Verdict);
        Near(1_212_235.04, result.Profit.Claimed!.Value, 0, 0.005);
        Near(1_212_274.30, result.Profit.Simulated.Mean, 0, 0.005);
    }

    [Fact]
    public void The_template_is_confirmed_and_takes_the_policy_of_das_roy()
    {
        Run("new ~/claim.toml --claim");
        var json = Run("verify EXAMPLE --claim ~/claim.toml --tolerance 0.01 --format json").Json;
        Assert.Equal("confirmed", json.GetProperty("verdict").GetString());
        Near(1663.41, json.GetProperty("policy").GetProperty("lot_size").GetDouble(), 1e-6);
        Assert.False(json.GetProperty("profit").TryGetProperty("claimed", out _));
        Assert.Equal(0, Run("solve EXAMPLE --claim ~/claim.toml").Code);
        Assert.Equal(1, Run("verify EXAMPLE --claim ~/claim.toml --tolerance 1 --set demand=customers").Code);
    }

    [Fact]
    public void A_formula_with_no_value_and_no_limit_at_the_scenario_names_the_part()
    {
        Save("c.toml", "[let]\nB = 'D/delta'\n[claims]\nbackorder = 'cb*B'");
        var outcome = Run("verify EXAMPLE --claim ~/c.toml --set delta=0");

        Assert.Equal(2, outcome.Code);
        Assert.Contains("c.toml:2: let.B:", outcome.Error);
        Assert.Contains("where delta = 0 and D = 50,000. It has no finite limit", outcome.Error);
    }

    [Theory]
    [InlineData("profit = 'K*D/y + h*y/2'", "needs a minus sign")]
    [InlineData("ordering = 'K*D/y'\nholding_good = 'h*y/2'", "never mentions t2")]
    [InlineData("profit = '(s - c - d - K/y)*D - h*y/2'", "never mentions x, Ks or v")]
    public void A_common_misunderstanding_gets_a_hint(string claims, string hint)
    {
        Save("c.toml", "[claims]\n" + claims);
        Assert.Contains(hint, Run("verify EXAMPLE --claim ~/c.toml").Error);
    }

    [Fact]
    public void Encoding_line_ends_and_the_case_of_keys_make_no_difference()
    {
        string text =
            "NAME = 'δ'\r\n[Assumptions]\r\nDemand = 'FLUID'\r\n[LET]\r\n\"α\" = 2\r\n[Claims]\r\nLost_Sales = 'α·δ'\r\nPROFIT = "
            + "'-lost_sales'";
        var model = ClaimFile.Read(Save("c.toml", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(text)]));
        Assert.Equal(("δ", Demand.Fluid, -0.4), (model.Name, model.ExactWhen.Demand, model.Evaluate(Example1, PaperPolicy).Profit));
    }

    [Theory]
    [InlineData("[claims]\nbackorders = '1'", ":2: claims.backorders: is not a ledger line or the profit. Did you mean backorder?")]
    [InlineData("[claim]\nprofit = '1'", "Did you mean claims?")]
    [InlineData("profit = '1'", "Only name goes above")]
    [InlineData("[let]\na = '1'", "claims nothing")]
    [InlineData("[claims]\nprofit = '1'\nProfit = '2'", "twice")]
    [InlineData("[claims]\nprofit = D*y", "double quotes")]
    [InlineData("[assumptions]\ndemand = 'fluent'\n[claims]\nprofit = '1'", ":2: assumptions.demand")]
    [InlineData("[defects]\nmax = 1", "is a scenario")]
    public void A_mistake_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => ClaimFile.Read(Save("c.toml", text))).Message);

    private static AnalyticModel Claim(string name) => ClaimFile.Read(InRepository($"validation/claims/{name}.toml"));
}
