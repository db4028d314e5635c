using System.CommandLine;
using System.CommandLine.Parsing;

namespace Highball.Cli.Commands;

/// <summary>What several commands do with their options.</summary>
internal static class OptionText
{
    /// <summary>The items between commas or bars, unless the whole is one known name.</summary>
    public static string[] Items(string text, Predicate<string> isKnown) =>
        isKnown(text)
            ? [text]
            : text.Split(
                text.Contains('|') && !text.Split(',').All(isKnown.Invoke) ? '|' : ',',
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            );

    public static bool Has(this CommandResult result, Option option) => result.GetResult(option) is { Implicit: false };

    public static void NeedsOneOf(this Command command, Option one, Option other) =>
        command.Validators.Add(result =>
        {
            if (result.Has(one) == result.Has(other))
            {
                result.AddError($"Give either {one.Name} or {other.Name}.");
            }
        });
}
