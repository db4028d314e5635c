using System.Xml.Linq;
using Highball.Model;
using static Highball.Formats.RailMl2Track;

namespace Highball.Formats;

/// <summary>
/// Reads the infrastructure of railML 2. A track there runs on through its junctions, which are its switches and
/// crossings, so it is cut into a piece between each two. A junction's branch starts as a piece of no length, which is
/// then joined to whatever its connection names.
/// </summary>
internal sealed class RailMl2Reader(XElement root, LayoutDraft draft)
{
    private readonly Dictionary<string, OpenConnection> connectionsById = [];
    private readonly List<RailMl2Track> tracks = [];
    private readonly RailMlStates states = new(root, draft);

    public LayoutDraft Read()
    {
        foreach (XElement track in root.All("track").Where(track => track.First("trackTopology") is not null))
        {
            AddTrack(track);
        }

        JoinConnections();
        new RailMl2Speeds(root, tracks, states, draft).AddToDraft();
        states.WarnUnlessAllInUse();
        RailMlWarnings.OfMainDirections(tracks.Select(track => track.Element), "mainDir", draft);
        RailMlWarnings.OfGauges(root.All("gaugeChange"), draft);
        return draft;
    }

    private static string NameOf(XElement element) => element.Text("name") ?? element.Required("id");

    /// <summary>Null for a signal that neither starts nor ends routes.</summary>
    private static SignalKind? KindOfSignal(XElement signal) =>
        (signal.Text("type"), signal.Text("function")) switch
        {
            ("main" or "combined", _) => SignalKind.Main,
            ("shunting", _) => SignalKind.Shunting,
            (null, "home" or "exit" or "intermediate" or "blocking") => SignalKind.Main,
            _ => null,
        };

    private static XElement RequiredEnd(XElement track, string name) =>
        track.First(name) ?? throw track.Fault($"This track lacks its {name}.");

    /// <summary>At one position, a branch that comes in is before a branch that goes out.</summary>
    private static XElement[] JunctionsInOrder(XElement track)
    {
        IEnumerable<XElement> junctions = track.All("switch").Concat(track.All("crossing"));
        return [.. junctions.OrderBy(junction => (PositionOf(junction), IsOutgoing(junction)))];

        static bool IsOutgoing(XElement junction) => junction.First("connection").Text("orientation") == "outgoing";
    }

    private static bool IsCrossing(XElement junction) => junction.Name.LocalName == "crossing";

    /// <summary>Whether a connection's branch lies on the side from which the junction's own track comes.</summary>
    private static bool IsIncoming(XElement junction, XElement connection, bool hasIncomingBranch) =>
        connection.Text("orientation") switch
        {
            "incoming" => true,
            "outgoing" => false,
            _ when IsCrossing(junction) => !hasIncomingBranch,
            _ => throw connection.Fault("This connection must be incoming or outgoing."),
        };

    /// <summary>Whether a connection's branch runs straight on, while the junction's own track diverges.</summary>
    private static bool IsStraightBranch(XElement junction, XElement connection) =>
        connection.Text("course") == "straight"
        && (!IsCrossing(junction) || junction.Text("type") == "doubleSwitchCrossing")
        && junction.Text("trackContinueCourse") is "left" or "right";

    private static NodeKind KindOf(XElement junction, int incomingEnds, int outgoingEnds) =>
        (incomingEnds, outgoingEnds, junction.Text("type")) switch
        {
            (1, 1, _) => NodeKind.Joint,
            _ when !IsCrossing(junction) => NodeKind.Switch,
            (2, 2, "doubleSwitchCrossing") => NodeKind.DoubleSlip,
            (2, 2, "simpleSwitchCrossing") => NodeKind.SingleSlip,
            (2, 2, _) => NodeKind.Crossing,
            _ => throw junction.Fault("A crossing needs an incoming and an outgoing connection."),
        };

    private void AddTrack(XElement track)
    {
        XElement begin = RequiredEnd(track, "trackBegin");
        XElement end = RequiredEnd(track, "trackEnd");
        XElement[] junctions = JunctionsInOrder(track);
        int firstPiece = draft.Pieces.Count;
        double[] cuts = [PositionOf(begin), .. junctions.Select(PositionOf), PositionOf(end)];
        RailMl2Track cutTrack = new(track, firstPiece, cuts);
        tracks.Add(cutTrack);

        AddPieces(track, cutTrack.Cuts);
        AddTrackEnd(begin, EndNumbers.First(firstPiece));
        AddTrackEnd(end, EndNumbers.Second(firstPiece + junctions.Length));
        foreach ((int index, XElement junction) in junctions.Index())
        {
            int pieceBefore = firstPiece + index;
            AddJunction(junction, EndNumbers.Second(pieceBefore), EndNumbers.First(pieceBefore + 1));
        }

        MarkPlatforms(track, cutTrack);
        AddSignals(track, cutTrack);
        CloseStretchesOutOfUse(cutTrack);
    }

    private void AddPieces(XElement track, double[] cuts)
    {
        string id = track.Required("id");
        foreach ((double from, double to) in cuts.Zip(cuts.Skip(1)))
        {
            if (to < from)
            {
                throw track.Fault("This track ends before it begins, or has a switch beyond its ends.");
            }

            TrackPiece piece = new(id, to - from)
            {
                Name = track.Text("name"),
                Kind = track.Text("type") == "sidingTrack" ? TrackKind.Stabling : TrackKind.Plain,
            };
            draft.AddPiece(piece);
        }
    }

