using System.Globalization;
using System.Xml;

namespace Highball.Formats;

/// <summary>Streams the nodes and ways of an OpenStreetMap file in XML, except those marked as deleted.</summary>
internal static class OsmXml
{
    /// <exception cref="XmlException">The file is damaged.</exception>
    /// <exception cref="Model.InputException">The file says that its query failed.</exception>
    public static IEnumerable<OsmElement> Elements(string file, byte[] bytes)
    {
        using XmlReader xml = XmlFile.Open(bytes);
        int count = 0;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "node" or "way" } && !IsDeleted(xml))
            {
                yield return ReadElement(xml, xml["id"] is null ? OsmData.IdOfUnnumbered(count) : ReadId(xml, "id"));
                count++;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "remark" })
            {
                OsmData.RefuseFailedQuery(file, xml.ReadString());
            }
        }
    }

    private static bool IsDeleted(XmlReader xml) => xml["action"] == "delete" || xml["visible"] == "false";

    private static OsmElement ReadElement(XmlReader xml, long id)
    {
        bool isNode = xml.LocalName == "node";
        long? version = long.TryParse(xml["version"], CultureInfo.InvariantCulture, out long number) ? number : null;
        GeoPosition position = ReadPosition(xml);
        Dictionary<string, string> tags = [];
        List<long> nodeIds = [];
        List<GeoPosition> geometry = [];
        if (!xml.IsEmptyElement)
        {
            ReadChildren(xml, tags, nodeIds, geometry);
        }

        if (isNode)
        {
            return new OsmNode(id, position, tags) { Version = version };
        }

        bool hasGeometry = geometry.Exists(point => point.IsOnGlobe);
        return new OsmWay(id, [.. nodeIds], tags) { Version = version, Geometry = hasGeometry ? [.. geometry] : [] };
    }

    private static void ReadChildren(
        XmlReader xml,
        Dictionary<string, string> tags,
        List<long> nodeIds,
        List<GeoPosition> geometry
    )
    {
        int parentDepth = xml.Depth;
        while (xml.Read() && xml.Depth > parentDepth)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "nd" })
            {
                geometry.Add(ReadPosition(xml));
                if (xml["ref"] is not null)
                {
                    nodeIds.Add(ReadId(xml, "ref"));
                }
            }
            else if (xml.LocalName == "tag" && xml["k"] is string key && xml["v"] is string value)
            {
                tags[key] = value;
            }
        }
    }

    private static GeoPosition ReadPosition(XmlReader xml) => new(ReadDegrees(xml, "lon"), ReadDegrees(xml, "lat"));

    private static long ReadId(XmlReader xml, string attribute)
    {
        if (long.TryParse(xml[attribute], CultureInfo.InvariantCulture, out long id))
        {
            return id;
        }

        string message = $"The {attribute} of this {xml.LocalName} is not a whole number.";
        throw new XmlException(message, innerException: null, ((IXmlLineInfo)xml).LineNumber, linePosition: 1);
    }

    /// <summary>A coordinate that is missing or unreadable is NaN, which leaves its node off the globe.</summary>
    private static double ReadDegrees(XmlReader xml, string attribute) =>
        double.TryParse(xml[attribute], NumberStyles.Float, CultureInfo.InvariantCulture, out double degrees)
            ? degrees
            : double.NaN;
}
