using System.Globalization;
using System.Text.RegularExpressions;

namespace Highball.Formats;

/// <summary>
/// Reads the date at the start of a text, as the languages of Europe write it: 2026-03-02, 2.3.26, 2/3/2026,
/// "Mo, 2. März 2026", "2 de marzo de 2026" or "2026. március 2.".
/// </summary>
internal static partial class DateText
{
    /// <summary>The length of the shortest date, such as 2.3.26.</summary>
    private const int LeastLength = 6;

    private const int MonthsPerYear = 12;

    /// <summary>A year of two digits is in the century that starts with this year.</summary>
    private const int Century = 2000;

    /// <summary>A smaller number at the start of a date is not taken for a year.</summary>
    private const int LeastShortYear = 20;

    /// <summary>The length of the date that the text starts with, including the space after it; 0 if none.</summary>
    public static int Length(string text)
    {
        // Nearly every text is a plain time, such as 7:05:00, and this test spares those the regular expression.
        if (text.Length < LeastLength || text[1] == ':' || text[2] == ':')
        {
            return 0;
        }

        return LeadingDate().Match(text).Length;
    }

    /// <summary>Reads the date in both orders of day and month. Most forms give the same date for both.</summary>
    public static DateReadings Read(string text)
    {
        Match match = LeadingDate().Match(text);
        if (!match.Success)
        {
            return new DateReadings(null, null);
        }

        int year = NumberIn(match, "year") + (match.Groups["year"].Length == 2 ? Century : 0);
        if (match.Groups["day"].Success)
        {
            DateOnly? date = DateIfValid(year, MonthIn(match) ?? 0, NumberIn(match, "day"));
            return new DateReadings(date, date);
        }

        int first = NumberIn(match, "first");
        int second = NumberIn(match, "second");

        // In Sweden, 26-03-02 starts with the year.
        if (match.Groups["mark"].Value == "-" && match.Groups["year"].Length == 2 && first >= LeastShortYear)
        {
            return new DateReadings(null, null);
        }

        DateOnly? dayFirst = DateIfValid(year, month: second, day: first);
        DateOnly? monthFirst = DateIfValid(year, month: first, day: second);

        // The day always comes first between points.
        if (match.Groups["mark"].Value == ".")
        {
            return new DateReadings(dayFirst, dayFirst);
        }

        return new DateReadings(dayFirst, monthFirst);
    }

    private static int? MonthIn(Match match)
    {
        if (match.Groups["month"].Success)
        {
            return NumberIn(match, "month");
        }

        Group day = match.Groups["day"];
        return MonthNames.Read(match.Groups["name"].Value, match.Value.ElementAtOrDefault(day.Index + day.Length));
    }

    private static int NumberIn(Match match, string group) =>
        int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static DateOnly? DateIfValid(int year, int month, int day)
    {
        bool isValid =
            year > 0 && month is >= 1 and <= MonthsPerYear && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return isValid ? new DateOnly(year, month, day) : null;
    }

    [GeneratedRegex(
        """
            ^( \p{L}{2,12} (-feira)? \.? ,? \s+ (den\s+ | le\s+)? )??  # The day of the week is passed over.
            ( (?<year>[0-9]{4}) (?<mark>[-/.]) \s? (?<month>[0-9]{1,2}) \k<mark> \s? (?<day>[0-9]{1,2})
            | (?<year>20[0-9]{2}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
            | (?<first>[0-9]{1,2}) (?<mark>[-/.]) \s? (?<second>[0-9]{1,2}) \k<mark> \s? (?<year>[0-9]{4}|[0-9]{2})
            | (?<day>[0-9]{1,2}) (st|nd|rd|th|er|º|°)? [-./\s]+ (de\s+|of\s+|d['’])? (?<name>\p{L}+) [-./,\s]+
              (del?\s+)? (?<year>[0-9]{4}|[0-9]{2})
            | (?<name>\p{L}+) [.\s]+ (?<day>[0-9]{1,2}) (st|nd|rd|th)? [,\s]+ (?<year>[0-9]{4})
            | (?<year>[0-9]{4}) \.\s+gada\s+ (?<day>[0-9]{1,2}) \.\s+ (?<name>\p{L}+)
            | (?<year>[0-9]{4}) [-.\s]+ (m\.\s+)? (?<name>\p{L}+) [-.\s]+ (?<day>[0-9]{1,2})
            )
            ( \s? (г|р|r|d|года|року|roku) )? \.? ( $ | T | ,?\s+ ([-–]\s+)? )
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex LeadingDate();
}

/// <summary>
/// A date read with its day first and with its month first. A reading is null if no such date exists.
/// </summary>
internal readonly record struct DateReadings(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    /// <summary>Whether the date exists in only one order, as 13/3/2026 does.</summary>
    public bool ShowsOrder => DayFirst.HasValue != MonthFirst.HasValue;
}
