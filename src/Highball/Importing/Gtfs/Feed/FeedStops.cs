using Highball.Formats;

namespace Highball.Importing;

/// <summary>A feed's stops, gathered into stations.</summary>
internal sealed class FeedStops
{
    public const string SwappedPositions = "The latitude and the longitude of these stops are taken to be swapped.";

    /// <summary>Stops that have no parent are one station if they share a name and are nearer than this.</summary>
    private const double SameStationKm = 0.5;

    /// <summary>A boarding area's parent is a platform, and a platform's parent is a station.</summary>
    private const int MostParentLevels = 2;

    private readonly Dictionary<string, StopAndParent> rowsById = [];
    private readonly Dictionary<string, FeedStop> stationsByStopId = [];
    private readonly Dictionary<string, List<FeedStop>> stationsByName = [];
    private readonly ImportAssumptions assumptions;

    public FeedStops(FeedFiles files, ImportAssumptions assumptions)
    {
        this.assumptions = assumptions;
        foreach (FeedRow row in files.Rows("stops", "stop_id"))
        {
            string id = row["stop_id"];
            FeedStop stop = new(id, row["stop_name"], ReadPosition(row))
            {
                Codes = { id, row["stop_code"] },
                WrittenPosition = $"{row["stop_lat"]}, {row["stop_lon"]}",
                File = row.File,
                Row = row.RowNumber,
            };
            if (!rowsById.TryAdd(id, new StopAndParent(stop, row["parent_station"])))
            {
                assumptions.Add("Where several stops have one id, the first counts.", id);
            }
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

        if (!rowsById.TryGetValue(stopId, out StopAndParent? row))
        {
            return null;
        }

        FeedStop ancestor = TopAncestor(row);
        PutOnGlobe(row.Stop);
        PutOnGlobe(ancestor);
        ancestor.Position ??= row.Stop.Position;
        FeedStop station = ancestor == row.Stop ? FirstOfSameNameNearby(row.Stop) : ancestor;
        station.Codes.UnionWith(row.Stop.Codes);
        stationsByStopId[stopId] = station;
        return station;
    }

    /// <summary>The position 0, 0 counts as unknown.</summary>
    private static GeoPosition? ReadPosition(FeedRow row)
    {
        double? latitude = row.Number("stop_lat");
        double? longitude = row.Number("stop_lon");
        if (latitude is null || longitude is null || (latitude == 0 && longitude == 0))
        {
            return null;
        }

        return new GeoPosition(longitude.Value, latitude.Value);
    }

    private void PutOnGlobe(FeedStop stop)
    {
        if (stop.Position is not { IsOnGlobe: false } given)
        {
            return;
        }

        GeoPosition swapped = new(Longitude: given.Latitude, Latitude: given.Longitude);
        stop.Position = swapped.IsOnGlobe ? swapped : null;
        assumptions.Add(
            swapped.IsOnGlobe ? SwappedPositions : "Positions that are not on the globe are not used.",
            $"{stop}"
        );
    }

    private FeedStop TopAncestor(StopAndParent row)
    {
        for (int level = 0; level < MostParentLevels; level++)
        {
            if (row.ParentId.Length == 0)
            {
                break;
            }

            if (!rowsById.TryGetValue(row.ParentId, out StopAndParent? parent))
            {
                assumptions.Add("Stops whose parent station is not in the feed count as having none.", $"{row.Stop}");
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

    private sealed record StopAndParent(FeedStop Stop, string ParentId);
}
