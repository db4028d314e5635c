using System.Globalization;
using System.Xml;

namespace Highball.Formats;

/// <summary>Streams the nodes and ways of an OpenStreetMap file in XML, except those marked as deleted.</summary>
internal static class OsmXml
{
    /// <exception cref="XmlException">The file is damaged.</exception>
    public static IEnumerable<OsmElement> Elements(byte[] bytes)
    {
        using XmlReader xml = XmlFile.Open(bytes);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "node" or "way" } && !IsDeleted(xml))
            {
                yield return ReadElement(xml);
            }
        }
    }

    private static bool IsDeleted(XmlReader xml) => xml["action"] == "delete" || xml["visible"] == "false";

    private static OsmElement ReadElement(XmlReader xml)
    {
        bool isNode = xml.LocalName == "node";
        long id = ReadId(xml, "id");
        GeoPosition position = new(ReadDegrees(xml, "lon"), ReadDegrees(xml, "lat"));
        Dictionary<string, string> tags = [];
        List<long> nodeIds = [];
        if (!xml.IsEmptyElement)
        {
            ReadChildren(xml, tags, nodeIds);
        }

        return isNode ? new OsmNode(id, position, tags) : new OsmWay(id, [.. nodeIds], tags);
    }

    private static void ReadChildren(XmlReader xml, Dictionary<string, string> tags, List<long> nodeIds)
    {
        int parentDepth = xml.Depth;
        while (xml.Read() && xml.Depth > parentDepth)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "nd" })
            {
                nodeIds.Add(ReadId(xml, "ref"));
            }
            else if (xml.LocalName == "tag" && xml["k"] is string key && xml["v"] is string value)
            {
                tags[key] = value;
            }
        }
    }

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
