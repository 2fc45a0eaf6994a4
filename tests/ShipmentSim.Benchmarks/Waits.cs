namespace ShipmentSim.Benchmarks;

/// <summary>How long a user waits for whole commands, start-up included.</summary>
internal static class Waits
{
    public static void Commands(Bench bench)
    {
        string[] lines =
        [
            "--version",
            "solve example.toml",
            "verify example.toml",
            "verify example.toml --report out",
            "falsify example.toml --as-derived",
            "stress example.toml",
            "sweep example.toml --vary price=40:60:1000 --set demand=fluid",
            "sweep example.toml --vary price=40:60:1000",
        ];
        Console.WriteLine("| Command | Seconds, median of 5 | Times `--version` |\n| --- | ---: | ---: |");
        foreach (string line in lines)
        {
            var rounds = Enumerable
                .Range(0, 5)
                .Select(_ => (Seconds: bench.Tool(line).Seconds, Bare: bench.Tool(lines[0]).Seconds))
                .ToList();
            Console.WriteLine(
                $"| `{line}` | {Bench.Median(rounds.Select(round => round.Seconds)):0.00} | "
                    + $"{Bench.Median(rounds.Select(round => round.Seconds / round.Bare)):0.0} |"
            );
        }
    }

    /// <summary>How <c>fit</c> grows with its input.</summary>
    public static void Records(Bench bench)
    {
        var random = new Random(1);
        Console.WriteLine("| Records | Seconds | Peak MB |\n| ---: | ---: | ---: |");
        foreach (int count in new[] { 100_000, 1_000_000 })
        {
            var rows = Enumerable
                .Range(0, count)
                .Select(lot => $"L{lot},{(int)(40 * random.NextDouble() * random.NextDouble())},{random.Next(400, 600)}");
            File.WriteAllLines(Path.Combine(bench.Folder, "records.csv"), rows.Prepend("lot,defective,inspected"));
            var runs = Enumerable.Range(0, 3).Select(_ => bench.Tool("fit records.csv")).ToList();
            Console.WriteLine(
                $"| {count:N0} | {Bench.Median(runs.Select(run => run.Seconds)):0.00} | "
                    + $"{Bench.Median(runs.Select(run => run.Megabytes)):0} |"
            );
        }
    }
}
