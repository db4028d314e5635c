using Highball.Model;

namespace Highball.Formats;

/// <summary>The rail trips of a GTFS feed that run on some days, or still run when the first of them starts.</summary>
internal sealed class Feed
{
    /// <summary>A trip from the Pacific to Moscow takes a week.</summary>
    private const int DaysLookedBack = 10;

    private readonly FaultLog faults = new();
    private readonly FileTree files;
    private readonly Assumptions assumptions;

    /// <exception cref="InputException">It is no feed, has faults, or has no train on those days.</exception>
    public Feed(string path, DateOnly first, DateOnly last, Assumptions assumptions)
    {
        (files, this.assumptions) = (Open(path), assumptions);
        Days = new(files, faults, assumptions);
        DateOnly[] days =
        [
            .. Enumerable
                .Range(-DaysLookedBack, DaysLookedBack + last.DayNumber - first.DayNumber + 1)
                .Select(first.AddDays),
        ];
        Dictionary<string, FeedTrip> trips = ReadTrips(days, first);
        ReadCalls(trips);
        ReadFrequencies(trips);
        faults.ThrowIfErrors();
        Trips = [.. trips.Values.Where(trip => trip.Days[^1] >= first || trip.Calls.Count > 0).Where(Mend)];
        if (!Trips.Exists(trip => trip.Days[^1] >= first || trip.Runs(Days, first).Any()))
        {
            throw new InputException(
                new InputFault(
                    "no-trains",
                    path,
                    $"No rail trip runs {(first == last ? $"on {first:O}" : $"from {first:O} to {last:O}")}{(OtherTrips > 0 ? $", beside {Words.Count(OtherTrips, "trip")} of other route types" : "")}.",
                    $"The feed's calendars run {Days.Span}."
                )
            );
        }
    }

    public ServiceDays Days { get; }

    public List<FeedTrip> Trips { get; }

    /// <summary>The trips on those days that are no trains.</summary>
    public int OtherTrips { get; private set; }

    public IReadOnlyList<InputFault> Warnings => faults.Warnings;

    private static FileTree Open(string path)
    {
        byte[]? bytes = Directory.Exists(path) ? null : StoredFile.OnDisk(path).Read(Limits.UnpackedBytes);
        FileTree tree =
            bytes is null ? FileTree.OnDisk(path)
            : FileTree.IsZip(bytes)
                ? FileTree
                    .OfZip(path, bytes, 4 * FeedTable.MostBytes)
                    .Around(name => name.Equals("stop_times.txt", StringComparison.OrdinalIgnoreCase))
            : throw new InputException(
                new InputFault("unknown-format", path, "This is not a zip.", "Name a GTFS feed's zip or folder.")
            );
        string[] needed =
        [
            "stops",
            "routes",
            "trips",
            "stop_times",
            FeedTable.Find(tree, "calendar_dates") is null ? "calendar" : "calendar_dates",
        ];
        InputFault[] missing =
        [
            .. needed
                .Where(name => FeedTable.Find(tree, name) is null)
                .Select(name => new InputFault(
                    "missing-table",
                    path,
                    $"The feed has no {name}.txt.",
                    "Name a whole GTFS feed."
                )),
        ];
        return missing.Length == 0 ? tree : throw new InputException(missing);
    }

    /// <summary>Type 2 is rail. Of the extended types, the 100s are railways and the 300s suburban railways.</summary>
    private static bool IsRail(int? type) => type is 2 or (>= 100 and < 200) or (>= 300 and < 400);

    private Dictionary<string, FeedTrip> ReadTrips(DateOnly[] days, DateOnly first)
    {
        Dictionary<string, (bool IsRail, string Name)> routes = [];
        foreach (FeedTable row in FeedTable.Rows(files, "routes", faults, "route_id", "route_type"))
        {
            routes[row["route_id"]] = (
                IsRail(row.Needed("route_type", row.Whole)),
                row["route_short_name"] is [_, ..] name ? name : row["route_long_name"]
            );
        }

        Dictionary<string, DateOnly[]> daysByService = [];
        Dictionary<string, FeedTrip> trips = [];
        foreach (FeedTable row in FeedTable.Rows(files, "trips", faults, "trip_id", "route_id", "service_id"))
        {
            (string id, string service) = (row["trip_id"], row["service_id"]);
            DateOnly[] running = daysByService[service] = daysByService.GetValueOrDefault(service)
                ?? Array.FindAll(days, day => Days.Runs(service, day));
            if (running.Length == 0)
            {
                continue;
            }

            if (!routes.TryGetValue(row["route_id"], out (bool IsRail, string Name) route))
            {
                row.Error("route_id", "unknown-route", "No route has this id.");
            }
            else if (!route.IsRail)
            {
                OtherTrips += running.Count(day => day >= first);
            }
            else if (!trips.TryAdd(id, new(id, row["trip_short_name"], route.Name, running)))
            {
                row.Error("trip_id", "duplicate-id", "An earlier row has the same id.");
            }
        }

        return trips;
    }

