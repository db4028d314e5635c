using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads cells as times: <c>H:MM[:SS]</c>, after a date if the scenario has a start date.</summary>
internal static class TimeCells
{
    public const string DateFormat = "yyyy-MM-dd";

    /// <summary>A date, which may have midnight after it.</summary>
    public static DateOnly? Date(this Cell cell)
    {
        int length = DateText.Length(cell.Text);
        if (length > 0 && (length == cell.Text.Length || ParseClock(cell.Text.AsSpan(length)) == 0))
        {
            return cell.LeadingDate();
        }

        if (!cell.IsBlank)
        {
            cell.Error("bad-date", "This is not a date.", "Write it as YYYY-MM-DD.");
        }

        return null;
    }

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
                WhyNoTime(cell, dateLength),
                "Write H:MM or H:MM:SS, such as 7:05, or 25:30 for 01:30 on the second day."
            );
            return null;
        }

        if (dateLength > 0)
        {
            if (cell.LeadingDate() is not DateOnly date)
            {
                return null;
            }

            if (startDate is null)
            {
                cell.Error(
                    "no-start-date",
                    "A date can't be placed without the first day's.",
                    date.Year <= 1904
                        ? "If this is a time past 24:00, give the cells the format [h]:mm and save the file again."
                        : "Add the setting start_date."
                );
                return null;
            }

            seconds += (date.DayNumber - startDate.Value.DayNumber) * 86_400L;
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
        if (text is [.., ('A' or 'a' or 'P' or 'p') and char half, 'M' or 'm'])
        {
            const int Hour = 3600;
            return ParseClock(text[..^2].TrimEnd()) is long time and < 13 * Hour
                ? (time % (12 * Hour)) + (half is 'P' or 'p' ? 12 * Hour : 0)
                : null;
        }

        int mark = text.IndexOfAny(':', '.', 'h');
        if (mark < 0 || !int.TryParse(text[..mark], NumberStyles.None, CultureInfo.InvariantCulture, out int hours))
        {
            return null;
        }

        return (hours * 3600L)
            + text[mark..] switch
            {
                [':' or 'h', char m1, char m2] => Sixtieths(m1, m2) * 60,
                [':' or '.', char m1, char m2, char next, char s1, char s2, .. var rest]
                    when next == text[mark]
                        && (
                            rest.IsEmpty
                            || (rest[0] is '.' or ',' && rest.Length > 1 && !rest[1..].ContainsAnyExcept('0'))
                        ) => (Sixtieths(m1, m2) * 60) + Sixtieths(s1, s2),
                _ => null,
            };
    }

    private static string WhyNoTime(Cell cell, int dateLength) =>
        dateLength == cell.Text.Length ? "This is a date with no time."
        : cell.Text.All(c => char.IsAsciiDigit(c) || c is '.' or ',')
            ? "This is a plain number, which could be days, hours, or hours and minutes."
        : "This is not a time.";

    private static DateOnly? LeadingDate(this Cell cell)
    {
        (DateOnly? dayFirst, DateOnly? monthFirst) = DateText.Readings(cell.Text);
        if (dayFirst is null && monthFirst is null)
        {
            cell.Error("bad-date", "There is no such date.", "Write it as YYYY-MM-DD.");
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
            "Nothing shows whether the day or the month comes first.",
            $"Write {dayFirst:O} or {monthFirst:O}."
        );
        return null;
    }

    private static int? Sixtieths(char tens, char units) =>
        tens is >= '0' and <= '5' && char.IsAsciiDigit(units) ? ((tens - '0') * 10) + (units - '0') : null;
}
