using System.Text;

namespace Highball.Formats;

/// <summary>Turns a file's bytes into text, without guessing a code page.</summary>
internal static class CsvText
{
    /// <returns>The text, or null after logging why there is none.</returns>
    public static string? Decode(string file, ReadOnlySpan<byte> bytes, FaultLog faults)
    {
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            faults.Error(
                new(
                    "not-text",
                    file,
                    "This is a workbook or an archive, not a CSV file.",
                    "Save the sheet as CSV UTF-8."
                )
            );
            return null;
        }

        (Encoding encoding, int mark) = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Encoding.UTF8, 0),
        };
        string text = encoding.GetString(bytes[mark..]).TrimStart('\uFEFF').TrimEnd('\u001A');
        int unreadable = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        if (unreadable >= 0)
        {
            faults.Error(
                new(
                    "bad-encoding",
                    file,
                    "A character here is neither UTF-8 nor UTF-16.",
                    "Save the file as CSV UTF-8."
                )
                {
                    Row = text.AsSpan(0, unreadable).Count('\n') + 1,
                }
            );
            return null;
        }

        return text;
    }
}
