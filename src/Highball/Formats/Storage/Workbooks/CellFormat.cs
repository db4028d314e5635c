using System.Globalization;
using ExcelNumberFormat;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A workbook cell's number format, which says whether its number is a time, a date or an id with leading zeros.
/// </summary>
/// <param name="code">The format's code, such as <c>[h]:mm</c> or <c>000</c>.</param>
/// <param name="startsIn1904">Whether the workbook counts days from 1904, and not from 1900.</param>
internal sealed class CellFormat(string code, bool startsIn1904)
{
    /// <summary>A later day would come close to the year 9999, in which dates end.</summary>
    private const double DayLimit = 2_900_000;

    /// <summary>A number below this limit fits in a decimal, even as a percentage.</summary>
    private const double DecimalLimit = 1e26;

    private static readonly DateTime DayZeroOf1900 = new(1899, 12, 30);
    private static readonly DateTime DayZeroOf1904 = new(1904, 1, 1);

    private readonly NumberFormat format = new(code);

    public static CellFormat General { get; } = new("General", startsIn1904: false);

    /// <summary>A code that acts like the built-in format with this id, which a workbook need not spell out.</summary>
    public static string BuiltInCode(string id)
    {
        if (!int.TryParse(id, out int number))
        {
            return "General";
        }

        return number switch
        {
            9 or 10 => "0%",
            (>= 14 and <= 17) or (>= 27 and <= 31) or 36 or (>= 50 and <= 58) => "yyyy-mm-dd",
            (>= 18 and <= 22) or (>= 32 and <= 35) or 45 or 47 => "h:mm",
            46 => "[h]:mm",
            _ => "General",
        };
    }

    /// <summary>The cell with its value as the text that a CSV file would hold.</summary>
    public WorkbookCell ToCell(double value)
    {
        if ((format.IsDateTimeFormat || format.IsTimeSpanFormat) && value is >= 0 and < DayLimit)
        {
            long seconds = (long)Math.Round(value * TimeSpan.SecondsPerDay);
            return new WorkbookCell(TimeOrDateText(seconds), CellKind.Text);
        }

        // The conversion to a decimal keeps the fifteen digits that a spreadsheet shows.
        string text =
            Math.Abs(value) < DecimalLimit ? NumberText((decimal)value) : value.ToString(CultureInfo.InvariantCulture);
        return new WorkbookCell(text, CellKind.Number);
    }

    private string NumberText(decimal value)
    {
        bool isPercentage = code is [.., '0' or ' ', '%'];
        if (isPercentage)
        {
            return Words.Number(value * 100) + '%';
        }

        string text = Words.Number(value);
        bool hasLeadingZeros = !code.AsSpan().ContainsAnyExcept('0') && text.All(char.IsAsciiDigit);
        return hasLeadingZeros ? text.PadLeft(code.Length, '0') : text;
    }

    /// <summary>
    /// A workbook stores both times and dates as counts of days. A count within a scenario's horizon is a time, even if
    /// the format shows 25:30 as 1:30.
    /// </summary>
    private string TimeOrDateText(long seconds)
    {
        if (seconds <= Time.Horizon || format.IsTimeSpanFormat)
        {
            return new Time((int)Math.Min(seconds, int.MaxValue)).ToString();
        }

        DateTime dayZero = startsIn1904 ? DayZeroOf1904 : DayZeroOf1900;
        bool showsTime =
            seconds % TimeSpan.SecondsPerDay != 0 || code.Contains('h', StringComparison.OrdinalIgnoreCase);
        string pattern = showsTime ? $"{TimeCells.DateFormat} HH:mm:ss" : TimeCells.DateFormat;
        return dayZero.AddSeconds(seconds).ToString(pattern, CultureInfo.InvariantCulture);
    }
}

/// <summary>A workbook's cell: the text that a CSV file would hold, and what the workbook stores.</summary>
internal readonly record struct WorkbookCell(string Text, CellKind Kind);
