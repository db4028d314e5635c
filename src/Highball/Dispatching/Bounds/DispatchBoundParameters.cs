namespace Highball.Dispatching;

/// <summary>
/// The tunables of <see cref="DispatchBound"/>. Work is counted in the operations that an <see cref="OrderTree"/>
/// times.
/// </summary>
internal sealed record DispatchBoundParameters
{
    public static DispatchBoundParameters Default { get; } = new();

    /// <summary>The most trains that are bounded together.</summary>
    public int LargestGroup { get; init; } = 32;

    /// <summary>The most work on one group, for each iteration of the search's budget.</summary>
    public long WorkPerIteration { get; init; } = 20;

    /// <summary>The most work on one group, for each train that the groups of its round may have.</summary>
    public long WorkPerTrain { get; init; } = 20_000;

    /// <summary>The most work on a problem that is small enough to bound whole, for each iteration.</summary>
    public long WholeProblemWorkPerIteration { get; init; } = 200;

    /// <summary>The most work on such a problem, whatever the budget.</summary>
    public long MostWholeProblemWork { get; init; } = 500_000_000;
}
