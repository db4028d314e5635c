using System.Text;
using System.Text.RegularExpressions;

namespace Highball.Formats;

/// <summary>
/// Tells Windows-1251 from Windows-1252. A Cyrillic word has no ASCII letter, and a Western one is mostly ASCII.
/// Statistical detectors need more text than a table of ids has, and never say that they can't tell.
/// </summary>
internal static partial class CodePages
{
    private const int BytesSampled = 4 << 20;

    public static string Decode(ReadOnlySpan<byte> bytes, int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(bytes);

    /// <param name="bytes">The file.</param>
    /// <param name="neighbours">Other tables of the same user, with their text if it is Unicode.</param>
    /// <returns>1251 or 1252; null if nothing tells them apart.</returns>
    public static int? Choose(byte[] bytes, IEnumerable<(byte[] Bytes, string? Text)> neighbours)
    {
        (HashSet<string> cyrillic, HashSet<string> western) = (Words(bytes, 1251), Words(bytes, 1252));
        (int Cyrillic, int Western) votes = Votes(cyrillic);
        if (Winner(votes) is int page)
        {
            return page;
        }

        foreach ((byte[] other, string? text) in neighbours)
        {
            HashSet<string> words = text is null ? Words(other, 1251) : Words(text);
            (int Cyrillic, int Western) more = text is null
                ? Votes(words)
                : (words.Count(cyrillic.Contains), words.Count(western.Contains));
            votes = (votes.Cyrillic + more.Cyrillic, votes.Western + more.Western);
        }

        return Winner(votes);
    }

    private static int? Winner((int Cyrillic, int Western) votes) =>
        votes.Cyrillic > 2 * votes.Western ? 1251
        : votes.Western > 2 * votes.Cyrillic ? 1252
        : null;

    /// <summary>Words of one or two letters, such as Å or ÄÖ, could be either.</summary>
    private static (int, int) Votes(HashSet<string> asCyrillic) =>
        (
            asCyrillic.Count(word =>
                word.Count(c => !char.IsAscii(c)) is int high and > 2 && 4 * high >= 3 * word.Length
            ),
            asCyrillic.Count(word => word.Count(char.IsAscii) is int low && word.Length > 2 && 2 * low >= word.Length)
        );

    private static HashSet<string> Words(byte[] bytes, int page) =>
        Words(Decode(bytes.AsSpan(0, Math.Min(bytes.Length, BytesSampled)), page));

    private static HashSet<string> Words(string text) =>
        [.. Letters().Matches(text).Select(match => match.Value).Where(word => !Ascii.IsValid(word))];

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();
}
