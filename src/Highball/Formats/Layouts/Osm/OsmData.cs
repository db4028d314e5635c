using System.Globalization;
using System.Xml;
using Highball.Model;
using OsmSharp;
using OsmSharp.Streams;

namespace Highball.Formats;

internal sealed record OsmNode(long Id, double Longitude, double Latitude, Dictionary<string, string> Tags);

internal sealed record OsmWay(long Id, long[] Nodes, Dictionary<string, string> Tags);

/// <summary>
/// The railway in an OpenStreetMap file: its ways in use, and those of their nodes that are in the box.
/// </summary>
internal sealed class OsmData
{
    /// <summary>Reads the file twice, so that the nodes of all its roads and houses need not be kept.</summary>
    private OsmData(Func<IEnumerable<object>> elements, BoundingBox? box)
    {
        Ways =
        [
            .. elements()
                .OfType<OsmWay>()
                .Where(way => IsRailway(way.Tags))
                .DistinctBy(way => way.Id)
                .OrderBy(way => way.Id),
        ];
        HashSet<long> wanted = [.. Ways.SelectMany(way => way.Nodes)];
        foreach (OsmNode node in elements().OfType<OsmNode>())
        {
            if (
                wanted.Contains(node.Id)
                && Math.Abs(node.Latitude) <= 90
                && Math.Abs(node.Longitude) <= 180
                && box?.Contains(node.Longitude, node.Latitude) != false
            )
            {
                Nodes[node.Id] = node;
            }
        }
    }

    public OsmWay[] Ways { get; }

    public Dictionary<long, OsmNode> Nodes { get; } = [];

    /// <exception cref="XmlException">The file is damaged.</exception>
    public static OsmData FromXml(byte[] bytes, BoundingBox? box) => new(() => XmlElements(bytes), box);

    /// <exception cref="InputException">The file is damaged.</exception>
    public static OsmData FromPbf(string file, byte[] bytes, BoundingBox? box)
    {
        try
        {
            return new(() => PbfElements(bytes), box);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The decoder has no exception of its own, and fails in whichever way the damage leads it to.
            throw new InputException(
                new InputFault(
                    "bad-pbf",
                    file,
                    $"The file is damaged or cut short: {e.Message}",
                    "Download or export it again."
                )
            );
        }
    }

    private static bool IsRailway(Dictionary<string, string> tags) =>
        tags.GetValueOrDefault("railway") is "rail" or "narrow_gauge"
        && !((string[])["disused", "abandoned", "area"]).Any(key => tags.GetValueOrDefault(key) == "yes");

    private static IEnumerable<object> PbfElements(byte[] bytes)
    {
        using PBFOsmStreamSource source = new(new MemoryStream(bytes));
        foreach (OsmGeo element in source)
        {
            Dictionary<string, string> tags = [];
            foreach (OsmSharp.Tags.Tag tag in element.Tags?.AsEnumerable() ?? [])
            {
                tags[tag.Key] = tag.Value;
            }

            // Seven places are all that the format stores, and so give the very numbers that its XML would.
            if (element is Node { Id: long id, Longitude: double longitude, Latitude: double latitude })
            {
                yield return new OsmNode(id, Math.Round(longitude, 7), Math.Round(latitude, 7), tags);
            }
            else if (element is Way { Id: long wayId } way)
            {
                yield return new OsmWay(wayId, way.Nodes ?? [], tags);
            }
        }
    }

    private static IEnumerable<object> XmlElements(byte[] bytes)
    {
        using XmlReader xml = XmlFile.Open(bytes);
        while (xml.Read())
        {
            if (
                xml is not { NodeType: XmlNodeType.Element, LocalName: "node" or "way" }
                || xml["action"] == "delete"
                || xml["visible"] == "false"
            )
            {
                continue;
            }

            (bool isNode, long id, double longitude, double latitude) = (
                xml.LocalName == "node",
                Id("id"),
                Degrees("lon"),
                Degrees("lat")
            );
            (Dictionary<string, string> tags, List<long> nodes) = ([], []);
            for (int depth = xml.IsEmptyElement ? -1 : xml.Depth; depth >= 0 && xml.Read() && xml.Depth > depth; )
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "nd" })
                {
                    nodes.Add(Id("ref"));
                }
                else if (xml.LocalName == "tag" && xml["k"] is string key && xml["v"] is string value)
                {
                    tags[key] = value;
                }
            }

            yield return isNode ? new OsmNode(id, longitude, latitude, tags) : new OsmWay(id, [.. nodes], tags);
        }

        long Id(string name) =>
            long.TryParse(xml[name], CultureInfo.InvariantCulture, out long id)
                ? id
                : throw new XmlException(
                    $"The {name} of this {xml.LocalName} is not a whole number.",
                    null,
                    ((IXmlLineInfo)xml).LineNumber,
                    1
                );

        double Degrees(string name) =>
            double.TryParse(xml[name], NumberStyles.Float, CultureInfo.InvariantCulture, out double degrees)
                ? degrees
                : double.NaN;
    }
}
