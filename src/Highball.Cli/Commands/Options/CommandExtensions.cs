using System.CommandLine;
using System.CommandLine.Parsing;

namespace Highball.Cli.Commands;

/// <summary>Ways to add options to a command, and to say which options go together.</summary>
internal static class CommandExtensions
{
    public static void AddOptions(this Command command, params Option[] options)
    {
        foreach (Option option in options)
        {
            command.Add(option);
        }
    }

    /// <summary>Whether the user gave the option.</summary>
    public static bool Has(this CommandResult result, Option option) => result.GetResult(option) is { Implicit: false };

    public static void NeedsOneOf(this Command command, Option first, Option second) =>
        command.Validators.Add(result =>
        {
            if (result.Has(first) == result.Has(second))
            {
                result.AddError($"Give either {first.Name} or {second.Name}.");
            }
        });

    public static void AllowOnlyWith(this Command command, Option option, Option needed) =>
        command.Validators.Add(result =>
        {
            if (result.Has(option) && !result.Has(needed))
            {
                result.AddError($"{option.Name} needs {needed.Name}.");
            }
        });
}
