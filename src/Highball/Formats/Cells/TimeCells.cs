using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads cells as times: <c>H:MM[:SS]</c>, after a date if the scenario has a start date.</summary>
internal static class TimeCells
{
    public const string DateFormat = "yyyy-MM-dd";

    private const string DateRemedy = "Write the date as YYYY-MM-DD.";
    private const long HalfDaySeconds = TimeSpan.SecondsPerDay / 2;

    /// <summary>
    /// Spreadsheets count days from 1900 or 1904, so a date up to this year is probably a time past 24:00.
    /// </summary>
    private const int LastSpreadsheetEpochYear = 1904;

    /// <summary>Reads a date, which may be followed by the time of midnight.</summary>
    public static DateOnly? Date(this Cell cell)
    {
        int dateLength = DateText.Length(cell.Text);
        if (dateLength > 0 && (dateLength == cell.Text.Length || ParseClock(cell.Text.AsSpan(dateLength)) == 0))
        {
            return LeadingDate(cell);
        }

        if (!cell.IsBlank)
        {
            cell.Error("bad-date", "This is not a date.", DateRemedy);
        }

        return null;
    }

    /// <summary>Reads a time. A date before the time counts from <paramref name="startDate"/>.</summary>
    public static Time? Time(this Cell cell, DateOnly? startDate)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        int dateLength = DateText.Length(cell.Text);
        if (ParseClock(cell.Text.AsSpan(dateLength)) is not long seconds)
        {
            cell.Error(
                "bad-time",
                WhyNoTime(cell.Text, dateLength),
                "Write H:MM or H:MM:SS, such as 7:05, or 25:30 for 01:30 on the second day."
            );
            return null;
        }

        if (dateLength > 0)
        {
            if (DaysFromStart(cell, startDate) is not int days)
            {
                return null;
            }

            seconds += days * TimeSpan.SecondsPerDay;
        }

        if (seconds is < 0 or > Model.Time.Horizon)
        {
            cell.Error(
                "out-of-range",
                "The time is outside the scenario.",
                $"Times run from midnight of the first day to {new Time(Model.Time.Horizon)}."
            );
            return null;
        }

        return new Time((int)seconds);
    }

    public static bool HasDate(this Cell cell) => DateText.Length(cell.Text) > 0;

    /// <summary>The seconds in 7:05, 7:05:30, 7.05.30, 7h05 or 7:05 PM; null for anything else.</summary>
    public static long? ParseClock(ReadOnlySpan<char> text)
    {
        if (text is [.., 'A' or 'a' or 'P' or 'p', 'M' or 'm'])
        {
            return ParseTwelveHourClock(text[..^2].TrimEnd(), isAfternoon: text[^2] is 'P' or 'p');
        }

        int mark = text.IndexOfAny(':', '.', 'h');
        if (mark < 0 || !int.TryParse(text[..mark], NumberStyles.None, CultureInfo.InvariantCulture, out int hours))
        {
            return null;
        }

        return (hours * TimeSpan.SecondsPerHour) + ParseMinutesAndSeconds(text[mark], text[(mark + 1)..]);
    }

    private static long? ParseTwelveHourClock(ReadOnlySpan<char> text, bool isAfternoon)
    {
        // The clock runs up to 12:59:59, and its twelfth hour is the first of the half day.
        if (ParseClock(text) is not long seconds || seconds >= HalfDaySeconds + TimeSpan.SecondsPerHour)
        {
            return null;
        }

        return (seconds % HalfDaySeconds) + (isAfternoon ? HalfDaySeconds : 0);
    }

    /// <summary>Reads the MM or MM:SS that follows the hours and their <paramref name="mark"/>, as seconds.</summary>
    private static long? ParseMinutesAndSeconds(char mark, ReadOnlySpan<char> text)
    {
        const int MinutesLength = 2;
        const int SecondsStart = MinutesLength + 1;
        const int SecondsEnd = SecondsStart + 2;
        if (text.Length == MinutesLength)
        {
            // A text such as 7.05 could as well be a decimal number of hours or days.
            return mark == '.' ? null : ParseBelowSixty(text) * TimeSpan.SecondsPerMinute;
        }

        if (mark == 'h' || text.Length < SecondsEnd || text[MinutesLength] != mark || !IsNoFraction(text[SecondsEnd..]))
        {
            return null;
        }

        return (ParseBelowSixty(text) * TimeSpan.SecondsPerMinute) + ParseBelowSixty(text[SecondsStart..]);
    }

    /// <summary>Whether what follows the seconds is nothing, or a fraction of zero such as ".000".</summary>
    private static bool IsNoFraction(ReadOnlySpan<char> rest) =>
        rest.IsEmpty || (rest[0] is '.' or ',' && rest.Length > 1 && !rest[1..].ContainsAnyExcept('0'));

    /// <summary>Reads the first two characters as a number from 00 to 59.</summary>
    private static int? ParseBelowSixty(ReadOnlySpan<char> digits) =>
        digits[0] is >= '0' and <= '5' && char.IsAsciiDigit(digits[1])
            ? ((digits[0] - '0') * 10) + (digits[1] - '0')
            : null;

    private static string WhyNoTime(string text, int dateLength)
    {
        if (dateLength == text.Length)
        {
            return "This is a date with no time.";
        }

        return text.All(character => char.IsAsciiDigit(character) || character is '.' or ',')
            ? "This is a plain number, which could be days, hours, or hours and minutes."
            : "This is not a time.";
    }

    /// <summary>The days from the scenario's first day to the cell's date; null after logging a fault.</summary>
    private static int? DaysFromStart(Cell cell, DateOnly? startDate)
    {
        if (LeadingDate(cell) is not DateOnly date)
        {
            return null;
        }

        if (startDate is null)
        {
            string remedy =
                date.Year <= LastSpreadsheetEpochYear
                    ? "If this is a time past 24:00, give the cells the format [h]:mm and save the file again."
                    : "Add the setting start_date.";
            cell.Error("no-start-date", "The time has a date, but the scenario has no start date.", remedy);
            return null;
        }

        return date.DayNumber - startDate.Value.DayNumber;
    }

    /// <summary>The date that the cell starts with; null after logging a fault.</summary>
    private static DateOnly? LeadingDate(Cell cell)
    {
        (DateOnly? dayFirst, DateOnly? monthFirst) = DateText.Read(cell.Text);
        if (dayFirst is null && monthFirst is null)
        {
            cell.Error("bad-date", "There is no such date.", DateRemedy);
            return null;
        }

        if (dayFirst is null || monthFirst is null || dayFirst == monthFirst)
        {
            return dayFirst ?? monthFirst;
        }

        if (cell.Notation.HasDayFirst is bool hasDayFirst)
        {
            return hasDayFirst ? dayFirst : monthFirst;
        }

        cell.Error(
            "bad-date",
            "Nothing in the table shows whether the day or the month comes first.",
            $"Write {dayFirst:O} or {monthFirst:O}."
        );
        return null;
    }
}
