namespace Highball.Optimization;

/// <summary>
/// The tunables of <see cref="IndependentSetSolver"/>: how it shares its time, and which search each worker runs.
/// </summary>
internal sealed record IndependentSetParameters
{
    public static IndependentSetParameters Default { get; } = new();

    /// <summary>The share of the time that the reductions may take.</summary>
    public double ReductionShare { get; init; } = 0.08;

    /// <summary>The share of the remaining time that the components' first bounds may take.</summary>
    public double FirstBoundShare { get; init; } = 0.15;

    /// <summary>The seconds by which the first bounds may overrun their share.</summary>
    public double FirstBoundGraceSeconds { get; init; } = 0.1;

    /// <summary>The number of workers in a repeatable search, whose result must not depend on the threads.</summary>
    public int RepeatableWorkers { get; init; } = 4;

    /// <summary>The least number of lineages. There is otherwise one for each worker.</summary>
    public int LeastLineages { get; init; } = 2;

    /// <summary>Under a time limit: the length of the first round, in seconds for each edge of the graph.</summary>
    public double FirstRoundSecondsPerEdge { get; init; } = 3e-8;

    /// <summary>How many edges a vertex counts as in the length of the first round.</summary>
    public int EdgesPerVertex { get; init; } = 20;

    /// <summary>Under an iteration limit: each worker's iterations in the first round.</summary>
    public double FirstRoundIterations { get; init; } = 100;

    /// <summary>The factor by which each round is longer than the round before.</summary>
    public double RoundGrowth { get; init; } = 1.04;

    /// <summary>The greatest probability that a worker spends a round on the bounds.</summary>
    public double MostBoundProbability { get; init; } = 0.7;

    /// <summary>That probability rises from zero at a rate that would reach one after so many rounds.</summary>
    public double BoundRampRounds { get; init; } = 60;

    /// <summary>Under a time limit, it rises at least at a rate that would reach one after so many seconds.</summary>
    public double BoundRampSeconds { get; init; } = 3;

    /// <summary>The factor on that probability when there is one worker, so that the set waits meanwhile.</summary>
    public double LoneWorkerBoundFactor { get; init; } = 0.5;

    /// <summary>The units of effort that the bounds get in place of one iteration of local search.</summary>
    public long BoundEffortPerIteration { get; init; } = 50;

    /// <summary>The probability of working on from the best set, if that last gained more than a fresh set.</summary>
    public double IntensifyProbability { get; init; } = 0.93;

    /// <summary>The probability of growing a set by slow cooling, if that last did as well as chains.</summary>
    public double SlowCoolingProbability { get; init; } = 0.7;

    /// <summary>The probability of either of those two choices when it last did worse.</summary>
    public double ExplorationProbability { get; init; } = 0.06;
}
