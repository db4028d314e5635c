using OsmSharp;
using OsmSharp.Streams;

namespace Highball.Formats;

/// <summary>Streams the nodes and ways of an OpenStreetMap file in the binary format PBF.</summary>
internal static class OsmPbf
{
    /// <summary>
    /// The format stores no more decimals than these. Rounding gives the very numbers that XML would.
    /// </summary>
    private const int DegreeDecimals = 7;

    public static IEnumerable<OsmElement> Elements(byte[] bytes)
    {
        using PBFOsmStreamSource source = new(new MemoryStream(bytes));
        foreach (OsmGeo element in source)
        {
            if (element is Node { Id: long nodeId, Longitude: double longitude, Latitude: double latitude })
            {
                GeoPosition position = new(Math.Round(longitude, DegreeDecimals), Math.Round(latitude, DegreeDecimals));
                yield return new OsmNode(nodeId, position, TagsOf(element));
            }
            else if (element is Way { Id: long wayId } way)
            {
                yield return new OsmWay(wayId, way.Nodes ?? [], TagsOf(element));
            }
        }
    }

    private static Dictionary<string, string> TagsOf(OsmGeo element)
    {
        Dictionary<string, string> tags = [];
        if (element.Tags is not null)
        {
            foreach (OsmSharp.Tags.Tag tag in element.Tags)
            {
                tags[tag.Key] = tag.Value;
            }
        }

        return tags;
    }
}
