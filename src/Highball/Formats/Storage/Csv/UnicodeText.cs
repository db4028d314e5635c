using System.Text;
using System.Text.Unicode;

namespace Highball.Formats;

/// <summary>Recognises and decodes text in UTF-8, UTF-16 or UTF-32.</summary>
internal static class UnicodeText
{
    /// <summary>The character that a decoder puts in the place of damaged bytes.</summary>
    public const char Replacement = '\uFFFD';

    /// <summary>The character that old programs put at the end of a file.</summary>
    public const char DosEndOfFile = '\u001A';

    private const char ByteOrderMark = '\uFEFF';
    private const int BytesSampledForZeros = 1000;

    /// <summary>UTF-16 has more than this many times as many zeros in its high bytes as in its low bytes.</summary>
    private const int ZeroRatio = 4;

    /// <summary>
    /// Text in a code page forms a valid word of UTF-8 only now and then. It has more than this many damaged words
    /// for each valid word outside ASCII.
    /// </summary>
    private const int DamageRatio = 4;

    /// <summary>The text, with <see cref="Replacement"/> for what is damaged; null if it is in a code page.</summary>
    public static string? Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = DetectEncoding(bytes);
        string text = encoding.GetString(bytes);
        if (encoding == Encoding.UTF8 && !Utf8.IsValid(bytes) && LooksLikeCodePage(text))
        {
            return null;
        }

        return text.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile);
    }

    /// <summary>The text if the bytes are sound Unicode, and otherwise the text in the other encoding.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, Encoding other)
    {
        bool isUnicode = DetectEncoding(bytes) != Encoding.UTF8 || Utf8.IsValid(bytes) || bytes.StartsWith("\uFEFF"u8);
        return isUnicode ? Decode(bytes)! : other.GetString(bytes);
    }

    private static Encoding DetectEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            // A byte-order mark names the encoding.
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,

            // Without a mark, UTF-16 shows by its ASCII characters, whose high bytes are zero.
            _ when HasZerosInHighBytes(bytes, highByte: 1) => Encoding.Unicode,
            _ when HasZerosInHighBytes(bytes, highByte: 0) => Encoding.BigEndianUnicode,
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };

    /// <summary>Whether the bytes come in pairs, with zeros mostly at position <paramref name="highByte"/>.</summary>
    private static bool HasZerosInHighBytes(ReadOnlySpan<byte> bytes, int highByte) =>
        bytes.Length % 2 == 0 && CountZeros(bytes, highByte) > 1 + (ZeroRatio * CountZeros(bytes, 1 - highByte));

    /// <summary>Counts the zeros in every second byte, starting at <paramref name="first"/>.</summary>
    private static int CountZeros(ReadOnlySpan<byte> bytes, int first)
    {
        int zeros = 0;
        for (int i = first; i < Math.Min(bytes.Length, BytesSampledForZeros); i += 2)
        {
            if (bytes[i] == 0)
            {
                zeros++;
            }
        }

        return zeros;
    }

    private static bool LooksLikeCodePage(string readAsUtf8)
    {
        if (readAsUtf8[0] == ByteOrderMark || readAsUtf8.Contains('\0'))
        {
            return false;
        }

        HashSet<string> words = FileWords.Runs(readAsUtf8);
        int damaged = words.Count(word => word.Contains(Replacement));
        return damaged > DamageRatio * (words.Count - damaged);
    }
}
