namespace Highball.Formats;

/// <summary>
/// Decides whether the day or the month comes first in dates such as 3/4/2026. A date such as 13/4/2026 shows the
/// order. Without one, the order is that in which the scenario's dates fit its first day.
/// </summary>
internal sealed class DateOrder(Notation table)
{
    private const long HorizonDays = Model.Time.Horizon / TimeSpan.SecondsPerDay;

    /// <summary>Days in a row, read in the wrong order, lie at least this far apart.</summary>
    private const int ShortestMonthDays = 28;

    private readonly Dictionary<DateReadings, bool?> ordersByStart = [];

    /// <summary>The different dates in the table's times.</summary>
    private HashSet<DateReadings> TimeDates => field ??= DatesIn(table.TimeTexts);

    /// <summary>The dates in the table's times, and the start date if the table is the settings.</summary>
    private IEnumerable<DateReadings> AllDates => TimeDates.Concat(DatesIn(table.TextsIn("value")));

    private HashSet<DateReadings> ScenarioDates =>
        field ??= [.. table.InScenario.SelectMany(other => other.Dates.TimeDates)];

    /// <summary>Whether the day comes first; null if nothing shows the order.</summary>
    /// <param name="start">The scenario's first day, which may itself have two readings.</param>
    public bool? HasDayFirst(DateReadings start)
    {
        if (!ordersByStart.TryGetValue(start, out bool? hasDayFirst))
        {
            hasDayFirst = Decide(start);
            ordersByStart[start] = hasDayFirst;
        }

        return hasDayFirst;
    }

    /// <summary>Whether every dated time is on the first day, so that both orders give the same times.</summary>
    public bool AreAllOn(DateReadings start) => ScenarioDates.SetEquals([start]);

    private static HashSet<DateReadings> DatesIn(IEnumerable<string> texts) =>
        [.. texts.Where(TimeCells.HasDate).Select(DateText.Read)];

    /// <summary>The order of the one reading that passes a test; null if both pass, or neither.</summary>
    private static bool? OnlyOrder(bool dayFirstPasses, bool monthFirstPasses) =>
        dayFirstPasses == monthFirstPasses ? null : dayFirstPasses;

    private bool? Decide(DateReadings start)
    {
        List<DateReadings> telling = [.. AllDates.Where(date => date.ShowsOrder)];
        if (telling.Count == 0)
        {
            telling.AddRange(table.InScenario.SelectMany(other => other.Dates.AllDates).Where(date => date.ShowsOrder));
        }

        if (telling.Count == 0)
        {
            return OrderThatFits(start);
        }

        return OnlyOrder(telling.Any(date => date.DayFirst is not null), telling.Any(date => date.DayFirst is null));
    }

    private bool? OrderThatFits(DateReadings start)
    {
        int[] dayFirst = DaysFromStart(date => date.DayFirst);
        int[] monthFirst = DaysFromStart(date => date.MonthFirst);
        if (dayFirst.Length == 0 || monthFirst.Length == 0)
        {
            return null;
        }

        return OnlyOrder(IsInHorizon(dayFirst), IsInHorizon(monthFirst))
            ?? OnlyOrder(BeginsAtStart(dayFirst), BeginsAtStart(monthFirst))
            ?? OnlyOrder(FillsFirstMonth(dayFirst), FillsFirstMonth(monthFirst));

        int[] DaysFromStart(Func<DateReadings, DateOnly?> read) =>
            [.. ScenarioDates.Select(date => read(date)?.DayNumber - read(start)?.DayNumber).OfType<int>()];

        static bool IsInHorizon(int[] days) => days.Min() >= 0 && days.Max() <= HorizonDays;

        static bool BeginsAtStart(int[] days) => days.Min() == 0;

        static bool FillsFirstMonth(int[] days) => BeginsAtStart(days) && days.Max() < ShortestMonthDays;
    }
}
