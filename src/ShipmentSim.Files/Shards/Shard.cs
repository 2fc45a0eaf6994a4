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

        var (index, count) =
            text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? FromScheduler(Variable)
            : text.Split('/') is [var first, var second] ? (Whole(first), Whole(second))
            : (null, null);
        return count is >= 1 and <= MostShards && index >= 0 && index < count
            ? new Shard(index.Value, count.Value)
            : throw new InputException(
                $"must be I/N, with I from 0 to N - 1 and N at most {MostShards}, but is "
                    + $"{(index is null ? Spelling.Quote(text) : $"{index}/{count}")}. "
                    + "With auto, an array's tasks must be evenly spaced.",
                "--shard"
            );
    }

    /// <summary>Every task of an array has SLURM_PROCID 0, and so has every rank that mpirun starts inside one allocation.</summary>
    private static (int?, int?) FromScheduler(Func<string, int?> variable)
    {
        if (variable("SLURM_ARRAY_TASK_ID") is { } task)
        {
            // For an array that is given as a list, Slurm reports a step of 1.
            var (first, count) = (variable("SLURM_ARRAY_TASK_MIN") ?? 0, variable("SLURM_ARRAY_TASK_COUNT"));
            double step =
                count > 1 && variable("SLURM_ARRAY_TASK_MAX") is { } last
                    ? (last - first) / (count.Value - 1.0)
                    : Math.Max(1, variable("SLURM_ARRAY_TASK_STEP") ?? 1);
            return (double.IsInteger(step) && (task - first) % step == 0 ? (int)((task - first) / step) : null, count);
        }

        (string Rank, string Size)[] launchers =
        [
            ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
            ("PMI_RANK", "PMI_SIZE"),
            ("SLURM_PROCID", "SLURM_NTASKS"),
        ];
        return Array.Find(launchers, launcher => variable(launcher.Rank) is not null) is ({ } rank, var size)
            ? (variable(rank), variable(size))
            : throw new InputException(
                "is auto, but no Slurm array, srun or mpirun started this process. Give the shard as I/N.",
                "--shard"
            );
    }

    public bool Owns(int piece) => piece % Count == Index;

    public int PiecesOf(int pieces) => (pieces - Index + Count - 1) / Count;

    public override string ToString() => $"{Index}/{Count}";
}
