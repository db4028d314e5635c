namespace Highball.Planning;

/// <summary>The methods by which paths can be found.</summary>
public enum PathMethod
{
    /// <summary>Highball's own search is used, which is the strongest method.</summary>
    Search,

    /// <summary>
    /// In this baseline the requests are placed in the order in which they are ready, and each takes the path that
    /// arrives first.
    /// </summary>
    FirstComeFirstServed,

    /// <summary>This published baseline for catalogues picks paths whose rivals all conflict with each other.</summary>
    AlgorithmA,

    /// <summary>
    /// This published baseline for catalogues picks the path whose rivals come nearest to all conflicting with each
    /// other.
    /// </summary>
    AlgorithmB,

    /// <summary>This published baseline for catalogues picks paths that have at most one rival.</summary>
    Tree,

    /// <summary>
    /// This published baseline for catalogues makes a two-sided estimate from the levels of the conflict graph.
    /// </summary>
    Levels,
}

/// <summary>The methods by which trains can be timed for their wagon groups.</summary>
public enum WagonMethod
{
    /// <summary>Highball's own search is used, which is the strongest method.</summary>
    Search,

    /// <summary>This published baseline is a real-coded genetic algorithm with squared penalties.</summary>
    Genetic,
}

/// <summary>The methods by which locomotives can be rostered.</summary>
public enum LocomotiveMethod
{
    /// <summary>Highball's own search is used, which is the strongest method.</summary>
    Search,

    /// <summary>In this published baseline, one locomotive after another takes the longest route in a tree.</summary>
    RouteTree,
}

/// <summary>The methods by which trains can be routed through stations.</summary>
public enum StationMethod
{
    /// <summary>Highball's own search is used, which is the strongest method.</summary>
    Search,

    /// <summary>
    /// In this published baseline, each train in turn takes the route that the later trains need least.
    /// </summary>
    LeastOverlap,
}
