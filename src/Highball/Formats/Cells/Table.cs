using Highball.Model;

namespace Highball.Formats;

/// <summary>A table whose header has been matched to a schema, so that its cells can be found by column.</summary>
internal sealed class Table
{
    private readonly Dictionary<string, MatchedColumn> columnsByName;
    private readonly AsideRows? asides;
    private readonly List<Row> rows = [];

    private Table(TidySheet sheet, TableSchema schema, FaultLog faults)
    {
        TableHeader header = sheet.Header;
        columnsByName = new Dictionary<string, MatchedColumn>(header.Columns);
        asides = schema.IsHandMade ? new AsideRows(header, schema) : null;
        File = sheet.Content.Place;
        Faults = faults;
        Notation = Notation.Of(sheet.Content, header.PositionsByColumn());
    }

    /// <summary>What a fault calls the table's file or sheet.</summary>
    public string File { get; }

    public FaultLog Faults { get; }

    /// <summary>The rows below the header that fill in at least one known column.</summary>
    public IReadOnlyList<Row> Rows => rows;

    public Notation Notation { get; }

    /// <summary>The headings of the sheet's columns that are not read.</summary>
    public IReadOnlyList<string> IgnoredHeadings { get; private init; } = [];

    /// <summary>Takes the first row as the header. Returns null after logging why the sheet is unusable.</summary>
    public static Table? Create(SheetContent content, TableSchema schema, FaultLog faults)
    {
        if (content.Rows.Count == 0)
        {
            string remedy = $"Start the table with the header {string.Join(',', schema.Required)}.";
            faults.Error(new InputFault("empty-table", content.Place, "The table is empty.", remedy));
            return null;
        }

        int errorsBefore = faults.ErrorCount;
        TidySheet sheet = new(content, schema, faults);
        HeaderFaults headerFaults = new(sheet.Content, sheet.Header, schema, faults);
        headerFaults.Report();
        if (faults.ErrorCount > errorsBefore)
        {
            return null;
        }

        Table table = new(sheet, schema, faults) { IgnoredHeadings = headerFaults.IgnoredHeadings() };
        int headerWidth = sheet.Content.Rows[0].Cells.Length;
        foreach (SheetRow row in sheet.Content.Rows.Skip(1))
        {
            table.Add(row, headerWidth);
        }

        return table;
    }

    /// <summary>How a column was found in the sheet; null if the table lacks the column.</summary>
    public MatchedColumn? ColumnNamed(string column) =>
        columnsByName.TryGetValue(column, out MatchedColumn? matched) ? matched : null;

    /// <summary>
    /// Drops totals and footnotes from a table that needs only an id, where they look like whole rows. A row is kept if
    /// <paramref name="isInUse"/> says that another table refers to it.
    /// </summary>
    public void DropUnusedAsides(Func<Row, bool> isInUse)
    {
        foreach (Row row in rows.FindAll(row => asides?.ReadsAsAside(row.Stored) == true && !isInUse(row)))
        {
            rows.Remove(row);
            WarnOfAside(row.Stored);
        }
    }

    private void Add(SheetRow row, int headerWidth)
    {
        if (asides?.IsAside(row) == true)
        {
            WarnOfAside(row);
            return;
        }

        ReportExtraCells(row, headerWidth);
        ReportBrokenFormulas(row);

        // A note beside the table does not make a row of the table.
        if (FillsKnownColumn(row))
        {
            rows.Add(new Row(this, row));
        }
    }

    private void WarnOfAside(SheetRow row)
    {
        const string Message = "This row is passed over as a total or a note.";
        const string Remedy = "If it is a row of the table, fill in its cells.";
        string label = row.Cells.First(cell => cell.Length > 0);
        Faults.Warn(new InputFault("skipped-row", File, Message, Remedy) { Row = row.Number, Value = label });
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

        foreach (MatchedColumn column in columnsByName.Values)
        {
            if (row.KindAt(column.Position) == CellKind.Broken)
            {
                const string Message = "The formula failed, or was never calculated.";
                const string Remedy = "Mend the formula in a spreadsheet program, and save the workbook from there.";
                Faults.Error(
                    new InputFault("bad-formula", File, Message, Remedy)
                    {
                        Row = row.Number,
                        Column = column.Label,
                        Value = row.Cells[column.Position],
                    }
                );
            }
        }
    }

    private bool FillsKnownColumn(SheetRow row)
    {
        foreach (MatchedColumn column in columnsByName.Values)
        {
            if (column.Position < row.Cells.Length && row.Cells[column.Position].Length > 0)
            {
                return true;
            }
        }

        return false;
    }
}
