namespace Highball.Formats;

/// <summary>One row of a table, whose cells are found by the names of their columns.</summary>
internal sealed class Row(Table table, SheetRow stored)
{
    /// <summary>The row's number in a spreadsheet, from 1.</summary>
    public int Number => stored.Number;

    /// <summary>The cell in a column, which is blank if the table or the row lacks the column.</summary>
    public Cell this[string column]
    {
        get
        {
            int position = table.PositionOf(column);
            if (position < 0 || position >= stored.Cells.Length)
            {
                return new Cell(table, Number, column, "");
            }

            return new Cell(table, Number, column, stored.Cells[position]) { Kind = stored.KindAt(position) };
        }
    }
}
