using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Highball.Cli;

Stopwatch clock = Stopwatch.StartNew();
Console.OutputEncoding = new UTF8Encoding(false);
using CancellationTokenSource interruption = new();
Terminal terminal = new(Console.Out, Console.Error, clock, interruption.Token)
{
    IsInteractive = !Console.IsErrorRedirected,
};

// While a search runs, the first signal ends it and keeps its plan. Any other signal ends the process as usual.
using PosixSignalRegistration onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using PosixSignalRegistration onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return HighballCommand.Run(args, terminal);

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = terminal.KeepsResultOnInterrupt && !interruption.IsCancellationRequested;
    interruption.Cancel();
}
