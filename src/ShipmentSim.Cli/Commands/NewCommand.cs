using System.CommandLine;
using ShipmentSim.Files;

namespace ShipmentSim.Cli.Commands;

internal sealed class NewCommand()
    : ToolCommand(
        "new",
        "Writes a commented scenario or claim to start from.",
        ["new example.toml", "new mine.toml --claim"],
        new("FILE") { Description = "The file to write. One that exists is never replaced." },
        AsClaim
    )
{
    private static readonly Option<bool> AsClaim = new("--claim") { Description = "Writes a claim file, for a formula of your own." };

    public override int Run(Invocation call)
    {
        using var template = typeof(NewCommand).Assembly.GetManifestResourceStream(call.Get(AsClaim) ? "claim.toml" : "scenario.toml")!;
        Disk.Write(call.Path, template.CopyTo, overwrite: false);
        call.Terminal.Tell(
            $"Wrote {call.Path}. Edit it, then run: shipmentsim verify "
                + $"{(call.Get(AsClaim) ? "SCENARIO --claim " : "")}{Reproduction.Quote(call.Path)}"
        );
        return ExitCode.Done;
    }
}
