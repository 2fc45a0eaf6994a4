using ShipmentSim.Claims;
using ShipmentSim.Sampling;
using ShipmentSim.Simulation;
using ShipmentSim.Systems;
using ShipmentSim.Text;

namespace ShipmentSim.Studies;

/// <summary>Property-based testing for a formula: looks for any system, near the user's, in which it is wrong.</summary>
internal static class FalsifyStudy
{
    // A screening only has to see gaps that are plain, and there are hundreds of them.
    private const double ScreeningWork = 2e7;

    // The user's own system is worth more.
    private const double OriginWork = 1e9;

    private const int EdgeEvery = 4;

    // A counterexample is shrunk only while its gap is this many tolerances, so that verify refutes it on any seed.
    private const double Margin = 2;

    /// <summary>Tries the user's system and then random ones. The chance of any false alarm is at most 1 - confidence.</summary>
    /// <exception cref="InputException">The claims could not be tried anywhere.</exception>
    public static SystemFalsification Run(InventorySystem system, FalsifyOptions options)
    {
        var (claim, quiet) = (system.Claim, options with { Progress = null });
        var space = claim.TrialSpace(system.Model, OriginPolicy(system, quiet), options.Hold, quiet);
        var trials = new List<TrialOutcome?>();
        SystemVerification? counterexample = null;
        InputException? firstRefusal = null;
        SystemModel origin = space.Origin;
        Edge? edge = null;
        var tested = new Dictionary<Quantity, bool>();
        SystemVerification? Screen(SystemModel? trial, double work = ScreeningWork)
        {
            var (screened, refusal) = trial is null
                ? default
                : VerifyStudy.Run(new(trial, claim), null, quiet, new() { Work = work, OpenAs = system.Model });
            firstRefusal ??=
                refusal is null || trial == edge?.At || trial == edge?.Near ? null
                : trial == origin ? refusal
                : Placed(refusal, trial!, origin);
            return screened;
        }

        for (int candidates = 0; trials.Count < options.Trials && counterexample is null;)
        {
            options.Progress?.Report((double)trials.Count / options.Trials);
            var trial = trials.Count == 0 ? origin : space.Draw();

            // An extreme value often leaves a system or a formula with no meaning, and the trial is then run as it was drawn.
            edge = trial is not null && trials.Count % EdgeEvery == EdgeEvery - 1 ? space.AtEdge(trial, trials.Count / EdgeEvery) : null;
            var screened = Screen(edge?.At);
            if (screened?.Verdict == Verdict.Refuted && edge!.Near is not null && Jumps(screened, Screen(edge.Near)))
                screened = null;
            (trial, screened) = screened is not null
                ? (edge!.At, screened)
                : (trial, Screen(trial, trials.Count == 0 ? OriginWork : ScreeningWork));
            foreach (var (quantity, comparison) in screened?.Claims ?? [])
                tested[quantity] = tested.GetValueOrDefault(quantity) || (comparison.Verdict == Verdict.Confirmed && !comparison.IsVacuous);
            trials.Add(screened is null ? null : new TrialOutcome(screened.Verdict, screened.Worst.Comparison.GapInTolerances));
            if (screened?.Verdict != Verdict.Refuted)
                continue;

            // The search chose this candidate for looking wrong, so only fresh numbers can judge it. The k-th gets
            // 1 / (k (k + 1)) of the risk, which adds up to no more than all of it.
            var shrunk = new Shrinker(space, smaller => IsPlain(Screen(smaller)))
                .Shrink(trial!)
                .With([new Setting("name", $"Counterexample to {claim.Name}")]);
            var fresh = quiet with { Seed = Streams.Fresh(options.Seed, ++candidates) };
            var final = new VerifyPlan { Work = Experiment.UsualWork / 20, RiskShare = 1 / (candidates * (candidates + 1.0)) };

            // A closed form can be wrong only where its decisions are open.
            bool isAboutOptimum = Screen(shrunk)?.Worst.Quantity == Quantity.Regret;
            var judged = VerifyStudy.Run(new(isAboutOptimum ? shrunk.OpenAs(system.Model) : shrunk, claim), null, fresh, final).Value;
            counterexample = judged?.Verdict == Verdict.Refuted ? judged : null;
        }

        if (trials.TrueForAll(trial => trial is null))
        {
            throw firstRefusal
                ?? new InputException(
                    $"No {system.Model.Terms.Subject} could be found that keeps the conditions which the formula needs. Relax them."
                );
        }

        string[] warnings =
        [
            .. Caveats(trials, counterexample is not null, firstRefusal, system.Model.Terms),
            .. counterexample is null && tested.Where(claim => !claim.Value).Select(claim => claim.Key.Name).ToList() is [_, ..] untested
                ? [$"No trial tested {Spelling.List(untested)}, other than as 0 = 0 or inconclusively."]
                : (string[])[],
            .. space.Warnings(counterexample is not null),
        ];
        return new SystemFalsification(system, options, trials, counterexample, warnings);
    }

    /// <summary>A refusal, with the values of the trial that it is about.</summary>
    private static InputException Placed(InputException refusal, SystemModel trial, SystemModel origin)
    {
        var changed = trial
            .Values.Where(setting => setting.Value is double)
            .ExceptBy(origin.Values.Select(setting => (setting.Key, setting.Value)), setting => (setting.Key, setting.Value));
        return new InputException(
            $"{refusal.Brief} That was at {string.Join(", ", changed.Select(setting => $"{trial.Keys.Brief(setting.Key)} = {setting.AsText()}"))}."
        );
    }

    /// <summary>Whether a system is another one at an extreme than just short of it, as it may be with no demand at all.</summary>
    private static bool Jumps(SystemVerification at, SystemVerification? near)
    {
        var (quantity, worst) = at.Worst;
        return near?.Parts.GetValueOrDefault(quantity) is not { } other
            || Math.Abs(other.Simulated.Mean - worst.Simulated.Mean) > Math.Abs(worst.Gap!.Value.Mean) / 2;
    }

    private static bool IsPlain(SystemVerification? result) =>
        result?.Worst.Comparison.GapInTolerances is { } gap && (gap.Low > Margin || gap.High < -Margin);

    /// <summary>The claims' policy, or any policy of the right scale if they have no best one.</summary>
    private static PolicyPoint OriginPolicy(InventorySystem system, RunOptions options) =>
        SolveStudy.Choose(system, options).Value?.Policy ?? system.Claim.TypicalPolicy(system.Model);

    private static IEnumerable<string> Caveats(List<TrialOutcome?> trials, bool found, InputException? refusal, Terms terms)
    {
        int skipped = trials.Count(trial => trial is null),
            open = trials.Count(trial => trial?.Verdict is Verdict.Inconclusive or Verdict.Refuted);
        if (skipped > 0)
            yield return $"{skipped} of {trials.Count} trials could not be run." + (refusal is null ? "" : $" The first: {refusal.Brief}");
        if (!found && open > 0)
        {
            var reaches = trials
                .OfType<TrialOutcome>()
                .Where(trial => trial.Verdict != Verdict.Confirmed)
                .Select(trial => Math.Max(1, Math.Max(-trial.Gap.Low, trial.Gap.High)))
                .Order()
                .ToList();
            yield return $"{open} of {trials.Count} trials were inconclusive. In half of those, no gap over about {Numbers.Short(Numbers.RoundUp(reaches[open / 2]))} times the tolerance can hide. "
                + $"Raise --max-{terms.Cycles} to decide more.";
        }
    }
}
