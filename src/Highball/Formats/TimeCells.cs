using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads cells as times: <c>H:MM[:SS]</c>, after a date <c>YYYY-MM-DD</c> if the scenario has a start date.
/// </summary>
internal static class TimeCells
{
    public const string DateFormat = "yyyy-MM-dd";

    public static DateOnly? Date(this Cell cell)
    {
        DateOnly? date = ParseDate(cell.Text);
        if (date is null && !cell.IsBlank)
        {
            cell.Error("bad-date", "This is not a date.", "Write it as YYYY-MM-DD.");
        }

        return date;
    }

    public static Time? Time(this Cell cell, DateOnly? startDate)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        DateOnly? date = cell.HasDate() ? ParseDate(cell.Text.AsSpan(0, DateFormat.Length)) : null;
        if (
            ParseClock(date is null ? cell.Text : cell.Text.AsSpan(DateFormat.Length + 1).TrimStart())
            is not long seconds
        )
        {
            cell.Error(
                "bad-time",
                "This is not a time.",
                "Write H:MM or H:MM:SS, such as 7:05, or 25:30 for 01:30 on the second day."
            );
            return null;
        }

        if (date is not null)
        {
            if (startDate is null)
            {
                cell.Error(
                    "no-start-date",
                    "A date can't be placed without the first day's.",
                    "Add the setting start_date."
                );
                return null;
            }

            seconds += (date.Value.DayNumber - startDate.Value.DayNumber) * 86_400L;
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

    public static bool HasDate(this Cell cell) =>
        cell.Text.Length > DateFormat.Length && cell.Text[DateFormat.Length] is ' ' or 'T';

    private static DateOnly? ParseDate(ReadOnlySpan<char> text) =>
        DateOnly.TryParseExact(text, DateFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : null;

    private static long? ParseClock(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        if (colon < 0 || !int.TryParse(text[..colon], NumberStyles.None, CultureInfo.InvariantCulture, out int hours))
        {
            return null;
        }

        return (hours * 3600L)
            + text[colon..] switch
            {
                [':', char m1, char m2] => Sixtieths(m1, m2) * 60,
                [':', char m1, char m2, ':', char s1, char s2] => (Sixtieths(m1, m2) * 60) + Sixtieths(s1, s2),
                _ => null,
            };
    }

    private static int? Sixtieths(char tens, char units) =>
        tens is >= '0' and <= '5' && char.IsAsciiDigit(units) ? ((tens - '0') * 10) + (units - '0') : null;
}
