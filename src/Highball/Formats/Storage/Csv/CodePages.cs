using System.Text;
using System.Text.RegularExpressions;

namespace Highball.Formats;

/// <summary>
/// Tells Windows-1251 from Windows-1252 by letting words vote. A Cyrillic word has no ASCII letter, and a Western word
/// is mostly ASCII. Statistical detectors need more text than a table of ids has, and never say that they can't tell.
/// </summary>
internal static partial class CodePages
{
    public const int Cyrillic = 1251;
    public const int Western = 1252;

    private const int BytesSampled = 4 << 20;

    /// <summary>A code page wins with more than this many times the votes of the other.</summary>
    private const int WinningRatio = 2;

    /// <summary>A word with fewer letters, such as Å or ÄÖ, could be in either code page.</summary>
    private const int LeastLetters = 3;

    /// <summary>The least share of letters outside ASCII in a word that votes for the Cyrillic code page.</summary>
    private const double LeastCyrillicShare = 0.75;

    /// <summary>The least share of ASCII letters in a word that votes for the Western code page.</summary>
    private const double LeastAsciiShare = 0.5;

    public static string Decode(ReadOnlySpan<byte> bytes, int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(bytes);

    /// <param name="bytes">The file.</param>
    /// <param name="neighbours">Other tables of the same user, which vote if the file's own words don't decide.</param>
    /// <returns><see cref="Cyrillic"/> or <see cref="Western"/>; null if nothing tells them apart.</returns>
    public static int? Choose(byte[] bytes, IEnumerable<byte[]> neighbours)
    {
        HashSet<string> asCyrillic = NonAsciiWords(bytes, Cyrillic);
        HashSet<string> asWestern = NonAsciiWords(bytes, Western);
        CodePageVotes votes = VotesByLetters(asCyrillic);
        if (votes.Winner is int page)
        {
            return page;
        }

        foreach (byte[] neighbour in neighbours)
        {
            if (UnicodeText.Decode(neighbour) is string text)
            {
                // A word of a Unicode table votes for the code page in which this file has the same word.
                HashSet<string> words = NonAsciiWords(text);
                votes = votes.Plus(
                    new CodePageVotes(words.Count(asCyrillic.Contains), words.Count(asWestern.Contains))
                );
            }
            else
            {
                votes = votes.Plus(VotesByLetters(NonAsciiWords(neighbour, Cyrillic)));
            }
        }

        return votes.Winner;
    }

    private static CodePageVotes VotesByLetters(HashSet<string> wordsReadAsCyrillic) =>
        new(wordsReadAsCyrillic.Count(LooksCyrillic), wordsReadAsCyrillic.Count(LooksWestern));

    private static bool LooksCyrillic(string word)
    {
        int nonAsciiLetters = word.Length - word.Count(char.IsAscii);
        return nonAsciiLetters >= LeastLetters && nonAsciiLetters >= LeastCyrillicShare * word.Length;
    }

    private static bool LooksWestern(string word) =>
        word.Length >= LeastLetters && word.Count(char.IsAscii) >= LeastAsciiShare * word.Length;

    private static HashSet<string> NonAsciiWords(byte[] bytes, int page) =>
        NonAsciiWords(Decode(bytes.AsSpan(0, Math.Min(bytes.Length, BytesSampled)), page));

    private static HashSet<string> NonAsciiWords(string text) =>
        [.. Word().Matches(text).Select(match => match.Value).Where(word => !Ascii.IsValid(word))];

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();

    private readonly record struct CodePageVotes(int ForCyrillic, int ForWestern)
    {
        public int? Winner
        {
            get
            {
                if (ForCyrillic > WinningRatio * ForWestern)
                {
                    return Cyrillic;
                }

                return ForWestern > WinningRatio * ForCyrillic ? Western : null;
            }
        }

        public CodePageVotes Plus(CodePageVotes other) =>
            new(ForCyrillic + other.ForCyrillic, ForWestern + other.ForWestern);
    }
}
