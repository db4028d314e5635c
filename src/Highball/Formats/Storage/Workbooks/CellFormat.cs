using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A workbook cell's number format, which says whether its number is a time, a date or an id with zeros.
/// </summary>
internal sealed class CellFormat(string code, bool startsIn1904)
{
    private const int Day = 86_400;

    private readonly ExcelNumberFormat.NumberFormat format = new(code);

    public static CellFormat General { get; } = new("General", false);

    /// <summary>A code that acts like the format with this number, which a workbook need not spell out.</summary>
    public static string BuiltIn(string id) =>
        (int.TryParse(id, out int number) ? number : 0) switch
        {
            9 or 10 => "0%",
            (>= 14 and <= 17) or (>= 27 and <= 31) or 36 or (>= 50 and <= 58) => "yyyy-mm-dd",
            (>= 18 and <= 22) or (>= 32 and <= 35) or 45 or 47 => "h:mm",
            46 => "[h]:mm",
            _ => "General",
        };

    /// <summary>The value as a CSV file would hold it.</summary>
    public (string Text, CellKind Kind) Show(double value)
    {
        if ((format.IsDateTimeFormat || format.IsTimeSpanFormat) && value is >= 0 and < 2_900_000)
        {
            return (Instant((long)Math.Round(value * Day)), CellKind.Text);
        }

        if (!(Math.Abs(value) < 1e26))
        {
            return (value.ToString(CultureInfo.InvariantCulture), CellKind.Number);
        }

        // The conversion keeps the fifteen digits that a spreadsheet shows.
        string text = Words.Number((decimal)value);
        return (
            code is [.., '0' or ' ', '%'] ? Words.Number((decimal)value * 100) + '%'
            : !code.AsSpan().ContainsAnyExcept('0') && text.All(char.IsAsciiDigit) ? text.PadLeft(code.Length, '0')
            : text,
            CellKind.Number
        );
    }

    /// <summary>
    /// Times and dates both count days. One within a scenario's horizon is a time, even if 25:30 is shown as 1:30.
    /// </summary>
    private string Instant(long seconds)
    {
        if (seconds <= Time.Horizon || format.IsTimeSpanFormat)
        {
            return new Time((int)Math.Min(seconds, int.MaxValue)).ToString();
        }

        bool showsTime = seconds % Day != 0 || code.Contains('h', StringComparison.OrdinalIgnoreCase);
        return (startsIn1904 ? new(1904, 1, 1) : new DateTime(1899, 12, 30))
            .AddSeconds(seconds)
            .ToString(TimeCells.DateFormat + (showsTime ? " HH:mm:ss" : ""), CultureInfo.InvariantCulture);
    }
}
