using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Makes a draft of OpenStreetMap's railway. Each step of a way, from one node to the next, becomes a piece. The nodes'
/// tags give the pieces their platforms and signals.
/// </summary>
internal sealed class OsmReader
{
    /// <summary>
    /// A bearing is taken to a node this far away, since nearer nodes say too little of a track's heading.
    /// </summary>
    private const double BearingMetres = 4;

    /// <summary>How many further pieces are followed, at most, to reach that distance.</summary>
    private const int MostBearingSteps = 10;

    private static readonly string[] SpeedKeys = ["maxspeed", "maxspeed:forward", "maxspeed:backward"];

    private readonly OsmData data;
    private readonly LayoutDraft draft;
    private readonly SortedDictionary<long, List<int>> endsByNodeId = [];
    private readonly List<long> nodeIdsByEnd = [];
    private readonly List<OsmWay> waysByPiece = [];

    // From each of these nodes, a way goes on to a node that is outside the box or the extract.
    private readonly HashSet<long> clippedNodeIds = [];

    private OsmReader(OsmData data, LayoutDraft draft)
    {
        this.data = data;
        this.draft = draft;
    }

    public static LayoutDraft Read(OsmData data, LayoutDraft draft)
    {
        draft.Credit = "© OpenStreetMap contributors, ODbL";
        OsmReader reader = new(data, draft);
        if (data.Nodes.Count > 0)
        {
            reader.AddPieces();
            reader.AddNodes();
            OsmExitNames.Assign(draft);
            OsmGauges.Separate(draft, reader.waysByPiece);
            reader.WarnOfDoubtfulWays();
        }

        reader.ReportMissingNodes();
        return draft;
    }

    private static TrackPiece NewPiece(OsmWay way, GeoPosition from, GeoPosition to, GeoPosition origin)
    {
        TrackPiece piece = new($"w{way.Id}", from.MetresTo(to))
        {
            Shape = [from.RelativeTo(origin), to.RelativeTo(origin)],
            Name = way.Tag("railway:track_ref"),
            Kind = way.Tag("service") is "yard" or "siding" ? TrackKind.Stabling : TrackKind.Plain,
            Direction = way.Tag("oneway") switch
            {
                "yes" or "true" or "1" => Direction.Forward,
                "-1" or "reverse" => Direction.Backward,
                _ => Direction.Both,
            },
        };
        double? forwardKmh = SpeedLimitOf(way, "maxspeed:forward");
        double? backwardKmh = SpeedLimitOf(way, "maxspeed:backward");
        if (forwardKmh == backwardKmh)
        {
            AddLimit(piece, forwardKmh, Direction.Both);
        }
        else
        {
            AddLimit(piece, forwardKmh, Direction.Forward);
            AddLimit(piece, backwardKmh, Direction.Backward);
        }

        return piece;
    }

    private static double? SpeedLimitOf(OsmWay way, string directedKey) =>
        way.TagAsKmh(directedKey) ?? way.TagAsKmh("maxspeed");

    private static void AddLimit(TrackPiece piece, double? kmh, Direction direction)
    {
        if (kmh is not null)
        {
            piece.Limits.Add(new SpeedLimit(0, piece.Metres, kmh.Value, direction));
        }
    }

    private static void MarkPlatform(OsmNode node, TrackPiece piece)
    {
        // A bus or a tram may stop on a node that its street shares with the railway.
        bool isForStreet = node.Tag("bus") == "yes" || node.Tag("tram") == "yes";
        bool isForTrains = node.Tag("train") is string train ? train != "no" : !isForStreet;
        bool isStopPosition = node.Tag("public_transport") == "stop_position" && isForTrains;
        if ((node.Tag("railway") == "stop" || isStopPosition) && !IsOutOfUse(node))
        {
            piece.Kind = TrackKind.Platform;
            piece.Name ??= node.Tag("local_ref") ?? node.Tag("ref");
        }
    }

    private static SignalKind? SignalKindOf(OsmNode node)
    {
        if (HasSignal(node, "main") || HasSignal(node, "combined"))
        {
            return SignalKind.Main;
        }

        return HasSignal(node, "minor") || HasSignal(node, "shunting") ? SignalKind.Shunting : null;
    }

    private static bool HasSignal(OsmNode node, string function) =>
        node.Tag($"railway:signal:{function}") is not (null or "no")
        && node.Tag($"railway:signal:{function}:deactivated") != "yes"
        && node.Tag("railway:signal:deactivated") != "yes"
        && !IsOutOfUse(node);

    private static bool IsOutOfUse(OsmNode node) =>
        node.Tag("disused") == "yes"
        || node.Tag("abandoned") == "yes"
        || (node.Tag("railway") is null && (node.Tag("disused:railway") ?? node.Tag("abandoned:railway")) is not null);

    /// <summary>
    /// An extract may lack the nodes beyond its edge. But if it lacks all untagged nodes, or nodes in the middle of a
    /// way, then its query did not ask for them, and the track would fall apart.
    /// </summary>
    private void ReportMissingNodes()
    {
        const string Remedy = "In Overpass, end the query with (._;>;); out; or with out geom;";
        long[] nodeIds = [.. data.Ways.SelectMany(way => way.NodeIds).Distinct()];
        int missingCount = nodeIds.Count(id => !data.PlacedNodes.ContainsKey(id));
        bool lacksNodeLists = Array.Exists(data.Ways, way => way.NodeIds.Length == 0);
        bool hasOnlyTaggedNodes = missingCount > 0 && data.PlacedNodes.Values.All(node => node.Tags.Count > 0);
        if (!lacksNodeLists && !hasOnlyTaggedNodes && !Array.Exists(data.Ways, HasGap))
        {
            return;
        }

        string allNodes = Words.Count(nodeIds.Length, "node");
        string message = lacksNodeLists
            ? "The file does not say where some of its railway ways run."
            : $"The file lacks the positions of {missingCount:N0} of its railway's {allNodes}.";
        if (draft.Pieces.Count == 0)
        {
            draft.Error("no-track", message, Remedy);
        }
        else
        {
            draft.Warn("missing-nodes", $"{message} The track is broken there, and has false exits.", Remedy);
        }
    }

