using System.CommandLine;
using Highball.Cli.Output;
using Highball.Optimization;
using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary>The options that every command which searches takes.</summary>
internal sealed class SearchOptions
{
    /// <summary>Checking and writing take less time than reading, so all three take about this many readings.</summary>
    private const double ReadingsOutsideSearch = 1.7;

    /// <summary>The time for the runtime's start, before the clock runs, and for its exit.</summary>
    private static readonly TimeSpan RuntimeOverhead = TimeSpan.FromSeconds(0.08);

    private readonly Option<decimal?> timeLimit = NumberOption.Any(
        "--time-limit",
        "SECONDS",
        "How long the whole command may take. The default grows with the input.",
        least: 0,
        most: 10_000_000
    );
    private readonly Option<decimal?> iterations = NumberOption.Whole(
        "--iterations",
        "N",
        "How many moves the search tries. With the same seed, the same number gives the same result.",
        least: 0,
        most: 1_000_000_000_000_000
    );
    private readonly Option<decimal?> seed = NumberOption.Whole(
        "--seed",
        "N",
        "The seed of the search's random choices. The default is 1.",
        int.MinValue,
        int.MaxValue
    );
    private readonly Option<decimal?> threads = NumberOption.Whole(
        "--threads",
        "N",
        "How many cores to use at most. The default is all cores.",
        least: 1,
        most: 100_000
    );

    public SearchOptions(Command command) => command.AddOptions(timeLimit, iterations, seed, threads);

    public TimeSpan? TimeLimit(ParseResult arguments) =>
        arguments.GetValue(timeLimit) is decimal seconds ? TimeSpan.FromSeconds((double)seconds) : null;

    /// <summary>The options as given. Call this once the input has been read, because it times the reading.</summary>
    public PlanOptions Read(ParseResult arguments, Terminal terminal) =>
        new()
        {
            TimeLimit = TimeLimit(arguments),
            Iterations = (long?)arguments.GetValue(iterations),
            Seed = (int?)arguments.GetValue(seed) ?? 1,
            Threads = (int?)arguments.GetValue(threads),
            SpentElsewhere = RuntimeOverhead + (ReadingsOutsideSearch * terminal.Elapsed),
        };

    /// <summary>What a command with one search may spend, starting at once.</summary>
    public SearchBudget Budget(ParseResult arguments, Terminal terminal, int defaultSeconds)
    {
        PlanOptions options = Read(arguments, terminal);
        TimeSpan? limit = options.TimeLeft;
        if (limit is null && options.Iterations is null)
        {
            limit = TimeSpan.FromSeconds(defaultSeconds);
        }

        Deadline deadline = Deadline.After(limit, terminal.Interruption);
        return new SearchBudget(deadline, options.Iterations, options.Seed, options.ThreadsToUse);
    }
}
