namespace Highball.Formats;

/// <summary>The words for yes and no.</summary>
internal static class YesNoWords
{
    /// <summary>The second "x" is Cyrillic.</summary>
    private static readonly HashSet<string> WordsForYes =
    [
        "yes",
        "y",
        "true",
        "1",
        "x",
        "х",
        "✓",
        "ja",
        "wahr",
        "oui",
        "vrai",
        "да",
        "истина",
    ];

    private static readonly HashSet<string> WordsForNo =
    [
        "no",
        "n",
        "false",
        "0",
        "nein",
        "falsch",
        "non",
        "faux",
        "нет",
        "ложь",
    ];

    /// <summary>True for yes, false for no, and null for any other text.</summary>
    public static bool? Read(string text)
    {
        string word = text.ToLowerInvariant();
        if (WordsForYes.Contains(word))
        {
            return true;
        }

        return WordsForNo.Contains(word) ? false : null;
    }
}
