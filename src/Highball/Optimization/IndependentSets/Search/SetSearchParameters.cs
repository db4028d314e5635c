namespace Highball.Optimization;

/// <summary>The annealing that starts a fresh set.</summary>
/// <param name="BudgetShare">The share of the worker's budget that the annealing takes.</param>
/// <param name="Hot">The first temperature, in typical weights.</param>
/// <param name="Cold">The last temperature, in typical weights.</param>
internal sealed record SetCooling(double BudgetShare, double Hot, double Cold);

/// <summary>
/// The tunables of the local searches for independent sets. A typical weight is the mean weight of a vertex in a good
/// set.
/// </summary>
internal sealed record SetSearchParameters
{
    public static SetSearchParameters Default { get; } = new();

    /// <summary>The annealing of a fresh set that relies on annealing.</summary>
    public SetCooling SlowCooling { get; init; } = new(BudgetShare: 0.9, Hot: 0.28, Cold: 0.12);

    /// <summary>The short, hot annealing that only gives the chains a start unlike their last.</summary>
    public SetCooling QuickCooling { get; init; } = new(BudgetShare: 0.1, Hot: 2, Cold: 0.6);

    /// <summary>The number of temperatures that an annealing steps through.</summary>
    public int TemperatureLevels { get; init; } = 24;

    /// <summary>Under a time limit, the annealing reads the clock after testing about so many vertices.</summary>
    public int VerticesBetweenDeadlineChecks { get; init; } = 2048;

    /// <summary>Of the budget left after annealing, the share for the chains before a set meets its partner.</summary>
    public double ShareBeforeCrossover { get; init; } = 0.7;

    /// <summary>When working on from the best set: the share of the budget in which chains may lose weight.</summary>
    public double WarmShare { get; init; } = 0.5;

    /// <summary>
    /// The temperature of those chains, in typical weights. It is the mean loss that a chain may keep.
    /// </summary>
    public double WarmTemperature { get; init; } = 0.45;

    /// <summary>The greatest loss that a chain may keep, as a multiple of the temperature.</summary>
    public double MostLossInTemperatures { get; init; } = 8;

    /// <summary>A chain starts from the vertex with the best gain among so many random vertices.</summary>
    public int ChainStartCandidates { get; init; } = 4;

    /// <summary>The least number of steps that is drawn for a chain.</summary>
    public int ShortestChain { get; init; } = 2;

    /// <summary>The greatest number of steps that is drawn for a chain. A chain that is gaining goes further.</summary>
    public int LongestChain { get; init; } = 30;

    /// <summary>The range, in typical weights, of the random loss at which a chain is given up.</summary>
    public double ChainLossRange { get; init; } = 3;

    /// <summary>Where that range begins, as a share of its width.</summary>
    public double ChainLossOffset { get; init; } = 0.2;

    /// <summary>An iteration is one chain for every so many vertices, which costs about as much as a sweep.</summary>
    public int VerticesPerChain { get; init; } = 128;
}
