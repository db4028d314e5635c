namespace Highball.Cli.Commands;

/// <summary>Lists of names in an option's value, where a name may itself hold a separator.</summary>
internal static class OptionText
{
    /// <summary>The items between commas or bars, unless the whole text is one known name.</summary>
    public static string[] Items(string text, Func<string, bool> isKnown)
    {
        if (isKnown(text))
        {
            return [text];
        }

        bool usesBars = text.Contains('|') && !text.Split(',').All(isKnown);
        return text.Split(usesBars ? '|' : ',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }
}
