using System.Buffers;
using System.Text;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Turns a CSV file's bytes into text. Unless the user names the code page, one is assumed only where the words show
/// it, and with a warning.
/// </summary>
internal static class CsvText
{
    private const string SaveAsUtf8 = "Save the file as CSV UTF-8, or name a scenario's code page with --encoding.";

    private static readonly SearchValues<char> WordBreaks = SearchValues.Create(",;\t\r\n\" ");

    /// <param name="file">What a fault calls the file.</param>
    /// <param name="bytes">The file's content.</param>
    /// <param name="neighbours">The tables beside the file, which may show its code page.</param>
    /// <param name="faults">Where faults go.</param>
    /// <param name="named">The encoding that the user has named for files that are not Unicode.</param>
    /// <returns>The text, or null after logging why the bytes can't be decoded.</returns>
    public static string? Decode(
        string file,
        byte[] bytes,
        IReadOnlyList<StoredFile> neighbours,
        FaultLog faults,
        Encoding? named = null
    )
    {
        if (FileTree.IsZip(bytes) || Workbook.IsCompound(bytes))
        {
            const string Message = "This is a workbook or an archive, not a CSV file.";
            faults.Error(new InputFault("not-text", file, Message, "Save the sheet as CSV UTF-8."));
            return null;
        }

        string? text = named is null
            ? UnicodeText.Decode(bytes) ?? DecodeCodePage(file, bytes, neighbours, faults)
            : UnicodeText.Decode(bytes, named);
        int firstDamaged = text.AsSpan().IndexOfAny(UnicodeText.Replacement, '\0');
        if (firstDamaged >= 0)
        {
            const string Message = "A character here is damaged, or in another encoding than the rest.";
            faults.Error(new InputFault("bad-encoding", file, Message, SaveAsUtf8) { Row = RowAt(text, firstDamaged) });
            return null;
        }

        return text?.TrimEnd(UnicodeText.DosEndOfFile);
    }

    private static string? DecodeCodePage(
        string file,
        byte[] bytes,
        IReadOnlyList<StoredFile> neighbours,
        FaultLog faults
    )
    {
        FileWords words = FileWords.OfCodePage(bytes);
        CodePageChoice choice = CodePages.Choose(words, [.. neighbours.Select(FileWords.Of)]);
        string text = choice.Encoding.GetString(bytes);

        // Dashes and no-break spaces are the same in all the code pages of Windows.
        string western = CodePages.Of(CodePages.Western).GetString(bytes);
        string cyrillic = CodePages.Of(CodePages.Cyrillic).GetString(bytes);
        if (western == cyrillic && (!choice.HasEvidence || (text == western && choice.Rival is null)))
        {
            return western;
        }

        if (!choice.HasEvidence)
        {
            int position = cyrillic.AsSpan().CommonPrefixLength(western);
            string message =
                "The file is not Unicode, and nothing shows whether it says "
                + $"{WordAt(cyrillic, position)} (Windows-{CodePages.Cyrillic}) or "
                + $"{WordAt(western, position)} (Windows-{CodePages.Western}).";
            faults.Error(new InputFault("bad-encoding", file, message, SaveAsUtf8) { Row = RowAt(western, position) });
            return null;
        }

        faults.Warn(CodePageWarning(file, bytes, text, choice));
        return text;
    }

    /// <summary>Quotes a word as it was read, and as it would be in a code page that fits nearly as well.</summary>
    private static InputFault CodePageWarning(string file, byte[] bytes, string text, CodePageChoice choice)
    {
        string message = $"The file is not Unicode, and is read as {NameOf(choice.Encoding)}.";
        int position = Math.Max(0, text.AsSpan().IndexOfAnyExceptInRange('\0', '\u007F'));
        string rivalText = choice.Rival?.GetString(bytes) ?? text;
        int common = text.AsSpan().CommonPrefixLength(rivalText);
        if (choice.Rival is not null && common < Math.Min(text.Length, rivalText.Length))
        {
            position = common;
            message += $" In {NameOf(choice.Rival)}, which fits nearly as well, this is {WordAt(rivalText, position)}.";
        }

        return new InputFault("code-page", file, message, $"Is this word wrong? {SaveAsUtf8}")
        {
            Row = RowAt(text, position),
            Value = WordAt(text, position),
        };
    }

    /// <summary>A name that --encoding takes.</summary>
    private static string NameOf(Encoding encoding) => encoding.WebName.Replace("windows", "Windows");

    private static int RowAt(ReadOnlySpan<char> text, int position) => text[..position].Count('\n') + 1;

    private static string WordAt(string text, int position)
    {
        int start = text.AsSpan(0, position).LastIndexOfAny(WordBreaks) + 1;
        int distanceToBreak = text.AsSpan(position).IndexOfAny(WordBreaks);
        int end = distanceToBreak < 0 ? text.Length : position + distanceToBreak;
        return text[start..end];
    }
}
