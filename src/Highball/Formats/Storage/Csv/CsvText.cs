using System.Buffers;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Turns a CSV file's bytes into text. A code page is assumed only where the words show it, and always with a warning.
/// </summary>
internal static class CsvText
{
    private const string SaveAsUtf8 = "Save the file as CSV UTF-8.";

    private static readonly SearchValues<char> WordBreaks = SearchValues.Create(",;\t\r\n\" ");

    /// <param name="file">What a fault calls the file.</param>
    /// <param name="bytes">The file's content.</param>
    /// <param name="neighbours">The tables beside the file, which may show its code page.</param>
    /// <param name="faults">Where faults go.</param>
    /// <returns>The text, or null after logging why the bytes can't be decoded.</returns>
    public static string? Decode(string file, byte[] bytes, IReadOnlyList<StoredFile> neighbours, FaultLog faults)
    {
        if (FileTree.IsZip(bytes) || Workbook.IsCompound(bytes))
        {
            const string Message = "This is a workbook or an archive, not a CSV file.";
            faults.Error(new InputFault("not-text", file, Message, "Save the sheet as CSV UTF-8."));
            return null;
        }

        string? text = UnicodeText.Decode(bytes) ?? DecodeCodePage(file, bytes, neighbours, faults);
        int firstDamaged = text.AsSpan().IndexOfAny(UnicodeText.Replacement, '\0');
        if (firstDamaged >= 0)
        {
            const string Message = "A character here is damaged, or in another encoding than the rest.";
            faults.Error(new InputFault("bad-encoding", file, Message, SaveAsUtf8) { Row = RowAt(text, firstDamaged) });
            return null;
        }

        return text;
    }

    private static string? DecodeCodePage(
        string file,
        byte[] bytes,
        IReadOnlyList<StoredFile> neighbours,
        FaultLog faults
    )
    {
        string cyrillic = CodePages.Decode(bytes, CodePages.Cyrillic);
        string western = CodePages.Decode(bytes, CodePages.Western);
        int firstDifference = cyrillic.AsSpan().CommonPrefixLength(western);
        if (firstDifference == western.Length)
        {
            return western;
        }

        int row = RowAt(western, firstDifference);
        int? page = CodePages.Choose(bytes, neighbours.Select(BytesIfReadable));
        if (page is null)
        {
            string message =
                "The file is not Unicode, and nothing shows whether it says "
                + $"{WordAt(cyrillic, firstDifference)} (Windows-{CodePages.Cyrillic}) or "
                + $"{WordAt(western, firstDifference)} (Windows-{CodePages.Western}).";
            faults.Error(new InputFault("bad-encoding", file, message, SaveAsUtf8) { Row = row });
            return null;
        }

        string text = page == CodePages.Cyrillic ? cyrillic : western;
        string warning = $"The file is not Unicode, and is read as Windows-{page}.";
        faults.Warn(
            new InputFault("code-page", file, warning, "If this word is wrong, save the file as CSV UTF-8.")
            {
                Row = row,
                Value = WordAt(text, firstDifference),
            }
        );
        return text;
    }

    /// <summary>A neighbour that can't be read counts as empty here, and is reported when its own turn comes.</summary>
    private static byte[] BytesIfReadable(StoredFile neighbour)
    {
        try
        {
            return neighbour.Read(Limits.FileBytes);
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static int RowAt(ReadOnlySpan<char> text, int position) => text[..position].Count('\n') + 1;

    private static string WordAt(string text, int position)
    {
        int start = text.AsSpan(0, position).LastIndexOfAny(WordBreaks) + 1;
        int distanceToBreak = text.AsSpan(position).IndexOfAny(WordBreaks);
        int end = distanceToBreak < 0 ? text.Length : position + distanceToBreak;
        return text[start..end];
    }
}
