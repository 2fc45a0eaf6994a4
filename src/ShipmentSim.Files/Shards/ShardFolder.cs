using ShipmentSim.Text;

namespace ShipmentSim.Files.Shards;

/// <summary>The shards of one job. Opening the folder checks all of them, so that no result is shown from a bad set.</summary>
internal sealed class ShardFolder
{
    private readonly string[] paths;

    /// <exception cref="InputException">It names each shard that is missing, damaged or of another job.</exception>
    public ShardFolder(string folder)
    {
        string[] files = Disk.Guard(folder, "read", () => Directory.GetFiles(folder));
        var shards = files
            .Where(path => path.EndsWith(ShardFormat.Extension, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(path => (Path: path, Found: Inspect(path)))
            .ToList();
        List<Problem> problems =
        [
            .. shards
                .Where(shard => !shard.Found.IsWhole)
                .Select(shard => new Problem("is damaged. Run its shard again; what is sound in it will be kept.", Place: shard.Path)),
        ];
        var readable = shards
            .FindAll(shard => shard.Found.Header is not null)
            .ConvertAll(shard => (shard.Path, Header: shard.Found.Header!));
        if (readable.Count == 0)
        {
            bool begun = files.Any(path => path.EndsWith(ShardWriter.PartialSuffix, StringComparison.Ordinal));
            throw new InputException([
                .. problems,
                new Problem(
                    begun
                        ? "holds no finished shard yet. Wait for the job, or run it again."
                        : "holds no shard. Give the folder that --out named.",
                    Place: folder
                ),
            ]);
        }

        // The job with the most shards here is taken for the one that is meant.
        var job = readable
            .GroupBy(shard => (shard.Header.Fingerprint, shard.Header.Shards))
            .MaxBy(group => group.Count())!
            .OrderBy(shard => shard.Header.Shard)
            .ToList();
        Header = job[0].Header;
        problems.AddRange(
            readable
                .Except(job)
                .Select(shard => new Problem(
                    $"belongs to {Difference(shard.Header, Header)}. Move it out of the folder.",
                    Place: shard.Path
                ))
        );
        problems.AddRange(
            job.GroupBy(shard => shard.Header.Shard)
                .SelectMany(copies =>
                    copies
                        .Skip(1)
                        .Select(copy => new Problem(
                            $"is shard {copy.Header.Shard} again, like {Path.GetFileName(copies.First().Path)}. Remove one.",
                            Place: copy.Path
                        ))
                )
        );
        var missing = Enumerable
            .Range(0, Header.Shards)
            .Except(job.Select(shard => shard.Header.Shard))
            .Select(index => new Shard(index, Header.Shards))
            .ToList();
        if (missing.Count > 0)
        {
            string Name(Shard shard) =>
                files.Contains(Path.Combine(folder, shard.FileName + ShardWriter.PartialSuffix)) ? $"{shard} (unfinished)" : $"{shard}";
            problems.Add(
                new Problem(
                    $"is missing shard{(missing.Count > 1 ? "s" : "")} {Spelling.List(missing.Select(Name))}. "
                        + "Run the same command again with that --shard.",
                    Place: folder
                )
            );
        }
        InputException.ThrowIfAny(problems);
        paths = [.. job.Select(shard => shard.Path)];
    }

    public ShardHeader Header { get; }

    public static (ShardHeader? Header, bool IsWhole) Inspect(string path) => Disk.Guard(path, "read", () =>
        {
            using var reader = new StreamReader(path);
            var header = ShardFormat.ReadHeader(reader, path);
            return (
                header,
                header is not null
                    && ShardFormat.ReadPieces(reader, header).Count() == new Shard(header.Shard, header.Shards).PiecesOf(header.Job.Pieces)
                    && reader.Peek() < 0
            );
        });

    /// <summary>In words, how one shard's job differs from another's.</summary>
    public static string Difference(ShardHeader found, ShardHeader wanted) =>
        found.Fingerprint == wanted.Fingerprint ? $"another split of the job, into {found.Shards} shards and not {wanted.Shards}"
        : found.Job.Version != wanted.Job.Version ? $"another job, run by ShipmentSim {found.Job.Version} and not {wanted.Job.Version}"
        : found.Job.Seed != wanted.Job.Seed ? $"another job, with seed {found.Job.Seed} and not {wanted.Job.Seed}"
        : found.Job.Scenario != wanted.Job.Scenario ? "another job, with another scenario"
        : $"another job ({Spelling.Printable(found.Command)})";

    /// <summary>Every piece of the job in order, taken from the shards in turn.</summary>
    public IEnumerable<string> Pieces()
    {
        var readers = new List<StreamReader>();
        try
        {
            var shards = Array.ConvertAll(paths, path => Disk.Guard(path, "read", () =>
                {
                    readers.Add(new StreamReader(path));
                    return ShardFormat.ReadPieces(readers[^1], ShardFormat.ReadHeader(readers[^1], path) ?? Header).GetEnumerator();
                }));
            for (int piece = 0; piece < Header.Job.Pieces; piece++)
            {
                var shard = shards[piece % shards.Length];
                yield return shard.MoveNext()
                    ? shard.Current
                    : throw new InputException("changed while it was being read. Merge again.", place: paths[piece % shards.Length]);
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }
}
