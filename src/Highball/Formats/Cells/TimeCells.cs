using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads cells as times: <c>H:MM[:SS]</c>, after a date if the scenario has a start date.</summary>
internal static class TimeCells
{
    public const string DateFormat = "yyyy-MM-dd";

    private const string DateRemedy = "Write the date as YYYY-MM-DD.";
    private const string PlainNumberMessage =
        "This is a plain number, which could be days, hours, or hours and minutes.";
    private const string TimeRemedy = "Write H:MM or H:MM:SS, such as 7:05, or 25:30 for 01:30 on the second day.";

    /// <summary>
    /// Spreadsheets count days from 1900 or 1904, so a date up to this year is probably a time past 24:00.
    /// </summary>
    private const int LastSpreadsheetEpochYear = 1904;

    /// <summary>Reads a date, which may be followed by the time of midnight.</summary>
    public static DateOnly? Date(this Cell cell)
    {
        int dateLength = DateText.Length(cell.Text);
        if (
            dateLength > 0
            && (dateLength == cell.Text.Length || ClockText.Read(cell.Text.AsSpan(dateLength))?.Seconds == 0)
        )
        {
            return LeadingDate(cell, startDate: null);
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

        if ((ClockText.ReadPlain(cell.Text) ?? ReadOtherForm(cell, startDate)) is not long seconds)
        {
            return null;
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

    public static bool HasDate(this Cell cell) => HasDate(cell.Text);

    /// <summary>Whether the text starts with a date. A text such as 7.05.30 is a time.</summary>
    public static bool HasDate(string text) => DateText.Length(text) > 0 && ClockText.Read(text) is null;

    /// <summary>The seconds in a time that can mean nothing else, such as 7:05 or 7h05; otherwise null.</summary>
    public static long? ParseClock(ReadOnlySpan<char> text) =>
        ClockText.Read(text) is { MayBeDecimal: false } clock ? clock.Seconds : null;

    /// <summary>The seconds in a time that is not plain H:MM[:SS]; null after logging a fault.</summary>
    private static long? ReadOtherForm(Cell cell, DateOnly? startDate)
    {
        if (ClockText.Read(cell.Text) is ClockReading alone)
        {
            return !alone.MayBeDecimal || HasMinutesAfterPoint(cell) ? alone.Seconds : null;
        }

        int dateLength = DateText.Length(cell.Text);
        if (ClockText.Read(cell.Text.AsSpan(dateLength)) is not ClockReading clock)
        {
            cell.Error("bad-time", WhyNoTime(cell.Text, dateLength), TimeRemedy);
            return null;
        }

        long? days = DaysFromStart(cell, startDate);
        if (cell.Kind == CellKind.HiddenDate && days > 0)
        {
            cell.Warn(
                "hidden-date",
                $"The cell shows only a time, but it also holds a date, which is day {days + 1} of the scenario.",
                "Give the cell a format that shows the date, or type the time again without one."
            );
        }

        return (days * TimeSpan.SecondsPerDay) + clock.Seconds;
    }

    /// <summary>Whether a time such as 8.30 is read as 8:30. Logs a fault if not, and a warning if in doubt.</summary>
    private static bool HasMinutesAfterPoint(Cell cell)
    {
        PointMeaning meaning = cell.Notation.PointTimes.Meaning;
        if (meaning == PointMeaning.Decimals)
        {
            cell.Error("bad-time", PlainNumberMessage, TimeRemedy);
        }
        else if (meaning == PointMeaning.ProbablyMinutes && !cell.Text.Contains(".00", StringComparison.Ordinal))
        {
            const string Message = "This is read as hours and minutes, but it could be a decimal number of hours.";
            cell.Warn("ambiguous-time", Message, TimeRemedy);
        }

        return meaning != PointMeaning.Decimals;
    }

    private static string WhyNoTime(string text, int dateLength)
    {
        if (dateLength == text.Length)
        {
            return "This is a date with no time.";
        }

        return text.All(character => char.IsAsciiDigit(character) || character is '.' or ',')
            ? PlainNumberMessage
            : "This is not a time.";
    }

    /// <summary>The days from the scenario's first day to the cell's date; null after logging a fault.</summary>
    private static int? DaysFromStart(Cell cell, DateOnly? startDate)
    {
        if (startDate is not null)
        {
            return LeadingDate(cell, startDate)?.DayNumber - startDate.Value.DayNumber;
        }

        string remedy =
            DateText.Read(cell.Text).DayFirst?.Year <= LastSpreadsheetEpochYear
                ? "If this is a time past 24:00, give the cells the format [h]:mm and save the file again."
                : "Add the setting start_date.";
        cell.Error("no-start-date", "The time has a date, but the scenario has no start date.", remedy);
        return null;
    }

    /// <summary>The date that the cell starts with; null after logging a fault.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="startDate">The scenario's first day; null if the cell itself gives that day.</param>
    private static DateOnly? LeadingDate(Cell cell, DateOnly? startDate)
    {
        DateReadings readings = DateText.Read(cell.Text);
        (DateOnly? dayFirst, DateOnly? monthFirst) = readings;
        if (dayFirst is null && monthFirst is null)
        {
            cell.Error("bad-date", "There is no such date, or its year or month is unclear.", DateRemedy);
            return null;
        }

        if (readings.ShowsOrder || dayFirst == monthFirst)
        {
            return dayFirst ?? monthFirst;
        }

        DateReadings start = startDate is null ? readings : new DateReadings(startDate, startDate);
        if (cell.Notation.Dates.HasDayFirst(start) is bool hasDayFirst)
        {
            return hasDayFirst ? dayFirst : monthFirst;
        }

        const string Message = "Nothing in the scenario shows whether the day or the month comes first.";
        string remedy = $"Write {dayFirst:O} or {monthFirst:O}.";
        if (startDate is null && cell.Notation.Dates.AreAllOn(start))
        {
            cell.Warn(
                "ambiguous-date",
                $"{Message} It is read as {dayFirst:O}; the times are the same either way.",
                remedy
            );
            return dayFirst;
        }

        cell.Error("bad-date", Message, remedy);
        return null;
    }
}
