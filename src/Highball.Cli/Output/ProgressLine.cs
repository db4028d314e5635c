namespace Highball.Cli.Output;

/// <summary>
/// Shows how a long run is going, on the error stream: one line that is rewritten if a person is watching, and
/// otherwise a new line every few seconds.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan WaitIfInteractive = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan WaitIfLogged = TimeSpan.FromSeconds(5);

    /// <summary>The terminal echoes Ctrl-C after the line, and that must be wiped too.</summary>
    private const string EchoOfInterrupt = "^C";

    private readonly Terminal terminal;
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread thread;
    private volatile Func<string> state;
    private int width;

    public ProgressLine(Terminal terminal, string firstState)
    {
        this.terminal = terminal;
        state = () => firstState;
        thread = new Thread(ShowUntilFinished) { IsBackground = true };
        thread.Start();
    }

    /// <summary>The text is made only when it is shown, so this is cheap to call from a search.</summary>
    public void Update(Func<string> describe) => state = describe;

    public void Dispose()
    {
        finished.Set();
        thread.Join();
        finished.Dispose();
        if (width > 0)
        {
            terminal.Error.Write($"\r{new string(' ', width + EchoOfInterrupt.Length)}\r");
        }
    }

    private void ShowUntilFinished()
    {
        TimeSpan wait = FirstWait;
        while (!finished.Wait(wait))
        {
            Show($"{terminal.Elapsed.TotalSeconds, 4:0} s  {state()}");
            wait = terminal.IsInteractive ? WaitIfInteractive : WaitIfLogged;
        }
    }

    private void Show(string line)
    {
        if (!terminal.IsInteractive)
        {
            terminal.Error.WriteLine(line);
            return;
        }

        line += terminal.Interruption.IsCancellationRequested ? " (stopping)" : " (Ctrl-C keeps the result)";
        width = Math.Max(width, line.Length);
        terminal.Error.Write("\r" + line.PadRight(width));
    }
}
