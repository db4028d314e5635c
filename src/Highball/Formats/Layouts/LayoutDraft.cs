using Highball.Model;

namespace Highball.Formats;

/// <summary>Pieces and nodes as an importer finds them, with its guesses. Pieces have legs as tracks do.</summary>
internal sealed class LayoutDraft(string file, FaultLog faults)
{
    private readonly HashSet<int> attached = [];

    public List<TrackPiece> Pieces { get; } = [];

    public List<LayoutNode> Nodes { get; } = [];

    public List<InputFault> Guesses { get; } = [];

    public string? Credit { get; init; }

    /// <summary>Adds a piece, and returns its first leg.</summary>
    public int Add(TrackPiece piece)
    {
        Pieces.Add(piece);
        return 2 * (Pieces.Count - 1);
    }

    public bool IsAttached(int leg) => attached.Contains(leg);

    public void Add(LayoutNode node)
    {
        foreach (int leg in node.Legs.Where(leg => !attached.Add(leg)))
        {
            Error(
                "bad-node",
                $"An end of track {Pieces[leg / 2].Id} is at {node.Id} and elsewhere too.",
                "Give each end of a track one connection."
            );
        }

        Nodes.Add(node);
    }

    public void Join(string id, int a, int b) => Add(new LayoutNode(id, NodeKind.Joint, [a], [b]));

    public void End(string id, NodeKind kind, int leg) => Add(new LayoutNode(id, kind, [leg], []));

    /// <summary>Adds the node that has just these ways through it, of which the first is straight.</summary>
    public void Connect(string id, IEnumerable<(int A, int B)> ways, double? divergingKmh = null)
    {
        (int A, int B)[] pairs = [.. ways.DistinctBy(way => (Math.Min(way.A, way.B), Math.Max(way.A, way.B)))];
        (List<int> sideA, List<int> sideB, List<(int A, int B)> left) = ([], [], [.. pairs]);
        while (left.Count > 0)
        {
            int next = Math.Max(0, left.FindIndex(way => sideA.Concat(sideB).Any(leg => leg == way.A || leg == way.B)));
            (int a, int b) =
                sideA.Contains(left[next].B) || sideB.Contains(left[next].A)
                    ? (left[next].B, left[next].A)
                    : left[next];
            (sideA, sideB) = ([.. sideA.Union([a])], [.. sideB.Union([b])]);
            left.RemoveAt(next);
        }

        NodeKind? kind = (sideA.Count, sideB.Count, pairs.Length) switch
        {
            _ when sideA.Intersect(sideB).Any() => null,
            (1, 1, 1) => NodeKind.Joint,
            (2, 2, 3) => NodeKind.SingleSlip,
            (2, 2, 4) => NodeKind.DoubleSlip,
            (int a, int b, int all) when a == all && b == all => NodeKind.Crossing,
            (int a, int b, int all) when a * b == all => NodeKind.Switch,
            _ => null,
        };
        if (kind == NodeKind.SingleSlip)
        {
            (sideA, sideB) = ([.. sideA.OrderByDescending(Ways)], [.. sideB.OrderBy(Ways)]);
        }

        if (kind is null)
        {
            Error(
                "bad-node",
                $"The ways through {id} are not those of a switch, a slip or a crossing.",
                "Split it into plain ones, or correct it."
            );
        }
        else if (pairs.Length > 0)
        {
            Add(new LayoutNode(id, kind.Value, [.. sideA], [.. sideB]) { DivergingKmh = divergingKmh });
        }

        int Ways(int leg) => pairs.Count(way => way.A == leg || way.B == leg);
    }

    public void Guess(string code, string message) =>
        Guesses.Add(new(code, file, message, "If not, correct the source, or the tables that station export writes."));

    public void Error(string code, string message, string remedy, int? row = null) =>
        faults.Error(new(code, file, message, remedy) { Row = row });

    /// <summary>Ends that nothing was said of are exits.</summary>
    /// <exception cref="InputException">The importer found faults, or no track, or too much.</exception>
    public Layout Build(string hash)
    {
        if (Pieces.Count == 0 && faults.ErrorCount == 0)
        {
            Error(
                "no-track",
                "It holds no railway track, or none inside the box.",
                "Use another extract. A box is west,south,east,north."
            );
        }

        faults.ThrowIfErrors();
        foreach (int leg in Enumerable.Range(0, 2 * Pieces.Count).Where(leg => !IsAttached(leg)))
        {
            End($"{Pieces[leg / 2].Id}-{(leg % 2 == 0 ? "begin" : "end")}", NodeKind.Exit, leg);
        }

        (Track[] tracks, LayoutNode[] nodes, Signal[] signals) = new PieceJoiner(this).Join();
        if (tracks.Length > Layout.MostTracks)
        {
            Error(
                "too-large",
                $"It has {Words.Count(tracks.Length, "track")}, and the limit is {Layout.MostTracks:N0}.",
                "Cut the station out, with --bbox for OpenStreetMap."
            );
        }

        faults.ThrowIfErrors();
        return new(tracks, nodes, signals)
        {
            Warnings = [.. faults.Warnings, .. Guesses],
            Hash = hash,
            Credit = Credit,
        };
    }
}
