using Highball.Model;

namespace Highball.Formats;

/// <summary>A length of track as another program's file has it. A <see cref="LayoutDraft"/> joins these up.</summary>
internal sealed class TrackPiece(string id, double metres)
{
    public string Id => id;

    public double Metres => metres;

    /// <summary>A platform is one here; stabling only says that the piece is a siding.</summary>
    public TrackKind Kind { get; set; }

    /// <summary>What people call the track.</summary>
    public string? Name { get; set; }

    public Direction Direction { get; set; }

    public List<SpeedLimit> Limits { get; } = [];

    public List<(string Id, double At, Direction Facing, SignalKind Kind)> Signals { get; } = [];

    /// <summary>From end to end, both included; empty if it is not drawn.</summary>
    public Point[] Shape { get; init; } = [];
}
