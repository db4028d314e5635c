namespace Highball.Formats;

/// <summary>One row of a table, whose cells are found by the names of their columns.</summary>
internal sealed class Row(Table table, SheetRow stored)
{
    /// <summary>The row's number in a spreadsheet, from 1.</summary>
    public int Number => stored.Number;

    public SheetRow Stored => stored;

    /// <summary>The cell in a column, which is blank if the table or the row lacks the column.</summary>
    public Cell this[string column]
    {
        get
        {
            MatchedColumn? matched = table.ColumnNamed(column);
            if (matched is null || matched.Position >= stored.Cells.Length)
            {
                return new Cell(table, Number, column, "") { Matched = matched };
            }

            return new Cell(table, Number, column, stored.Cells[matched.Position])
            {
                Kind = stored.KindAt(matched.Position),
                Matched = matched,
            };
        }
    }
}