    private void ReadCalls(Dictionary<string, FeedTrip> trips)
    {
        FeedStops stops = new(files, faults, assumptions);
        foreach (FeedTable row in FeedTable.Rows(files, "stop_times", faults, "trip_id", "stop_id", "stop_sequence"))
        {
            if (!trips.TryGetValue(row["trip_id"], out FeedTrip? trip))
            {
                continue;
            }

            (int? arrival, int? departure) = (row.Seconds("arrival_time"), row.Seconds("departure_time"));
            if (stops.StationOf(row["stop_id"]) is not FeedStop station)
            {
                row.Error("stop_id", "unknown-station", "No stop has this id.");
            }
            else if (row.Needed("stop_sequence", row.Whole) is int sequence)
            {
                trip.Calls.Add(new(station, arrival ?? departure, departure ?? arrival) { Sequence = sequence });
            }
        }
    }

    private void ReadFrequencies(Dictionary<string, FeedTrip> trips)
    {
        foreach (
            FeedTable row in FeedTable.Rows(
                files,
                "frequencies",
                faults,
                "trip_id",
                "start_time",
                "end_time",
                "headway_secs"
            )
        )
        {
            if (
                !trips.TryGetValue(row["trip_id"], out FeedTrip? trip)
                || (
                    row.Needed("start_time", row.Seconds),
                    row.Needed("end_time", row.Seconds),
                    row.Needed("headway_secs", row.Whole)
                )
                    is not
                    (int start, int end, int headway)
            )
            {
                continue;
            }

            if (headway == 0 || trip.Starts.Count + ((end - start) / headway) > 10_000)
            {
                row.Error("headway_secs", "out-of-range", "The trip would run more than 10,000 times a day.");
                continue;
            }

            trip.HasFrequency = true;
            for (long time = start; time < end; time += headway)
            {
                trip.Starts.Add((int)time);
            }

            if (row["exact_times"] != "1")
            {
                assumptions.Add("Trips that have only a frequency leave at even intervals from its start.", trip.Id);
            }
        }
    }

    /// <summary>Puts the calls in order, with times at both ends that never go back. False if it has none.</summary>
    private bool Mend(FeedTrip trip)
    {
        List<FeedCall> calls = [.. trip.Calls.OrderBy(call => call.Sequence).SkipWhile(call => call.Arrival is null)];
        calls = calls[..(calls.FindLastIndex(call => call.Arrival is not null) + 1)];
        if (calls.Count == 0 || calls.Count < trip.Calls.Count)
        {
            assumptions.Add(
                calls.Count == 0
                    ? "Trips with no times are left out."
                    : "Stops with no time at the start or the end of a trip are left out.",
                trip.Id
            );
        }

        (int last, int wrapped) = (0, 0);
        trip.Calls.Clear();
        trip.Calls.AddRange(
            calls.Select(call => call with { Arrival = Onward(call.Arrival), Departure = Onward(call.Departure) })
        );
        return calls.Count > 0;

        int? Onward(int? written)
        {
            int? now = written + (written < 86_400 ? wrapped : 0);
            if (last - now > 43_200 && written < 86_400 && now + 86_400 >= last)
            {
                (wrapped, now) = (wrapped + 86_400, now + 86_400);
                assumptions.Add("A time that goes back by more than twelve hours is on the next day.", trip.Id);
            }
            else if (now < last)
            {
                now = last;
                assumptions.Add("A time that goes back is replaced by the one before it.", trip.Id);
            }

            last = now ?? last;
            return now;
        }
    }
}
