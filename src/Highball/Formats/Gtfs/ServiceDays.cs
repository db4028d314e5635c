namespace Highball.Formats;

/// <summary>On which days a feed's services run, and when each of those days starts.</summary>
internal sealed class ServiceDays
{
    private static readonly string[] Weekdays =
    [
        "sunday",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
    ];

    private readonly ILookup<string, (DateOnly First, DateOnly Last, bool[] Days)> weeks;
    private readonly Dictionary<(string Service, DateOnly Day), bool> exceptions = [];
    private readonly TimeZoneInfo zone = TimeZoneInfo.Utc;

    public ServiceDays(FileTree feed, FaultLog faults, Assumptions assumptions)
    {
        weeks = FeedTable
            .Rows(feed, "calendar", faults, ["service_id", "start_date", "end_date", .. Weekdays])
            .ToLookup(
                row => row["service_id"],
                row =>
                    (
                        row.Needed("start_date", row.Date) ?? DateOnly.MaxValue,
                        row.Needed("end_date", row.Date) ?? DateOnly.MinValue,
                        Array.ConvertAll(Weekdays, day => row.Whole(day) == 1)
                    )
            );
        foreach (
            FeedTable row in FeedTable.Rows(feed, "calendar_dates", faults, "service_id", "date", "exception_type")
        )
        {
            if (row["exception_type"] is not ("1" or "2"))
            {
                row.Error("exception_type", "bad-choice", "This is neither 1 nor 2.");
            }
            else if (row.Needed("date", row.Date) is DateOnly day)
            {
                exceptions[(row["service_id"], day)] = row["exception_type"] == "1";
            }
        }

        string name = FeedTable
            .Rows(feed, "agency", faults)
            .Select(row => row["agency_timezone"])
            .FirstOrDefault(name => name.Length > 0)
            ?? "";
        if (Zone(name) is TimeZoneInfo known)
        {
            zone = known;
        }
        else
        {
            assumptions.Add($"The time zone \"{name}\" is not known here, so the clocks are taken never to change.");
        }
    }

    /// <summary>The days that the calendars speak of, in words.</summary>
    public string Span =>
        weeks
            .SelectMany(week => week)
            .SelectMany(week => new[] { week.First, week.Last })
            .Concat(exceptions.Where(day => day.Value).Select(day => day.Key.Day))
            .Order()
            .ToList()
            is [DateOnly first, ..] days
            ? $"from {first:O} to {days[^1]:O}"
            : "on no day";

    public bool Runs(string service, DateOnly day) =>
        exceptions.TryGetValue((service, day), out bool isAdded)
            ? isAdded
            : weeks[service].Any(week => week.First <= day && day <= week.Last && week.Days[(int)day.DayOfWeek]);

    /// <summary>
    /// The seconds that pass between the starts of two days. GTFS counts a day's times from twelve hours before its
    /// noon, so the day before the clocks change has 23 or 25 hours.
    /// </summary>
    public int Between(DateOnly from, DateOnly to) =>
        ((to.DayNumber - from.DayNumber) * 86_400) - (Offset(to) - Offset(from));

    private static TimeZoneInfo? Zone(string name) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? found) ? found : null;

    private int Offset(DateOnly day) => (int)zone.GetUtcOffset(day.ToDateTime(new(12, 0))).TotalSeconds;
}
