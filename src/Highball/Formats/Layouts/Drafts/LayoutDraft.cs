using System.Security.Cryptography;
using System.Text;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// The pieces and nodes that a reader finds in another program's file, with the guesses that it made. The nodes hold
/// ends of pieces, which are numbered as <see cref="EndNumbers"/> says.
/// </summary>
internal sealed class LayoutDraft(string file, LayoutOptions options, FaultLog faults)
{
    /// <summary>A switch's limit holds over so many metres of the track that leaves it.</summary>
    private const double SwitchMetres = 30;

    private const string SpeedProfileChoice =
        "--speed-profile, or in a scenario with speed_profile in its layouts table";

    private readonly HashSet<int> attachedEnds = [];
    private readonly List<InputFault> warnings = [];

    public List<TrackPiece> Pieces { get; } = [];

    public List<LayoutNode> Nodes { get; } = [];

    /// <summary>The ends that are to be parted from their nodes, and to get buffer stops.</summary>
    public HashSet<int> SeveredEnds { get; } = [];

    public LayoutOptions Options => options;

    /// <inheritdoc cref="Layout.Credit"/>
    public string? Credit { get; set; }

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

    /// <summary>Lowers the limit where a piece leaves a switch by this end, if the piece has a higher one.</summary>
    public void LimitAtSwitch(int end, double kmh)
    {
        TrackPiece piece = PieceAt(end);
        if (piece.Limits.Exists(limit => limit.Kmh > kmh))
        {
            double metres = Math.Min(SwitchMetres, piece.Metres);
            double from = EndNumbers.IsFirst(end) ? 0 : piece.Metres - metres;
            piece.Limits.Add(new SpeedLimit(from, from + metres, kmh));
        }
    }

    /// <summary>Notes a guess, which becomes a warning of the layout.</summary>
    public void Guess(string code, string message) =>
        Warn(code, message, "If not, correct the source, or the tables that station export writes.");

    /// <summary>Notes a warning of the layout. Unlike those of a table, all are kept.</summary>
    public void Warn(string code, string message, string remedy) =>
        warnings.Add(new InputFault(code, file, message, remedy));

    /// <summary>Warns of speed profiles or tags whose limits are not read, unless the user has chosen one.</summary>
    public void WarnOfIgnoredProfiles(IReadOnlyCollection<string> names)
    {
        if (names.Count > 0 && options.SpeedProfile is null)
        {
            Warn(
                "ignored-limits",
                $"The speed limits for {Words.List(names)} hold only for some trains, and are not read.",
                $"To use one of them, choose it with {SpeedProfileChoice}."
            );
        }
    }

    /// <summary>The fault for a speed profile that the user chose and the file lacks.</summary>
    public InputException UnknownSpeedProfile(IReadOnlyCollection<string> names)
    {
        const string Message = "The file has no speed limits for this profile or tag.";
        string remedy = names.Count > 0 ? $"It has limits for {Words.List(names, names.Count)}." : "Leave it out.";
        return new InputException(
            new InputFault("unknown-profile", file, Message, remedy) { Value = options.SpeedProfile }
        );
    }

    public void Error(string code, string message, string remedy) =>
        faults.Error(new InputFault(code, file, message, remedy));

    /// <param name="source">The bytes of the file.</param>
    /// <exception cref="InputException">The reader found faults, or no track, or too many tracks.</exception>
    public Layout Build(byte[] source)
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
        LayoutDraft open = WithoutClosedTrack();
        List<string> openedIds = open.OpenNamedBufferStops();
        open.WarnIfNoExit();
        (Track[] tracks, LayoutNode[] nodes, Signal[] signals) = new PieceJoiner(open).Join();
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
            Warnings = [.. faults.Warnings, .. open.warnings.DistinctBy(warning => warning.Message)],
            Hash = HashOf(source, openedIds),
            Credit = Credit,
        };
    }

    /// <summary>A digest of the file, and of the user's choices that have changed its meaning.</summary>
    private string HashOf(byte[] source, List<string> openedIds)
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(source);
        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('|', [options.SpeedProfile, .. openedIds])));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>A draft with the same warnings, whose pieces have been cut.</summary>
    private LayoutDraft WithoutClosedTrack()
    {
        if (!PieceCutter.IsNeeded(this))
        {
            return this;
        }

        LayoutDraft open = new(file, options, faults);
        new PieceCutter(this, open).Cut();
        if (open.Pieces.Count == 0)
        {
            warnings.RemoveAll(warning => warning.Code == "closed-element");
            Guess("guessed-state", "All the track is closed or disabled. It is taken to be in use, to have a layout.");
            return this;
        }

        open.warnings.AddRange(warnings);
        return open;
    }

    /// <summary>Makes exits of the buffer stops that the user names as exits, and returns their ids.</summary>
    private List<string> OpenNamedBufferStops()
    {
        List<string> openedIds = [];
        for (int index = 0; index < Nodes.Count; index++)
        {
            if (Nodes[index].Kind == NodeKind.BufferStop && options.Exits.Contains(Nodes[index].Id))
            {
                Nodes[index] = Nodes[index] with { Kind = NodeKind.Exit };
                openedIds.Add(Nodes[index].Id);
            }
        }

        return openedIds;
    }

    /// <summary>OSRD, for one, ends every track with a buffer stop, even where the line goes on.</summary>
    private void WarnIfNoExit()
    {
        string[] stopIds = [.. Nodes.Where(node => node.Kind == NodeKind.BufferStop).Select(node => node.Id)];
        if (stopIds.Length > 0 && !Nodes.Exists(node => node.Kind == NodeKind.Exit))
        {
            Warn(
                "no-exit",
                "The layout has no exit, since every track ends in a buffer stop. No train can enter or leave it.",
                "Name the buffer stops at which a line goes on with --exits, or in a scenario's exits table. "
                    + $"They are among {Words.List(stopIds, MovementsTable.MostPlacesListed)}."
            );
        }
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
}
