using Highball.Formats;
using Highball.Model;

namespace Highball.Importing;

/// <summary>
/// Finds the stations whose positions no train could reach in its time. Of two such neighbours, the suspect is the one
/// further from the middle of the feed. Its latitude and longitude are swapped if that brings it within reach. If not,
/// and it is out of reach of all its neighbours, its position is dropped.
/// </summary>
internal sealed class StopPositionRepair
{
    /// <summary>No train averages this speed, in km/h.</summary>
    private const double ImpossibleKmh = 500;

    /// <summary>A jump of this length may be due to rounded or repeated times.</summary>
    private const double ToleratedKm = 50;

    private const double SecondsPerHour = 3600;

    private readonly FaultLog faults;
    private readonly ImportAssumptions assumptions;

    // For each station and each of its neighbours, the most seconds that any trip takes between the two.
    private readonly Dictionary<FeedStop, Dictionary<FeedStop, int>> slowestSeconds = [];

    private StopPositionRepair(FaultLog faults, ImportAssumptions assumptions)
    {
        this.faults = faults;
        this.assumptions = assumptions;
    }

    public static void Apply(IEnumerable<FeedTrip> trips, FaultLog faults, ImportAssumptions assumptions)
    {
        StopPositionRepair repair = new(faults, assumptions);
        foreach (FeedTrip trip in trips)
        {
            repair.AddNeighbours(trip.Calls);
        }

        repair.MendSuspects();
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    private static bool IsOutOfReach(GeoPosition? position, FeedStop neighbour, int seconds) =>
        neighbour.KmTo(position) > ToleratedKm + (ImpossibleKmh * seconds / SecondsPerHour);

    /// <summary>A run to or from a call with no time may take all the time between the calls that have one.</summary>
    private void AddNeighbours(List<FeedCall> calls)
    {
        int lastTimed = 0;
        for (int next = 1; next < calls.Count; next++)
        {
            if (calls[next].Arrival - calls[lastTimed].Departure is not int seconds)
            {
                continue;
            }

            for (int call = lastTimed; call < next; call++)
            {
                AddNeighbour(calls[call].Station, calls[call + 1].Station, seconds);
                AddNeighbour(calls[call + 1].Station, calls[call].Station, seconds);
            }

            lastTimed = next;
        }
    }

    private void AddNeighbour(FeedStop station, FeedStop neighbour, int seconds)
    {
        if (station != neighbour && station.Position is not null && neighbour.Position is not null)
        {
            slowestSeconds.TryAdd(station, []);
            slowestSeconds[station][neighbour] = Math.Max(
                seconds,
                slowestSeconds[station].GetValueOrDefault(neighbour)
            );
        }
    }

    private void MendSuspects()
    {
        if (slowestSeconds.Count == 0)
        {
            return;
        }

        GeoPosition[] positions = [.. slowestSeconds.Keys.Select(station => station.Position!.Value)];
        GeoPosition middle = new(
            Median(positions.Select(position => position.Longitude)),
            Median(positions.Select(position => position.Latitude))
        );
        List<FeedStop> unmended = [.. slowestSeconds.Keys.OrderByDescending(station => station.KmTo(middle))];

        // Along a row of swapped stations, each comes out of reach only when its neighbour has been mended.
        int swapped;
        do
        {
            swapped = unmended.RemoveAll(station => TrySwap(station, middle));
        } while (swapped > 0);

        foreach (FeedStop station in unmended)
        {
            DropIfOutOfAllReach(station);
        }

        foreach (FeedStop station in unmended.Where(station => OutOfReach(station, station.Position).Length > 0))
        {
            Warn(station, "Its position is used all the same, since other trips agree with it.");
        }
    }

    private FeedStop[] OutOfReach(FeedStop station, GeoPosition? position) =>
        [
            .. slowestSeconds[station]
                .Where(neighbour => IsOutOfReach(position, neighbour.Key, neighbour.Value))
                .Select(neighbour => neighbour.Key),
        ];

    private bool TrySwap(FeedStop station, GeoPosition middle)
    {
        GeoPosition given = station.Position!.Value;
        GeoPosition swapped = new(Longitude: given.Latitude, Latitude: given.Longitude);
        bool comesNearer = swapped.IsOnGlobe && swapped.MetresTo(middle) < given.MetresTo(middle);
        if (!comesNearer || !OutOfReach(station, given).Except(OutOfReach(station, swapped)).Any())
        {
            return false;
        }

        station.Position = swapped;
        assumptions.Add(FeedStops.SwappedPositions, $"{station}");
        Warn(station, "Its latitude and longitude are taken to be swapped.");
        return true;
    }

    private void DropIfOutOfAllReach(FeedStop station)
    {
        int placedNeighbours = slowestSeconds[station].Keys.Count(neighbour => neighbour.Position is not null);
        if (placedNeighbours > 0 && OutOfReach(station, station.Position).Length == placedNeighbours)
        {
            station.Position = null;
            assumptions.Add("Positions that no train could reach in its time are not used.", $"{station}");
            Warn(station, "Its position is not used.");
        }
    }

    private void Warn(FeedStop station, string outcome)
    {
        string message = $"No train could cover the distance between {station} and its neighbour in time. {outcome}";
        faults.Warn(
            new InputFault("implausible-position", station.File, message, "Check the position and the trips' times.")
            {
                Row = station.Row,
                Column = "stop_lat",
                Value = station.WrittenPosition,
            }
        );
    }
}
