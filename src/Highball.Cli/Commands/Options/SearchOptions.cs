using System.CommandLine;
using System.Globalization;
using Highball.Cli.Output;
using Highball.Optimization;
using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary>The options that every command which searches takes.</summary>
internal sealed class SearchOptions
{
    /// <summary>The runtime's start, before the clock runs, and its exit.</summary>
    private static readonly TimeSpan Overhead = TimeSpan.FromSeconds(0.08);

    public SearchOptions(Command command)
    {
        command.Add(TimeLimit);
        command.Add(Iterations);
        command.Add(Seed);
        command.Add(Threads);
    }

    private Option<decimal?> TimeLimit { get; } =
        Number(
            "--time-limit",
            "SECONDS",
            "How long the whole command may take. The default grows with the input.",
            0,
            10_000_000,
            whole: false
        );

    private Option<decimal?> Iterations { get; } =
        Number(
            "--iterations",
            "N",
            "How many moves to try. With the same seed, this gives the same result.",
            0,
            1_000_000_000_000_000
        );

    private Option<decimal?> Seed { get; } =
        Number("--seed", "N", "The source of random choices. The default is 1.", int.MinValue, int.MaxValue);

    private Option<decimal?> Threads { get; } =
        Number("--threads", "N", "How many cores to use at most. The default is all.", 1, 100_000);

    /// <summary>
    /// The options as given, to be read once the input is. Checking and writing will take somewhat less than reading
    /// did.
    /// </summary>
    public PlanOptions Read(ParseResult arguments, Terminal terminal) =>
        new()
        {
            TimeLimit = arguments.GetValue(TimeLimit) is decimal seconds ? TimeSpan.FromSeconds((double)seconds) : null,
            Iterations = (long?)arguments.GetValue(Iterations),
            Seed = (int?)arguments.GetValue(Seed) ?? 1,
            Threads = (int?)arguments.GetValue(Threads),
            SpentElsewhere = Overhead + (1.7 * terminal.Elapsed),
        };

    /// <summary>What a command with one search may spend, from now.</summary>
    public SearchBudget Budget(ParseResult arguments, Terminal terminal, int defaultSeconds)
    {
        PlanOptions options = Read(arguments, terminal);
        TimeSpan? limit = options.TimeLeft
            ?? (options.Iterations is null ? TimeSpan.FromSeconds(defaultSeconds) : null);
        return new(
            Deadline.After(limit, terminal.Interruption),
            options.Iterations,
            options.Seed,
            options.ThreadsToUse
        );
    }

    public static Option<decimal?> Number(
        string name,
        string placeholder,
        string description,
        long least,
        long most,
        bool whole = true
    ) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (
                    decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
                    && value >= least
                    && value <= most
                    && (!whole || decimal.IsInteger(value))
                )
                {
                    return value;
                }

                result.AddError(
                    $"{name} takes a {(whole ? "whole " : "")}number from {least} to {most}, not \"{text}\"."
                );
                return null;
            },
        };
}
