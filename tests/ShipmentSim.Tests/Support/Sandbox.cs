using System.Diagnostics;
using System.Text;
using System.Text.Json;
using ShipmentSim.Cli;
using ShipmentSim.Cli.Output;

namespace ShipmentSim.Tests.Support;

public sealed record Outcome(int Code, string Out, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Out).RootElement;

    /// <summary>Standard output with its line wrapping undone.</summary>
    public string Prose => Out.Replace('\n', ' ');
}

/// <summary>A base for tests that need a scratch folder, or the tool.</summary>
public abstract class Sandbox : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("shipmentsim-").FullName;

    protected Dictionary<string, string> Variables { get; } = [];

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>Runs the tool in this process. EXAMPLE is Example 1, ~/ the scratch folder, and ^/ the repository.</summary>
    protected Outcome Run(string line, bool onScreen = false, CancellationToken cancellation = default) =>
        Run(Words(line), onScreen, cancellation);

    protected Outcome Run(string[] words, bool onScreen = false, CancellationToken cancellation = default)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        using var terminal = new Terminal(output, error, Variables.GetValueOrDefault, onScreen);
        int code = Tool.Run(words, terminal, cancellation);
        return new Outcome(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Starts the tool as a process of its own, in the scratch folder.</summary>
    protected Process Start(string line) => Start(Words(line));

    protected Process Start(string[] words)
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(Tool).Assembly.Location, .. words]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            WorkingDirectory = Folder,
        };
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    protected static Outcome Finish(Process process)
    {
        using (process)
        {
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Outcome(process.ExitCode, output, error.Result);
        }
    }

    private string[] Words(string line) =>
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word =>
                    word switch
                    {
                        "EXAMPLE" => ExampleFile,
                        ['~', '/', ..] => PathOf(word[2..]),
                        ['^', '/', ..] => InRepository(word[2..]),
                        _ => word,
                    }
                ),
        ];
}
