namespace Highball.Planning;

/// <summary>The tunables of the search for paths that the stations can route.</summary>
internal sealed record RoutingParameters
{
    public static RoutingParameters Default { get; } = new();

    /// <summary>The most path searches for one request. Each rules out the times around one conflict.</summary>
    public int MostSearches { get; init; } = 3000;

    /// <summary>The most path searches for one light engine, of which the locomotives try very many.</summary>
    public int MostLightEngineSearches { get; init; } = 200;

    /// <summary>
    /// For so many of a request's best paths, it is tried whether other trains can take other routes.
    /// </summary>
    public int PathsWithRerouting { get; init; } = 10;

    /// <summary>
    /// So many of a request's routes are listed, the quickest turn first, to choose those to try from.
    /// </summary>
    public int MostRoutesListed { get; init; } = 200;

    /// <summary>The most routes that are tried for one request.</summary>
    public int MostRoutesTried { get; init; } = 8;

    /// <summary>Of routes that pass the same layouts in the same way, at most so many are tried.</summary>
    public int MostRoutesAlike { get; init; } = 2;

    /// <summary>The most planned trains that are lifted, and placed again, to make room for one train.</summary>
    public int MostDisplaced { get; init; } = 4;

    /// <summary>
    /// On how many paths across its window a train tries to displace others, and then a train that it displaced.
    /// </summary>
    public IReadOnlyList<int> PathsForDisplacing { get; init; } = [6, 3];

    /// <summary>The share of the time for routing the fixed trains. The rest is for retiming planned trains.</summary>
    public double FixedTrainsShare { get; init; } = 0.6;

    /// <summary>
    /// A train that is not retimed does not run, so retiming may take this share of the whole run's time that is left.
    /// </summary>
    public double RetimingShare { get; init; } = 0.6;

    /// <summary>The seconds by which retiming, and giving reasons, may run over their deadlines.</summary>
    public double Grace { get; init; } = 0.5;

    /// <summary>How many hours beyond a rejected request's window a path is looked for, in successive tries.</summary>
    public IReadOnlyList<int> WideningHours { get; init; } = [1, 6, 36];
}