    private void AddTrackEnd(XElement trackEnd, int end)
    {
        if (trackEnd.First("connection") is XElement connection)
        {
            NoteConnection(connection, end);
            return;
        }

        XElement? bufferStop = trackEnd.First("bufferStop");
        XElement? node = bufferStop ?? trackEnd.First("openEnd") ?? trackEnd.First("macroscopicNode");
        if (node is not null)
        {
            string id = node.Text("name") ?? node.Text("id") ?? NameOf(trackEnd);
            draft.AddEndNode(id, bufferStop is null ? NodeKind.Exit : NodeKind.BufferStop, end);
        }
    }

    private void NoteConnection(XElement connection, int end)
    {
        if (!connectionsById.TryAdd(connection.Required("id"), new OpenConnection(connection, end)))
        {
            throw connection.Fault("An earlier connection has the same id.");
        }
    }

    private void AddJunction(XElement junction, int endBefore, int endAfter)
    {
        states.WarnUnlessInUse(junction, "Switch or crossing");
        List<int> incoming = [endBefore];
        List<int> outgoing = [endAfter];
        XElement[] connections = [.. junction.All("connection")];
        foreach (XElement connection in connections.Where(connection => connection.Flag("passable") != false))
        {
            int branch = draft.AddPiece(new TrackPiece(junction.Required("id"), 0));
            NoteConnection(connection, EndNumbers.Second(branch));

            // The first ends of a node's two sides are in line.
            List<int> side = IsIncoming(junction, connection, hasIncomingBranch: incoming.Count > 1)
                ? incoming
                : outgoing;
            side.Insert(IsStraightBranch(junction, connection) ? 0 : side.Count, EndNumbers.First(branch));
        }

        NodeKind kind = KindOf(junction, incoming.Count, outgoing.Count);
        string id = NameOf(junction);
        draft.AddNode(
            new LayoutNode(id, kind, [.. incoming], [.. outgoing]) { DivergingKmh = connections.LowestKmh("maxSpeed") }
        );
        if (kind == NodeKind.SingleSlip)
        {
            draft.Guess(
                "guessed-slip",
                $"The single slip {id} is taken to lead from its own track to its outgoing connection."
            );
        }
    }

    /// <summary>A platform belongs to the piece that its middle is on.</summary>
    private void MarkPlatforms(XElement track, RailMl2Track cutTrack)
    {
        foreach (XElement edge in track.All("platformEdge").Where(edge => states.Admits(edge, "Platform")))
        {
            double halfLength = (edge.Number("length") ?? 0) / 2;
            (int piece, double middle) = cutTrack.Locate(PositionOf(edge) + halfLength, Direction.Forward);
            draft.Pieces[piece].AddPlatform(new PieceStretch(middle - halfLength, middle + halfLength));
        }
    }

    private void AddSignals(XElement track, RailMl2Track cutTrack)
    {
        foreach (XElement signal in track.All("signal"))
        {
            double position = PositionOf(signal);
            if (KindOfSignal(signal) is not SignalKind kind || !states.Admits(signal, "Signal"))
            {
                continue;
            }

            if (signal.Text("dir") is not ("up" or "down" or "both"))
            {
                draft.Guess(
                    "guessed-signal",
                    $"Signal {NameOf(signal)} has no direction, and is taken to face both ways."
                );
            }

            foreach (Direction facing in TrackPiece.SingleDirections(DirectionOf(signal.Text("dir"))))
            {
                (int piece, double metres) = cutTrack.Locate(position, facing);
                draft.Pieces[piece].AddSignal(NameOf(signal), metres, facing, kind);
            }
        }
    }

    /// <summary>A state closes the stretch between its two positions, or else the whole track.</summary>
    private void CloseStretchesOutOfUse(RailMl2Track track)
    {
        if (states.Admits(track.Element, "Track"))
        {
            return;
        }

        foreach (XElement state in states.ClosuresOf(track.Element))
        {
            double one = state.First("from").Number("pos") ?? track.Cuts[0];
            double other = state.First("to").Number("pos") ?? track.Cuts[^1];
            foreach (int index in track.Pieces)
            {
                TrackPiece piece = draft.Pieces[index];
                double from = Math.Min(one, other) - track.StartOf(index);
                double to = Math.Max(one, other) - track.StartOf(index);
                bool overlaps = piece.Metres > 0 ? from < piece.Metres && to > 0 : from <= 0 && to >= 0;
                if (overlaps)
                {
                    piece.Close(new PieceStretch(Math.Max(0, from), Math.Min(piece.Metres, to)));
                }
            }
        }
    }

    private void JoinConnections()
    {
        foreach ((string id, OpenConnection connection) in connectionsById)
        {
            if (draft.IsAttached(connection.End))
            {
                continue;
            }

            OpenConnection? partner = connectionsById.GetValueOrDefault(connection.Element.Required("ref"));
            if (partner is not null && partner.End != connection.End)
            {
                draft.AddJoint(id, connection.End, partner.End);
            }
            else
            {
                draft.Guess(
                    "guessed-end",
                    $"Connection {id} leads to no track in the file, and is taken to be an exit."
                );
            }
        }
    }

    /// <summary>A connection, and the end of a piece that is to be joined to its partner's.</summary>
    private sealed record OpenConnection(XElement Element, int End);
}
