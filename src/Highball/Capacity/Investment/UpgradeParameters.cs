namespace Highball.Capacity;

/// <summary>The tunables of <see cref="UpgradeSearch"/> and <see cref="RiskUpgradeSearch"/>.</summary>
internal sealed record UpgradeParameters
{
    public static UpgradeParameters Default { get; } = new();

    /// <summary>
    /// The seconds by which the flow without upgrades may overrun the deadline, since all gains need it.
    /// </summary>
    public double FirstFlowGraceSeconds { get; init; } = 1;

    /// <summary>The share of the time for choosing the upgrades. The rest is for ranking them.</summary>
    public double ChoosingShare { get; init; } = 0.7;

    /// <summary>Of the time for choosing, the share for the greedy set that the search starts from.</summary>
    public double GreedyShare { get; init; } = 0.3;

    /// <summary>The most branching nodes in one solution of the master problem.</summary>
    public int MostMasterNodes { get; init; } = 20_000;

    /// <summary>The most sets that are tried, once one is known, to undercut its cost by a trifle.</summary>
    public int MostCloseCosts { get; init; } = 10;

    /// <summary>The most sets whose probability is worked out exactly.</summary>
    public int MostExactSets { get; init; } = 200_000;

    /// <summary>The most sets whose probability is tried, once any has had to be sampled.</summary>
    public int MostSampledSets { get; init; } = 500;
}
