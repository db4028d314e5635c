using Highball.Editing;
using Highball.Formats;

namespace Highball.Cli.Workbench;

/// <summary>A scenario's tables as the API names and pages them.</summary>
internal static class TableView
{
    /// <summary>The header is row 1.</summary>
    private const int FirstRow = 2;

    /// <summary>A layout's tables are named as their sheets are, such as <c>yard.nodes</c>.</summary>
    public static string NameOf(BookTable table) => table.Name.Replace('/', '.');

    /// <summary>Every table that a scenario may have, blank if it lacks it, and then those of its layouts.</summary>
    public static IEnumerable<BookTable> All(ScenarioBook book) =>
        ScenarioFiles
            .Schemas.Select(schema => book[schema.Name] ?? BookTable.Blank(schema))
            .UnionBy(book.Tables, table => table.Name);

    public static BookTable Find(ScenarioBook book, string name) =>
        All(book).FirstOrDefault(table => NameOf(table) == name)
        ?? throw Refusal.Missing($"table {name}", "GET /api/scenario lists them.");

    public static int IndexOf(BookTable table, int row) =>
        row >= FirstRow && row - FirstRow < table.Rows.Count
            ? row - FirstRow
            : throw Refusal.Missing($"row {row}", $"The rows are numbered from {FirstRow}.");

    /// <summary>The cells, trimmed, if each is in a column that the table has or may have.</summary>
    public static Dictionary<string, string> Cells(BookTable table, RowCells given)
    {
        BookTable wide = Widened(table);
        if (
            given.Cells.Keys.FirstOrDefault(column => wide.PositionOf(column) < 0 || given.Cells[column] is null)
            is string unknown
        )
        {
            throw Refusal.Bad(
                $"The table has no column {unknown}, or its cell is no text.",
                $"Its columns are {string.Join(", ", wide.Header)}."
            );
        }

        return given
            .Cells.DistinctBy(cell => wide.PositionOf(cell.Key))
            .ToDictionary(cell => cell.Key, cell => cell.Value.Trim());
    }

    public static TablePage Page(BookTable table, string find, int offset, int limit)
    {
        table = Widened(table);
        (int Index, string[] Item)[] matches =
        [
            .. table
                .Rows.Index()
                .Where(row =>
                    find.Length == 0
                    || Array.Exists(row.Item, cell => cell.Contains(find, StringComparison.OrdinalIgnoreCase))
                ),
        ];
        return new(
            NameOf(table),
            [.. table.Header.Select(heading => new TableColumn(heading, Guide.Find(table.Name, heading)?.Note ?? ""))],
            matches.Length,
            [
                .. matches
                    .Skip(offset)
                    .Take(Math.Min(limit, 1000))
                    .Select(row => new TableRow(row.Index + FirstRow, table.Padded(row.Item))),
            ]
        );
    }

    private static BookTable Widened(BookTable table) =>
        table.WithColumns(Array.Find(ScenarioFiles.Schemas, schema => schema.Name == table.Name)?.Columns ?? []);
}
