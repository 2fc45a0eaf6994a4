namespace ShipmentSim.Tests.Studies;

public class StressTests : Sandbox
{
    [Fact]
    public void Example_1_agrees_with_the_closed_forms()
    {
        var rows = StressTester.Stress(AnalyticModel.DasRoy, Example1, new() { Confidence = Sure }).Rows;
        Assert.Equal(12, rows.Count);
        Assert.Equal(
            ["impatient-early", "impatient-late", "random-stockout", "fill-as-screened", "ship-after-screening", "no-double-count"],
            rows.Take(6).Select(row => row.Name)
        );
        foreach (var (name, known) in ReferenceOptima.Stress)
        {
            var row = rows.Single(row => row.Name == name);
            Covers(row.Error!.Value, known.Error, name);
            Assert.InRange(row.Error.Value.HalfWidth, 0, 0.02);
            Near(known.Regret, row.Regret!.Value.Mean, 0.02, 0.30);
            Covers(row.Regret.Value, known.Regret, name);
            Assert.Equal(known.Best.LotsPerShipment, row.BestPolicy!.LotsPerShipment);
            Near(known.Best.LotSize, row.BestPolicy.LotSize, 0.002);
            Near(known.Best.StockoutTime, row.BestPolicy.StockoutTime, 0.01);
        }
        Covers(rows.Single(row => row.Name == "scenario").Error!.Value, 1_212_483.180 - 1_212_487.392);
    }

    [Fact]
    public void Rows_that_do_not_apply_are_left_out_and_a_model_without_stockouts_gets_none()
    {
        var rows = StressTester.Stress(AnalyticModel.MaddahJaber, Example1.Set("demand=fluid"), new() { MaxLots = 100_000 }).Rows;
        Assert.Equal(["correlated-lots", "fill-as-screened", "single-customers", "skewed-defects"], rows.Select(row => row.Name).Order());
        Assert.All(rows, row => Assert.Equal(0, row.BestPolicy!.StockoutTime));
    }

    [Fact]
    public void A_row_with_no_long_run_rate_says_so_and_comes_first()
    {
        var row = Run("stress EXAMPLE --set x=55000 --only reneging,fill-as-screened --format json").Json.GetProperty("rows")[0];
        Assert.Equal("fill-as-screened", row.GetProperty("name").GetString());
        Assert.Equal("", row.GetProperty("error").ToString());
        Assert.Contains("no long-run rate", row.GetProperty("note").GetString());
    }

    [Fact]
    public void A_misspelt_row_gets_a_suggestion() => Assert.Contains("Did you mean reneging?", Run("stress EXAMPLE --only renegin").Error);

    [Fact]
    public void Threads_change_no_byte() =>
        Assert.Equal(
            Run("stress EXAMPLE --only impatient-late,independent-lots --format json --threads 1").Out,
            Run("stress EXAMPLE --only impatient-late,independent-lots --format json --threads 3").Out
        );

    [Fact]
    public void A_claim_with_no_profit_is_stressed_on_its_own_lines()
    {
        Run("new ~/claim.toml --claim");
        var row = Run("stress EXAMPLE --claim ~/claim.toml --only reneging --format json").Json.GetProperty("rows")[0];
        Near(-0.13, row.GetProperty("error").GetProperty("mean").GetDouble(), 0.01);
    }
}
