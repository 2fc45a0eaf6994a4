using System.Diagnostics;
using System.Globalization;
using ShipmentSim.Cli.Output;

namespace ShipmentSim.Tests.Cli;

public class CommandTests : Sandbox
{
    [Fact]
    public void New_writes_Example_1_and_never_over_a_file()
    {
        Assert.Equal(0, Run("new ~/a.toml").Code);
        Assert.Equal(Example1, ScenarioFile.Read(PathOf("a.toml")));
        Save("a.toml", "mine");
        Assert.Equal(2, Run("new ~/a.toml").Code);
        Assert.Equal("mine", File.ReadAllText(PathOf("a.toml")));
    }

    [Fact]
    public void Solve_prints_the_papers_optimum()
    {
        string text = Run("solve EXAMPLE").Out;
        Assert.Contains("n = 4, y = 1663.41, t2 = 0.00860252", text);
        Assert.Contains("1,212,487.39", text);
    }

    [Theory]
    [InlineData("verify EXAMPLE", 0)]
    [InlineData("verify EXAMPLE --as-derived --tolerance 0.01", 0)]
    [InlineData("verify EXAMPLE --as-derived --tolerance 0.5 --set defect_draw=per-lot", 1)]
    [InlineData("verify EXAMPLE --set assumptions.demand=fluid --tolerance 0.5", 1)]
    [InlineData("verify EXAMPLE --set assumptions.demand=fluid --tolerance 0.01%", 1)]
    [InlineData("verify EXAMPLE --set assumptions.demand=fluid --tolerance 0.01 --model das-roy-independent", 0)]
    [InlineData("verify EXAMPLE --set assumptions.demand=fluid --tolerance 0.01 --model maddah-jaber", 0)]
    [InlineData("verify EXAMPLE --max-lots 1e3", 3)]
    public void The_exit_code_is_the_verdict(string line, int code) => Assert.Equal(code, Run(line).Code);

    [Theory]
    [InlineData("verfy EXAMPLE", "Did you mean verify?")]
    [InlineData("verify", "--help")]
    [InlineData("verify --tolerence 1 EXAMPLE", "Did you mean --tolerance?")]
    [InlineData("verify ~/absent.toml", "no such file")]
    [InlineData("verify ~/", "folder")]
    [InlineData("verify EXAMPLE --tolerance 0,5", "--tolerance: must be a number")]
    [InlineData("verify EXAMPLE --tolerance -1", "--tolerance: must be above 0")]
    [InlineData("verify EXAMPLE --confidence 95", "--confidence: must be from 0.5")]
    [InlineData("verify EXAMPLE --threads 0", "--threads")]
    [InlineData("verify EXAMPLE --format xml", "--format")]
    [InlineData("verify EXAMPLE --model dasroy", "Did you mean das-roy?")]
    [InlineData("verify EXAMPLE --set price", "KEY=VALUE")]
    [InlineData("verify EXAMPLE --set prize=1", "Did you mean price?")]
    [InlineData("verify EXAMPLE --set h=0", "--set: holding_cost: is 0")]
    [InlineData("verify EXAMPLE --set backlog_fill=as-screened --engine cycles", "--engine events")]
    [InlineData("simulate EXAMPLE --lots 1e3 --precision 1", "one or the other")]
    [InlineData("verify EXAMPLE mine.toml", "goes after --claim")]
    [InlineData("solve EXAMPLE --set h=6,K=200", "Repeat it")]
    [InlineData("solve EXAMPLE --set demand=40000", "demand_rate")]
    [InlineData("solve EXAMPLE --report ~/figure.png", "names a folder")]
    [InlineData("simulate EXAMPLE --lots 2.5", "--lots: must be a whole number")]
    public void Bad_usage_is_exit_code_2_with_a_remedy(string line, string message)
    {
        var outcome = Run(line);
        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("simulate")]
    [InlineData("verify")]
    public void An_unbounded_backlog_is_blamed_on_its_line(string command)
    {
        Save("s.toml", File.ReadAllText(ExampleFile) + "[policy]\nlot_size = 100\nstockout_time = 0.01\n");
        var outcome = Run(command + " ~/s.toml");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("s.toml:22: policy.stockout_time:", outcome.Error);
    }

    [Theory]
    [InlineData("verify EXAMPLE")]
    [InlineData("simulate EXAMPLE --lots 5000 --engine events --set demand=fluid --set stockout=exponential")]
    [InlineData("simulate EXAMPLE --lots 3e5 --set defect_correlation=0.5 --set H=0.15")]
    public void One_seed_gives_the_same_bytes_on_any_threads(string line)
    {
        string[] outputs = [.. new[] { 1, 2, 5 }.Select(threads => Run($"{line} --format json --threads {threads}").Out)];
        Assert.Single(outputs.Distinct());
        Assert.NotEqual(
            Run($"{line} --format json --seed 1").Json.GetProperty("profit").ToString(),
            Run($"{line} --format json").Json.GetProperty("profit").ToString()
        );
    }

