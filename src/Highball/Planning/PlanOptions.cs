using Highball.Optimization;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>How paths are found.</summary>
public enum PathMethod
{
    /// <summary>The strongest methods that Highball has.</summary>
    Search,

    /// <summary>
    /// The baseline: in the order that they are ready, each request takes the path that arrives first.
    /// </summary>
    FirstComeFirstServed,

    /// <summary>A published baseline for catalogues: picks paths whose rivals all conflict with each other.</summary>
    AlgorithmA,

    /// <summary>A published baseline for catalogues: picks the path whose rivals come nearest to that.</summary>
    AlgorithmB,

    /// <summary>A published baseline for catalogues: picks paths with at most one rival.</summary>
    Tree,

    /// <summary>
    /// A published baseline for catalogues: the two-sided estimate from levels of the conflict graph.
    /// </summary>
    Levels,
}

/// <summary>How trains are timed for their wagon groups.</summary>
public enum WagonMethod
{
    /// <summary>The strongest methods that Highball has.</summary>
    Search,

    /// <summary>The published baseline: a real-coded genetic algorithm with squared penalties.</summary>
    Genetic,
}

/// <summary>How locomotives are rostered.</summary>
public enum LocomotiveMethod
{
    /// <summary>The strongest methods that Highball has.</summary>
    Search,

    /// <summary>The published baseline: one locomotive after another takes the longest route in a tree.</summary>
    RouteTree,
}

/// <summary>How trains are routed through stations.</summary>
public enum StationMethod
{
    /// <summary>The strongest methods that Highball has.</summary>
    Search,

    /// <summary>The published baseline: each train in turn takes the route that those after it need least.</summary>
    LeastOverlap,
}

/// <summary>The parts of a plan. Paths are always planned, since the others build on them.</summary>
[Flags]
public enum Stages
{
    /// <summary>A timetable for the requests and the catalogue.</summary>
    Paths = 1,

    /// <summary>
    /// Times at which the wagon groups make their connections, and the services keep their intervals.
    /// </summary>
    Wagons = 2,

    /// <summary>Rosters for all freight trains, and the light engines that they need.</summary>
    Locomotives = 4,

    /// <summary>Routes for all trains through the stations that have a layout.</summary>
    Stations = 8,
}

/// <summary>What a run may spend, and how it searches.</summary>
public sealed class PlanOptions
{
    internal const int DefaultTreeDepth = 3;

    /// <summary>
    /// The name of each method in commands and summaries, in the order of <see cref="Planning.PathMethod"/>.
    /// </summary>
    internal static readonly string[] MethodNames =
    [
        SetMethods.Search,
        FirstComeFirstServed.Name,
        .. SetMethods.Published,
    ];

    /// <summary>The defaults.</summary>
    public PlanOptions() { }

    /// <summary>The defaults, with the limits and the seed of other options.</summary>
    internal PlanOptions(PlanOptions limits) =>
        (TimeLimit, Iterations, Seed, Threads, SpentElsewhere) = (
            limits.TimeLimit,
            limits.Iterations,
            limits.Seed,
            limits.Threads,
            limits.SpentElsewhere
        );

    /// <summary>
    /// How long planning may take. With neither this nor <see cref="Iterations"/>, each stage gets from a second to a
    /// few minutes, by the size of its work. A proof that the plan is the best ends it sooner.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// How many moves the search may try. With the same <see cref="Seed"/>, the plan is then the same on any number of
    /// threads, unless <see cref="TimeLimit"/> cuts the run short.
    /// </summary>
    public long? Iterations { get; init; }

    /// <summary>The source of the search's random choices.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many threads to use; all cores if null, and never more than there are cores.</summary>
    public int? Threads { get; init; }

    /// <summary>How paths are found.</summary>
    public PathMethod PathMethod { get; init; }

    /// <summary>
    /// The stages to run: paths alone by default, and with null those that the scenario has data for.
    /// </summary>
    public Stages? Stages { get; init; } = Planning.Stages.Paths;

    /// <summary>How trains are timed for their wagon groups.</summary>
    public WagonMethod WagonMethod { get; init; }

    /// <summary>How locomotives are rostered.</summary>
    public LocomotiveMethod LocomotiveMethod { get; init; }

    /// <summary>How trains are routed through stations.</summary>
    public StationMethod StationMethod { get; init; }

    /// <summary>
    /// Whether the locomotives and stations stages may retime planned trains. They don't if any stage runs a baseline.
    /// </summary>
    public bool Feedback { get; init; } = true;

    /// <summary>
    /// How much journey time may be spent to save one locomotive; the scenario's setting if null, which is none by
    /// default.
    /// </summary>
    public TimeSpan? LocomotiveWorth { get; init; }

    /// <summary>
    /// An earlier plan to change as little as can be, which may be of another scenario. <see cref="PathMethod"/> then
    /// has no part.
    /// </summary>
    public Model.Plan? From { get; init; }

    /// <summary>Trains of <see cref="From"/> that must keep their paths, beside those that the scenario pins.</summary>
    public IReadOnlyList<string> Pinned { get; init; } = [];

    /// <summary>Whether every train of <see cref="From"/> that can keep its path must.</summary>
    internal bool KeepsAll { get; init; }

    /// <summary>Whether later stages are to retime trains.</summary>
    internal bool FeedsBack => Feedback && (PathMethod, WagonMethod, LocomotiveMethod, StationMethod) == default;

    /// <summary>How many legs ahead <see cref="LocomotiveMethod.RouteTree"/> looks.</summary>
    internal int TreeDepth { get; init; } = DefaultTreeDepth;

    /// <summary>
    /// Time that counts against <see cref="TimeLimit"/> and is already spent, or will be spent afterwards.
    /// </summary>
    internal TimeSpan SpentElsewhere { get; init; }

    /// <summary>What is left of the limit. A slow start takes no more of it than leaves a moment to search.</summary>
    internal TimeSpan? TimeLeft =>
        TimeLimit is TimeSpan limit
            ? TimeSpan.FromSeconds(Math.Max((limit - SpentElsewhere).TotalSeconds, Math.Min(limit.TotalSeconds, 0.5)))
            : null;

    internal int ThreadsToUse => Math.Min(Threads ?? int.MaxValue, Environment.ProcessorCount);

    /// <summary>Is told how planning is going. The words are made only if they are asked for.</summary>
    internal Action<Func<string>>? OnProgress { get; init; }
}
