using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Highball.Cli;
using Highball.Cli.Output;

const int RepeatedSignalMs = 1000;

Stopwatch clock = Stopwatch.StartNew();
long firstSignalMs = long.MaxValue;
Console.OutputEncoding = new UTF8Encoding(false);
using CancellationTokenSource interruption = new();
Terminal terminal = new(Console.Out, Console.Error, clock, interruption.Token)
{
    IsInteractive = !Console.IsErrorRedirected,
};

// While a search runs, the first signal ends it and keeps its plan. A later signal ends the process.
using PosixSignalRegistration onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using PosixSignalRegistration onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return HighballCommand.Run(args, terminal);

void Interrupt(PosixSignalContext signal)
{
    // One request to stop can arrive twice: `timeout`, for example, signals the process and then its group.
    Interlocked.CompareExchange(ref firstSignalMs, clock.ElapsedMilliseconds, long.MaxValue);
    signal.Cancel = terminal.KeepsResultOnInterrupt && clock.ElapsedMilliseconds - firstSignalMs < RepeatedSignalMs;
    interruption.Cancel();
}
