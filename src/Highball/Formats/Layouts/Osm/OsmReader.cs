using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Makes a piece of each step of OpenStreetMap's ways, with its platforms, signals and limits.</summary>
internal sealed class OsmReader
{
    /// <summary>Nearer nodes say too little of where a track is heading.</summary>
    private const double BearingMetres = 4;

    private static readonly string[] Compass = ["E", "NE", "N", "NW", "W", "SW", "S", "SE"];

    private readonly OsmData data;
    private readonly LayoutDraft draft;
    private readonly SortedDictionary<long, List<int>> legsByNode = [];
    private readonly List<long> nodesByLeg = [];
    private readonly List<OsmWay> waysByPiece = [];
    private readonly HashSet<long> clipped = [];

    private OsmReader(OsmData data, LayoutDraft draft) => (this.data, this.draft) = (data, draft);

    public static LayoutDraft Read(string file, OsmData data, FaultLog faults)
    {
        OsmReader reader = new(data, new(file, faults) { Credit = "© OpenStreetMap contributors, ODbL" });
        if (data.Nodes.Count > 0)
        {
            reader.AddPieces();
            reader.AddNodes();
            reader.NameExits();
        }

        return reader.draft;
    }

    /// <summary>A limit such as <c>80</c> or <c>50 mph</c>; null for any other text.</summary>
    public static double? Kmh(string? text) =>
        double.TryParse(
            text?.Split(' ', ';')[0],
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out double speed
        ) && speed is >= 1 and <= 600
            ? speed * (text!.Contains("mph", StringComparison.Ordinal) ? 1.609344 : 1)
            : null;

    private void AddPieces()
    {
        Globe globe = new(data.Nodes.Values.Min(node => node.Longitude), data.Nodes.Values.Min(node => node.Latitude));
        HashSet<(long, long)> steps = [];
        foreach (OsmWay way in data.Ways)
        {
            foreach ((long from, long to) in way.Nodes.Zip(way.Nodes.Skip(1)).Where(step => step.First != step.Second))
            {
                if (!data.Nodes.TryGetValue(from, out OsmNode? a) || !data.Nodes.TryGetValue(to, out OsmNode? b))
                {
                    clipped.UnionWith([from, to]);
                }
                else if (steps.Add((Math.Min(from, to), Math.Max(from, to))))
                {
                    AddPiece(way, a, b, globe);
                }
            }
        }
    }

    private void AddPiece(OsmWay way, OsmNode from, OsmNode to, Globe globe)
    {
        TrackPiece piece = new($"w{way.Id}", Globe.Metres(from.Longitude, from.Latitude, to.Longitude, to.Latitude))
        {
            Shape = [globe.Flatten(from.Longitude, from.Latitude), globe.Flatten(to.Longitude, to.Latitude)],
            Name = Tag("railway:track_ref"),
            Kind = Tag("service") is "yard" or "siding" ? TrackKind.Stabling : TrackKind.Plain,
            Direction = Tag("oneway") switch
            {
                "yes" => Direction.Forward,
                "-1" => Direction.Backward,
                _ => Direction.Both,
            },
        };
        (double? forward, double? backward) = (
            Kmh(Tag("maxspeed:forward") ?? Tag("maxspeed")),
            Kmh(Tag("maxspeed:backward") ?? Tag("maxspeed"))
        );
        (double? Kmh, Direction Way)[] limits =
            forward == backward
                ? [(forward, Direction.Both)]
                : [(forward, Direction.Forward), (backward, Direction.Backward)];
        piece.Limits.AddRange(
            limits
                .Where(limit => limit.Kmh is not null)
                .Select(limit => new SpeedLimit(0, piece.Metres, limit.Kmh!.Value, limit.Way))
        );
        draft.Add(piece);
        waysByPiece.Add(way);
        foreach (long node in (long[])[from.Id, to.Id])
        {
            (legsByNode[node] = legsByNode.GetValueOrDefault(node) ?? []).Add(nodesByLeg.Count);
            nodesByLeg.Add(node);
        }

        string? Tag(string key) => way.Tags.GetValueOrDefault(key);
    }

