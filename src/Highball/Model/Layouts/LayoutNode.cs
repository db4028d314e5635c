namespace Highball.Model;

/// <summary>How a node of a layout joins its track ends.</summary>
internal enum NodeKind
{
    /// <summary>Two tracks meet end to end.</summary>
    Joint,

    /// <summary>Each track of one side leads to each of the other side. The two first tracks are in line.</summary>
    Switch,

    /// <summary>A crossing at which the first track of side A also leads to the second track of side B.</summary>
    SingleSlip,

    /// <summary>A crossing at which each track of one side leads to each track of the other side.</summary>
    DoubleSlip,

    /// <summary>Each track leads only to the track in the same position on the other side.</summary>
    Crossing,

    BufferStop,

    /// <summary>Trains enter and leave the layout here.</summary>
    Exit,
}

/// <summary>
/// Where tracks meet or end. Each side lists track ends, numbered as <see cref="Track"/> says. A train that passes the
/// node always goes from one side to the other.
/// </summary>
internal sealed record LayoutNode(string Id, NodeKind Kind, int[] SideA, int[] SideB)
{
    public Point? At { get; init; }

    /// <summary>The limit for trains that don't go straight on; null if only the tracks limit them.</summary>
    public double? DivergingKmh { get; init; }

    /// <summary>Switches of one coupling all lie straight, or all diverging.</summary>
    public string? Coupling { get; init; }

    /// <summary>A name that an exit shares with the others of its line.</summary>
    public string? Line { get; init; }

    public IEnumerable<int> Legs => SideA.Concat(SideB);

    /// <summary>The pairs of track ends between which a train can run.</summary>
    public IEnumerable<(int A, int B, bool Diverges)> Pairs =>
        from a in SideA.Index()
        from b in SideB.Index()
        where Connects(a.Index, b.Index)
        select (a.Item, b.Item, a.Index != b.Index);

    public override string ToString() => Id;

    private bool Connects(int positionOnA, int positionOnB) =>
        positionOnA == positionOnB
        || Kind is NodeKind.Switch or NodeKind.DoubleSlip
        || (Kind == NodeKind.SingleSlip && positionOnA == 0);
}
