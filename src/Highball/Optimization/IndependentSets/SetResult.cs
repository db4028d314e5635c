namespace Highball.Optimization;

/// <summary>A feasible set, its weight, and a weight that no feasible set exceeds.</summary>
internal sealed record SetResult(int[] Vertices, long Value, long Bound)
{
    public bool IsOptimal => Value == Bound;

    /// <summary>The iterations that the search made, if any.</summary>
    public long Iterations { get; init; }

    /// <summary>A published method's own estimate of how far its set may fall short of the optimum.</summary>
    public long? Estimate { get; init; }
}
