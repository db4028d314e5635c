using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the times of a window that may run over midnight.</summary>
internal static class TimeWindows
{
    private const int Day = (int)TimeSpan.SecondsPerDay;
    private const int Noon = Day / 2;

    /// <summary>
    /// A smaller step back, as from 13:00 to 11:00, is more likely a slip than a window of most of a day.
    /// </summary>
    private const int LeastStepBack = Day / 4;

    /// <summary>
    /// The time in the cell. A window such as 23:00 to 2:00 ends on the next day, with a warning. Any other end before
    /// the start is returned as it is written, for the caller to refuse.
    /// </summary>
    public static Time? EndAfter(this Cell cell, Time? start, Settings settings)
    {
        Time? end = cell.Time(settings.StartDate);
        if (start?.Seconds is not (int from and < Day) || end?.Seconds is not int to || to >= from || cell.HasDate())
        {
            return end;
        }

        bool isEveningToMorning = from >= Noon && to <= Noon && from - to >= LeastStepBack;
        bool endsAtMidnight = to == 0;
        if (!isEveningToMorning && !endsAtMidnight && from - to < Noon)
        {
            return end;
        }

        return OnNextDay(cell, to);
    }

    /// <summary>
    /// The time in a cell that is about a request. Where the request's window is shorter than a day and runs over
    /// midnight, a time that lies in it on the next day is read so, with a warning.
    /// </summary>
    public static Time? TimeWithin(this Cell cell, Request? request, Settings settings)
    {
        Time? time = cell.Time(settings.StartDate);
        if (request is null || time?.Seconds is not (int seconds and < Day) || cell.HasDate())
        {
            return time;
        }

        (int ready, int due) = (request.Ready.Seconds, request.Due.Seconds);
        bool isOvernight = ready < Day && due - ready < Day;
        return isOvernight && seconds + Day <= due ? OnNextDay(cell, seconds) : time;
    }

    private static Time OnNextDay(Cell cell, int seconds)
    {
        Time nextDay = new(seconds + Day);
        cell.Warn("midnight-wrap", $"This is read as {nextDay}, on the next day.", "Write hours past 24 to say so.");
        return nextDay;
    }
}
