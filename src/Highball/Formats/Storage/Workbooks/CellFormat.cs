using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using ExcelNumberFormat;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A workbook cell's number format, which says whether its number is a time, a date or an id with leading zeros.
/// </summary>
/// <param name="code">The format's code, such as <c>[h]:mm</c> or <c>000</c>.</param>
/// <param name="startsIn1904">Whether the workbook counts days from 1904, and not from 1900.</param>
internal sealed partial class CellFormat(string code, bool startsIn1904)
{
    /// <summary>A later day would come close to the year 9999, in which dates end.</summary>
    private const double DayLimit = 2_900_000;

    /// <summary>A number below this limit fits in a decimal, even as a percentage.</summary>
    private const double DecimalLimit = 1e26;

    private static readonly DateTime DayZeroOf1900 = new(1899, 12, 30);
    private static readonly DateTime DayZeroOf1904 = new(1904, 1, 1);

    private readonly NumberFormat format = new(code);

    public static CellFormat General { get; } = new("General", startsIn1904: false);

    /// <summary>The code's section for positive numbers, without what it shows literally.</summary>
    private string Symbols => field ??= Decoration().Replace(code, "").Split(';')[0];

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
            22 => "yyyy-mm-dd h:mm",
            (>= 18 and <= 21) or (>= 32 and <= 35) or 45 or 47 => "h:mm",
            46 => "[h]:mm",
            _ => "General",
        };
    }

    /// <summary>The cell with its value as the text that a CSV file would hold.</summary>
    public WorkbookCell ToCell(double value)
    {
        if ((format.IsDateTimeFormat || format.IsTimeSpanFormat) && value is >= 0 and < DayLimit)
        {
            return TimeOrDateCell(value, startsIn1904 ? DayZeroOf1904 : DayZeroOf1900);
        }

        // The conversion to a decimal keeps the fifteen digits that a spreadsheet shows.
        string text =
            Math.Abs(value) < DecimalLimit ? NumberText((decimal)value) : value.ToString(CultureInfo.InvariantCulture);
        return new WorkbookCell(text, CellKind.Number);
    }

    /// <summary>
    /// The cell for a date. A date just after either of the days that workbooks count from is a time.
    /// </summary>
    public WorkbookCell ToCell(DateTime date)
    {
        DateTime dayZero = date >= DayZeroOf1904 ? DayZeroOf1904 : DayZeroOf1900;
        double days = (date - dayZero).TotalDays;
        return days is >= 0 and < DayLimit
            ? TimeOrDateCell(days, dayZero)
            : new WorkbookCell(date.ToString("s", CultureInfo.InvariantCulture), CellKind.Text);
    }

    /// <summary>The cell for a date, a time or a duration in ISO 8601. Any other text stays as it is.</summary>
    public WorkbookCell ToCellFromIso(string text)
    {
        if (text.StartsWith('P'))
        {
            double days = XmlConvert.ToTimeSpan(text).TotalDays;
            return days < DayLimit ? TimeOrDateCell(days, DayZeroOf1900) : new WorkbookCell(text, CellKind.Text);
        }

        // A time alone belongs to day zero. A workbook has no time zones, so a time is taken as it is written.
        string dated = text.TrimStart('T') is [_, _, ':', ..] time
            ? $"{DateOnly.FromDateTime(DayZeroOf1900):O}T{time}"
            : text;
        CultureInfo culture = CultureInfo.InvariantCulture;
        return DateTimeOffset.TryParse(dated, culture, DateTimeStyles.AssumeUniversal, out DateTimeOffset date)
            ? ToCell(date.DateTime)
            : new WorkbookCell(text, CellKind.Text);
    }

    private string NumberText(decimal value)
    {
        if (Symbols.Contains('%'))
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
    private WorkbookCell TimeOrDateCell(double days, DateTime dayZero)
    {
        long seconds = (long)Math.Round(days * TimeSpan.SecondsPerDay);
        if (seconds <= Time.Horizon || format.IsTimeSpanFormat)
        {
            return new WorkbookCell(new Time((int)Math.Min(seconds, int.MaxValue)).ToString(), CellKind.Text);
        }

        bool showsTime =
            seconds % TimeSpan.SecondsPerDay != 0 || code.Contains('h', StringComparison.OrdinalIgnoreCase);
        string pattern = showsTime ? $"{TimeCells.DateFormat} HH:mm:ss" : TimeCells.DateFormat;
        bool hidesDate = Symbols.ContainsAny('h', 'H') && !Symbols.AsSpan().ContainsAny("dDyY");
        return new WorkbookCell(
            dayZero.AddSeconds(seconds).ToString(pattern, CultureInfo.InvariantCulture),
            hidesDate ? CellKind.HiddenDate : CellKind.Text
        );
    }

    /// <summary>Quoted text, anything in brackets, and a character that is escaped, spaced or repeated.</summary>
    [GeneratedRegex(@"""[^""]*""|\[[^\]]*\]|[\\_*].")]
    private static partial Regex Decoration();
}
