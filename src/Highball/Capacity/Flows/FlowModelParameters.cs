namespace Highball.Capacity;

/// <summary>The time that the flow models give to describing a flow.</summary>
internal sealed record FlowModelParameters
{
    public static FlowModelParameters Default { get; } = new();

    /// <summary>Between two stations: the seconds for finding the maximum flow with the fewest kilometres.</summary>
    public double ShortestFlowSeconds { get; init; } = 0.5;

    /// <summary>For a table of demands: the share of the time for finding how much can be carried.</summary>
    public double MaximisingShare { get; init; } = 0.5;

    /// <summary>The share of the time left for shortening the routes. The rest is for trying the bottlenecks.</summary>
    public double ShorteningShare { get; init; } = 0.5;
}
