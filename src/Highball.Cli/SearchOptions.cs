using System.CommandLine;
using System.Globalization;

namespace Highball.Cli;

/// <summary>The options that every command which searches takes.</summary>
internal sealed class SearchOptions
{
    public SearchOptions(Command command)
    {
        command.Add(TimeLimit);
        command.Add(Iterations);
        command.Add(Seed);
        command.Add(Threads);
    }

    public Option<decimal?> TimeLimit { get; } = Number(
        "--time-limit", "SECONDS", "How long the whole command may take. The default grows with the input.", 0, 10_000_000, whole: false);

    public Option<decimal?> Iterations { get; } = Number(
        "--iterations", "N", "How many moves to try. With the same seed, this gives the same result.", 0, 1_000_000_000_000_000);

    public Option<decimal?> Seed { get; } = Number("--seed", "N", "The source of random choices. The default is 1.", int.MinValue, int.MaxValue);

    public Option<decimal?> Threads { get; } = Number("--threads", "N", "How many cores to use at most. The default is all.", 1, 100_000);

    private static Option<decimal?> Number(string name, string placeholder, string description, long least, long most, bool whole = true) => new(name)
    {
        HelpName = placeholder,
        Description = description,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
                && value >= least && value <= most && (!whole || decimal.IsInteger(value)))
            {
                return value;
            }

            result.AddError($"{name} takes a {(whole ? "whole " : "")}number from {least} to {most}, not \"{text}\".");
            return null;
        },
    };
}
