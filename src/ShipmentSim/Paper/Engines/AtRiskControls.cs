using System.Runtime.CompilerServices;

namespace ShipmentSim.Paper.Engines;

/// <summary>
/// The controls that a customer at risk adds. Given that their patience is shorter than the stock-out, their wait and
/// their patience each have a rank that is uniform, and each control is a function of those two ranks with mean zero.
/// </summary>
internal static class AtRiskControls
{
    /// <summary>
    /// Who is lost turns mostly on which rank is the higher. That is judged on a grid of this many steps, and not exactly,
    /// so that what it leaves unexplained happens often enough for a run to measure.
    /// </summary>
    private const int Steps = 64;

    /// <summary>The chance that the grid orders two ranks wrongly.</summary>
    public const double MisorderChance = 1.0 / (4 * Steps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> tallies, double waitRank, double patienceRank)
    {
        double step = (Math.Floor(waitRank * Steps) + 0.5) / Steps;
        tallies[(int)Tally.AtRiskWait] += waitRank - 0.5;
        tallies[(int)Tally.AtRiskPatience] += patienceRank - 0.5;
        tallies[(int)Tally.AtRiskOrder] += Math.CopySign(0.5, step - patienceRank);
    }
}
