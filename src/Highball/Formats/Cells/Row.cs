namespace Highball.Formats;

/// <summary>One row of a table.</summary>
internal sealed class Row(Table table, Record record)
{
    /// <summary>The row's number in a spreadsheet, from 1.</summary>
    public int Number => record.Row;

    /// <summary>The cell in a column; blank if the table or the row lacks the column.</summary>
    public Cell this[string column] =>
        table.PositionOf(column) is int at and >= 0 && at < record.Cells.Length
            ? new(table, record.Row, column, record.Cells[at]) { Kind = record.KindAt(at) }
            : new(table, record.Row, column, "");
}
