namespace Highball.Formats;

/// <summary>A feed's stops, gathered into stations.</summary>
internal sealed class FeedStops
{
    /// <summary>Stops that have no parent are one station if they share a name and are nearer than this.</summary>
    private const double SameStationKm = 0.5;

    /// <summary>A boarding area's parent is a platform, and a platform's parent is a station.</summary>
    private const int MostParentLevels = 2;

    private readonly Dictionary<string, StopRow> rowsById = [];
    private readonly Dictionary<string, FeedStop> stationsByStopId = [];
    private readonly Dictionary<string, List<FeedStop>> stationsByName = [];
    private readonly ImportAssumptions assumptions;

    public FeedStops(FeedFiles files, ImportAssumptions assumptions)
    {
        this.assumptions = assumptions;
        foreach (FeedRow row in files.Rows("stops", "stop_id"))
        {
            string id = row["stop_id"];
            FeedStop stop = new(id, row["stop_name"], ReadPosition(row)) { Codes = { id, row["stop_code"] } };
            rowsById.TryAdd(id, new StopRow(stop, row["parent_station"]));
        }
    }

    /// <summary>
    /// The station of a stop: its parent, or else the first stop of its name nearby. Null if no stop has the id.
    /// </summary>
    public FeedStop? StationOf(string stopId)
    {
        if (stationsByStopId.TryGetValue(stopId, out FeedStop? known))
        {
            return known;
        }

        if (!rowsById.TryGetValue(stopId, out StopRow? row))
        {
            return null;
        }

        FeedStop ancestor = TopAncestor(row);
        ancestor.Position ??= row.Stop.Position;
        FeedStop station = ancestor == row.Stop ? FirstOfSameNameNearby(row.Stop) : ancestor;
        station.Codes.UnionWith(row.Stop.Codes);
        stationsByStopId[stopId] = station;
        return station;
    }

    /// <summary>A position that is not on the globe, or is 0, 0, counts as unknown.</summary>
    private static GeoPosition? ReadPosition(FeedRow row)
    {
        double? latitude = row.Number("stop_lat");
        double? longitude = row.Number("stop_lon");
        if (latitude is null || longitude is null || (latitude == 0 && longitude == 0))
        {
            return null;
        }

        GeoPosition position = new(longitude.Value, latitude.Value);
        return position.IsOnGlobe ? position : null;
    }

    private FeedStop TopAncestor(StopRow row)
    {
        for (int level = 0; level < MostParentLevels; level++)
        {
            if (row.ParentId.Length == 0 || !rowsById.TryGetValue(row.ParentId, out StopRow? parent))
            {
                break;
            }

            row = parent;
        }

        return row.Stop;
    }

    private FeedStop FirstOfSameNameNearby(FeedStop stop)
    {
        stationsByName.TryAdd(stop.Name, []);
        List<FeedStop> namesakes = stationsByName[stop.Name];
        if (
            stop.Name.Length > 0
            && namesakes.Find(other => other.KmTo(stop.Position) < SameStationKm) is FeedStop first
        )
        {
            assumptions.Add("Stops of one name within 500 m, with no parent, are one station.", stop.Name);
            return first;
        }

        namesakes.Add(stop);
        return stop;
    }

    private sealed record StopRow(FeedStop Stop, string ParentId);
}
