using System.CommandLine;
using System.Globalization;

namespace Highball.Cli.Commands;

/// <summary>Options that take a number within limits, and that name those limits when they refuse a number.</summary>
internal static class NumberOption
{
    public static Option<decimal?> Whole(string name, string placeholder, string description, long least, long most) =>
        Create(name, placeholder, description, least, most, mustBeWhole: true);

    public static Option<decimal?> Any(string name, string placeholder, string description, long least, long most) =>
        Create(name, placeholder, description, least, most, mustBeWhole: false);

    private static Option<decimal?> Create(
        string name,
        string placeholder,
        string description,
        long least,
        long most,
        bool mustBeWhole
    ) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                bool isNumber = decimal.TryParse(
                    text,
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out decimal value
                );
                if (isNumber && value >= least && value <= most && (!mustBeWhole || decimal.IsInteger(value)))
                {
                    return value;
                }

                string kind = mustBeWhole ? "whole number" : "number";
                result.AddError($"{name} takes a {kind} from {least} to {most}, not \"{text}\".");
                return null;
            },
        };
}
