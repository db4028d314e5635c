using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The rail trips of a GTFS feed that run on a range of service days, or that started earlier and may still be running
/// when the first of those days begins.
/// </summary>
internal sealed class GtfsFeed
{
    /// <summary>How many earlier days are read. A trip from the Pacific to Moscow takes a week.</summary>
    private const int DaysLookedBack = 10;

    private const int MostDeparturesPerTrip = 10_000;

    private readonly FaultLog faults = new();
    private readonly FeedFiles files;
    private readonly ImportAssumptions assumptions;

    /// <exception cref="InputException">
    /// The path is no feed, or the feed has faults or no train on those days.
    /// </exception>
    public GtfsFeed(string path, DateOnly firstDay, DateOnly lastDay, ImportAssumptions assumptions)
    {
        this.assumptions = assumptions;
        Path = path;
        FirstDay = firstDay;
        LastDay = lastDay;
        files = FeedFiles.Open(path, faults);
        Calendar = new ServiceDays(files, assumptions);

        Dictionary<string, FeedTrip> tripsById = ReadTrips(ReadRoutes());
        ReadCalls(tripsById);
        ReadFrequencies(tripsById);
        faults.ThrowIfErrors();

        List<FeedTrip> repaired = RepairTimes(tripsById.Values);
        Trips = repaired.FindAll(trip => DatedTrips(trip).Any());
        if (Trips.Count == 0 && !repaired.Exists(RunsInRange))
        {
            throw NoTrains();
        }
    }

    public string Path { get; }

    public DateOnly FirstDay { get; }

    public DateOnly LastDay { get; }

    public ServiceDays Calendar { get; }

    /// <summary>The trips of which at least one dated trip is to be imported.</summary>
    public List<FeedTrip> Trips { get; }

    /// <summary>How many trips of other route types run on the days in the range, counted once for each day.</summary>
    public int NonRailTrips { get; private set; }

    public IReadOnlyList<InputFault> Warnings => faults.Warnings;

    /// <summary>Each time that a trip runs, except the times that are over when the first day begins.</summary>
    public IEnumerable<DatedTrip> DatedTrips(FeedTrip trip)
    {
        int?[] starts = trip.HasFrequency ? [.. trip.Starts] : [null];
        foreach (DateOnly day in trip.Days)
        {
            foreach (int? start in starts)
            {
                int frequencyShift = (start - trip.Calls[0].Departure) ?? 0;
                int shift = Calendar.SecondsBetween(FirstDay, day) + frequencyShift;
                if (day >= FirstDay || trip.Calls[^1].Arrival + shift > 0)
                {
                    yield return new DatedTrip(day, start, shift);
                }
            }
        }
    }

    /// <summary>Type 2 is rail. Of the extended types, the 100s are railways and the 300s suburban railways.</summary>
    private static bool IsRail(int? routeType) => routeType is 2 or (>= 100 and < 200) or (>= 300 and < 400);

    private bool RunsInRange(FeedTrip trip) => trip.Days[^1] >= FirstDay;

    private Dictionary<string, FeedRoute> ReadRoutes()
    {
        Dictionary<string, FeedRoute> routesById = [];
        foreach (FeedRow row in files.Rows("routes", "route_id", "route_type"))
        {
            string shortName = row["route_short_name"];
            string name = shortName.Length > 0 ? shortName : row["route_long_name"];
            routesById[row["route_id"]] = new FeedRoute(name, IsRail(row.Required("route_type", row.WholeNumber)));
        }

        return routesById;
    }