    [Theory]
    [InlineData("solve EXAMPLE", "version model policy profit lines seed scenario warnings")]
    [InlineData("simulate EXAMPLE --lots 1e3", "version policy lots profit lines engine seed confidence estimator scenario warnings")]
    [InlineData(
        "verify EXAMPLE --as-derived",
        "version model verdict summary tolerance policy lots profit lines engine seed confidence estimator scenario warnings"
    )]
    public void The_promised_JSON_fields_are_there(string line, string fields)
    {
        var json = Run(line + " --format json --set x=inf").Json;
        Assert.Equal(fields.Split(' '), json.EnumerateObject().Select(field => field.Name));
        Assert.Equal(
            "good_sales defective_sales ordering shipping purchasing screening holding_good holding_defective backorder lost_sales".Split(
                ' '
            ),
            json.GetProperty("lines").EnumerateObject().Select(field => field.Name)
        );
        Assert.Equal("inf", json.GetProperty("scenario").GetProperty("screening_rate").GetString());
    }

    [Theory]
    [InlineData("solve EXAMPLE", "line,value,lots_per_shipment,lot_size,stockout_time")]
    [InlineData("simulate EXAMPLE --lots 1e3", "line,mean,low,high,lots_per_shipment,lot_size,stockout_time,lots,seed")]
    [InlineData(
        "verify EXAMPLE --as-derived",
        "line,mean,low,high,claimed,verdict,tolerance,lots_per_shipment,lot_size,stockout_time,lots,seed"
    )]
    public void The_promised_CSV_columns_are_there(string line, string header)
    {
        string[] rows = Run(line + " --format csv").Out.TrimEnd().Split('\n');
        Assert.Equal((header, 12), (rows[0], rows.Length));
        Assert.All(rows, row => Assert.Equal(header.Count(','), row.Count(',')));
    }

    [Theory]
    [InlineData("table")]
    [InlineData("json")]
    [InlineData("csv")]
    public void The_locale_changes_nothing(string format)
    {
        string line = $"verify EXAMPLE --set demand=fluid --set defects.max=0.05 --tolerance 0.5 --format {format}";
        var (usual, original) = (Run(line).Out, CultureInfo.CurrentCulture);
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator, german.NumberFormat.NegativeSign) = (
            ",",
            ".",
            "−"
        );
        CultureInfo.CurrentCulture = german;
        string localised = Run(line).Out;
        CultureInfo.CurrentCulture = original;
        Assert.Equal(usual, localised);
    }

    [Fact]
    public void A_trace_has_every_customer()
    {
        Assert.Equal(0, Run("simulate EXAMPLE --lots 8 --trace ~/trace.csv").Code);
        string[][] rows = [.. File.ReadLines(PathOf("trace.csv")).Select(row => row.Split(','))];
        Assert.Equal("time,event,lot,good_stock,defective_stock,backlog,demanded,sold,lost,shipped,cash", string.Join(',', rows[0]));
        Assert.Equal(2, rows.Count(row => row[1] == "shipment-leaves"));
        Assert.Equal(int.Parse(rows[^1][6], CultureInfo.InvariantCulture), rows.Count(row => row[1] == "customer-arrives"));
    }

    [Fact]
    public void A_trace_replaces_only_an_earlier_one()
    {
        const string Line = "simulate EXAMPLE --lots 1 --trace ~/trace.csv";
        Assert.Equal((0, 0), (Run(Line).Code, Run(Line).Code));
        Save("trace.csv", "mine");
        Assert.Equal((2, "mine"), (Run(Line).Code, File.ReadAllText(PathOf("trace.csv"))));
    }

    [Fact]
    public void Screening_slower_than_demand_draws_a_warning() =>
        Assert.Contains("sold unscreened", Run("solve EXAMPLE --set x=40000").Error);

    [Fact]
    public void Colour_is_only_for_a_screen_that_wants_it()
    {
        Variables["WT_SESSION"] = "1";
        Assert.Contains("\e[", Run("verify EXAMPLE --as-derived", onScreen: true).Out);
        Assert.DoesNotContain("\e[", Run("verify EXAMPLE --as-derived").Out, StringComparison.Ordinal);
        Variables["NO_COLOR"] = "1";
        Assert.DoesNotContain("\e[", Run("verify EXAMPLE --as-derived", onScreen: true).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void The_progress_bar_draws_and_wipes_itself()
    {
        using var screen = new StringWriter();
        var bar = new ProgressBar(screen, quietMilliseconds: 0);
        bar.Report(0.5);
        Assert.Contains("####....", screen.ToString());
        bar.Clear();
        Assert.EndsWith("   \r", screen.ToString());
    }

    [UnixFact]
    public void A_signal_stops_a_long_run_with_130_and_leaves_no_half_file()
    {
        var process = Start("simulate EXAMPLE --lots 1e3 --trace ~/trace.csv --trace-lots 1e9");
        process.StandardOutput.ReadLine();
        Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]).WaitForExit();
        var outcome = Finish(process);
        Assert.Equal((130, "Interrupted.\n"), (outcome.Code, outcome.Error));
        Assert.Empty(Directory.GetFiles(Folder));
    }
}
