using Highball.Model;

namespace Highball.Formats;

/// <summary>Finds a feed's stations in a scenario: by id or code, then by name, then by position.</summary>
internal static class StopMatching
{
    private const double NearKm = 0.5;

    /// <summary>Further apart than this, the same id or name is chance.</summary>
    private const double FarKm = 10;

    /// <summary>The network, with running times as costs.</summary>
    public static ImportNetwork Onto(Network network, IEnumerable<FeedStop> stops, Assumptions assumptions)
    {
        ILookup<string, Station> byName = network.Stations.ToLookup(station =>
            Spelling.Key(station.Name ?? station.Id)
        );
        Dictionary<FeedStop, int> numbers = [];
        foreach (FeedStop stop in stops)
        {
            Station? byId = stop
                .Codes.Prepend(stop.Id)
                .Select(network.FindStation)
                .OfType<Station>()
                .FirstOrDefault(IsPlausible);
            Station? named = byId
                ?? Nearest(
                    byName[Spelling.Key(stop.Name)].Where(station => stop.Name.Length > 0 && IsPlausible(station))
                );
            if ((named ?? Nearest(network.Stations.Where(station => Km(station) < NearKm))) is not Station found)
            {
                assumptions.Add("Stops that match no station by id, name or position are passed over.", $"{stop}");
                continue;
            }

            numbers[stop] = found.Index;
            if (byId is null)
            {
                assumptions.Add(
                    named is null
                        ? "Stops are matched to the nearest station within 500 m."
                        : "Stops are matched to the station of their name.",
                    $"{stop} → {found}"
                );
            }

            double? Km(Station station) =>
                station is { Latitude: decimal lat, Longitude: decimal lon }
                    ? stop.KmTo(((double)lat, (double)lon))
                    : null;

            bool IsPlausible(Station station) => !(Km(station) > FarKm);

            Station? Nearest(IEnumerable<Station> stations) => stations.MinBy(station => Km(station) ?? FarKm);
        }

        Lines lines = new(network.Stations.Count);
        foreach (Section section in network.Sections)
        {
            lines.Join(section.From.Index, section.To.Index, (double)(section.LengthKm / section.SpeedKmh));
        }

        assumptions.Add(
            "Between two stops, a train takes the network's quickest route, on the usual track of its direction."
        );
        return new([.. network.Stations.Select(station => station.Id)], numbers, lines);
    }
}
