using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Joins a draft's pieces into tracks that run from one switch, crossing or end to the next, and decides which of them
/// trains may stand on.
/// </summary>
internal sealed class PieceJoiner(LayoutDraft draft)
{
    /// <summary>How far a platform track runs on beyond the pieces that have the platform.</summary>
    private const double PlatformReach = 500;
    private const double ShortestSiding = 150;
    private const double ShortestDeadEnd = 30;

    private readonly LayoutNode[] nodesByLeg = new LayoutNode[2 * draft.Pieces.Count];
    private readonly Dictionary<int, int> newLegs = [];
    private readonly HashSet<string> trackIds = [];
    private readonly HashSet<string> signalIds = [];
    private readonly List<Track> tracks = [];
    private readonly List<Signal> signals = [];
    private int unlimited;

    public (Track[], LayoutNode[], Signal[]) Join()
    {
        draft.Nodes.ForEach(node => Array.ForEach([.. node.Legs], leg => nodesByLeg[leg] = node));
        HashSet<string> nodeIds = [];
        foreach (
            (List<int> darts, TrackKind kind, string id) in Runs()
                .SelectMany(Parts)
                .Select(darts => (Darts: darts, Kind: KindOf(darts), Id: IdOf(darts)))
                .OrderBy(part => (part.Kind == TrackKind.Plain, part.Kind, part.Id.Length))
                .ThenBy(part => part.Id, StringComparer.Ordinal)
        )
        {
            AddTrack(darts, kind, id);
        }

        if (unlimited > 0)
        {
            draft.Guess(
                "guessed-speed",
                $"{Words.Count(unlimited, "track")} lack a speed limit, at least in part, and are taken to allow {Track.DefaultKmh} km/h there."
            );
        }

        // Exits and tracks are named in the same columns, so they share no id.
        nodeIds.UnionWith(
            tracks
                .Where(track => track.Kind != TrackKind.Plain)
                .Select(track => track.Id)
                .Intersect(draft.Nodes.Where(node => node.Kind == NodeKind.Exit).Select(node => Clean(node.Id)))
        );
        LayoutNode[] nodes =
        [
            .. draft
                .Nodes.Where(node => newLegs.ContainsKey(node.SideA[0]))
                .OrderBy(node => node.SideB.Length > 0)
                .Select(node =>
                    node with
                    {
                        Id = Unique(node.Id, nodeIds),
                        SideA = Array.ConvertAll(node.SideA, leg => newLegs[leg]),
                        SideB = Array.ConvertAll(node.SideB, leg => newLegs[leg]),
                        At = ShapeOf(node.SideA[0]).Select(point => (Point?)point).FirstOrDefault(),
                    }
                ),
        ];
        return ([.. tracks], nodes, [.. signals]);
    }

    private static string Clean(string id) => id.Replace('|', '/').Trim() is { Length: > 0 } clean ? clean : "unnamed";

    private static string Unique(string wanted, HashSet<string> taken)
    {
        string id = Clean(wanted);
        for (int count = 2; !taken.Add(id); count++)
        {
            id = $"{Clean(wanted)}~{count}";
        }

        return id;
    }

    private static Direction Along(int dart, Direction direction) =>
        direction == Direction.Both ? direction
        : direction == Track.DirectionOf(dart) ? Direction.Forward
        : Direction.Backward;

    private TrackPiece PieceOf(int dart) => draft.Pieces[dart / 2];

    private IEnumerable<Point> ShapeOf(int dart) => dart % 2 == 0 ? PieceOf(dart).Shape : PieceOf(dart).Shape.Reverse();

    /// <summary>The darts between two nodes that are not joints, or round a ring.</summary>
    private IEnumerable<List<int>> Runs()
    {
        bool[] isUsed = new bool[draft.Pieces.Count];
        foreach (
            int first in Enumerable
                .Range(0, nodesByLeg.Length)
                .OrderBy(leg => (nodesByLeg[leg].Kind == NodeKind.Joint, leg % 2))
        )
        {
            List<int> run = [];
            for (int dart = first; dart >= 0 && !isUsed[dart / 2]; )
            {
                isUsed[dart / 2] = true;
                run.Add(dart);
                LayoutNode end = nodesByLeg[dart ^ 1];
                dart =
                    end.Kind != NodeKind.Joint ? -1
                    : end.SideA[0] == (dart ^ 1) ? end.SideB[0]
                    : end.SideA[0];
            }

            if (run.Count > 0)
            {
                yield return run;
            }
        }
    }