    private Dictionary<string, FeedTrip> ReadTrips(Dictionary<string, FeedRoute> routesById)
    {
        int dayCount = DaysLookedBack + LastDay.DayNumber - FirstDay.DayNumber + 1;
        DateOnly[] allDays = [.. Enumerable.Range(-DaysLookedBack, dayCount).Select(FirstDay.AddDays)];
        Dictionary<string, DateOnly[]> daysByService = [];
        Dictionary<string, FeedTrip> tripsById = [];
        foreach (FeedRow row in files.Rows("trips", "trip_id", "route_id", "service_id"))
        {
            string id = row["trip_id"];
            string service = row["service_id"];
            if (!daysByService.TryGetValue(service, out DateOnly[]? days))
            {
                days = Array.FindAll(allDays, day => Calendar.RunsOn(service, day));
                daysByService[service] = days;
            }

            if (days.Length == 0)
            {
                continue;
            }

            if (!routesById.TryGetValue(row["route_id"], out FeedRoute? route))
            {
                row.Error("route_id", "unknown-route", "No route has this id.");
            }
            else if (!route.IsRail)
            {
                NonRailTrips += days.Count(day => day >= FirstDay);
            }
            else if (!tripsById.TryAdd(id, new FeedTrip(id, row["trip_short_name"], route.Name, days)))
            {
                row.Error("trip_id", "duplicate-id", "An earlier row has the same id.");
            }
        }

        return tripsById;
    }

    private void ReadCalls(Dictionary<string, FeedTrip> tripsById)
    {
        FeedStops stops = new(files, assumptions);
        foreach (FeedRow row in files.Rows("stop_times", "trip_id", "stop_id", "stop_sequence"))
        {
            if (!tripsById.TryGetValue(row["trip_id"], out FeedTrip? trip))
            {
                continue;
            }

            int? arrival = row.Seconds("arrival_time");
            int? departure = row.Seconds("departure_time");
            if (stops.StationOf(row["stop_id"]) is not FeedStop station)
            {
                row.Error("stop_id", "unknown-station", "No stop has this id.");
            }
            else if (row.Required("stop_sequence", row.WholeNumber) is int sequence)
            {
                trip.Calls.Add(new FeedCall(sequence, station, arrival ?? departure, departure ?? arrival));
            }
        }
    }

    private void ReadFrequencies(Dictionary<string, FeedTrip> tripsById)
    {
        foreach (FeedRow row in files.Rows("frequencies", "trip_id", "start_time", "end_time", "headway_secs"))
        {
            if (tripsById.TryGetValue(row["trip_id"], out FeedTrip? trip))
            {
                ReadFrequency(row, trip);
            }
        }
    }

    private void ReadFrequency(FeedRow row, FeedTrip trip)
    {
        int? start = row.Required("start_time", row.Seconds);
        int? end = row.Required("end_time", row.Seconds);
        int? interval = row.Required("headway_secs", row.WholeNumber);
        if (start is null || end is null || interval is null)
        {
            return;
        }

        if (interval == 0 || trip.Starts.Count + ((end - start) / interval) > MostDeparturesPerTrip)
        {
            row.Error("headway_secs", "out-of-range", "The trip would run more than 10,000 times a day.");
            return;
        }

        trip.HasFrequency = true;
        for (long time = start.Value; time < end; time += interval.Value)
        {
            trip.Starts.Add((int)time);
        }

        if (row["exact_times"] != "1")
        {
            assumptions.Add("Trips that have only a frequency leave at even intervals from its start.", trip.Id);
        }
    }

    /// <summary>Returns the trips that have times.</summary>
    private List<FeedTrip> RepairTimes(IEnumerable<FeedTrip> trips)
    {
        List<FeedTrip> repaired = [];

        // A trip of an earlier day that has no calls is of no concern to the user, so no assumption names it.
        foreach (FeedTrip trip in trips.Where(trip => RunsInRange(trip) || trip.Calls.Count > 0))
        {
            TripTimeRepair.Apply(trip, assumptions);
            if (trip.Calls.Count > 0)
            {
                repaired.Add(trip);
            }
        }

        return repaired;
    }

    private InputException NoTrains()
    {
        string when = FirstDay == LastDay ? $"on {FirstDay:O}" : $"from {FirstDay:O} to {LastDay:O}";
        string others = NonRailTrips > 0 ? $", beside {Words.Count(NonRailTrips, "trip")} of other route types" : "";
        string remedy = $"The feed's calendars run {Calendar.DescribeSpan()}.";
        return new InputException(new InputFault("no-trains", Path, $"No rail trip runs {when}{others}.", remedy));
    }

    private sealed record FeedRoute(string Name, bool IsRail);
}
