namespace Highball.Cli.Output;

/// <summary>
/// Shows how a long run is going, on the error stream: one line that is rewritten if a person is watching, and
/// otherwise a new line every few seconds.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private readonly Terminal terminal;
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread thread;
    private volatile Func<string> state;
    private int width;

    public ProgressLine(Terminal terminal, string firstState)
    {
        (this.terminal, state) = (terminal, () => firstState);
        thread = new(Show) { IsBackground = true };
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
            terminal.Error.Write($"\r{new string(' ', width)}\r");
        }
    }

    private void Show()
    {
        for (int wait = 1000; !finished.Wait(wait); wait = terminal.IsInteractive ? 200 : 5000)
        {
            string hint = terminal.Interruption.IsCancellationRequested ? "stopping" : "Ctrl-C keeps it";
            string line = $"{terminal.Elapsed.TotalSeconds, 4:0} s  {state()}";
            if (terminal.IsInteractive)
            {
                line = $"{line} ({hint})";
                width = Math.Max(width, line.Length + 2);
                terminal.Error.Write("\r" + line.PadRight(width - 2));
            }
            else
            {
                terminal.Error.WriteLine(line);
            }
        }
    }
}
