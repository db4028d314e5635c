using System.CommandLine;
using System.CommandLine.Parsing;
using Highball.Formats;

namespace Highball.Cli;

/// <summary>
/// Finds the words that were meant as options. The parser takes an unknown option for a file's name where one is due,
/// and takes an option for the value that was forgotten before it.
/// </summary>
internal static class OptionMistakes
{
    public static List<string> In(ParseResult parsed)
    {
        Option[] options = [.. OptionsOf(parsed.CommandResult.Command)];
        string[] names = Array.ConvertAll(options, option => option.Name);
        List<string> mistakes = [];
        Option? awaitingValue = null;
        foreach (Token token in parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash))
        {
            string name = token.Value.Split('=')[0];
            if (awaitingValue is not null && names.Contains(name))
            {
                mistakes.Add($"{awaitingValue.Name} needs a value before {name}.");
            }
            else if (token.Type == TokenType.Argument && awaitingValue is null && LooksLikeOption(token.Value))
            {
                mistakes.Add(Unknown(name, names));
            }

            bool isOption = token.Type == TokenType.Option;
            awaitingValue = Array.Find(options, option => isOption && option.Name == name && TakesValue(option));
        }

        return mistakes;
    }

    private static IEnumerable<Option> OptionsOf(Command command)
    {
        IEnumerable<Option> inherited = command.Parents.OfType<Command>().SelectMany(OptionsOf);
        return command.Options.Concat(inherited.Where(option => option.Recursive));
    }

    private static bool TakesValue(Option option) => option.Arity.MinimumNumberOfValues > 0 || option.ValueType.IsArray;

    /// <summary>Word processors turn the two hyphens into a dash.</summary>
    private static bool LooksLikeOption(string word) =>
        word is ['-' or '–' or '—', char second, ..] && !char.IsAsciiDigit(second) && !Path.Exists(word);

    private static string Unknown(string word, string[] names)
    {
        string? meant = Spelling.NearestHeading(word, names);
        return meant is null ? $"There is no option {word}." : $"There is no option {word}. Did you mean {meant}?";
    }
}
