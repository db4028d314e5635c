using Highball.Editing;
using Highball.Formats;

namespace Highball.Cli.Workbench;

/// <summary>A scenario's tables as the API names and pages them.</summary>
internal static class TableView
{
    /// <summary>The header is row 1.</summary>
    private const int FirstRow = 2;
    private const int MostRowsPerPage = 1000;

    /// <summary>A layout's tables are named as their sheets are, such as <c>yard.nodes</c>.</summary>
    public static string NameOf(BookTable table) => table.Name.Replace('/', '.');

    /// <summary>
    /// Every table that a scenario may have, blank if the scenario lacks it, and then the layouts' tables.
    /// </summary>
    public static IEnumerable<BookTable> All(ScenarioBook book) =>
        ScenarioFiles
            .Schemas.Select(schema => book[schema.Name] ?? BookTable.Blank(schema))
            .UnionBy(book.Tables, table => table.Name);

    public static BookTable Find(ScenarioBook book, string name) =>
        All(book).FirstOrDefault(table => NameOf(table) == name)
        ?? throw Refusal.Missing($"table {name}", "GET /api/scenario lists the tables.");

    public static int IndexOf(BookTable table, int row) =>
        row >= FirstRow && row - FirstRow < table.Rows.Count
            ? row - FirstRow
            : throw Refusal.Missing($"row {row}", $"The rows are numbered from {FirstRow}.");

    /// <summary>
    /// The cells by their headings, trimmed, if each is in a column that the table has or may have. A cell may also be
    /// given under Highball's name for its column, and is then in that name's unit.
    /// </summary>
    public static Dictionary<string, string> Cells(BookTable table, RowCells given)
    {
        BookTable wide = WithAllColumns(table);
        string? unknown = given.Cells.Keys.FirstOrDefault(column =>
            wide.PositionOf(column) < 0 || given.Cells[column] is null
        );
        if (unknown is not null)
        {
            throw Refusal.Bad(
                $"The table has no column {unknown}, or its cell is not text.",
                $"The table's columns are {string.Join(", ", wide.Header)}."
            );
        }

        IReadOnlyDictionary<string, MatchedColumn> matched = wide.MatchColumns();
        Dictionary<string, string> cells = [];
        foreach ((string name, string text) in given.Cells)
        {
            bool isHeading = wide.Header.Contains(name);
            string heading = isHeading ? name : wide.Header[wide.PositionOf(name)];
            cells.TryAdd(heading, BookTable.InUnitOf(isHeading ? null : matched.GetValueOrDefault(name), text.Trim()));
        }

        return cells;
    }

    public static TablePage Page(BookTable table, string find, int offset, int limit)
    {
        BookTable wide = WithAllColumns(table);
        IEnumerable<TableColumn> columns = wide.Header.Zip(wide.GuideEntries(), (heading, entry) =>
            new TableColumn(heading, entry?.Note ?? "")
        );
        var matches = wide.Rows.Index().Where(row => Holds(row.Item, find)).ToArray();
        IEnumerable<TableRow> rows = matches
            .Skip(offset)
            .Take(Math.Min(limit, MostRowsPerPage))
            .Select(row => new TableRow(row.Index + FirstRow, wide.Padded(row.Item)));
        return new TablePage(NameOf(wide), [.. columns], matches.Length, [.. rows]);
    }

    private static bool Holds(string[] cells, string text) =>
        text.Length == 0 || Array.Exists(cells, cell => cell.Contains(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>The table with every column that its schema allows.</summary>
    private static BookTable WithAllColumns(BookTable table) =>
        table.WithColumns(Array.Find(ScenarioFiles.Schemas, schema => schema.Name == table.Name)?.Columns ?? []);
}
