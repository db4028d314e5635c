namespace Highball.Optimization;

/// <summary>The tunables of <see cref="GraphKernel"/> and its reduction rules.</summary>
internal sealed record ReductionParameters
{
    public static ReductionParameters Default { get; } = new();

    /// <summary>
    /// Another pass over the graph is made if the last pass left less than this share of the vertices.
    /// </summary>
    public double ShareLeftToRepeat { get; init; } = 0.99;

    /// <summary>
    /// A vertex is tried again after a neighbour's removal if its degree is at most this. Trying vertices of higher
    /// degree after each small change would cost more than it finds.
    /// </summary>
    public int MostDegreeToRetry { get; init; } = 30;

    /// <summary>The most vertices that confinement supposes to be in every best set before it gives up.</summary>
    public int MostConfined { get; init; } = 12;

    /// <summary>The most sets of neighbours that a struction looks at before it gives up.</summary>
    public int MostStructionSets { get; init; } = 2000;

    /// <summary>
    /// A struction's new vertices may have so many outside edges for each edge of the old neighbours.
    /// </summary>
    public double StructionEdgeFactor { get; init; } = 1.5;

    /// <summary>The outside edges that a struction's new vertices may have beyond that.</summary>
    public int StructionSpareEdges { get; init; } = 10;
}