    private bool HasGap(OsmWay way)
    {
        int first = Array.FindIndex(way.NodeIds, data.PlacedNodes.ContainsKey);
        int last = Array.FindLastIndex(way.NodeIds, data.PlacedNodes.ContainsKey);
        return first >= 0 && !Array.TrueForAll(way.NodeIds[first..last], data.PlacedNodes.ContainsKey);
    }

    private void WarnOfDoubtfulWays()
    {
        if (data.HasNoWayTags)
        {
            draft.Warn(
                "guessed-railway",
                "No way in the file has tags. All are taken to be railway track.",
                "In Overpass, write the ways with out body; and not with out skel;"
            );
        }

        foreach (OsmWay way in waysByPiece.DistinctBy(way => way.Id))
        {
            foreach (string key in SpeedKeys)
            {
                if (way.Tag(key) is string text && text.Contains(';') && way.TagAsKmh(key) is not null)
                {
                    draft.Guess("guessed-speed", $"Way {way.Id} has {key}={text}. The first is taken to hold.");
                }
            }
        }
    }

    private void AddPieces()
    {
        GeoPosition origin = new(
            data.Nodes.Values.Min(node => node.Position.Longitude),
            data.Nodes.Values.Min(node => node.Position.Latitude)
        );

        // Where two ways share a step, only the first makes a piece of it.
        HashSet<(long, long)> steps = [];
        foreach (OsmWay way in data.Ways)
        {
            foreach ((long fromId, long toId) in way.NodeIds.Zip(way.NodeIds.Skip(1)))
            {
                if (fromId == toId)
                {
                    continue;
                }

                if (
                    !data.Nodes.TryGetValue(fromId, out OsmNode? from) || !data.Nodes.TryGetValue(toId, out OsmNode? to)
                )
                {
                    clippedNodeIds.UnionWith([fromId, toId]);
                }
                else if (steps.Add((Math.Min(fromId, toId), Math.Max(fromId, toId))))
                {
                    draft.AddPiece(NewPiece(way, from.Position, to.Position, origin));
                    waysByPiece.Add(way);
                    NoteNextEnd(fromId);
                    NoteNextEnd(toId);
                }
            }
        }
    }

    private void NoteNextEnd(long nodeId)
    {
        if (!endsByNodeId.TryGetValue(nodeId, out List<int>? ends))
        {
            ends = [];
            endsByNodeId[nodeId] = ends;
        }

        ends.Add(nodeIdsByEnd.Count);
        nodeIdsByEnd.Add(nodeId);
    }

    private void AddNodes()
    {
        foreach ((long id, List<int> ends) in endsByNodeId)
        {
            OsmNode node = data.Nodes[id];
            MarkPlatform(node, draft.PieceAt(ends[0]));
            AddSignal(node, ends);
            OsmBranch[] branches =
            [
                .. ends.Select(end => new OsmBranch(end, BearingOf(end), waysByPiece[EndNumbers.Owner(end)])),
            ];
            new OsmJunction(node, branches, clippedNodeIds.Contains(id), draft).AddToDraft();
        }
    }

    private void AddSignal(OsmNode node, List<int> ends)
    {
        if (SignalKindOf(node) is not SignalKind kind)
        {
            return;
        }

        string? direction = node.Tag("railway:signal:direction");
        Direction facing = direction switch
        {
            "forward" => Direction.Forward,
            "backward" => Direction.Backward,
            _ => Direction.Both,
        };
        int end = ends[0];
        TrackPiece piece = draft.PieceAt(end);
        piece.AddSignal(node.Tag("ref") ?? $"n{node.Id}", EndNumbers.IsFirst(end) ? 0 : piece.Metres, facing, kind);
        if (direction is not ("forward" or "backward" or "both"))
        {
            draft.Guess(
                "guessed-signal",
                $"The signal at node {node.Id} has no direction, and is taken to face both ways."
            );
        }
        else if (facing != Direction.Both && ends.Count == 2 && EndNumbers.IsFirst(end) == EndNumbers.IsFirst(ends[1]))
        {
            draft.Guess(
                "guessed-signal",
                $"The signal at node {node.Id} is between ways that run against each other. Its direction is taken "
                    + $"to be that of way {waysByPiece[EndNumbers.Owner(end)].Id}."
            );
        }
    }

    /// <summary>Where the track is heading that leaves a node by this end.</summary>
    private double BearingOf(int end)
    {
        int farEnd = EndNumbers.Opposite(end);
        double metres = draft.PieceAt(end).Metres;
        for (int step = 0; step < MostBearingSteps && metres < BearingMetres; step++)
        {
            List<int> endsThere = endsByNodeId[nodeIdsByEnd[farEnd]];
            if (endsThere.Count != 2)
            {
                break;
            }

            int nextEntry = endsThere[0] == farEnd ? endsThere[1] : endsThere[0];
            farEnd = EndNumbers.Opposite(nextEntry);
            metres += draft.PieceAt(nextEntry).Metres;
        }

        return Bearings.Towards(draft.PointAt(end)!.Value, draft.PointAt(farEnd)!.Value);
    }
}
