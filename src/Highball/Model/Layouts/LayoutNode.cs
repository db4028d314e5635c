namespace Highball.Model;

/// <summary>How a node of a layout joins its legs.</summary>
internal enum NodeKind
{
    /// <summary>Two tracks meet end to end.</summary>
    Joint,

    /// <summary>Each leg of one side leads to each of the other. The first of each are in line.</summary>
    Switch,

    /// <summary>A crossing at which the first leg of side A also leads to the second of side B.</summary>
    SingleSlip,

    /// <summary>A crossing at which each leg of one side leads to each of the other.</summary>
    DoubleSlip,

    /// <summary>Each leg leads only to the one in the same position on the other side.</summary>
    Crossing,

    BufferStop,

    /// <summary>Trains enter and leave the layout here.</summary>
    Exit,
}

/// <summary>
/// Where tracks meet or end. The sides hold <see cref="Track"/> legs, and no train stays on one side.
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

    /// <summary>The pairs of legs between which a train can run.</summary>
    public IEnumerable<(int A, int B, bool Diverges)> Pairs =>
        from a in SideA.Index()
        from b in SideB.Index()
        where
            a.Index == b.Index
            || Kind is NodeKind.Switch or NodeKind.DoubleSlip
            || (Kind == NodeKind.SingleSlip && a.Index == 0)
        select (a.Item, b.Item, a.Index != b.Index);

    public override string ToString() => Id;
}
