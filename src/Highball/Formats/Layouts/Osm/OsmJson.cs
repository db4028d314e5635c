namespace Highball.Formats;

/// <summary>Reads the nodes and ways in the JSON that Overpass and OpenStreetMap's own API write.</summary>
internal static class OsmJson
{
    private const double MostDegrees = 180;

    /// <exception cref="Model.InputException">The file says that its query failed.</exception>
    public static List<OsmElement> Elements(string file, JsonPlace root)
    {
        OsmData.RefuseFailedQuery(file, root["remark"].Text());
        List<OsmElement> elements = [];
        foreach (JsonPlace item in root["elements"].Items())
        {
            string? type = item["type"].Text();
            if (type is "node" or "way")
            {
                long id = WholeNumber(item["id"]) ?? OsmData.IdOfUnnumbered(elements.Count);
                OsmElement element = type == "node" ? new OsmNode(id, PositionOf(item), TagsOf(item)) : WayOf(id, item);
                elements.Add(element with { Version = WholeNumber(item["version"]) });
            }
        }

        return elements;
    }

    private static OsmWay WayOf(long id, JsonPlace item)
    {
        long[] nodeIds = Array.ConvertAll(item["nodes"].Items(), node => WholeNumber(node.Required()) ?? 0);
        return new OsmWay(id, nodeIds, TagsOf(item))
        {
            Geometry = Array.ConvertAll(item["geometry"].Items(), PositionOf),
        };
    }

    private static long? WholeNumber(JsonPlace place) => place.WholeNumber(long.MinValue, long.MaxValue);

    private static GeoPosition PositionOf(JsonPlace point) => new(Degrees(point["lon"]), Degrees(point["lat"]));

    /// <summary>A missing coordinate is NaN, which leaves its node off the globe.</summary>
    private static double Degrees(JsonPlace place) => place.Number(-MostDegrees, MostDegrees) ?? double.NaN;

    private static Dictionary<string, string> TagsOf(JsonPlace item)
    {
        JsonPlace tags = item["tags"];
        return tags.Keys.ToDictionary(key => key, key => tags[key].Text() ?? "");
    }
}
