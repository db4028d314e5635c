using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace Highball.Formats;

/// <summary>The checksums in a plan's summary, by which a later run knows the files that the user has edited.</summary>
internal static class PlanChecksums
{
    public const string Key = "checksums";

    /// <summary>The summary's own checksum is that of its bytes with these digits in the checksum's place.</summary>
    private const string Placeholder = "0000000000000000";

    /// <summary>A plan with no checksums had all its files written within this time after its summary.</summary>
    private static readonly TimeSpan LongestWriting = TimeSpan.FromSeconds(5);

    /// <summary>The summary of files that have been written to a folder, with a checksum of each and itself.</summary>
    public static OutputFile Summary(string folder, string[] names, Action<Utf8JsonWriter> writeProperties)
    {
        OutputFile unsealed = PlanSummary.Of(json =>
        {
            writeProperties(json);
            json.WriteStrings("files", names.Prepend(PlanSummary.FileName));
            json.WriteStartObject(Key);
            foreach (string name in names)
            {
                json.WriteString(name, OfFile(Path.Combine(folder, name)));
            }

            json.WriteString(PlanSummary.FileName, Placeholder);
            json.WriteEndObject();
        });
        byte[] bytes = unsealed.ToBytes();
        ReplaceLast(bytes, Placeholder, Digits(XxHash3.HashToUInt64(bytes)));
        return new OutputFile(PlanSummary.FileName, stream => stream.Write(bytes));
    }

    /// <summary>Whether one of the files of the plan in a folder has changed since it was written.</summary>
    public static bool IsEdited(string folder, string name, StoredSummary summary)
    {
        string path = Path.Combine(folder, name);
        if (summary.ChecksumOf(name) is not string stated)
        {
            return LooksEdited(path, Path.Combine(folder, PlanSummary.FileName));
        }

        if (name != PlanSummary.FileName)
        {
            return OfFile(path) != stated;
        }

        byte[] bytes = File.ReadAllBytes(path);
        ReplaceLast(bytes, stated, Placeholder);
        return Digits(XxHash3.HashToUInt64(bytes)) != stated;
    }

    private static bool LooksEdited(string path, string summaryPath) =>
        OutputBundle.NamesWorkbook(path)
            ? OutputBundle.IsResavedWorkbook(path)
            : File.GetLastWriteTimeUtc(path) - File.GetLastWriteTimeUtc(summaryPath) > LongestWriting;

    private static string OfFile(string path)
    {
        using FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        XxHash3 hash = new();
        hash.Append(stream);
        return Digits(hash.GetCurrentHashAsUInt64());
    }

    private static string Digits(ulong hash) => hash.ToString("x16", CultureInfo.InvariantCulture);

    private static void ReplaceLast(byte[] bytes, string digits, string replacement)
    {
        int start = bytes.AsSpan().LastIndexOf(Encoding.UTF8.GetBytes(digits));
        if (start >= 0 && digits.Length == replacement.Length)
        {
            Encoding.UTF8.GetBytes(replacement).CopyTo(bytes, start);
        }
    }
}
