using ShipmentSim.Scenarios;
using ShipmentSim.Simulation;
using ShipmentSim.Studies;

namespace ShipmentSim.Validation.Trust;

/// <summary>Runs systems whose truth is known on many seeds, and counts how often intervals and verdicts are wrong.</summary>
internal static class Calibration
{
    public const int Seeds = 4000;

    public static CalibrationRecord Run(CalibrationSetting setting, int seeds)
    {
        var system = setting.System;
        var lines = Enum.GetValues<LedgerLine>();
        var covered = ParallelEnumerable
            .Range(0, seeds)
            .Select(seed => Simulate(setting, seed))
            .Select(result =>
                (
                    Profit: result.Profit.Contains(system.Profit),
                    Lines: lines.Select(line => result.Lines[line].Contains(system.Lines[line])).ToArray()
                )
            )
            .ToList();

        int Count(bool inside, Verdict wrong)
        {
            var verify = Borderline(setting, inside);
            return ParallelEnumerable.Range(inside ? Seeds : 2 * Seeds, seeds / 2).Count(seed => verify(seed).Verdict == wrong);
        }

        return new CalibrationRecord(
            setting.ToString(),
            seeds,
            covered.Count(run => run.Profit),
            lines.Min(line => covered.Count(run => run.Lines[(int)line])),
            Count(inside: true, Verdict.Refuted),
            Count(inside: false, Verdict.Confirmed),
            Probe(setting)
        );
    }

    /// <summary>Any change to an engine, an estimator or the stopping rule moves this.</summary>
    public static double Probe(CalibrationSetting setting) =>
        Enumerable
            .Range(0, 3)
            .SelectMany(seed => new[] { Simulate(setting, seed).Profit, Borderline(setting, inside: seed == 0)(seed).Profit.Simulated })
            .Sum(profit => profit.High - setting.System.Profit);

    public static void Write(Markdown page, List<CalibrationRecord> records)
    {
        var rows = CalibrationSetting
            .All.Select(setting => (Setting: setting, Record: records.Single(record => record.Setting == setting.ToString())))
            .ToList();
        static string Share(int count, int of) => $"{100.0 * count / of:0.0}%";
        var regular = rows.Where(row => !row.Setting.IsRare).Select(row => row.Record.ProfitCovered).ToList();

        page.Heading(2, "Calibration: do the intervals and verdicts mean what they say?");
        page.Say(
            $"""
            **The profit's 95% interval held the truth in {Share(regular.Min(), Seeds)} to {Share(
                regular.Max(),
                Seeds
            )} of runs** across the {regular.Count} regular
            settings, and in at least {Share(
                rows.Where(row => row.Setting.IsRare).Min(row => row.Record.ProfitCovered),
                Seeds
            )} where lost sales or long stock-outs are rare. Each setting ran on {Seeds:N0} seeds, so
            a coverage has a standard error of {100 * Math.Sqrt(0.95 * 0.05 / Seeds):0.00} points. Of {rows.Count
                * Seeds:N0} verdicts on claims at the edge of the
            tolerance, {records.Sum(record => record.WronglyRefuted)} wrongly refuted and {records.Sum(record =>
                record.WronglyConfirmed
            )} wrongly confirmed.
            """
        );
        page.Table(
            ["System", "What it is"],
            rows.Select(row => row.Setting.System).Distinct().Select(system => new[] { $"*{system.Name}*", system.Description })
        );
        page.Say(
            $"""
            For the verdicts, the tolerance is ten half-widths of the setting's 95% interval, and the setting's lots are the budget.
            *Just inside*, the profit and all ten lines are claimed 99% of the tolerance from the truth, so any refutation is wrong.
            *Just outside*, the profit is claimed 101% of it away, so a confirmation is wrong. Each ran on {Seeds / 2:N0} further seeds;
            nearly all such verdicts are rightly inconclusive.
            """
        );
        page.Table(
            [
                "System",
                "Engine",
                "Estimator",
                ">Lots",
                ">Profit covered",
                ">Worst line covered",
                ">Wrong, just inside",
                ">Wrong, just outside",
            ],
            rows.Select(row =>
                new[]
                {
                    row.Setting.System.Name + (row.Setting.IsRare ? " (rare)" : ""),
                    $"{row.Setting.Engine}".ToLowerInvariant(),
                    $"{row.Setting.Estimator}".ToLowerInvariant(),
                    $"{row.Setting.Lots:N0}",
                    Share(row.Record.ProfitCovered, Seeds),
                    Share(row.Record.LeastLineCovered, Seeds),
                    $"{200.0 * row.Record.WronglyRefuted / Seeds:0.00}%",
                    $"{200.0 * row.Record.WronglyConfirmed / Seeds:0.00}%",
                }
            )
        );
    }

    private static SimulationResult Simulate(CalibrationSetting setting, int seed) =>
        Simulator.Simulate(
            setting.System.Scenario,
            setting.System.Policy,
            new()
            {
                Lots = setting.Lots,
                Engine = setting.Engine,
                Estimator = setting.Estimator,
                Seed = seed,
                Threads = 1,
            }
        );

    /// <summary>A verification, by seed, of claims that lie just on one side of the tolerance. The error's sign alternates.</summary>
    private static Func<int, Verification> Borderline(CalibrationSetting setting, bool inside)
    {
        double tolerance = 10 * Simulate(setting, 0).Profit.HalfWidth;
        return seed =>
        {
            double error = (seed % 2 == 0 ? 1 : -1) * (inside ? 0.99 : 1.01) * tolerance;
            return Verifier.Verify(
                setting.System.Claim(_ => inside ? error : 0, error),
                setting.System.Scenario,
                setting.System.Policy,
                new()
                {
                    Tolerance = Tolerance.Money(tolerance),
                    MaxLots = setting.Lots,
                    Engine = setting.Engine,
                    Estimator = setting.Estimator,
                    Seed = seed,
                    Threads = 1,
                }
            );
        };
    }
}
