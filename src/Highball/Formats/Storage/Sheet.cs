namespace Highball.Formats;

/// <summary>A table as it is stored: a CSV file, or a sheet of a workbook.</summary>
/// <param name="name">The sheet's name, or the file's name without its extension.</param>
/// <param name="place">What a fault calls the sheet.</param>
internal abstract class Sheet(string name, string place)
{
    public string Name => name;

    public string Place => place;

    /// <summary>Reads the rows from the header on. Any rows above the header are titles, and are passed over.</summary>
    /// <returns>Null after logging why the sheet can't be read.</returns>
    /// <exception cref="Model.InputException">The sheet is damaged or too large.</exception>
    public abstract SheetContent? Read(TableSchema schema, FaultLog faults);
}
