using Highball.Formats;
using Highball.Model;

namespace Highball.Importing;

/// <summary>
/// Finds a feed's stations in a scenario: by an id or code that a name or a position confirms, then by
/// name, then by id or code alone, and then by position.
/// </summary>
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
        Station[] coded = WithCode(stop);
        Station[] namesakes = WithName(stop);
        if (
            Array.Find(coded, station => namesakes.Contains(station) || KmBetween(stop, station) < NearKm)
            is Station sure
        )
        {
            return sure;
        }

        // Feeds and scenarios both number their stations, so an id alone may well match by chance.
        if (Nearest(stop, namesakes) is Station named)
        {
            NoteMatchByName(stop, named, coded.Length > 0, namesakes.Count(other => KmBetween(stop, other) is null));
            return named;
        }

        if (coded.Length > 0)
        {
            assumptions.Add(
                "Stops are matched by an id or a code alone, which no name or position confirms.",
                $"{stop} → {coded[0].Name ?? coded[0].Id}"
            );
            return coded[0];
        }

        if (FindByPosition(stop) is Station near)
        {
            assumptions.Add("Stops are matched to the nearest station within 500 m.", $"{stop} → {near}");
            return near;
        }

        assumptions.Add("Stops that match no station by id, name or position are passed over.", $"{stop}");
        return null;
    }

    private void NoteMatchByName(FeedStop stop, Station station, bool hasOtherId, int unplacedNamesakes)
    {
        string match = $"{stop} → {station}";
        assumptions.Add("Stops are matched to the station of their name.", match);
        if (hasOtherId)
        {
            assumptions.Add("Where a stop has the id of one station and the name of another, the name counts.", match);
        }

        if (unplacedNamesakes > 1)
        {
            assumptions.Add("Where no position tells the stations of one name apart, a stop is at the first.", match);
        }
    }

    private Station[] WithCode(FeedStop stop)
    {
        IEnumerable<Station> withCode = stop.Codes.Prepend(stop.Id).Select(network.FindStation).OfType<Station>();
        return [.. withCode.Where(station => CouldBeSamePlace(stop, station))];
    }

    private Station[] WithName(FeedStop stop) =>
        stop.Name.Length == 0
            ? []
            : [.. stationsByName[Spelling.Key(stop.Name)].Where(station => CouldBeSamePlace(stop, station))];

    private Station? FindByPosition(FeedStop stop) =>
        Nearest(stop, network.Stations.Where(station => KmBetween(stop, station) < NearKm));
}
