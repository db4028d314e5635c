using System.Xml;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The railway in an OpenStreetMap file: the ways that are track in use, and those of their nodes that are in the box.
/// It is the same whatever the order of the file's elements, however often they repeat, and whether the positions are
/// in the nodes or in the ways.
/// </summary>
internal sealed class OsmData
{
    /// <summary>A way that has one of these tags as "yes" is no track in use.</summary>
    private static readonly string[] ExcludingTags = ["disused", "abandoned", "razed", "proposed", "area"];

    private readonly Func<IEnumerable<OsmElement>> readElements;

    /// <summary>Reads the file more than once, so that the nodes of its roads and houses need not be kept.</summary>
    private OsmData(Func<IEnumerable<OsmElement>> readElements, BoundingBox? box)
    {
        this.readElements = readElements;
        Dictionary<long, OsmWay> ways = ReadWays(IsRailway);
        if (ways.Count == 0 && readElements().OfType<OsmWay>().All(way => way.Tags.Count == 0))
        {
            ways = ReadWays(_ => true);
            HasNoWayTags = true;
        }
        else if (ways.Values.Any(way => way.NodeIds.Length == 0))
        {
            // An earlier mention of a way, with no tags, may have its nodes.
            HashSet<long> wayIds = [.. ways.Keys];
            ways = ReadWays(way => wayIds.Contains(way.Id));
        }

        Ways = [.. ways.Values.Where(way => HasNoWayTags || IsTrackInUse(way)).OrderBy(way => way.Id)];
        Dictionary<long, OsmNode> nodes = ReadNodes();
        NumberBarePositions(nodes);
        TakePositionsFromWays(nodes);
        PlacedNodes = nodes.Where(node => node.Value.Position.IsOnGlobe).ToDictionary();
        Nodes = PlacedNodes.Where(node => box is null || box.Contains(node.Value.Position)).ToDictionary();
    }

    /// <summary>The ways, in the order of their ids.</summary>
    public OsmWay[] Ways { get; }

    /// <summary>The ways' nodes that are in the box.</summary>
    public Dictionary<long, OsmNode> Nodes { get; }

    /// <summary>The ways' nodes whose positions the file gives, in the box or not.</summary>
    public Dictionary<long, OsmNode> PlacedNodes { get; }

    /// <summary>Whether no way in the file has tags, so that all of them are taken for track.</summary>
    public bool HasNoWayTags { get; }

    /// <exception cref="XmlException">The file is damaged.</exception>
    /// <exception cref="InputException">The file says that its query failed.</exception>
    public static OsmData FromXml(string file, byte[] bytes, BoundingBox? box) =>
        new(() => OsmXml.Elements(file, bytes), box);

    /// <exception cref="InputException">The file says that its query failed.</exception>
    public static OsmData FromJson(string file, JsonPlace root, BoundingBox? box)
    {
        List<OsmElement> elements = OsmJson.Elements(file, root);
        return new OsmData(() => elements, box);
    }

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

    /// <summary>An id for the element at this position of a file that has none. Real ids are positive.</summary>
    public static long IdOfUnnumbered(int position) => -1L - position;

    /// <summary>When a query runs out of time or memory, Overpass ends the data so far with a remark.</summary>
    /// <exception cref="InputException">The remark reports an error.</exception>
    public static void RefuseFailedQuery(string file, string? remark)
    {
        if (remark is not null && remark.Contains("error", StringComparison.OrdinalIgnoreCase))
        {
            string message = $"Overpass stopped before it had written all the data. It says: {remark.Trim()}";
            const string Remedy = "Run the query again, on a smaller area or with a longer timeout.";
            throw new InputException(new InputFault("failed-query", file, message, Remedy));
        }
    }

    private static bool IsRailway(OsmWay way) => way.Tag("railway") is "rail" or "narrow_gauge";

    private static bool IsTrackInUse(OsmWay way) =>
        IsRailway(way) && !Array.Exists(ExcludingTags, key => way.Tag(key) == "yes");

    private Dictionary<long, OsmWay> ReadWays(Func<OsmWay, bool> isWanted)
    {
        Dictionary<long, OsmWay> ways = [];
        foreach (OsmWay way in readElements().OfType<OsmWay>())
        {
            if (ways.TryGetValue(way.Id, out OsmWay? earlier))
            {
                ways[way.Id] = earlier.MergedWith(way);
            }
            else if (isWanted(way))
            {
                ways[way.Id] = way;
            }
        }

        return ways;
    }

    /// <summary>The nodes that the ways name, and those that lie on a way which names none.</summary>
    private Dictionary<long, OsmNode> ReadNodes()
    {
        HashSet<long> wantedIds = [.. Ways.SelectMany(way => way.NodeIds)];
        HashSet<GeoPosition> barePositions =
        [
            .. Ways.Where(way => way.NodeIds.Length == 0).SelectMany(way => way.Geometry),
        ];
        Dictionary<long, OsmNode> nodes = [];
        foreach (OsmNode node in readElements().OfType<OsmNode>())
        {
            if (nodes.TryGetValue(node.Id, out OsmNode? earlier))
            {
                nodes[node.Id] = earlier.MergedWith(node);
            }
            else if (wantedIds.Contains(node.Id) || barePositions.Contains(node.Position))
            {
                nodes[node.Id] = node;
            }
        }

        return nodes;
    }

    /// <summary>Gives node ids to the ways that have only positions. Ways join where they share a position.</summary>
    private void NumberBarePositions(Dictionary<long, OsmNode> nodes)
    {
        Dictionary<GeoPosition, long> idsByPosition = [];
        foreach (OsmNode node in nodes.Values.OrderByDescending(node => node.Tags.Count))
        {
            idsByPosition.TryAdd(node.Position, node.Id);
        }

        long nextId = Math.Min(0, nodes.Keys.Concat(Ways.SelectMany(way => way.NodeIds)).DefaultIfEmpty().Min());
        for (int index = 0; index < Ways.Length; index++)
        {
            if (Ways[index].NodeIds.Length == 0)
            {
                Ways[index] = Ways[index] with { NodeIds = Array.ConvertAll(Ways[index].Geometry, IdAt) };
            }
        }

        long IdAt(GeoPosition position)
        {
            if (!idsByPosition.TryGetValue(position, out long id))
            {
                nextId = unchecked(nextId - 1);
                id = nextId;
                idsByPosition[position] = id;
            }

            return id;
        }
    }

    private void TakePositionsFromWays(Dictionary<long, OsmNode> nodes)
    {
        foreach (OsmWay way in Ways.Where(way => way.Geometry.Length == way.NodeIds.Length))
        {
            foreach ((long id, GeoPosition position) in way.NodeIds.Zip(way.Geometry))
            {
                OsmNode inWay = new(id, position, []);
                nodes[id] = nodes.TryGetValue(id, out OsmNode? own) ? inWay.MergedWith(own) : inWay;
            }
        }
    }
}
