using Highball.Model;

namespace Highball.Formats;

/// <summary>A piece in the direction in which a chain runs over it.</summary>
/// <param name="Piece">The piece.</param>
/// <param name="Entry">The end by which the chain comes onto the piece.</param>
internal readonly record struct DirectedPiece(TrackPiece Piece, int Entry)
{
    /// <summary>The end by which the chain leaves the piece.</summary>
    public int FarEnd => EndNumbers.Opposite(Entry);

    /// <summary>The direction in which trains may use the piece, as seen along the chain.</summary>
    public Direction PermittedDirection => AlongChain(Piece.Direction);

    public IEnumerable<Point> Shape => EndNumbers.IsFirst(Entry) ? Piece.Shape : Piece.Shape.Reverse();

    /// <summary>Turns a direction along the piece into the direction along the chain.</summary>
    public Direction AlongChain(Direction direction)
    {
        if (direction == Direction.Both)
        {
            return Direction.Both;
        }

        return direction == Track.DirectionOf(Entry) ? Direction.Forward : Direction.Backward;
    }

    /// <summary>
    /// Turns metres from the piece's first end into metres from its entry, keeping them on the piece.
    /// </summary>
    public double MetresFromEntry(double position) =>
        Math.Clamp(EndNumbers.IsFirst(Entry) ? position : Piece.Metres - position, 0, Piece.Metres);
}

/// <summary>
/// Pieces that lie end to end and become one track, with the kind and the id that the track is to have.
/// </summary>
internal sealed class PieceChain
{
    /// <summary>A track is taken to be for stabling if so many of its metres are a siding.</summary>
    private const double ShortestSidingMetres = 150;

    /// <summary>A track that ends in a buffer stop is taken to be for stabling if it is so long.</summary>
    private const double ShortestDeadEndMetres = 30;

    /// <param name="pieces">The pieces, in order.</param>
    /// <param name="endKinds">The kinds of the nodes at the chain's two ends.</param>
    public PieceChain(List<DirectedPiece> pieces, NodeKind[] endKinds)
    {
        Pieces = pieces;
        TrackPiece[] undirected = [.. pieces.Select(directed => directed.Piece)];
        Kind = KindOf(undirected, endKinds);
        WantedId = IdOf(undirected, Kind);
    }

    public List<DirectedPiece> Pieces { get; }

    public TrackKind Kind { get; }

    /// <summary>The track's id, unless another track has taken it.</summary>
    public string WantedId { get; }

    private static TrackKind KindOf(TrackPiece[] pieces, NodeKind[] endKinds)
    {
        if (Array.Exists(pieces, piece => piece.Kind == TrackKind.Platform))
        {
            return TrackKind.Platform;
        }

        if (endKinds.Contains(NodeKind.Exit))
        {
            return TrackKind.Plain;
        }

        double metres = pieces.Sum(piece => piece.Metres);
        double sidingMetres = pieces.Where(piece => piece.Kind == TrackKind.Stabling).Sum(piece => piece.Metres);
        bool isLongDeadEnd = endKinds.Contains(NodeKind.BufferStop) && metres >= ShortestDeadEndMetres;
        return isLongDeadEnd || sidingMetres >= ShortestSidingMetres ? TrackKind.Stabling : TrackKind.Plain;
    }

    /// <summary>
    /// A track that trains stand on is called what people call it, if that is known. Pieces with a platform have the
    /// first say, and then longer pieces.
    /// </summary>
    private static string IdOf(TrackPiece[] pieces, TrackKind kind)
    {
        TrackPiece[] ranked = [.. pieces.OrderByDescending(piece => (piece.Kind == TrackKind.Platform, piece.Metres))];
        string? name = Array.Find(ranked, piece => piece.Name is not null)?.Name;
        return kind != TrackKind.Plain && name is not null ? name : ranked[0].Id;
    }
}
