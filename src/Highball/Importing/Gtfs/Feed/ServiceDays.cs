using NodaTime;

namespace Highball.Importing;

/// <summary>On which days a feed's services run, and when each of those days starts.</summary>
internal sealed class ServiceDays
{
    public const int SecondsPerDay = 86_400;

    // The values of the column exception_type.
    private const string ServiceAdded = "1";
    private const string ServiceRemoved = "2";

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
    private readonly HashSet<string> servicesWithExceptions = [];

    // True where a service is added on a day, and false where it is removed.
    private readonly Dictionary<(string Service, DateOnly Day), bool> exceptions = [];
    private readonly DateTimeZone timeZone;
    private readonly Dictionary<DateOnly, int> utcOffsetsByDay = [];
    private readonly ImportAssumptions assumptions;

    public ServiceDays(FeedFiles files, ImportAssumptions assumptions)
    {
        this.assumptions = assumptions;
        patternsByService = files
            .Rows("calendar", ["service_id", "start_date", "end_date", .. WeekdayColumns])
            .ToLookup(row => row["service_id"], ReadPattern);
        foreach (IGrouping<string, WeeklyPattern> service in patternsByService.Where(rows => rows.Count() > 1))
        {
            assumptions.Add("A service with several rows in calendar.txt runs on the days of all.", service.Key);
        }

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

    public bool Knows(string service) =>
        patternsByService.Contains(service) || servicesWithExceptions.Contains(service);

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

    /// <summary>The zones are NodaTime's own, so they are the same on every system.</summary>
    private static DateTimeZone ReadTimeZone(FeedFiles files, ImportAssumptions assumptions)
    {
        string[] names = [.. files.Rows("agency").Select(row => row["agency_timezone"]).Except([""])];
        string name = names.FirstOrDefault("");
        if (names.Length > 1)
        {
            assumptions.Add($"The agencies have different time zones, and all times are taken to be in {name}.");
        }

        IDateTimeZoneProvider zones = DateTimeZoneProviders.Tzdb;
        if (zones.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is string known)
        {
            return zones[known];
        }

        string cause = name.Length == 0 ? "The feed names no time zone" : $"The time zone \"{name}\" is not known";
        assumptions.Add($"{cause}, so the clocks are taken never to change.");
        return DateTimeZone.Utc;
    }

    private WeeklyPattern ReadPattern(FeedRow row)
    {
        WeeklyPattern pattern = new(
            row.Required("start_date", row.Date) ?? DateOnly.MaxValue,
            row.Required("end_date", row.Date) ?? DateOnly.MinValue,
            Array.ConvertAll(WeekdayColumns, row.Flag)
        );
        if (pattern.LastDay < pattern.FirstDay)
        {
            assumptions.Add("Services that end before they start run only on their added dates.", row["service_id"]);
        }

        return pattern;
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
                AddException(row["service_id"], day, isAdded: type == ServiceAdded);
            }
        }
    }

    /// <summary>A train too many is safer to plan round than a train too few.</summary>
    private void AddException(string service, DateOnly day, bool isAdded)
    {
        servicesWithExceptions.Add(service);
        if (!exceptions.TryAdd((service, day), isAdded) && exceptions[(service, day)] != isAdded)
        {
            exceptions[(service, day)] = true;
            assumptions.Add("A service that is both added and removed on a day runs on that day.", service);
        }
    }

    private int UtcOffsetSeconds(DateOnly day)
    {
        if (!utcOffsetsByDay.TryGetValue(day, out int seconds))
        {
            seconds = timeZone.AtLeniently(LocalDate.FromDateOnly(day).At(LocalTime.Noon)).Offset.Seconds;
            utcOffsetsByDay[day] = seconds;
        }

        return seconds;
    }

    /// <summary>A row of the table calendar. Both days are included.</summary>
    private sealed record WeeklyPattern(DateOnly FirstDay, DateOnly LastDay, bool[] RunsOnWeekday)
    {
        public bool Includes(DateOnly day) => FirstDay <= day && day <= LastDay && RunsOnWeekday[(int)day.DayOfWeek];
    }
}
