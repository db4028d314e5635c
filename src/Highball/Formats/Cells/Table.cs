using Highball.Model;

namespace Highball.Formats;

/// <summary>A table whose header has been matched to a schema, so that its cells can be found by column.</summary>
internal sealed class Table
{
    private readonly Dictionary<string, int> positionsByColumn;
    private readonly List<Row> rows = [];

    private Table(SheetContent content, Dictionary<string, int> positionsByColumn, FaultLog faults)
    {
        this.positionsByColumn = positionsByColumn;
        File = content.Place;
        Faults = faults;
        Notation = Notation.Of(content, positionsByColumn);
    }

    /// <summary>What a fault calls the table's file or sheet.</summary>
    public string File { get; }

    public FaultLog Faults { get; }

    /// <summary>The rows below the header that fill in at least one known column.</summary>
    public IReadOnlyList<Row> Rows => rows;

    public Notation Notation { get; }

    /// <summary>Takes the first row as the header. Returns null after logging why the sheet is unusable.</summary>
    public static Table? Create(SheetContent content, TableSchema schema, FaultLog faults)
    {
        if (content.Rows.Count == 0)
        {
            string remedy = $"Start the table with the header {string.Join(',', schema.Required)}.";
            faults.Error(new InputFault("empty-table", content.Place, "The table is empty.", remedy));
            return null;
        }

        Dictionary<string, int>? positionsByColumn = MatchColumns(content, schema, faults);
        if (positionsByColumn is null)
        {
            return null;
        }

        Table table = new(content, positionsByColumn, faults);
        int headerWidth = content.Rows[0].Cells.Length;
        foreach (SheetRow row in content.Rows.Skip(1))
        {
            table.ReportExtraCells(row, headerWidth);
            table.ReportBrokenFormulas(row);

            // A note beside the table does not make a row of the table.
            if (table.FillsKnownColumn(row))
            {
                table.rows.Add(new Row(table, row));
            }
        }

        return table;
    }

    /// <summary>The column's position in a row, or -1 if the table lacks the column.</summary>
    public int PositionOf(string column) => positionsByColumn.GetValueOrDefault(column, -1);

    /// <summary>Finds the schema's columns in the header. Returns null after logging an error.</summary>
    private static Dictionary<string, int>? MatchColumns(SheetContent content, TableSchema schema, FaultLog faults)
    {
        SheetRow header = content.Rows[0];
        int errorsBefore = faults.ErrorCount;
        Dictionary<string, string> columnsByKey = schema.Columns.ToDictionary(Spelling.Key);
        Dictionary<string, int> positionsByColumn = [];
        List<string> unknownHeadings = [];
        foreach ((int position, string heading) in header.Cells.Index())
        {
            if (!columnsByKey.TryGetValue(Spelling.Key(heading), out string? column))
            {
                unknownHeadings.Add(heading);
            }
            else if (!positionsByColumn.TryAdd(column, position))
            {
                faults.Error(
                    FaultAt(column, "duplicate-column", "The column appears twice.", "Remove or rename one of the two.")
                );
            }
        }

        string[] absentColumns = [.. schema.Columns.Where(column => !positionsByColumn.ContainsKey(column))];
        foreach (string heading in unknownHeadings)
        {
            if (Spelling.NearestHeading(heading, absentColumns) is string meant)
            {
                faults.Warn(FaultAt(heading, "unknown-column", "This column is ignored.", $"Did you mean {meant}?"));
            }
        }

        string separators = content.Separator is null ? "" : ", between commas, semicolons or tabs";
        foreach (string column in schema.Required.Intersect(absentColumns))
        {
            string remedy = $"The {schema.Name} table needs {Words.List(schema.Required)}{separators}.";
            faults.Error(FaultAt(column, "missing-column", "The header lacks this column.", remedy));
        }

        return faults.ErrorCount > errorsBefore ? null : positionsByColumn;

        InputFault FaultAt(string column, string code, string message, string remedy) =>
            new(code, content.Place, message, remedy) { Row = header.Number, Column = column };
    }

    private void ReportExtraCells(SheetRow row, int headerWidth)
    {
        if (row.Cells.Length <= headerWidth)
        {
            return;
        }

        int firstExtra = Array.FindIndex(row.Cells, headerWidth, cell => cell.Length > 0);
        if (firstExtra >= 0)
        {
            const string Message = "The row has more cells than the header.";
            const string Remedy = "Put quotation marks round a cell that holds the separator, or name the column.";
            Faults.Error(
                new InputFault("extra-cells", File, Message, Remedy) { Row = row.Number, Value = row.Cells[firstExtra] }
            );
        }
    }

    private void ReportBrokenFormulas(SheetRow row)
    {
        if (row.Kinds is null)
        {
            return;
        }

        foreach ((string column, int position) in positionsByColumn)
        {
            if (row.KindAt(position) == CellKind.Broken)
            {
                const string Message = "The formula failed, or was never calculated.";
                const string Remedy = "Mend the formula in a spreadsheet program, and save the workbook from there.";
                Faults.Error(
                    new InputFault("bad-formula", File, Message, Remedy)
                    {
                        Row = row.Number,
                        Column = column,
                        Value = row.Cells[position],
                    }
                );
            }
        }
    }

    private bool FillsKnownColumn(SheetRow row)
    {
        foreach (int position in positionsByColumn.Values)
        {
            if (position < row.Cells.Length && row.Cells[position].Length > 0)
            {
                return true;
            }
        }

        return false;
    }
}
