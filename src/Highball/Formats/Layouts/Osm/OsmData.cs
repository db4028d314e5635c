using System.Xml;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The railway in an OpenStreetMap file: the ways that are track in use, and those of their nodes that are in the box.
/// </summary>
internal sealed class OsmData
{
    /// <summary>A way that has one of these tags as "yes" is no track in use.</summary>
    private static readonly string[] ExcludingTags = ["disused", "abandoned", "area"];

    /// <summary>Reads the file twice, so that the nodes of all its roads and houses need not be kept.</summary>
    private OsmData(Func<IEnumerable<OsmElement>> readElements, BoundingBox? box)
    {
        IEnumerable<OsmWay> railways = readElements().OfType<OsmWay>().Where(IsTrackInUse);
        Ways = [.. railways.DistinctBy(way => way.Id).OrderBy(way => way.Id)];

        HashSet<long> wantedIds = [.. Ways.SelectMany(way => way.NodeIds)];
        foreach (OsmNode node in readElements().OfType<OsmNode>())
        {
            if (wantedIds.Contains(node.Id) && node.Position.IsOnGlobe && (box is null || box.Contains(node.Position)))
            {
                Nodes[node.Id] = node;
            }
        }
    }

    /// <summary>The ways, in the order of their ids.</summary>
    public OsmWay[] Ways { get; }

    public Dictionary<long, OsmNode> Nodes { get; } = [];

    /// <exception cref="XmlException">The file is damaged.</exception>
    public static OsmData FromXml(byte[] bytes, BoundingBox? box) => new(() => OsmXml.Elements(bytes), box);

    /// <exception cref="InputException">The file is damaged.</exception>
    public static OsmData FromPbf(string file, byte[] bytes, BoundingBox? box)
    {
        try
        {
            return new OsmData(() => OsmPbf.Elements(bytes), box);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The decoder has no exception of its own, and fails in whichever way the damage leads it to.
            string message = $"The file is damaged or cut short: {e.Message}";
            throw new InputException(new InputFault("bad-pbf", file, message, "Download or export it again."));
        }
    }

    private static bool IsTrackInUse(OsmWay way) =>
        way.Tag("railway") is "rail" or "narrow_gauge" && !Array.Exists(ExcludingTags, key => way.Tag(key) == "yes");
}
