namespace Highball.Formats;

/// <summary>What a sheet holds, before its columns are matched to a schema.</summary>
/// <param name="Place">What a fault calls the sheet.</param>
/// <param name="Rows">The rows that hold anything, starting with the header.</param>
/// <param name="Separator">The separator between the cells; null in a workbook.</param>
/// <param name="Digest">A SHA-256 digest of the content.</param>
internal sealed record SheetContent(string Place, List<SheetRow> Rows, string? Separator, byte[] Digest)
{
    /// <summary>The notation of each table of the scenario; null for a table that stands alone.</summary>
    public Lazy<Notation[]>? ScenarioNotations { get; init; }
}

/// <summary>One row of a sheet.</summary>
/// <param name="Number">The row's number in a spreadsheet, from 1.</param>
/// <param name="Cells">The text of each cell, trimmed.</param>
internal sealed record SheetRow(int Number, string[] Cells)
{
    /// <summary>What a workbook stores in each cell; null if every cell is text.</summary>
    public CellKind[]? Kinds { get; init; }

    public CellKind KindAt(int position) =>
        Kinds is not null && position < Kinds.Length ? Kinds[position] : CellKind.Text;
}
