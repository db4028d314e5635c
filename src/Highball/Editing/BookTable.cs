using System.Collections.Immutable;
using System.Globalization;
using Highball.Formats;
using Highball.Model;

namespace Highball.Editing;

/// <summary>One table of a <see cref="ScenarioBook"/>. A row may be shorter or longer than the header.</summary>
internal sealed record BookTable(string Name, string[] Header, ImmutableList<string[]> Rows)
{
    /// <summary>A table with no rows, and these of its columns.</summary>
    public static BookTable Blank(TableSchema schema) => new(schema.Name, [.. schema.Required, .. schema.Optional], []);

    /// <summary>
    /// Numbers get a decimal point, since how they are read depends on the file that they are leaving. One that could
    /// be read in two ways is left to be refused: with a comma, and in a table that then has no other.
    /// </summary>
    public static BookTable Of(string name, Grid grid, TableSchema schema)
    {
        string[] header = grid.Records[0].Cells;
        string?[] known =
        [
            .. header.Select(heading =>
                Array.Find(schema.Columns, column => Spelling.Key(column) == Spelling.Key(heading))
            ),
        ];
        Notation notation = Notation.Of(
            grid,
            [.. known.Index().Where(column => column.Item is not null).Select(column => column.Index)]
        );
        bool[] mayBeNumber =
        [
            .. known.Select(column =>
                column is "capacity" or "value"
                || (column is not null && Guide.Find(schema.Name, column)?.Kind == ColumnKind.Number)
                || LayoutNumbers.Contains(column)
            ),
        ];
        return new(name, header, [.. grid.Records.Skip(1).Select(Cells)]);

        string[] Cells(Record record) =>
            [
                .. record
                    .Cells.Take(Array.FindLastIndex(record.Cells, cell => cell.Length > 0) + 1)
                    .Select(
                        (text, at) =>
                            at < header.Length && mayBeNumber[at] && record.KindAt(at) == CellKind.Text
                                ? NumberCells.WithPoint(text, notation)
                                : text
                    ),
            ];
    }

    private static string?[] LayoutNumbers =>
        ["x", "y", "diverging_kmh", "length_m", "usable_m", "speed_kmh", "at_m", "from_m", "to_m"];

    /// <summary>The position of a column in any spelling, or -1.</summary>
    public int PositionOf(string column) =>
        Array.FindIndex(Header, heading => Spelling.Key(heading) == Spelling.Key(column));

    public IEnumerable<string> Column(string column)
    {
        int position = PositionOf(column);
        return Rows.Select(row => row.ElementAtOrDefault(position) ?? "");
    }

    /// <summary>The same with any of these columns that it lacks.</summary>
    public BookTable WithColumns(IEnumerable<string> columns) =>
        this with
        {
            Header = [.. Header, .. columns.Where(column => PositionOf(column) < 0)],
        };

    /// <summary>The same with more rows, each with a cell for each of these columns.</summary>
    public BookTable Append(string[] columns, IEnumerable<string[]> rows)
    {
        BookTable wider = WithColumns(columns);
        int[] sources =
        [
            .. wider.Header.Select(heading =>
                Array.FindIndex(columns, column => Spelling.Key(column) == Spelling.Key(heading))
            ),
        ];
        return wider with
        {
            Rows = Rows.AddRange(rows.Select(row => Array.ConvertAll(sources, at => at < 0 ? "" : row[at]))),
        };
    }

    /// <summary>The same with cells of one row changed.</summary>
    public BookTable Change(int index, IReadOnlyDictionary<string, string> cells)
    {
        BookTable wider = WithColumns(cells.Keys);
        string[] row = wider.Padded(Rows[index]);
        foreach ((string column, string text) in cells)
        {
            row[wider.PositionOf(column)] = text;
        }

        return wider with
        {
            Rows = Rows.SetItem(index, row),
        };
    }

    /// <summary>A copy of the row that is at least as long as the header.</summary>
    public string[] Padded(string[] row) => [.. row, .. Enumerable.Repeat("", Math.Max(0, Header.Length - row.Length))];

    public OutputFile Csv() => CsvTableWriter.Write($"{Name}.csv", Header, Rows.Select(Padded));

    public OutputFile Typed()
    {
        ColumnKind?[] kinds = [.. Header.Select(heading => Guide.Find(Name, heading)?.Kind)];
        return CsvTableWriter.Write(
            $"{Name}.csv",
            Header,
            Rows.Select(row => row.Select((text, at) => Typed(text, kinds.ElementAtOrDefault(at))).ToArray())
        );
    }

    private static object? Typed(string text, ColumnKind? kind) =>
        kind switch
        {
            ColumnKind.Time when TimeCells.ParseClock(text) is long seconds and <= Time.Horizon => new Time(
                (int)seconds
            ),
            ColumnKind.Number
                when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
                    && Math.Abs(number) < 1e15m => number,
            _ => text,
        };
}
