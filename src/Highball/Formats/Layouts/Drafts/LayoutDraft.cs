using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The pieces and nodes that a reader finds in another program's file, with the guesses that it made. The nodes hold
/// ends of pieces, which are numbered as <see cref="EndNumbers"/> says.
/// </summary>
internal sealed class LayoutDraft(string file, FaultLog faults)
{
    private readonly HashSet<int> attachedEnds = [];
    private readonly List<InputFault> guesses = [];

    public List<TrackPiece> Pieces { get; } = [];

    public List<LayoutNode> Nodes { get; } = [];

    /// <inheritdoc cref="Layout.Credit"/>
    public string? Credit { get; init; }

    public TrackPiece PieceAt(int end) => Pieces[EndNumbers.Owner(end)];

    /// <summary>Where an end is on the drawing; null if its piece is not drawn.</summary>
    public Point? PointAt(int end)
    {
        Point[] shape = PieceAt(end).Shape;
        if (shape.Length == 0)
        {
            return null;
        }

        return EndNumbers.IsFirst(end) ? shape[0] : shape[^1];
    }

    /// <summary>Whether a node has this end.</summary>
    public bool IsAttached(int end) => attachedEnds.Contains(end);

    /// <summary>Adds a piece, and returns its index.</summary>
    public int AddPiece(TrackPiece piece)
    {
        Pieces.Add(piece);
        return Pieces.Count - 1;
    }

    public void AddNode(LayoutNode node)
    {
        foreach (int end in node.Legs)
        {
            if (!attachedEnds.Add(end))
            {
                string message = $"An end of track {PieceAt(end).Id} is at {node.Id} and elsewhere too.";
                Error("bad-node", message, "Give each end of a track one connection.");
            }
        }

        Nodes.Add(node);
    }

    public void AddJoint(string id, int oneEnd, int otherEnd) =>
        AddNode(new LayoutNode(id, NodeKind.Joint, [oneEnd], [otherEnd]));

    /// <summary>Adds a buffer stop or an exit.</summary>
    public void AddEndNode(string id, NodeKind kind, int end) => AddNode(new LayoutNode(id, kind, [end], []));

    /// <summary>Adds the node that has exactly these passages, of which the first is straight.</summary>
    public void AddNodeWithPassages(string id, IEnumerable<EndPair> passages, double? divergingKmh = null)
    {
        NodeRecognition recognition = new(passages);
        if (recognition.ToNode(id) is not LayoutNode node)
        {
            string message = $"The ways through {id} are not those of a switch, a slip or a crossing.";
            Error("bad-node", message, "Split the node into plain switches and crossings, or correct it.");
        }
        else if (node.SideA.Length > 0)
        {
            AddNode(node with { DivergingKmh = divergingKmh });
        }
    }

    /// <summary>Notes a guess, which becomes a warning of the layout.</summary>
    public void Guess(string code, string message)
    {
        const string Remedy = "If not, correct the source, or the tables that station export writes.";
        guesses.Add(new InputFault(code, file, message, Remedy));
    }

    /// <exception cref="InputException">The reader found faults, or no track, or too many tracks.</exception>
    public Layout Build(string hash)
    {
        if (Pieces.Count == 0 && faults.ErrorCount == 0)
        {
            Error(
                "no-track",
                "The file holds no railway track, or none inside the box.",
                "Use another extract. A box is west,south,east,north."
            );
        }

        faults.ThrowIfErrors();
        AddExitsAtFreeEnds();
        (Track[] tracks, LayoutNode[] nodes, Signal[] signals) = new PieceJoiner(this).Join();
        if (tracks.Length > Layout.MostTracks)
        {
            Error(
                "too-large",
                $"The layout has {Words.Count(tracks.Length, "track")}, and the limit is {Layout.MostTracks:N0}.",
                "Cut the station out, with --bbox for OpenStreetMap."
            );
        }

        faults.ThrowIfErrors();
        return new Layout(tracks, nodes, signals)
        {
            Warnings = [.. faults.Warnings, .. guesses],
            Hash = hash,
            Credit = Credit,
        };
    }

    private void AddExitsAtFreeEnds()
    {
        for (int end = 0; end < 2 * Pieces.Count; end++)
        {
            if (!IsAttached(end))
            {
                string suffix = EndNumbers.IsFirst(end) ? "begin" : "end";
                AddEndNode($"{PieceAt(end).Id}-{suffix}", NodeKind.Exit, end);
            }
        }
    }

    private void Error(string code, string message, string remedy) =>
        faults.Error(new InputFault(code, file, message, remedy));
}
