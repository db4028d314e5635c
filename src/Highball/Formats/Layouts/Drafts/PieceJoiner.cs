using Highball.Model;

namespace Highball.Formats;

/// <summary>The tracks of a draft once its pieces are joined, with the nodes between them and their signals.</summary>
internal sealed record JoinedPieces(Track[] Tracks, LayoutNode[] Nodes, Signal[] Signals);

/// <summary>Makes a track of each chain of a draft's pieces, and carries the nodes, limits and signals over.</summary>
internal sealed class PieceJoiner(LayoutDraft draft)
{
    /// <summary>Lengths, positions and speeds are rounded to tenths.</summary>
    private const int Decimals = 1;

    private const double LeastKmh = 1;
    private const double MostKmh = 1000;

    /// <summary>
    /// Limits that leave so many metres uncovered, in both directions together, still cover their track.
    /// </summary>
    private const double UncoveredToleranceMetres = 1;

    private readonly List<Track> tracks = [];
    private readonly List<Signal> signals = [];
    private readonly HashSet<string> trackIds = [];
    private readonly HashSet<string> signalIds = [];

    // Only the outer ends of a chain become track ends. The joints within a chain vanish.
    private readonly Dictionary<int, int> trackEndsByPieceEnd = [];
    private int tracksLackingLimits;
    private int tracksLimitedBySwitches;

    public JoinedPieces Join()
    {
        // Platform tracks come first, then stabling tracks. Shorter ids come first, so that track 2 is before track 10.
        IEnumerable<PieceChain> chains = PieceChainFinder
            .Find(draft)
            .OrderBy(chain => (chain.Kind == TrackKind.Plain, chain.Kind, chain.WantedId.Length))
            .ThenBy(chain => chain.WantedId, StringComparer.Ordinal);
        foreach (PieceChain chain in chains)
        {
            AddTrack(chain);
        }

        if (tracksLackingLimits > 0)
        {
            draft.Guess(
                "guessed-speed",
                $"{Words.Count(tracksLackingLimits, "track")} lack a speed limit, at least in part, and are taken to "
                    + $"allow {Track.DefaultKmh} km/h there."
            );
        }

        if (tracksLimitedBySwitches > 0)
        {
            draft.Guess(
                "guessed-speed",
                $"{Words.Count(tracksLimitedBySwitches, "track")} lack a speed limit, at least in part, and are taken "
                    + "to allow that of the straight way through their switches."
            );
        }

        return new JoinedPieces([.. tracks], NodesBetweenTracks(), [.. signals]);
    }

    /// <summary>An id can't be blank, or hold |, which separates the items of a list.</summary>
    private static string ValidId(string wanted)
    {
        string id = wanted.Replace('|', '/').Trim();
        return id.Length > 0 ? id : "unnamed";
    }

    /// <summary>Takes the wanted id if it is free, and otherwise the first free of id~2, id~3 and so on.</summary>
    private static string TakeId(string wanted, HashSet<string> taken)
    {
        string id = ValidId(wanted);
        int number = 1;
        while (!taken.Add(id))
        {
            number++;
            id = $"{ValidId(wanted)}~{number}";
        }

        return id;
    }

    private static double PositionOnTrack(DirectedPiece piece, double pieceStart, double position) =>
        Math.Round(pieceStart + piece.MetresFromEntry(position), Decimals);

    /// <summary>
    /// Adds a piece's limits to its track's. A limit that continues an equal limit lengthens that one.
    /// </summary>
    private static void AddLimits(DirectedPiece piece, double pieceStart, List<SpeedLimit> trackLimits)
    {
        foreach (SpeedLimit limit in piece.Piece.Limits)
        {
            double oneEnd = PositionOnTrack(piece, pieceStart, limit.From);
            double otherEnd = PositionOnTrack(piece, pieceStart, limit.To);
            double from = Math.Min(oneEnd, otherEnd);
            double to = Math.Max(oneEnd, otherEnd);
            double kmh = Math.Clamp(Math.Round(limit.Kmh, Decimals), LeastKmh, MostKmh);
            Direction direction = piece.AlongChain(limit.Direction);
            int continued = trackLimits.FindLastIndex(earlier =>
                earlier.To == from && earlier.Kmh == kmh && earlier.Direction == direction
            );
            if (continued >= 0)
            {
                trackLimits[continued] = trackLimits[continued] with { To = to };
            }
            else if (from < to)
            {
                trackLimits.Add(new SpeedLimit(from, to, kmh, direction));
            }
        }
    }

