using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Highball.Model;

namespace Highball.Formats;

/// <summary>One file of a feed, read a row at a time, since a national feed has millions that are not wanted.</summary>
internal sealed class FeedTable
{
    public const long MostBytes = 2000 * Limits.Megabyte;

    private readonly Dictionary<string, int> positions = [];
    private readonly CsvParser parser;
    private readonly FaultLog faults;

    private FeedTable(string place, CsvParser parser, FaultLog faults) =>
        (Place, this.parser, this.faults) = (place, parser, faults);

    public string Place { get; }

    /// <summary>The cell of the current row; empty if the file lacks the column.</summary>
    public string this[string column] =>
        positions.TryGetValue(column, out int at) && at < parser.Count ? parser[at].Trim() : "";

    public static StoredFile? Find(FileTree feed, string name) =>
        Array.Find(feed.Files, file => file.Name.Equals($"{name}.txt", StringComparison.OrdinalIgnoreCase));

    /// <summary>Steps through the rows, giving itself at each. A file that is absent or empty has none.</summary>
    /// <exception cref="InputException">It can't be read, or lacks one of the columns.</exception>
    public static IEnumerable<FeedTable> Rows(FileTree feed, string name, FaultLog faults, params string[] columns)
    {
        if (Find(feed, name) is not StoredFile file)
        {
            yield break;
        }

        byte[] bytes = file.Read(MostBytes);
        bool isPlain = System.Text.Unicode.Utf8.IsValid(bytes) && !bytes.AsSpan().Contains((byte)0);
        using TextReader text =
            isPlain || bytes.Length > Limits.FileBytes
                ? new StreamReader(new MemoryStream(bytes))
                : new StringReader(CsvText.Decode(file.Place, bytes, [], faults) ?? throw faults.ToException());
        using CsvParser parser = new(
            text,
            new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null, TrimOptions = TrimOptions.Trim }
        );
        FeedTable table = new(file.Place, parser, faults);
        if (!parser.Read())
        {
            yield break;
        }

        foreach ((int position, string heading) in parser.Record!.Index())
        {
            table.positions.TryAdd(heading.Trim().ToLowerInvariant(), position);
        }

        if (Array.Find(columns, column => !table.positions.ContainsKey(column)) is string absent)
        {
            table.Error(absent, "missing-column", "The header lacks this column.");
            throw faults.ToException();
        }

        while (parser.Read())
        {
            if (columns.Length == 0 || Array.Exists(columns, column => table[column].Length > 0))
            {
                yield return table;
            }
        }
    }

    public int? Whole(string column) =>
        Parsed<int>(
            column,
            "bad-number",
            "a whole number",
            int.TryParse(this[column], NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null
        );

    public double? Number(string column) =>
        Parsed<double>(
            column,
            "bad-number",
            "a number",
            double.TryParse(this[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
                ? value
                : null
        );

    public DateOnly? Date(string column) =>
        Parsed<DateOnly>(
            column,
            "bad-date",
            "a date such as 20260302",
            DateOnly.TryParseExact(
                this[column],
                "yyyyMMdd",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out DateOnly date
            )
                ? date
                : null
        );

    public int? Seconds(string column) =>
        Parsed<int>(
            column,
            "bad-time",
            "a time such as 25:30:00",
            TimeCells.ParseClock(this[column]) is long seconds and <= Time.Horizon ? (int)seconds : null
        );

    /// <summary>The value, after logging a fault if the cell is blank.</summary>
    public T? Needed<T>(string column, Func<string, T?> read)
        where T : struct
    {
        if (this[column].Length == 0)
        {
            Error(column, "missing-value", "The cell is empty.");
        }

        return read(column);
    }

    public void Error(string column, string code, string message) =>
        faults.Error(
            new(code, Place, message, "Mend the feed, or tell its publisher.")
            {
                Row = parser.Row,
                Column = column,
                Value = this[column],
            }
        );

    private T? Parsed<T>(string column, string code, string what, T? value)
        where T : struct
    {
        if (value is null && this[column].Length > 0)
        {
            Error(column, code, $"This is not {what}.");
        }

        return value;
    }
}
