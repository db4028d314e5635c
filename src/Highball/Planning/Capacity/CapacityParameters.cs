namespace Highball.Planning;

/// <summary>
/// The tunables of a study of capacity. A grace is the seconds by which a part may run over its deadline, because the
/// study would be of little use without that part.
/// </summary>
internal sealed record CapacityParameters
{
    public static CapacityParameters Default { get; } = new();

    /// <summary>The grace for finding what the network carries, with its routes and bottlenecks.</summary>
    public double FlowGrace { get; init; } = 1;

    /// <summary>The grace for fitting in further trains.</summary>
    public double FitGrace { get; init; } = 1;
}
