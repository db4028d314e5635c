using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A length of track as another program's file has it. Pieces are later joined into tracks, so their ids may repeat.
/// </summary>
internal sealed class TrackPiece(string id, double metres)
{
    public string Id => id;

    public double Metres => metres;

    /// <summary>
    /// Platform if the piece has a platform, and stabling if it is part of a siding. The kind of the whole track is
    /// decided by <see cref="PieceChain"/>.
    /// </summary>
    public TrackKind Kind { get; set; }

    /// <summary>What people call the track.</summary>
    public string? Name { get; set; }

    public Direction Direction { get; set; }

    public List<SpeedLimit> Limits { get; } = [];

    public List<PieceSignal> Signals { get; } = [];

    /// <summary>The points from end to end, both ends included; empty if the piece is not drawn.</summary>
    public Point[] Shape { get; init; } = [];

    /// <summary>Both directions as two, or else the one direction.</summary>
    public static Direction[] SingleDirections(Direction direction) =>
        direction == Direction.Both ? [Direction.Forward, Direction.Backward] : [direction];

    /// <summary>A signal that faces both ways is added as two signals.</summary>
    public void AddSignal(string signalId, double position, Direction facing, SignalKind kind)
    {
        foreach (Direction direction in SingleDirections(facing))
        {
            Signals.Add(new PieceSignal(signalId, position, direction, kind));
        }
    }
}

/// <summary>A signal for trains in one direction, whose position is in metres from its piece's first end.</summary>
internal sealed record PieceSignal(string Id, double Position, Direction Facing, SignalKind Kind);
