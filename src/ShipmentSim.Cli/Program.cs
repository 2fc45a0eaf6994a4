using System.Runtime.InteropServices;
using ShipmentSim.Cli;
using ShipmentSim.Cli.Output;

WarmUp.Start(args);
using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var terminal = Terminal.OfProcess();
return Tool.Run(args, terminal, interruption.Token);

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = true;
    interruption.Cancel();

    // Simulations stop within milliseconds. This is for whatever does not listen, such as a read from a silent pipe.
    _ = Task.Delay(2000).ContinueWith(_ => Environment.Exit(ExitCode.Interrupted), TaskScheduler.Default);
}
