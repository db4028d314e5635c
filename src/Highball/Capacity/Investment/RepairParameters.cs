namespace Highball.Capacity;

/// <summary>The tunables of <see cref="RepairSearch"/>. Each share is of the time that is left at that step.</summary>
internal sealed record RepairParameters
{
    public static RepairParameters Default { get; } = new();

    /// <summary>The most repairs that are ordered exactly. The work doubles with each repair.</summary>
    public int MostRepairsToOrderExactly { get; init; } = 14;

    /// <summary>The share of the time for the greedy order that is built from the first repair onwards.</summary>
    public double ForwardShare { get; init; } = 0.25;

    /// <summary>The share of the time for the greedy order that is built from the last repair backwards.</summary>
    public double BackwardShare { get; init; } = 0.35;

    /// <summary>The share of the time for improving the better greedy order, if the exact search follows.</summary>
    public double ImprovementShareBeforeExact { get; init; } = 0.2;

    /// <summary>The share of the time for improving it, if there are too many repairs for the exact search.</summary>
    public double ImprovementShare { get; init; } = 0.9;

    /// <summary>The most consecutive repairs that one move takes to another place in the order.</summary>
    public int LongestMovedBlock { get; init; } = 3;

    /// <summary>
    /// The seconds by which a flow may overrun the deadline, since no order can be judged without it.
    /// </summary>
    public double FlowGraceSeconds { get; init; } = 10;

    /// <summary>The most dual solutions that the bound uses.</summary>
    public int MostDualSolutions { get; init; } = 2000;

    /// <summary>The number of slices into which the bound divides the time of the repairs.</summary>
    public int BoundSlices { get; init; } = 400;
}
