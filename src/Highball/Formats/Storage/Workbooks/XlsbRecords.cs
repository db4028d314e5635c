using System.IO.Compression;

namespace Highball.Formats;

/// <summary>
/// Prepares an xlsb workbook for ExcelDataReader. Some programs, such as SheetJS, store a cell that follows its
/// neighbour as a short record with no column. The library skips those records in silence, so they are rewritten as
/// full ones. A record is its type, its length and its data, and the data of a full cell starts with the column.
/// </summary>
internal static class XlsbRecords
{
    public const string MainPart = "xl/workbook.bin";

    // These are types of record. The short cells have the same order as the first seven full cells.
    private const int RowHeader = 0;
    private const int FirstFullCell = 1;
    private const int LastFullCell = 11;
    private const int FirstShortCell = 12;
    private const int LastShortCell = 18;
    private const int RichTextCell = 62;

    /// <summary>The workbook as a new zip, with a full record for each cell.</summary>
    /// <exception cref="Model.InputException">The workbook is damaged.</exception>
    public static byte[] WithFullCells(FileTree parts)
    {
        using MemoryStream packed = new();
        using (ZipArchive zip = new(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (StoredFile part in parts.NestedFiles.Where(file => file.Name.Length > 0))
            {
                byte[] bytes = part.Read(InputLimits.UnpackedBytes);
                using Stream entry = zip.CreateEntry(part.Name, CompressionLevel.NoCompression).Open();
                entry.Write(IsSheet(part.Name) ? WithFullCells(bytes, part.Place) : bytes);
            }
        }

        return packed.ToArray();
    }

    private static bool IsSheet(string name) =>
        name.StartsWith("xl/worksheets/sheet", StringComparison.OrdinalIgnoreCase)
        && name.EndsWith(".bin", StringComparison.OrdinalIgnoreCase);

    private static byte[] WithFullCells(byte[] sheet, string place)
    {
        using MemoryStream rewritten = new(sheet.Length);
        using BinaryReader reader = new(new MemoryStream(sheet));
        using BinaryWriter writer = new(rewritten);
        int column = -1;
        try
        {
            while (reader.BaseStream.Position < sheet.Length)
            {
                int type = reader.Read7BitEncodedInt();
                int length = reader.Read7BitEncodedInt();
                ReadOnlySpan<byte> data = sheet.AsSpan((int)reader.BaseStream.Position, length);
                reader.BaseStream.Position += length;
                column = type switch
                {
                    RowHeader => -1,
                    (>= FirstFullCell and <= LastFullCell) or RichTextCell => BitConverter.ToInt32(data),
                    >= FirstShortCell and <= LastShortCell => column + 1,
                    _ => column,
                };
                WriteRecord(writer, type, column, data);
            }
        }
        catch (Exception e)
            when (e is EndOfStreamException or FormatException or ArgumentException or OverflowException)
        {
            throw StoredFile.Unreadable(place, "The workbook is damaged.");
        }

        return rewritten.ToArray();
    }

    private static void WriteRecord(BinaryWriter writer, int type, int column, ReadOnlySpan<byte> data)
    {
        if (type is >= FirstShortCell and <= LastShortCell)
        {
            writer.Write7BitEncodedInt(type - FirstShortCell + FirstFullCell);
            writer.Write7BitEncodedInt(sizeof(int) + data.Length);
            writer.Write(column);
        }
        else
        {
            writer.Write7BitEncodedInt(type);
            writer.Write7BitEncodedInt(data.Length);
        }

        writer.Write(data);
    }
}
