namespace ShipmentSim.Files.Shards;

/// <summary>A job, and the way to compute its pieces.</summary>
/// <param name="Job">The job.</param>
/// <param name="Compute">Given which pieces are wanted and how many they are, yields each as JSON, in order.</param>
internal sealed record ShardWork(Job Job, Func<Func<int, bool>, int, IEnumerable<string>> Compute);

/// <summary>
/// Runs one shard. Pieces are appended to a partial file as they finish, and that is renamed once it is whole. So a shard
/// file is never seen half written, and a run that was killed, or ran out of disk, goes on from its last whole piece.
/// </summary>
internal static class ShardWriter
{
    public const string PartialSuffix = ".partial";

    /// <returns>The pieces that an earlier run had finished.</returns>
    public static int Run(string folder, ShardHeader header, ShardWork work, IProgress<double>? progress) =>
        Disk.Guard(folder, "written", () =>
        {
            var shard = new Shard(header.Shard, header.Shards);
            int total = shard.PiecesOf(header.Job.Pieces),
                done;
            Directory.CreateDirectory(folder);
            string path = Path.Combine(folder, shard.FileName),
                partial = path + PartialSuffix;
            RefuseOtherJobs(folder, path, header);
            if (File.Exists(path))
            {
                if (ShardFolder.Inspect(path).IsWhole)
                    return total;
                File.Move(path, partial, overwrite: true);
            }

            // The lock keeps out a second process that was given the same shard.
            using (var file = new FileStream(partial, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0))
            {
                done = Recover(file, partial, header);
                int next = shard.Index + done * shard.Count,
                    written = done;
                foreach (string json in work.Compute(piece => piece >= next && shard.Owns(piece), total - done))
                {
                    file.Write(Disk.Utf8.GetBytes(ShardFormat.Piece(header, shard.Index + written++ * shard.Count, json)));
                    progress?.Report((double)written / total);
                }
                file.Flush(flushToDisk: true);
            }
            File.Move(partial, path, overwrite: true);
            return done;
        });

    /// <summary>Looks at this shard's own files and at one other, which is enough to catch a folder that is already in use.</summary>
    private static void RefuseOtherJobs(string folder, string path, ShardHeader header)
    {
        foreach (string other in Directory.EnumerateFiles(folder, "*" + ShardFormat.Extension).Take(1).Append(path).Where(File.Exists))
        {
            using var reader = new StreamReader(other);
            RefuseOtherJob(ShardFormat.ReadHeader(reader, other), header, other);
        }
    }

    private static void RefuseOtherJob(ShardHeader? found, ShardHeader wanted, string path)
    {
        if (found is not null && (found.Fingerprint, found.Shards) != (wanted.Fingerprint, wanted.Shards))
        {
            throw new InputException(
                $"belongs to {ShardFolder.Difference(found, wanted)}, and was left as it is. Give this job a folder of its own.",
                place: path
            );
        }
    }

    /// <summary>Cuts the file back to its last whole piece, or starts it afresh, and gives the count of pieces kept.</summary>
    private static int Recover(FileStream file, string path, ShardHeader header)
    {
        using var reader = new StreamReader(file, Disk.Utf8, bufferSize: 1 << 16, leaveOpen: true);
        var found = ShardFormat.ReadHeader(reader, path);
        RefuseOtherJob(found, header, path);
        int pieces = found?.Shard == header.Shard ? ShardFormat.ReadPieces(reader, found).Count() : 0;

        // A last piece with no line end was cut off just before it, and is done again.
        var (lines, length) = pieces > 0 ? WholeLines(file, 2 + pieces) : (0, 0);
        pieces = Math.Max(0, lines - 2);
        file.SetLength(file.Position = pieces > 0 ? length : 0);
        if (pieces == 0)
            file.Write(Disk.Utf8.GetBytes(ShardFormat.Opening(header)));
        return pieces;
    }

    /// <summary>How many of a file's first lines have their line end, and the bytes that those take.</summary>
    private static (int Lines, long Length) WholeLines(FileStream file, int most)
    {
        var buffer = new byte[1 << 16];
        var (lines, length) = (0, 0L);
        for (long start = file.Position = 0; lines < most && file.Read(buffer) is > 0 and var count; start += count)
        {
            for (int i = 0; i < count && lines < most; i++)
                (lines, length) = buffer[i] == '\n' ? (lines + 1, start + i + 1) : (lines, length);
        }
        return (lines, length);
    }
}