    private static bool LeaveGaps(List<SpeedLimit> limits, double trackMetres)
    {
        // Limits may overlap, so their lengths can't just be added up.
        double uncovered = 0;
        foreach (Direction direction in TrackPiece.SingleDirections(Direction.Both))
        {
            double reached = 0;
            IEnumerable<SpeedLimit> applying = limits.Where(limit =>
                limit.Direction == Direction.Both || limit.Direction == direction
            );
            foreach (SpeedLimit limit in applying.OrderBy(limit => limit.From))
            {
                uncovered += Math.Max(0, limit.From - reached);
                reached = Math.Max(reached, limit.To);
            }

            uncovered += trackMetres - reached;
        }

        return uncovered > UncoveredToleranceMetres;
    }

    private void AddTrack(PieceChain chain)
    {
        int index = tracks.Count;
        List<SpeedLimit> limits = [];
        double metresSoFar = 0;
        foreach (DirectedPiece piece in chain.Pieces)
        {
            AddLimits(piece, metresSoFar, limits);
            AddSignals(piece, metresSoFar, index);
            metresSoFar += piece.Piece.Metres;
        }

        double metres = Math.Round(metresSoFar, Decimals);
        bool hasOneSpeed = limits is [{ From: 0, Direction: Direction.Both }] && limits[0].To == metres;
        double? straightKmh = chain.Pieces.Min(piece => piece.Piece.StraightKmh);
        bool hasGaps = LeaveGaps(limits, metres);
        double kmhInGaps = hasGaps ? Math.Round(straightKmh ?? Track.DefaultKmh, Decimals) : Track.DefaultKmh;
        Track track = new(index, TakeId(chain.WantedId, trackIds), metres)
        {
            Kind = chain.Kind,

            // The one-way pieces of a chain agree, and either of their directions is greater than Direction.Both.
            Direction = chain.Pieces.Max(piece => piece.PermittedDirection),
            Kmh = hasOneSpeed ? limits[0].Kmh : kmhInGaps,
            Limits = hasOneSpeed ? [] : [.. limits],
            Shape = [.. chain.Pieces.SelectMany(piece => piece.Shape.Skip(1)).SkipLast(1)],
        };
        tracks.Add(track);
        trackEndsByPieceEnd[chain.Pieces[0].Entry] = EndNumbers.First(index);
        trackEndsByPieceEnd[chain.Pieces[^1].FarEnd] = EndNumbers.Second(index);

        if (hasGaps && straightKmh is null)
        {
            tracksLackingLimits++;
        }
        else if (hasGaps)
        {
            tracksLimitedBySwitches++;
        }

        if (track.Kind == TrackKind.Stabling)
        {
            draft.Guess(
                "guessed-stabling",
                $"Track {track.Id} is a siding or a dead end, and is taken to be for stabling."
            );
        }
    }

    private void AddSignals(DirectedPiece piece, double pieceStart, int trackIndex)
    {
        foreach (PieceSignal signal in piece.Piece.Signals)
        {
            bool facesForward = piece.AlongChain(signal.Facing) == Direction.Forward;
            int entry = facesForward ? EndNumbers.First(trackIndex) : EndNumbers.Second(trackIndex);
            double position = PositionOnTrack(piece, pieceStart, signal.Position);
            signals.Add(new Signal(TakeId(signal.Id, signalIds), entry, position, signal.Kind));
        }
    }

    /// <summary>
    /// The nodes that are left. Exits and buffer stops come first, and so have the first choice of ids.
    /// </summary>
    private LayoutNode[] NodesBetweenTracks()
    {
        // Exits and the tracks that trains stand on are named in the same columns, so they share no id.
        IEnumerable<string> placeIds = tracks.Where(track => track.Kind != TrackKind.Plain).Select(track => track.Id);
        IEnumerable<string> exitIds = draft
            .Nodes.Where(node => node.Kind == NodeKind.Exit)
            .Select(node => ValidId(node.Id));
        HashSet<string> takenIds = [.. placeIds.Intersect(exitIds)];

        IEnumerable<LayoutNode> remaining = draft.Nodes.Where(node => trackEndsByPieceEnd.ContainsKey(node.SideA[0]));
        return [.. remaining.OrderBy(node => node.SideB.Length > 0).Select(node => WithTrackEnds(node, takenIds))];
    }

    private LayoutNode WithTrackEnds(LayoutNode node, HashSet<string> takenIds) =>
        node with
        {
            Id = TakeId(node.Id, takenIds),
            SideA = Array.ConvertAll(node.SideA, end => trackEndsByPieceEnd[end]),
            SideB = Array.ConvertAll(node.SideB, end => trackEndsByPieceEnd[end]),
            At = draft.PointAt(node.SideA[0]),
        };
}
