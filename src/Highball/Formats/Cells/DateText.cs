using System.Globalization;
using System.Text.RegularExpressions;

namespace Highball.Formats;

/// <summary>Reads the date at the start of a text: 2026-03-02, 2026/3/2, 2.3.2026, 2 Mar 2026 or 2/3/2026.</summary>
internal static partial class DateText
{
    /// <summary>The length of the shortest date, such as 2.3.2026.</summary>
    private const int LeastLength = 8;

    private const int MonthsPerYear = 12;

    private static readonly string[] FormatsWithMonthNames = ["d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy"];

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

    /// <summary>True if the text has a date such as 13/1/2026, false for 1/13/2026, and otherwise null.</summary>
    public static bool? HasDayFirst(string text)
    {
        if (Length(text) == 0)
        {
            return null;
        }

        return Read(text) switch
        {
            { DayFirst: not null, MonthFirst: null } => true,
            { DayFirst: null, MonthFirst: not null } => false,
            _ => null,
        };
    }

    /// <summary>Reads the date in both orders of day and month. Most forms give the same date for both.</summary>
    public static DateReadings Read(string text)
    {
        Match match = LeadingDate().Match(text);
        if (!match.Success)
        {
            return new DateReadings(null, null);
        }

        if (match.Groups["words"].Success)
        {
            DateOnly? date = ParseWithMonthName(match.Groups["words"].Value);
            return new DateReadings(date, date);
        }

        int year = NumberIn(match, "year");
        int first = NumberIn(match, "first");
        int second = NumberIn(match, "second");
        DateOnly? dayFirst = DateIfValid(year, month: second, day: first);
        DateOnly? monthFirst = DateIfValid(year, month: first, day: second);

        // The month always follows a leading year, and the day always comes first between points.
        if (match.Groups["year"].Index == 0)
        {
            return new DateReadings(monthFirst, monthFirst);
        }

        if (match.Groups["mark"].Value == ".")
        {
            return new DateReadings(dayFirst, dayFirst);
        }

        return new DateReadings(dayFirst, monthFirst);
    }

    private static DateOnly? ParseWithMonthName(string text)
    {
        string words = string.Join(' ', text.Split([' ', ',', '-', '.'], StringSplitOptions.RemoveEmptyEntries));
        bool isDate = DateOnly.TryParseExact(
            words,
            FormatsWithMonthNames,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        );
        return isDate ? date : null;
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
            ^( (?<year>[0-9]{4}) (?<mark>[-/.]) [ ]? (?<first>[0-9]{1,2}) \k<mark> [ ]? (?<second>[0-9]{1,2}) \.?
             | (?<first>[0-9]{1,2}) (?<mark>[-/.]) [ ]? (?<second>[0-9]{1,2}) \k<mark> [ ]? (?<year>[0-9]{4}) \.?
             | (?<words> [0-9]{1,2} [-. ]+ [A-Za-z]{3,9} [-., ]+ [0-9]{4}
                       | [A-Za-z]{3,9} [. ]+ [0-9]{1,2} [, ]+ [0-9]{4} )
            ) ( $ | T | ,?\s+ )
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex LeadingDate();
}

/// <summary>
/// A date read with its day first and with its month first. A reading is null if no such date exists.
/// </summary>
internal readonly record struct DateReadings(DateOnly? DayFirst, DateOnly? MonthFirst);
