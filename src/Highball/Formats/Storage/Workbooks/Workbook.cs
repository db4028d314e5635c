using Highball.Model;

namespace Highball.Formats;

/// <summary>Tells the kinds of workbook apart by their content, and opens them. No formula or macro is run.</summary>
internal static class Workbook
{
    /// <summary>The extensions of the workbooks that are read, but never written.</summary>
    private static readonly string[] ReadOnlyExtensions = [".xlsm", ".xlsb", ".xls", ".ods"];

    /// <summary>
    /// Whether the bytes are a compound file, which holds an xls workbook or a workbook with a password.
    /// </summary>
    public static bool IsCompound(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Whether a file's name has the extension of a workbook that can be read.</summary>
    public static bool HasWorkbookName(string name) =>
        name.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) || HasReadOnlyName(name);

    /// <summary>Keeps an output named plan.ods from becoming a folder of that name.</summary>
    /// <exception cref="InputException">The path names a kind of workbook that can't be written.</exception>
    public static void RefuseReadOnlyKind(string path)
    {
        if (HasReadOnlyName(path) && !Directory.Exists(path))
        {
            string message = $"Highball reads {Path.GetExtension(path)} workbooks, but does not write them.";
            throw new InputException(new InputFault("unwritable", path, message, "End the name in .xlsx."));
        }
    }

    /// <summary>The sheets of a workbook; null if the bytes are no workbook.</summary>
    /// <param name="place">What a fault calls the file.</param>
    /// <param name="bytes">The file's content.</param>
    /// <param name="zip">The files inside, if the file is a zip.</param>
    /// <exception cref="InputException">The workbook is damaged, or has a password.</exception>
    public static Sheet[]? SheetsOf(string place, byte[] bytes, FileTree? zip)
    {
        if (zip is null)
        {
            return IsCompound(bytes) ? BinaryWorkbook.Read(place, bytes) : null;
        }

        if (zip.File(XlsxWorkbook.MainPart) is not null)
        {
            return new XlsxWorkbook(zip).Sheets;
        }

        if (zip.File(XlsbRecords.MainPart) is not null)
        {
            return BinaryWorkbook.Read(place, XlsbRecords.WithFullCells(zip));
        }

        return zip.File(OdsParser.MainPart) is null ? null : OdsParser.Read(zip);
    }

    public static InputException HasPassword(string place) =>
        new(new InputFault("unknown-format", place, "The workbook has a password.", "Save it with no password."));

    private static bool HasReadOnlyName(string name) =>
        ReadOnlyExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
}
