using ShipmentSim.Described.Running;

namespace ShipmentSim.Described.Rare;

/// <summary>Watches a run, and keeps some of the states in which each phase and event acted, and in which each phase flowed.</summary>
internal sealed class StateSample
{
    private const int Kept = 200;

    private readonly Dictionary<(Happening, bool IsFlowing), List<double[]>> states = [];
    private readonly Runner runner;
    private readonly double[] before;

    public StateSample(Runner runner) => (this.runner, before, runner.Observer) = (runner, runner.Values[..runner.Setup.Layout.FirstTally], Note);

    /// <summary>How often the run has been seen.</summary>
    public long Moments { get; private set; }

    public IReadOnlyList<double[]> Of(Happening happening, bool isFlowing) => states.GetValueOrDefault((happening, isFlowing)) ?? [];

    private void Note(Happening? happening)
    {
        Moments++;
        if (happening is not null)
        {
            // An action reads its own draws, and the stocks as they were.
            foreach (var random in runner.Setup.Blueprint.Names.Randoms)
                before[random.Slot] = runner.Values[random.Slot];
            Keep(happening, false);
        }

        Array.Copy(runner.Values, before, before.Length);
        if (runner is Machine machine)
            Keep(machine.Phase.Phase, true);
    }

    private void Keep(Happening happening, bool isFlowing)
    {
        if (!states.TryGetValue((happening, isFlowing), out var list))
            states[(happening, isFlowing)] = list = [];
        if (list.Count < Kept)
            list.Add([.. before]);
    }
}
