using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Turns a file's bytes into text. A code page is taken only on evidence, and never in silence.</summary>
internal static class CsvText
{
    private const string Remedy = "Save the file as CSV UTF-8.";

    private static readonly SearchValues<char> Breaks = SearchValues.Create(",;\t\r\n\" ");

    /// <returns>The text, or null after logging why there is none.</returns>
    public static string? Decode(string file, byte[] bytes, IReadOnlyList<StoredFile> neighbours, FaultLog faults)
    {
        if (FileTree.IsZip(bytes) || Workbook.IsCompound(bytes))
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

        string? text = AsUnicode(bytes) ?? InCodePage(file, bytes, neighbours, faults);
        if (text.AsSpan().IndexOfAny('\uFFFD', '\0') is int unreadable and >= 0)
        {
            faults.Error(
                new("bad-encoding", file, "A character here is damaged, or in another encoding than the rest.", Remedy)
                {
                    Row = RowAt(text, unreadable),
                }
            );
            return null;
        }

        return text;
    }

    /// <summary>The text, with U+FFFD for what is damaged; null if it is in a code page.</summary>
    private static string? AsUnicode(ReadOnlySpan<byte> bytes)
    {
        (Encoding encoding, int mark) = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when bytes.Length % 2 == 0 && Zeros(bytes, 1) > 1 + (4 * Zeros(bytes, 0)) => (Encoding.Unicode, 0),
            _ when bytes.Length % 2 == 0 && Zeros(bytes, 0) > 1 + (4 * Zeros(bytes, 1)) => (
                Encoding.BigEndianUnicode,
                0
            ),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Encoding.UTF8, 0),
        };
        string text = encoding.GetString(bytes[mark..]);

        // Text in a code page forms a valid sequence of UTF-8 only now and then.
        return
            encoding == Encoding.UTF8
            && !Utf8.IsValid(bytes)
            && text[0] != '\uFEFF'
            && !text.Contains('\0')
            && text.AsSpan().Count('\uFFFD') > 4 * text.Count(c => c is > '\x7F' and not '\uFFFD')
            ? null
            : text.TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    private static int Zeros(ReadOnlySpan<byte> bytes, int parity)
    {
        int zeros = 0;
        for (int i = parity; i < Math.Min(bytes.Length, 1000); i += 2)
        {
            zeros += bytes[i] == 0 ? 1 : 0;
        }

        return zeros;
    }

    private static string? InCodePage(string file, byte[] bytes, IReadOnlyList<StoredFile> neighbours, FaultLog faults)
    {
        (string cyrillic, string western) = (CodePages.Decode(bytes, 1251), CodePages.Decode(bytes, 1252));
        int first = cyrillic.AsSpan().CommonPrefixLength(western);
        if (first == western.Length)
        {
            return western;
        }

        int? page = CodePages.Choose(bytes, neighbours.Select(Contents).Select(other => (other, AsUnicode(other))));
        if (page is null)
        {
            faults.Error(
                new(
                    "bad-encoding",
                    file,
                    $"The file is not Unicode, and nothing shows whether it says {WordAt(cyrillic, first)} (Windows-1251) or {WordAt(western, first)} (Windows-1252).",
                    Remedy
                )
                {
                    Row = RowAt(western, first),
                }
            );
            return null;
        }

        string text = page == 1251 ? cyrillic : western;
        faults.Warn(
            new(
                "code-page",
                file,
                $"The file is not Unicode, and is read as Windows-{page}.",
                "If this word is wrong, save it as CSV UTF-8."
            )
            {
                Row = RowAt(text, first),
                Value = WordAt(text, first),
            }
        );
        return text;
    }

    /// <summary>A neighbour that can't be read is reported in its own turn.</summary>
    private static byte[] Contents(StoredFile file)
    {
        try
        {
            return file.Read(Limits.FileBytes);
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static int RowAt(ReadOnlySpan<char> text, int position) => text[..position].Count('\n') + 1;

    private static string WordAt(string text, int position)
    {
        int after = text.AsSpan(position).IndexOfAny(Breaks);
        return text[
            (text.AsSpan(0, position).LastIndexOfAny(Breaks) + 1)..(after < 0 ? text.Length : position + after)
        ];
    }
}
