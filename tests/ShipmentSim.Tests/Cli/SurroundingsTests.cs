using ShipmentSim.Cli;
using ShipmentSim.Cli.Output;

namespace ShipmentSim.Tests.Cli;

public class SurroundingsTests : Sandbox
{
    [Fact]
    public void An_option_is_never_taken_for_a_value() =>
        Assert.Contains("--report: needs a value", Run("verify EXAMPLE --report --as-derived").Error);

    [Fact]
    public void A_standard_error_that_cannot_be_written_ends_in_one_line_and_code_2()
    {
        using var output = new MemoryStream();
        using var terminal = new Terminal(output, new StreamWriter(new Failing(new IOException("No space left"))) { AutoFlush = true }, _ =>
            null
        );
        Assert.Equal(2, Tool.Run(["new", PathOf("a.toml")], terminal, default));
        Assert.Contains("error: standard error cannot be written", System.Text.Encoding.UTF8.GetString(output.ToArray()));
    }

    [Theory]
    [InlineData(typeof(InsufficientMemoryException), "too little memory")]
    [InlineData(typeof(DllNotFoundException), "native library")]
    public void A_want_of_memory_or_of_a_library_ends_in_one_line_and_code_2(Type kind, string message)
    {
        using var error = new StringWriter();
        using var terminal = new Terminal(
            new Failing(new TypeInitializationException("some", (Exception)Activator.CreateInstance(kind)!)),
            error,
            _ => null
        );
        Assert.Equal(2, Tool.Run(["solve", ExampleFile], terminal, default));
        Assert.Contains(message, Assert.Single(error.ToString().Trim().Split('\n')));
    }

    [UnixFact]
    public void A_report_folder_that_cannot_be_written_is_refused_before_the_run()
    {
        var outcome = Run($"verify EXAMPLE --report {(OperatingSystem.IsLinux() ? "/proc/self" : "/dev")}");
        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
    }

    [Fact]
    public void A_write_that_fails_leaves_an_empty_file_empty()
    {
        static void Half(Stream file)
        {
            file.WriteByte(1);
            throw new IOException("No space left");
        }

        Assert.Throws<InputException>(() => Disk.Write(Save("empty.csv", ""), Half));
        Assert.Empty(File.ReadAllBytes(PathOf("empty.csv")));
    }

    [Fact]
    public void A_trace_can_go_to_standard_output() =>
        Assert.StartsWith("time,event,", Run("simulate EXAMPLE --lots 1000 --trace - --trace-lots 1").Out);

    [UnixFact]
    public async Task A_trace_goes_into_a_pipe_and_leaves_it_a_pipe()
    {
        await System.Diagnostics.Process.Start("mkfifo", PathOf("pipe")).WaitForExitAsync();
        var read = Task.Run(() =>
            new StreamReader(new FileStream(PathOf("pipe"), FileMode.Open, FileAccess.Read, FileShare.ReadWrite)).ReadToEnd()
        );
        Assert.Equal(0, Run("simulate EXAMPLE --lots 1000 --trace ~/pipe --trace-lots 1").Code);
        Assert.Equal(0, new FileInfo(PathOf("pipe")).Length);
        Assert.StartsWith("time,event,", await read);
    }

    [Theory]
    [InlineData(@"C:\data\a.toml", @"C:\data\a.toml")]
    [InlineData("my file.toml", "\"my file.toml\"")]
    [InlineData("n=1,2", "\"n=1,2\"")]
    [InlineData("it's", "\"it's\"")]
    public void On_Windows_a_word_is_quoted_as_both_shells_take_it(string word, string quoted) =>
        Assert.Equal(quoted, Reproduction.Quote(word, onWindows: true));

    [Fact]
    public void CSV_for_Excel_says_that_it_is_Unicode() =>
        Assert.Equal("\uFEFF" + Run("solve EXAMPLE --format csv").Out, Run("solve EXAMPLE --format excel").Out);

    [Fact]
    public void A_report_has_words_where_the_terminal_has_keys()
    {
        Assert.Contains("holding_good", Run("verify EXAMPLE --report ~/out").Out);
        Assert.All(["index.html", "gaps.svg", "ledger.tex"], file =>
            Assert.Contains("Holding, good stock", File.ReadAllText(PathOf("out/" + file)).Replace("\u00A0", " "))
        );
    }

    private sealed class Failing(Exception failure) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw failure;

        public override void Write(ReadOnlySpan<byte> buffer) => throw failure;
    }
}
