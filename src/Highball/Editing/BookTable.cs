using System.Collections.Immutable;
using System.Globalization;
using Highball.Formats;
using Highball.Model;

namespace Highball.Editing;

/// <summary>
/// One table of a <see cref="ScenarioBook"/>, with every cell as text. A row may be shorter or longer than the header.
/// Each edit returns a new table.
/// </summary>
internal sealed record BookTable(string Name, string[] Header, ImmutableList<string[]> Rows)
{
    /// <summary>A workbook keeps fifteen digits of a number, so a number from this size on stays a text.</summary>
    private const decimal WorkbookNumberLimit = 1e15m;

    /// <summary>A table with no rows, and with the schema's required and optional columns.</summary>
    public static BookTable Blank(TableSchema schema) => new(schema.Name, [.. schema.Required, .. schema.Optional], []);

    /// <summary>Copies a sheet's cells, in a notation that does not depend on the file that they came from.</summary>
    public static BookTable FromSheet(string name, SheetContent content, TableSchema schema)
    {
        string[] header = content.Rows[0].Cells;
        Dictionary<string, int> positionsByColumn = [];
        foreach ((int position, string heading) in header.Index())
        {
            if (Array.Find(schema.Columns, column => Spelling.Matches(column, heading)) is string column)
            {
                positionsByColumn.TryAdd(column, position);
            }
        }

        IEnumerable<string[]> rows = content.Rows.Skip(1).Select(Notation.Of(content, positionsByColumn).PlainCells);
        return new BookTable(name, header, [.. rows]);
    }

    /// <summary>The position of a column in any spelling, or -1 if the table lacks the column.</summary>
    public int PositionOf(string column) => Array.FindIndex(Header, heading => Spelling.Matches(heading, column));

    /// <summary>Each row's cell in a column, which is blank if the table or the row lacks the column.</summary>
    public IEnumerable<string> Column(string column)
    {
        int position = PositionOf(column);
        return Rows.Select(row => row.ElementAtOrDefault(position) ?? "");
    }

    /// <summary>The table with any of these columns that it lacks added at the end.</summary>
    public BookTable WithColumns(IEnumerable<string> columns) =>
        this with
        {
            Header = [.. Header, .. columns.Where(column => PositionOf(column) < 0)],
        };

    /// <summary>The table with more rows, each of which gives a cell for each of <paramref name="columns"/>.</summary>
    public BookTable Append(string[] columns, IEnumerable<string[]> rows)
    {
        BookTable wider = WithColumns(columns);
        int[] sourcePositions = Array.ConvertAll(wider.Header, heading =>
            Array.FindIndex(columns, column => Spelling.Matches(column, heading))
        );
        return wider with { Rows = Rows.AddRange(rows.Select(InHeaderOrder)) };

        string[] InHeaderOrder(string[] row) =>
            Array.ConvertAll(sourcePositions, source => source < 0 ? "" : row[source]);
    }

    /// <summary>The table with new texts, given by column, in the row at <paramref name="index"/>.</summary>
    public BookTable Change(int index, IReadOnlyDictionary<string, string> cells)
    {
        BookTable wider = WithColumns(cells.Keys);
        return wider with { Rows = Rows.SetItem(index, wider.Changed(Rows[index], cells)) };
    }

    /// <summary>A copy of the row with new texts in some of the table's columns.</summary>
    public string[] Changed(string[] row, IReadOnlyDictionary<string, string> cells)
    {
        string[] copy = Padded(row);
        foreach ((string column, string text) in cells)
        {
            copy[PositionOf(column)] = text;
        }

        return copy;
    }

    /// <summary>A copy of the row that is at least as long as the header.</summary>
    public string[] Padded(string[] row) => [.. row, .. Enumerable.Repeat("", Math.Max(0, Header.Length - row.Length))];

    /// <summary>The table as a file in which every cell is a text.</summary>
    public OutputFile ToTextFile() => CsvTableWriter.Write($"{Name}.csv", Header, Rows.Select(Padded));

    /// <summary>The table as a file for a workbook, which stores times as times and numbers as numbers.</summary>
    public OutputFile ToTypedFile()
    {
        ColumnKind?[] kinds = [.. Header.Select(heading => Guide.Find(Name, heading)?.Kind)];
        return CsvTableWriter.Write($"{Name}.csv", Header, Rows.Select(TypedCells));

        object?[] TypedCells(string[] row) =>
            [.. row.Select((text, position) => TypedCell(text, kinds.ElementAtOrDefault(position)))];
    }

    /// <summary>
    /// The cell as a time or a number if its column holds those and its text is one; otherwise the text.
    /// </summary>
    private static object TypedCell(string text, ColumnKind? kind)
    {
        if (kind == ColumnKind.Time)
        {
            long? seconds = TimeCells.ParseClock(text);
            if (seconds <= Time.Horizon)
            {
                return new Time((int)seconds.Value);
            }
        }
        else if (kind == ColumnKind.Number)
        {
            bool isNumber = decimal.TryParse(
                text,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out decimal number
            );
            if (isNumber && Math.Abs(number) < WorkbookNumberLimit)
            {
                return number;
            }
        }

        return text;
    }
}
