using Highball.Model;

namespace Highball.Formats;

/// <summary>Finds a feed's stations in a scenario: by id or code, then by name, then by position.</summary>
internal sealed class StopMatching(Network network, ImportAssumptions assumptions)
{
    /// <summary>A stop is matched by its position alone only to a station that is nearer than this.</summary>
    private const double NearKm = 0.5;

    /// <summary>A stop and a station that are further apart than this share an id or a name only by chance.</summary>
    private const double FarKm = 10;

    private readonly ILookup<string, Station> stationsByName = network.Stations.ToLookup(station =>
        Spelling.Key(station.Name ?? station.Id)
    );

    /// <summary>The scenario's network, whose sections have their running times at line speed as costs.</summary>
    public ImportNetwork Match(List<FeedTrip> trips)
    {
        Dictionary<FeedStop, int> numbersByStop = [];
        foreach (FeedStop stop in trips.SelectMany(trip => trip.Calls).Select(call => call.Station).Distinct())
        {
            if (FindStation(stop) is Station station)
            {
                numbersByStop[stop] = station.Index;
            }
        }

        ImportGraph graph = new(network.Stations.Count);
        foreach (Section section in network.Sections)
        {
            graph.AddSection(section.From.Index, section.To.Index, (double)(section.LengthKm / section.SpeedKmh));
        }

        assumptions.Add(
            "Between two stops, a train takes the network's quickest route, on the usual track of its direction."
        );
        return new ImportNetwork([.. network.Stations.Select(station => station.Id)], numbersByStop, graph);
    }

    private static double? KmBetween(FeedStop stop, Station station) =>
        station is { Latitude: decimal latitude, Longitude: decimal longitude }
            ? stop.KmTo(new GeoPosition((double)longitude, (double)latitude))
            : null;

    private static bool CouldBeSamePlace(FeedStop stop, Station station) =>
        KmBetween(stop, station) is null or <= FarKm;

    private static Station? Nearest(FeedStop stop, IEnumerable<Station> stations) =>
        stations.MinBy(station => KmBetween(stop, station) ?? FarKm);

    private Station? FindStation(FeedStop stop)
    {
        if (FindByCode(stop) is Station coded)
        {
            return coded;
        }

        if (FindByName(stop) is Station named)
        {
            assumptions.Add("Stops are matched to the station of their name.", $"{stop} → {named}");
            return named;
        }

        if (FindByPosition(stop) is Station near)
        {
            assumptions.Add("Stops are matched to the nearest station within 500 m.", $"{stop} → {near}");
            return near;
        }

        assumptions.Add("Stops that match no station by id, name or position are passed over.", $"{stop}");
        return null;
    }

    private Station? FindByCode(FeedStop stop)
    {
        IEnumerable<Station> withCode = stop.Codes.Prepend(stop.Id).Select(network.FindStation).OfType<Station>();
        return withCode.FirstOrDefault(station => CouldBeSamePlace(stop, station));
    }

    private Station? FindByName(FeedStop stop)
    {
        if (stop.Name.Length == 0)
        {
            return null;
        }

        return Nearest(stop, stationsByName[Spelling.Key(stop.Name)].Where(station => CouldBeSamePlace(stop, station)));
    }

    private Station? FindByPosition(FeedStop stop) =>
        Nearest(stop, network.Stations.Where(station => KmBetween(stop, station) < NearKm));
}
