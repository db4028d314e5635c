namespace Highball.Formats;

/// <summary>Collects the cells of a workbook's sheet row by row, within the limits on a sheet's size.</summary>
/// <param name="place">What a fault calls the sheet.</param>
internal sealed class SheetGrid(string place)
{
    /// <summary>No spreadsheet program has more columns than three letters can name.</summary>
    private const int MostColumns = 26 + (26 * 26) + (26 * 26 * 26);

    private long cellsInSheet;

    // These fields hold the row that is being read.
    private readonly List<string> texts = [];
    private readonly List<CellKind> kinds = [];

    /// <summary>The rows that hold anything.</summary>
    public List<SheetRow> Rows { get; } = [];

    public List<MergedCell> MergedCells { get; } = [];

    /// <summary>Puts a cell into the current row, and the same cell into the positions that follow.</summary>
    public void Put(int position, WorkbookCell cell, int count = 1)
    {
        if (cell.Text.Length == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(position + count, MostColumns);
        while (texts.Count < position + count)
        {
            texts.Add("");
            kinds.Add(CellKind.Text);
        }

        for (int i = position; i < position + count; i++)
        {
            texts[i] = cell.Text;
            kinds[i] = cell.Kind;
        }
    }

    /// <summary>Ends the current row, which stands for <paramref name="count"/> equal rows.</summary>
    /// <exception cref="Model.InputException">The sheet is too large.</exception>
    public void FinishRow(int number, int count = 1)
    {
        if (texts.Count == 0)
        {
            return;
        }

        cellsInSheet += (long)count * texts.Count;
        if ((long)Rows.Count + count > InputLimits.Rows || cellsInSheet > InputLimits.SheetCells)
        {
            throw InputLimits.Exceeded(
                place,
                $"The sheet has more than the limit of {InputLimits.Rows:N0} rows "
                    + $"or {InputLimits.SheetCells:N0} cells.",
                "Delete any stray columns far to the right, or use a shorter period."
            );
        }

        for (int i = 0; i < count; i++)
        {
            Rows.Add(new SheetRow(number + i, [.. texts]) { Kinds = [.. kinds] });
        }

        texts.Clear();
        kinds.Clear();
    }
}

/// <summary>A workbook's cell: the text that a CSV file would hold, and what the workbook stores.</summary>
internal readonly record struct WorkbookCell(string Text, CellKind Kind)
{
    public static WorkbookCell Blank { get; } = new("", CellKind.Text);

    /// <summary>A formula that has no stored result.</summary>
    public static WorkbookCell Uncalculated { get; } = new("#UNCALCULATED", CellKind.Broken);

    public static WorkbookCell Of(bool value) => new(value ? "true" : "false", CellKind.Text);
}

/// <summary>A merged cell: the numbers of its first and last rows, and the position of its first column.</summary>
internal readonly record struct MergedCell(int TopRow, int BottomRow, int Position);