    /// <summary>
    /// A run stays one track, unless it has platforms far apart or one-way pieces that face each other.
    /// </summary>
    private IEnumerable<List<int>> Parts(List<int> run)
    {
        double[] starts = new double[run.Count + 1];
        for (int i = 0; i < run.Count; i++)
        {
            starts[i + 1] = starts[i] + PieceOf(run[i]).Metres;
        }

        int[] platforms = [.. Enumerable.Range(0, run.Count).Where(i => PieceOf(run[i]).Kind == TrackKind.Platform)];
        (List<int> part, bool wasNear, Direction way) = ([], false, Direction.Both);
        foreach ((int i, int dart) in run.Index())
        {
            bool isNear = Array.Exists(platforms, at =>
                at == i || (at < i ? starts[i + 1] - starts[at + 1] : starts[at] - starts[i]) <= PlatformReach
            );
            Direction own = Along(dart, PieceOf(dart).Direction);
            if (part.Count > 0 && (isNear != wasNear || (own != Direction.Both && way != Direction.Both && own != way)))
            {
                yield return part;
                (part, way) = ([], Direction.Both);
            }

            part.Add(dart);
            (wasNear, way) = (isNear, own == Direction.Both ? way : own);
        }

        yield return part;
    }

    private TrackKind KindOf(List<int> darts)
    {
        NodeKind[] ends = [nodesByLeg[darts[0]].Kind, nodesByLeg[darts[^1] ^ 1].Kind];
        return darts.Exists(dart => PieceOf(dart).Kind == TrackKind.Platform) ? TrackKind.Platform
            : ends.Contains(NodeKind.Exit) ? TrackKind.Plain
            : ends.Contains(NodeKind.BufferStop) && darts.Sum(dart => PieceOf(dart).Metres) >= ShortestDeadEnd
                ? TrackKind.Stabling
            : darts.Where(dart => PieceOf(dart).Kind == TrackKind.Stabling).Sum(dart => PieceOf(dart).Metres)
            >= ShortestSiding
                ? TrackKind.Stabling
            : TrackKind.Plain;
    }

    private string IdOf(List<int> darts)
    {
        TrackPiece[] pieces =
        [
            .. darts.Select(PieceOf).OrderByDescending(piece => (piece.Kind == TrackKind.Platform, piece.Metres)),
        ];
        return (
            KindOf(darts) == TrackKind.Plain
                ? null
                : pieces.Select(piece => piece.Name).FirstOrDefault(name => name is not null)
        ) ?? pieces[0].Id;
    }

    private void AddTrack(List<int> darts, TrackKind kind, string id)
    {
        (int index, double metres) = (tracks.Count, 0);
        List<SpeedLimit> limits = [];
        foreach (int dart in darts)
        {
            (TrackPiece piece, double start) = (PieceOf(dart), metres);
            double At(double position) =>
                Math.Round(start + Math.Clamp(dart % 2 == 0 ? position : piece.Metres - position, 0, piece.Metres), 1);
            foreach (SpeedLimit limit in piece.Limits)
            {
                SpeedLimit own = new(
                    Math.Min(At(limit.From), At(limit.To)),
                    Math.Max(At(limit.From), At(limit.To)),
                    Math.Clamp(Math.Round(limit.Kmh, 1), 1, 1000),
                    Along(dart, limit.Direction)
                );
                int before = limits.FindLastIndex(other =>
                    other.To == own.From && other.Kmh == own.Kmh && other.Direction == own.Direction
                );
                if (before >= 0)
                {
                    limits[before] = limits[before] with { To = own.To };
                }
                else if (own.From < own.To)
                {
                    limits.Add(own);
                }
            }

            signals.AddRange(
                piece.Signals.Select(signal => new Signal(
                    Unique(signal.Id, signalIds),
                    (2 * index) + (Along(dart, signal.Facing) == Direction.Forward ? 0 : 1),
                    At(signal.At),
                    signal.Kind
                ))
            );
            metres += piece.Metres;
        }

        metres = Math.Round(metres, 1);
        bool isEven = limits is [{ From: 0, Direction: Direction.Both } only] && only.To == metres;
        unlimited +=
            limits.Sum(limit => (limit.To - limit.From) * (limit.Direction == Direction.Both ? 2 : 1))
            < (2 * metres) - 1
                ? 1
                : 0;
        (newLegs[darts[0]], newLegs[darts[^1] ^ 1]) = (2 * index, (2 * index) + 1);
        tracks.Add(
            new(index, Unique(id, trackIds), metres)
            {
                Kind = kind,
                Direction = darts.Max(dart => Along(dart, PieceOf(dart).Direction)),
                Kmh = isEven ? limits[0].Kmh : Track.DefaultKmh,
                Limits = isEven ? [] : [.. limits],
                Shape = [.. darts.SelectMany(dart => ShapeOf(dart).Skip(1)).SkipLast(1)],
            }
        );
        if (kind == TrackKind.Stabling)
        {
            draft.Guess(
                "guessed-stabling",
                $"Track {tracks[^1].Id} is a siding or a dead end, and is taken to be for stabling."
            );
        }
    }
}
