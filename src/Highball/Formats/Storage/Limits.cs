using Highball.Model;

namespace Highball.Formats;

/// <summary>How large an input may be. A national week's timetable has about 600,000 rows and 25 MB.</summary>
internal static class Limits
{
    public const long Megabyte = 1 << 20;

    /// <summary>One CSV table, or a scenario's zip or workbook as it is stored.</summary>
    public const long FileBytes = 256 * Megabyte;

    /// <summary>All that is in a zip or a workbook, and any file that is no table.</summary>
    public const long UnpackedBytes = 1024 * Megabyte;

    public const int PackedFiles = 10_000;
    public const int Rows = 5_000_000;
    public const int LineCharacters = 1_000_000;

    /// <summary>A sheet's cells, up to the last that each row fills.</summary>
    public const long SheetCells = 50_000_000;

    public static string Size(long bytes) => $"{Words.Number(Math.Ceiling(bytes / (decimal)Megabyte))} MB";

    public static InputException Exceeded(string place, string cause, string remedy) =>
        new(new InputFault("too-large", place, cause, remedy));
}
