using Highball.Model;

namespace Highball.Formats;

/// <summary>How large an input may be. A national week's timetable has about 600,000 rows and 25 MB.</summary>
internal static class InputLimits
{
    public const long Megabyte = 1 << 20;

    /// <summary>The size of one CSV table, or of a scenario's zip or workbook as it is stored.</summary>
    public const long FileBytes = 256 * Megabyte;

    /// <summary>The unpacked size of a zip or a workbook, and the size of any file that is not a table.</summary>
    public const long UnpackedBytes = 1024 * Megabyte;

    /// <summary>The number of files in a zip or a workbook.</summary>
    public const int PackedFiles = 10_000;

    /// <summary>The number of rows in a table.</summary>
    public const int Rows = 5_000_000;

    /// <summary>The length of a line in a CSV file.</summary>
    public const int LineCharacters = 1_000_000;

    /// <summary>The number of cells in a sheet, counting each row up to its last filled cell.</summary>
    public const long SheetCells = 50_000_000;

    public static string InMegabytes(long bytes) => $"{Words.Number(Math.Ceiling(bytes / (decimal)Megabyte))} MB";

    public static InputException Exceeded(string place, string cause, string remedy) =>
        new(new InputFault("too-large", place, cause, remedy));
}
