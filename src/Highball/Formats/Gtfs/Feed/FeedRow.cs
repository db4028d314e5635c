using System.Globalization;
using CsvHelper;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The row of a feed's table at which a parser stands. Each way to read a cell gives null for a blank cell, and logs
/// a fault and gives null for a cell that holds something else.
/// </summary>
internal sealed class FeedRow
{
    private readonly Dictionary<string, int> positionsByColumn = [];
    private readonly string file;
    private readonly CsvParser parser;
    private readonly FaultLog faults;

    /// <summary>The parser must stand at the table's header.</summary>
    public FeedRow(string file, CsvParser parser, FaultLog faults)
    {
        this.file = file;
        this.parser = parser;
        this.faults = faults;
        foreach ((int position, string heading) in parser.Record!.Index())
        {
            positionsByColumn.TryAdd(heading.Trim().ToLowerInvariant(), position);
        }
    }

    /// <summary>The text of a cell; empty if the table lacks the column.</summary>
    public string this[string column] =>
        positionsByColumn.TryGetValue(column, out int position) && position < parser.Count
            ? parser[position].Trim()
            : "";

    /// <exception cref="InputException">The header lacks one of the columns.</exception>
    public void RequireColumns(string[] columns)
    {
        if (Array.Find(columns, column => !positionsByColumn.ContainsKey(column)) is string absent)
        {
            Error(absent, "missing-column", "The header lacks this column.");
            throw faults.ToException();
        }
    }

    public int? WholeNumber(string column)
    {
        if (int.TryParse(this[column], NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            return number;
        }

        ErrorUnlessBlank(column, "bad-number", "This is not a whole number.");
        return null;
    }

    public double? Number(string column)
    {
        bool isNumber = double.TryParse(
            this[column],
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double number
        );
        if (isNumber && double.IsFinite(number))
        {
            return number;
        }

        ErrorUnlessBlank(column, "bad-number", "This is not a number.");
        return null;
    }

    public DateOnly? Date(string column)
    {
        string text = this[column];
        if (
            DateOnly.TryParseExact(
                text,
                "yyyyMMdd",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out DateOnly date
            )
        )
        {
            return date;
        }

        ErrorUnlessBlank(column, "bad-date", "This is not a date such as 20260302.");
        return null;
    }

    /// <summary>A time, in seconds from the start of its service day.</summary>
    public int? Seconds(string column)
    {
        long? seconds = TimeCells.ParseClock(this[column]);
        if (seconds <= Time.Horizon)
        {
            return (int)seconds;
        }

        ErrorUnlessBlank(column, "bad-time", "This is not a time such as 25:30:00.");
        return null;
    }

    /// <summary>Reads a cell in the given way, after logging a fault if the cell is blank.</summary>
    public T? Required<T>(string column, Func<string, T?> read)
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
            new InputFault(code, file, message, "Mend the feed, or tell its publisher.")
            {
                Row = parser.Row,
                Column = column,
                Value = this[column],
            }
        );

    private void ErrorUnlessBlank(string column, string code, string message)
    {
        if (this[column].Length > 0)
        {
            Error(column, code, message);
        }
    }
}