    private void AddNodes()
    {
        OsmJunctions junctions = new(draft);
        foreach ((long id, List<int> legs) in legsByNode)
        {
            OsmNode node = data.Nodes[id];
            Furnish(node, legs[0]);
            junctions.Add(
                node,
                [.. legs.Select(leg => new OsmLeg(leg, Bearing(leg), waysByPiece[leg / 2]))],
                clipped.Contains(id)
            );
        }
    }

    private void Furnish(OsmNode node, int leg)
    {
        (TrackPiece piece, Dictionary<string, string> tags) = (draft.Pieces[leg / 2], node.Tags);
        if (
            tags.GetValueOrDefault("railway") is "stop"
            || tags.GetValueOrDefault("public_transport") == "stop_position" && tags.GetValueOrDefault("train") != "no"
        )
        {
            (piece.Kind, piece.Name) = (
                TrackKind.Platform,
                piece.Name ?? tags.GetValueOrDefault("local_ref") ?? tags.GetValueOrDefault("ref")
            );
        }

        SignalKind? kind =
            Is("main") || Is("combined") ? SignalKind.Main
            : Is("minor") || Is("shunting") ? SignalKind.Shunting
            : null;
        Direction[] facing = tags.GetValueOrDefault("railway:signal:direction") switch
        {
            "forward" => [Direction.Forward],
            "backward" => [Direction.Backward],
            _ => [Direction.Forward, Direction.Backward],
        };
        if (kind is not null)
        {
            piece.Signals.AddRange(
                facing.Select(way =>
                    (tags.GetValueOrDefault("ref") ?? $"n{node.Id}", leg % 2 * piece.Metres, way, kind.Value)
                )
            );
        }

        if (kind is not null && !tags.ContainsKey("railway:signal:direction"))
        {
            draft.Guess(
                "guessed-signal",
                $"The signal at node {node.Id} has no direction, and is taken to face both ways."
            );
        }

        bool Is(string function) => tags.GetValueOrDefault($"railway:signal:{function}") is not (null or "no");
    }

    /// <summary>Where a leg's track is heading, in degrees from east.</summary>
    private double Bearing(int leg)
    {
        (int dart, double metres) = (leg, draft.Pieces[leg / 2].Metres);
        for (
            int steps = 0;
            metres < BearingMetres && steps < 10 && legsByNode[nodesByLeg[dart ^ 1]] is [int one, int other];
            steps++
        )
        {
            dart = one == (dart ^ 1) ? other : one;
            metres += draft.Pieces[dart / 2].Metres;
        }

        return Degrees(PointAt(leg), PointAt(dart ^ 1));
    }

    private Point PointAt(int leg) => draft.Pieces[leg / 2].Shape[leg % 2];

    private static double Degrees(Point from, Point to) =>
        (double.RadiansToDegrees(Math.Atan2(to.Y - from.Y, to.X - from.X)) + 360) % 360;

    /// <summary>
    /// Exits are named by the compass, as seen from the middle of the platforms, or else of all track.
    /// </summary>
    private void NameExits()
    {
        bool hasPlatforms = draft.Pieces.Exists(piece => piece.Kind == TrackKind.Platform);
        Point[] core =
        [
            .. draft
                .Pieces.Where(piece => !hasPlatforms || piece.Kind == TrackKind.Platform)
                .Select(piece => piece.Shape[0]),
        ];
        Point middle = new(core.Sum(point => point.X) / core.Length, core.Sum(point => point.Y) / core.Length);
        Dictionary<string, int> counts = [];
        foreach (
            (int index, double turn) in draft
                .Nodes.Index()
                .Where(node => node.Item.Kind == NodeKind.Exit)
                .Select(node => (node.Index, Turn: (Degrees(middle, PointAt(node.Item.SideA[0])) + 22.5) % 360))
                .OrderByDescending(exit => exit.Turn)
        )
        {
            string line = Compass[(int)(turn / 45)];
            draft.Nodes[index] = draft.Nodes[index] with
            {
                Id = $"{line}{counts[line] = counts.GetValueOrDefault(line) + 1}",
                Line = line,
            };
        }
    }
}
