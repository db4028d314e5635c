namespace Highball.Formats;

/// <summary>A table as it is stored: a CSV file, or a sheet of a workbook.</summary>
/// <param name="name">The sheet's name, or the file's name without its extension.</param>
/// <param name="place">What a fault calls the sheet.</param>
internal abstract class Sheet(string name, string place)
{
    private const int RowsSearchedForHeader = 100;

    public string Name => name;

    public string Place => place;

    /// <summary>Reads the rows from the header on. Any rows above the header are titles, and are passed over.</summary>
    /// <returns>Null after logging why the sheet can't be read.</returns>
    /// <exception cref="Model.InputException">The sheet is damaged or too large.</exception>
    public abstract SheetContent? Read(TableSchema schema, FaultLog faults);

    /// <summary>The header is the first of the top rows that names the most columns of the schema.</summary>
    protected static HeaderGuess FindHeader(IEnumerable<SheetRow> rows, TableSchema schema)
    {
        HashSet<string> columnKeys = [.. schema.Columns.Select(Spelling.Key)];
        HeaderGuess best = new(RowNumber: 0, KnownColumns: 0);
        foreach (SheetRow row in rows.Take(RowsSearchedForHeader))
        {
            int knownColumns = row.Cells.Select(Spelling.Key).Distinct().Count(columnKeys.Contains);
            if (knownColumns > best.KnownColumns)
            {
                best = new HeaderGuess(row.Number, knownColumns);
            }
        }

        return best;
    }

    /// <summary>The row that is taken for the header, and how many columns of the schema that row names.</summary>
    protected readonly record struct HeaderGuess(int RowNumber, int KnownColumns);
}
