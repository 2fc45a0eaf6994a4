using System.Globalization;
using ShipmentSim.Text;

namespace ShipmentSim.Files.Shards;

/// <summary>One process's share of a job: the pieces whose number leaves a given remainder.</summary>
/// <param name="Index">Which shard this is, from 0.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MostShards = 4096;

    public static Shard Whole { get; } = new(0, 1);

    public string FileName => $"shard-{Index}-of-{Count}{ShardFormat.Extension}";

    /// <summary>Reads <c>I/N</c>, or for <c>auto</c>, the rank that a scheduler left in the environment.</summary>
    public static Shard Parse(string text, Func<string, string?> variable)
    {
        static int? Whole(string? digits) =>
            int.TryParse(digits, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number) ? number : null;
        int? Variable(string name) => Whole(variable(name));

        // Every task of an array has SLURM_PROCID 0, and so has every rank that mpirun starts inside one allocation.
        var (index, count) = !text.Equals("auto", StringComparison.OrdinalIgnoreCase)
            ? text.Split('/') is [var first, var second]
                ? (Whole(first), Whole(second))
                : (null, null)
            : Variable("SLURM_ARRAY_TASK_ID") is { } task
                ? (
                    (task - (Variable("SLURM_ARRAY_TASK_MIN") ?? 0)) / Math.Max(1, Variable("SLURM_ARRAY_TASK_STEP") ?? 1),
                    Variable("SLURM_ARRAY_TASK_COUNT")
                )
                : Variable("OMPI_COMM_WORLD_RANK") is { } rank
                    ? (rank, Variable("OMPI_COMM_WORLD_SIZE"))
                    : Variable("SLURM_PROCID") is { } process
                        ? (process, Variable("SLURM_NTASKS"))
                        : throw new InputException(
                            "is auto, but no Slurm array, srun or mpirun started this process. Give the shard as I/N.",
                            "--shard"
                        );
        return count is >= 1 and <= MostShards && index >= 0 && index < count
            ? new Shard(index.Value, count.Value)
            : throw new InputException(
                $"must be I/N, with I from 0 to N - 1 and N at most {MostShards}, but is "
                    + $"{(index is null ? Spelling.Quote(text) : $"{index}/{count}")}. "
                    + "With auto, an array's tasks must be evenly spaced.",
                "--shard"
            );
    }

    public bool Owns(int piece) => piece % Count == Index;

    public int PiecesOf(int pieces) => (pieces - Index + Count - 1) / Count;

    public override string ToString() => $"{Index}/{Count}";
}
