using System.CommandLine;
using ShipmentSim.Files.Shards;
using ShipmentSim.Text;

namespace ShipmentSim.Cli.Commands;

/// <summary>The options with which a long job is split, or saved as it goes.</summary>
internal static class Sharding
{
    private static readonly Option<string> Shard = Shared.Text(
        "--shard",
        "I/N",
        "Runs one share of the job, I from 0. \"auto\" asks Slurm or mpirun."
    );
    private static readonly Option<string> Out = Shared.Text(
        "--out",
        "DIR",
        "Saves the work there as it goes. Run again, the job skips what is done."
    );

    public static Option[] Options => [Shard, Out];

    public static bool IsWanted(Invocation call) => (call.Get(Shard) ?? call.Get(Out)) is not null;

    /// <summary>Runs a shard. With no <c>--shard</c> it is the whole job, whose result is then shown.</summary>
    public static int Run(Invocation call, ShardWork work)
    {
        string folder = call.Get(Out) ?? throw new InputException("needs --out DIR, the folder for the shards.", Shard.Name);
        string? text = call.Get(Shard);
        if (text is not null && call.Get(Shared.Report) is not null)
            throw new InputException("cannot be written by one shard. Give it to merge.", Shared.Report.Name);

        var shard = text is null ? Files.Shards.Shard.Whole : Files.Shards.Shard.Parse(text, call.Terminal.Variable);
        var header = new ShardHeader(
            work.Job.Fingerprint(),
            shard.Index,
            shard.Count,
            work.Job,
            call.CommandLine,
            call.ClaimText,
            [.. call.Warnings]
        );
        int skipped = ShardWriter.Run(folder, header, work, call.Terminal.Progress);
        if (skipped > 0)
        {
            call.Terminal.Tell(
                $"Skipped {Numbers.Count(skipped)} of {Numbers.Count(shard.PiecesOf(work.Job.Pieces))} pieces, which were already done."
            );
        }

        if (text is null)
            return MergeCommand.Show(call, folder);
        call.Terminal.Tell($"Shard {shard} is done. When all are, run: shipmentsim merge {Reproduction.Quote(folder)}");
        return ExitCode.Done;
    }
}
