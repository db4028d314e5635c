using System.Globalization;
using System.Text.RegularExpressions;

namespace Highball.Formats;

/// <summary>Reads the date at the start of a text: 2026-03-02, 2026/3/2, 2.3.2026, 2 Mar 2026 or 2/3/2026.</summary>
internal static partial class DateText
{
    private static readonly string[] Worded = ["d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy"];

    /// <summary>
    /// The length of the date that the text starts with, and of the space after it; 0 if it has none.
    /// </summary>
    public static int Length(string text) =>
        text.Length < 8 || text[1] == ':' || text[2] == ':' ? 0 : Form().Match(text).Length;

    /// <summary>True if the text has a date such as 13/1/2026, false for 1/13/2026, and otherwise null.</summary>
    public static bool? Order(string text) =>
        Length(text) == 0
            ? null
            : Readings(text) switch
            {
                (not null, null) => true,
                (null, not null) => false,
                _ => null,
            };

    /// <summary>The date with its day first, and with its month first. Most forms give the same for both.</summary>
    public static (DateOnly? DayFirst, DateOnly? MonthFirst) Readings(string text)
    {
        Match match = Form().Match(text);
        if (match.Groups["words"].Success)
        {
            string words = string.Join(
                ' ',
                match.Groups["words"].Value.Split([' ', ',', '-', '.'], StringSplitOptions.RemoveEmptyEntries)
            );
            return DateOnly.TryParseExact(
                words,
                Worded,
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out DateOnly date
            )
                ? (date, date)
                : (null, null);
        }

        if (!match.Success)
        {
            return (null, null);
        }

        (int year, int first, int second) = (Part("year"), Part("first"), Part("second"));
        (DateOnly? dayFirst, DateOnly? monthFirst) = (Date(year, second, first), Date(year, first, second));
        return match.Groups["year"].Index == 0 ? (monthFirst, monthFirst)
            : match.Groups["mark"].Value == "." ? (dayFirst, dayFirst)
            : (dayFirst, monthFirst);

        int Part(string name) => int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
    }

    private static DateOnly? Date(int year, int month, int day) =>
        year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new(year, month, day)
            : null;

    [GeneratedRegex(
        """
            ^( (?<year>[0-9]{4}) (?<mark>[-/.]) [ ]? (?<first>[0-9]{1,2}) \k<mark> [ ]? (?<second>[0-9]{1,2}) \.?
             | (?<first>[0-9]{1,2}) (?<mark>[-/.]) [ ]? (?<second>[0-9]{1,2}) \k<mark> [ ]? (?<year>[0-9]{4}) \.?
             | (?<words> [0-9]{1,2} [-. ]+ [A-Za-z]{3,9} [-., ]+ [0-9]{4} | [A-Za-z]{3,9} [. ]+ [0-9]{1,2} [, ]+ [0-9]{4} )
            ) ( $ | T | ,?\s+ )
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Form();
}
