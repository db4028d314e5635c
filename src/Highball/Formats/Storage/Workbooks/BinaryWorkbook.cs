using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads Excel's binary workbooks, xls and xlsb, with ExcelDataReader.</summary>
internal static class BinaryWorkbook
{
    /// <summary>
    /// Excel takes 1900 for a leap year. The library makes up for that by moving earlier dates a day on.
    /// </summary>
    private static readonly DateTime FirstUnmovedDate = new(1900, 3, 1);

    /// <exception cref="InputException">The workbook is damaged or too large, or has a password.</exception>
    public static Sheet[] Read(string place, byte[] bytes)
    {
        // The library asks the runtime for code pages, which the runtime only knows once they are registered.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<Sheet> sheets = [];
            for (int i = 0; i < reader.ResultsCount; i++)
            {
                SheetGrid grid = ReadSheet(reader, WorkbookSheet.PlaceOf(place, reader.Name));
                sheets.Add(new WorkbookSheet(place, reader.Name, () => grid));
                reader.NextResult();
            }

            return [.. sheets];
        }
        catch (InvalidPasswordException)
        {
            throw Workbook.HasPassword(place);
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            // Damaged records lead the library into exceptions of many types.
            throw StoredFile.Unreadable(place, $"The file is damaged, or is no workbook. {e.Message}");
        }
    }

    private static SheetGrid ReadSheet(IExcelDataReader reader, string place)
    {
        SheetGrid grid = new(place);
        foreach (CellRange range in reader.MergeCells ?? [])
        {
            grid.MergedCells.Add(new MergedCell(range.FromRow + 1, range.ToRow + 1, range.FromColumn));
        }

        Dictionary<string, CellFormat> formatsByCode = [];
        for (int number = 1; reader.Read(); number++)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(number, InputLimits.Rows);
            for (int position = 0; position < reader.FieldCount; position++)
            {
                grid.Put(position, ReadCell(position));
            }

            grid.FinishRow(number);
        }

        return grid;

        WorkbookCell ReadCell(int position) =>
            reader.GetValue(position) switch
            {
                _ when reader.GetCellError(position) is CellError error => new($"#{error}", CellKind.Broken),
                string text => new WorkbookCell(text.Trim(), CellKind.Text),
                bool answer => WorkbookCell.Of(answer),
                double value => FormatAt(position).ToCell(value),
                int value => FormatAt(position).ToCell(value),
                TimeSpan duration => FormatAt(position).ToCell(duration.TotalDays),
                DateTime date => FormatAt(position).ToCell(date < FirstUnmovedDate ? date.AddDays(-1) : date),
                _ => WorkbookCell.Blank,
            };

        CellFormat FormatAt(int position)
        {
            string code = reader.GetNumberFormatString(position, CultureInfo.InvariantCulture) ?? "General";
            if (!formatsByCode.TryGetValue(code, out CellFormat? format))
            {
                format = new CellFormat(code, startsIn1904: false);
                formatsByCode[code] = format;
            }

            return format;
        }
    }
}
