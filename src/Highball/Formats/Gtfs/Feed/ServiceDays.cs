namespace Highball.Formats;

/// <summary>On which days a feed's services run, and when each of those days starts.</summary>
internal sealed class ServiceDays
{
    public const int SecondsPerDay = 86_400;

    // The values of the column exception_type.
    private const string ServiceAdded = "1";
    private const string ServiceRemoved = "2";

    private static readonly TimeOnly Noon = new(12, 0);

    // These are in the order of DayOfWeek.
    private static readonly string[] WeekdayColumns =
    [
        "sunday",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
    ];

    private readonly ILookup<string, WeeklyPattern> patternsByService;

    // True where a service is added on a day, and false where it is removed.
    private readonly Dictionary<(string Service, DateOnly Day), bool> exceptions = [];
    private readonly TimeZoneInfo timeZone;

    public ServiceDays(FeedFiles files, ImportAssumptions assumptions)
    {
        patternsByService = files
            .Rows("calendar", ["service_id", "start_date", "end_date", .. WeekdayColumns])
            .ToLookup(row => row["service_id"], ReadPattern);
        ReadExceptions(files);
        timeZone = ReadTimeZone(files, assumptions);
    }

    /// <summary>The first and the last day that the calendars name, in words.</summary>
    public string DescribeSpan()
    {
        List<DateOnly> days = [.. exceptions.Where(entry => entry.Value).Select(entry => entry.Key.Day)];
        foreach (WeeklyPattern pattern in patternsByService.SelectMany(patterns => patterns))
        {
            days.Add(pattern.FirstDay);
            days.Add(pattern.LastDay);
        }

        return days.Count == 0 ? "on no day" : $"from {days.Min():O} to {days.Max():O}";
    }

    public bool RunsOn(string service, DateOnly day) =>
        exceptions.TryGetValue((service, day), out bool isAdded)
            ? isAdded
            : patternsByService[service].Any(pattern => pattern.Includes(day));

    /// <summary>
    /// The seconds that pass between the starts of two days. GTFS counts a day's times from twelve hours before its
    /// noon, so the day before the clocks change has 23 or 25 hours.
    /// </summary>
    public int SecondsBetween(DateOnly from, DateOnly to) =>
        ((to.DayNumber - from.DayNumber) * SecondsPerDay) - (UtcOffsetSeconds(to) - UtcOffsetSeconds(from));

    private static WeeklyPattern ReadPattern(FeedRow row) =>
        new(
            row.Required("start_date", row.Date) ?? DateOnly.MaxValue,
            row.Required("end_date", row.Date) ?? DateOnly.MinValue,
            Array.ConvertAll(WeekdayColumns, weekday => row.WholeNumber(weekday) == 1)
        );

    private static TimeZoneInfo ReadTimeZone(FeedFiles files, ImportAssumptions assumptions)
    {
        IEnumerable<string> names = files.Rows("agency").Select(row => row["agency_timezone"]);
        string name = names.FirstOrDefault(name => name.Length > 0, "");
        if (TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone))
        {
            return zone;
        }

        assumptions.Add($"The time zone \"{name}\" is not known here, so the clocks are taken never to change.");
        return TimeZoneInfo.Utc;
    }

    private void ReadExceptions(FeedFiles files)
    {
        foreach (FeedRow row in files.Rows("calendar_dates", "service_id", "date", "exception_type"))
        {
            string type = row["exception_type"];
            if (type is not (ServiceAdded or ServiceRemoved))
            {
                row.Error("exception_type", "bad-choice", "This is neither 1 nor 2.");
            }
            else if (row.Required("date", row.Date) is DateOnly day)
            {
                exceptions[(row["service_id"], day)] = type == ServiceAdded;
            }
        }
    }

    private int UtcOffsetSeconds(DateOnly day) => (int)timeZone.GetUtcOffset(day.ToDateTime(Noon)).TotalSeconds;

    /// <summary>A row of the table calendar. Both days are included.</summary>
    private sealed record WeeklyPattern(DateOnly FirstDay, DateOnly LastDay, bool[] RunsOnWeekday)
    {
        public bool Includes(DateOnly day) => FirstDay <= day && day <= LastDay && RunsOnWeekday[(int)day.DayOfWeek];
    }
}
