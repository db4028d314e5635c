using System.Security.Cryptography;
using System.Text;

namespace Highball.Formats;

/// <summary>A workbook's sheet, with each cell turned into the text that a CSV file would hold.</summary>
/// <param name="workbook">What a fault calls the workbook.</param>
/// <param name="name">The sheet's name.</param>
/// <param name="readGrid">Reads the cells. The result may be the same object each time, and is not changed.</param>
internal sealed class WorkbookSheet(string workbook, string name, Func<SheetGrid> readGrid)
    : Sheet(name, PlaceOf(workbook, name))
{
    public static string PlaceOf(string workbook, string sheet) => $"{workbook}, sheet {sheet}";

    public override SheetContent Read(TableSchema schema, FaultLog faults)
    {
        SheetGrid grid = readGrid();
        List<SheetRow> rows = [.. grid.Rows];

        int headerRow = TableHeader.Find(rows, schema).RowNumber;
        rows.RemoveAll(row => row.Number < headerRow);
        if (rows.Count > 0)
        {
            // Cells beyond the last heading are in the user's own columns, and must not count as extra cells.
            rows[0] = Widened(rows[0], rows.Max(row => row.Cells.Length));
        }

        FillMergedCells(rows, grid.MergedCells);
        return new SheetContent(Place, rows, Separator: null, Digest(rows));
    }

    /// <summary>A copy of the row, with blank cells added up to the width.</summary>
    private static SheetRow Widened(SheetRow row, int width)
    {
        int added = Math.Max(0, width - row.Cells.Length);
        return new SheetRow(row.Number, [.. row.Cells, .. Enumerable.Repeat("", added)])
        {
            Kinds = [.. row.Kinds!, .. Enumerable.Repeat(CellKind.Text, added)],
        };
    }

    /// <summary>A cell that is merged down over rows, such as a train's name, holds for each of those rows.</summary>
    private static void FillMergedCells(List<SheetRow> rows, List<MergedCell> mergedCells)
    {
        int[] rowNumbers = [.. rows.Select(row => row.Number)];
        foreach ((int topRow, int bottomRow, int position) in mergedCells)
        {
            // A blank cell has nothing to pass down, and a heading is not a value.
            int top = Array.BinarySearch(rowNumbers, topRow);
            if (top <= 0 || position >= rows[top].Cells.Length)
            {
                continue;
            }

            for (int i = top + 1; i < rows.Count && rowNumbers[i] <= bottomRow; i++)
            {
                rows[i] = Widened(rows[i], position + 1);
                rows[i].Cells[position] = rows[top].Cells[position];
                rows[i].Kinds![position] = rows[top].Kinds![position];
            }
        }
    }

    /// <summary>The digest covers only the cells' text, so saving the same cells again does not change it.</summary>
    private static byte[] Digest(List<SheetRow> rows)
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (SheetRow row in rows)
        {
            string line = string.Join('\t', row.Cells).TrimEnd() + '\n';
            hash.AppendData(Encoding.UTF8.GetBytes(line));
        }

        return hash.GetHashAndReset();
    }
}
