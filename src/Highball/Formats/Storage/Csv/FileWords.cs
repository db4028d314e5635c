using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using Highball.Model;

namespace Highball.Formats;

/// <summary>The different words of a file that are not plain ASCII. Only they can show its encoding.</summary>
/// <param name="Words">The words. If the file is not Unicode, each character stands for one byte.</param>
/// <param name="IsUnicode">Whether the file is Unicode, so that its words are known for certain.</param>
internal sealed partial record FileWords(HashSet<string> Words, bool IsUnicode)
{
    private const int MostWords = 2000;
    private const int MostWordBytes = 200;

    /// <summary>
    /// Bytes below this one end a word. In the code pages of East Asia, any higher byte may be half a character.
    /// </summary>
    private const char FirstWordByte = '@';

    /// <summary>Each table is asked for its words by all its neighbours, but is read for them only once.</summary>
    private static readonly ConditionalWeakTable<StoredFile, FileWords> WordsByFile = [];

    /// <summary>A file that can't be read has no words here, and is reported when its own turn comes.</summary>
    public static FileWords Of(StoredFile file) => WordsByFile.GetValue(file, Read);

    public static FileWords OfCodePage(byte[] bytes) => new(Runs(Encoding.Latin1.GetString(bytes)), IsUnicode: false);

    /// <summary>The words as one text, in an order that does not depend on the file that they came from.</summary>
    public static string Joined(IEnumerable<string> words) => string.Join(' ', words.Order(StringComparer.Ordinal));

    /// <summary>The different runs of letters in a text that are not plain ASCII.</summary>
    public static HashSet<string> LetterRuns(string text) =>
        [.. Letters().Matches(text).Select(match => match.Value).Where(word => !Ascii.IsValid(word))];

    private static FileWords Read(StoredFile file)
    {
        try
        {
            byte[] bytes = file.Read(InputLimits.FileBytes);
            return UnicodeText.Decode(bytes) is string text
                ? new FileWords(LetterRuns(Joined(Runs(text))), IsUnicode: true)
                : OfCodePage(bytes);
        }
        catch (InputException)
        {
            return new FileWords([], IsUnicode: true);
        }
    }

    /// <summary>The first different words of a text that are not plain ASCII.</summary>
    public static HashSet<string> Runs(ReadOnlySpan<char> text)
    {
        HashSet<string> words = [];
        HashSet<string>.AlternateLookup<ReadOnlySpan<char>> spans = words.GetAlternateLookup<ReadOnlySpan<char>>();
        while (words.Count < MostWords)
        {
            int inside = text.IndexOfAnyExceptInRange('\0', '\u007F');
            if (inside < 0)
            {
                break;
            }

            int start = text[..inside].LastIndexOfAnyExceptInRange(FirstWordByte, char.MaxValue) + 1;
            int rest = text[inside..].IndexOfAnyExceptInRange(FirstWordByte, char.MaxValue);
            int end = rest < 0 ? text.Length : inside + rest;
            spans.Add(text[start..Math.Min(end, start + MostWordBytes)]);
            text = text[end..];
        }

        return words;
    }

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();
}
