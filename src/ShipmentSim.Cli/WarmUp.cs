using ShipmentSim.Analytic;
using ShipmentSim.Paper.Studies;
using ShipmentSim.Reports.Pages;
using ShipmentSim.Scenarios;

namespace ShipmentSim.Cli;

/// <summary>
/// Most of a short run is spent compiling. While the main thread reads the options and files, a second core compiles the
/// rest by running a tiny verification, whose result is thrown away.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["verify" or "simulate" or "stress" or "sweep" or "falsify", ..])
            new Thread(() => Run(draws: args.Contains("--report"))) { IsBackground = true }.Start();
    }

    private static void Run(bool draws)
    {
        try
        {
            var page = VerificationPage.Of(
                ScenarioClaim.About(Scenario.Example1, AnalyticModel.DasRoy).Verify(new() { MaxLots = 512, Threads = 1 })
            );
            if (draws)
                page.Figures().First().ToSvg();
        }
        catch (Exception)
        {
            // If the fault is real, the main thread will meet it and report it.
        }
    }
}
