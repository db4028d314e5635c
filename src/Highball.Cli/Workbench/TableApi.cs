using System.ComponentModel;
using Highball.Editing;
using Highball.Formats;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Highball.Cli.Workbench;

/// <summary>The routes that read and edit one of the scenario's tables.</summary>
internal sealed class TableApi(EditedScenario scenario)
{
    private const int DefaultRowsPerPage = 100;

    public void Map(IEndpointRouteBuilder routes)
    {
        RouteGroupBuilder api = ScenarioApi.Group(routes, "Tables").MapGroup("/tables/{table}");
        api.MapGet("", GetRows).WithSummary("Up to 1,000 of the rows that hold the text to find.");
        api.MapPost("/rows", AddRow).WithSummary("Adds a row, such as a request or a closure.");
        api.MapPatch("/rows/{row:int}", ChangeRow)
            .WithSummary("Changes cells of a row, even if that makes faults. The first row is 2.");
        api.MapDelete("/rows/{row:int}", RemoveRow)
            .WithSummary("Removes a row. Without its last locomotive, the fleet is sized.");
        api.MapPut("/columns/{position:int}", RenameColumn).WithSummary("Renames a column, counted from 0.");
    }

    /// <summary>The page names a cell by its heading, even where a mapping gives that name to another column.</summary>
    private static BookTable ByHeadings(BookTable table) => table with { Schema = null };

    private static BookTable WithRow(BookTable table, Dictionary<string, string> cells)
    {
        string[] columns = [.. cells.Keys.Where(column => cells[column].Length > 0)];
        return table.Append(columns, [Array.ConvertAll(columns, column => cells[column])]);
    }

    private static BookTable WithHeading(BookTable table, int position, string heading)
    {
        if (position < 0 || position >= table.Header.Length)
        {
            throw Refusal.Missing($"column {position}", "Columns are numbered from 0.");
        }

        return table with
        {
            Header = [.. table.Header[..position], heading, .. table.Header[(position + 1)..]],
        };
    }

    private static ScenarioBook WithTable(ScenarioBook book, BookTable table)
    {
        // An empty table of locomotives is a fleet of none, which is never what removing the last locomotive means.
        if (table.Rows.Count == 0 && table.Name == TableSchema.Locomotives.Name)
        {
            return book with { Tables = book.Tables.RemoveAll(other => other.Name == table.Name) };
        }

        return book.With(table);
    }

    private TablePage GetRows(string table, string find = "", int offset = 0, int limit = DefaultRowsPerPage) =>
        TableView.Page(TableView.Find(scenario.Current.RequireOpen().Book, table), find, offset, limit);

    private ScenarioState AddRow(
        string table,
        RowCells row,
        [Description(ScenarioApi.VersionHelp)] long? version,
        [Description("Refuse a row that has faults.")] bool sound = true
    ) => Edit(table, version, before => WithRow(ByHeadings(before), TableView.Cells(before, row)), mustBeSound: sound);

    private ScenarioState ChangeRow(
        string table,
        int row,
        RowCells cells,
        [Description(ScenarioApi.VersionHelp)] long? version
    ) =>
        Edit(table, version, before =>
            ByHeadings(before).Change(TableView.IndexOf(before, row), TableView.Cells(before, cells))
        );

    private ScenarioState RemoveRow(string table, int row, [Description(ScenarioApi.VersionHelp)] long? version) =>
        Edit(table, version, before => before with { Rows = before.Rows.RemoveAt(TableView.IndexOf(before, row)) });

    private ScenarioState RenameColumn(
        string table,
        int position,
        Heading heading,
        [Description(ScenarioApi.VersionHelp)] long? version
    ) => Edit(table, version, before => WithHeading(before, position, heading.Name.Trim()));

    private ScenarioState Edit(
        string name,
        long? version,
        Func<BookTable, BookTable> change,
        bool mustBeSound = false
    ) =>
        scenario.Edit(
            version,
            current => WithTable(current.Book, change(TableView.Find(current.Book, name))),
            mustBeSound
        );
}
