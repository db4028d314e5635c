namespace Highball.Formats;

/// <summary>A feed's stops, gathered into stations.</summary>
internal sealed class FeedStops
{
    private const double SameStationKm = 0.5;

    private readonly Dictionary<string, (FeedStop Stop, string Parent)> rows = [];
    private readonly Dictionary<string, FeedStop> stations = [];
    private readonly Dictionary<string, List<FeedStop>> byName = [];
    private readonly Assumptions assumptions;

    public FeedStops(FileTree feed, FaultLog faults, Assumptions assumptions)
    {
        this.assumptions = assumptions;
        foreach (FeedTable row in FeedTable.Rows(feed, "stops", faults, "stop_id"))
        {
            (double Latitude, double Longitude)? position = (row.Number("stop_lat"), row.Number("stop_lon"))
                is
                    (double lat and >= -90 and <= 90, double lon and >= -180 and <= 180)
                    and not
                    (0, 0)
                ? (lat, lon)
                : null;
            rows.TryAdd(
                row["stop_id"],
                (
                    new(row["stop_id"], row["stop_name"], position) { Codes = { row["stop_id"], row["stop_code"] } },
                    row["parent_station"]
                )
            );
        }
    }

    /// <summary>
    /// The station of a stop: its parent, or else the first stop of its name nearby. Null if there is no such stop.
    /// </summary>
    public FeedStop? StationOf(string id)
    {
        if (
            stations.TryGetValue(id, out FeedStop? known)
            || !rows.TryGetValue(id, out (FeedStop Stop, string Parent) own)
        )
        {
            return known;
        }

        // A boarding area's parent is a platform, and that has a station.
        (FeedStop top, string parent) = own;
        for (
            int depth = 0;
            depth < 2 && rows.TryGetValue(parent, out (FeedStop, string) above) && parent.Length > 0;
            depth++
        )
        {
            (top, parent) = above;
        }

        top.Position ??= own.Stop.Position;
        FeedStop station = stations[id] = top == own.Stop ? Namesake(top) : top;
        station.Codes.UnionWith(own.Stop.Codes);
        return station;
    }

    private FeedStop Namesake(FeedStop stop)
    {
        byName.TryAdd(stop.Name, []);
        if (
            stop.Name.Length > 0
            && byName[stop.Name].Find(other => other.KmTo(stop.Position) < SameStationKm) is FeedStop first
        )
        {
            assumptions.Add("Stops of one name within 500 m, with no parent, are one station.", stop.Name);
            return first;
        }

        byName[stop.Name].Add(stop);
        return stop;
    }
}

/// <summary>A stop or a station of a feed.</summary>
internal sealed class FeedStop(string id, string name, (double Latitude, double Longitude)? position)
{
    public string Id => id;

    public string Name => name;

    public (double Latitude, double Longitude)? Position { get; set; } = position;

    /// <summary>The ids and codes of it and of its platforms.</summary>
    public HashSet<string> Codes { get; } = [];

    public double? KmTo((double Latitude, double Longitude)? other) =>
        (Position, other) is ({ } a, { } b)
            ? Globe.Metres(a.Longitude, a.Latitude, b.Longitude, b.Latitude) / 1000
            : null;

    public override string ToString() => name.Length > 0 ? name : id;
}
