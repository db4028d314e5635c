using System.Globalization;
using CsvHelper;
using Highball.Formats;
using Highball.Model;

namespace Highball.Importing;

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
    private readonly int columnCount;

    /// <summary>The parser must stand at the table's header.</summary>
    public FeedRow(string file, CsvParser parser, FaultLog faults)
    {
        this.file = file;
        this.parser = parser;
        this.faults = faults;
        columnCount = parser.Count;
        foreach ((int position, string heading) in parser.Record!.Index())
        {
            positionsByColumn.TryAdd(heading.Trim().ToLowerInvariant(), position);
        }
    }

    /// <summary>What a fault calls the table.</summary>
    public string File => file;

    /// <summary>The row's number, counting the header.</summary>
    public int RowNumber => parser.Row;

    /// <summary>The text of a cell; empty if the table lacks the column.</summary>
    public string this[string column] =>
        positionsByColumn.TryGetValue(column, out int position) && position < parser.Count
            ? parser[position].Trim()
            : "";

    public static DateOnly? ParseDate(string text) =>
        DateOnly.TryParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : null;

    /// <exception cref="InputException">The header lacks one of the columns.</exception>
    public void RequireColumns(string[] columns)
    {
        if (Array.Find(columns, column => !positionsByColumn.ContainsKey(column)) is string absent)
        {
            Error(absent, "missing-column", "The header lacks this column.");
            throw faults.ToException();
        }
    }

    /// <summary>
    /// An unclosed quotation mark swallows the rows after it, and a comma outside quotation marks shifts the cells
    /// after it. Neither would show in any cell that is read.
    /// </summary>
    /// <param name="spansLines">Whether more than one line has passed since the row before.</param>
    public void CheckShape(bool spansLines)
    {
        const string Remedy = "Put a cell with a comma in quotation marks, and double the quotation marks within it.";
        if (spansLines && HasUnclosedQuote())
        {
            const string Message = "A quotation mark is not closed, so the rows after it can't be read.";
            faults.Error(new InputFault("bad-quotes", file, Message, Remedy) { Row = RowNumber });
        }
        else if (parser.Count > columnCount && parser.Record!.Skip(columnCount).Any(cell => cell.Length > 0))
        {
            const string Message = "The row has more cells than the header, so some may be in the wrong column.";
            faults.Warn(
                new InputFault("extra-cells", file, Message, Remedy) { Row = RowNumber, Value = parser[columnCount] }
            );
        }
    }

    /// <summary>Whether a cell holds 1, and not 0 or nothing.</summary>
    public bool Flag(string column)
    {
        if (this[column] is not ("0" or "1"))
        {
            ErrorUnlessBlank(column, "bad-choice", "This is neither 0 nor 1.");
        }

        return this[column] == "1";
    }

    public long? WholeNumber(string column)
    {
        if (long.TryParse(this[column], NumberStyles.None, CultureInfo.InvariantCulture, out long number))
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
        if (ParseDate(this[column]) is DateOnly date)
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

    /// <summary>Some feeds break a description over lines. A cell that holds whole rows has their commas too.</summary>
    private bool HasUnclosedQuote() =>
        parser.Record!.Any(cell =>
            cell.Split('\n').Skip(1).Any(line => line.Count(',') >= Math.Max(1, columnCount - 1))
        );

    private void ErrorUnlessBlank(string column, string code, string message)
    {
        if (this[column].Length > 0)
        {
            Error(column, code, message);
        }
    }
}
