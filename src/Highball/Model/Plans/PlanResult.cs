namespace Highball.Model;

/// <summary>A checked plan, with its figures, its reasons and how it was made.</summary>
public sealed class PlanResult
{
    internal PlanResult(Scenario scenario, Plan plan, PathsResult paths, RunRecord run) =>
        (Scenario, Plan, Paths, Run) = (scenario, plan, paths, run);

    /// <summary>The plan. It has passed the checker.</summary>
    public Plan Plan { get; }

    /// <summary>What the paths stage reached.</summary>
    public PathsResult Paths { get; }

    /// <summary>What the wagons stage reached; null if it did not run.</summary>
    public WagonsResult? Wagons { get; internal init; }

    /// <summary>What the locomotives stage reached; null if it did not run.</summary>
    public LocomotivesResult? Locomotives { get; internal init; }

    /// <summary>What the stations stage reached; null if it did not run.</summary>
    public StationsResult? Stations { get; internal init; }

    /// <summary>Null if no later stage could change the timetable.</summary>
    internal FeedbackResult? Feedback { get; init; }

    /// <summary>No plan that hauls the same trains, at whatever times, has fewer locomotives.</summary>
    internal int AnyTimetableBound { get; init; }

    /// <summary>What differs from the plan before; null if there was none.</summary>
    internal IReadOnlyList<PlanChange>? Changes { get; set; }

    internal Scenario Scenario { get; }

    internal RunRecord Run { get; }

    /// <summary>How often the fixed trains break a rule among themselves.</summary>
    internal int FixedConflicts { get; init; }
}

/// <summary>The figures and reasons of the paths stage.</summary>
public sealed class PathsResult
{
    internal PathsResult(Figure weight, Figure journeySeconds, IReadOnlyList<Rejection> rejections) =>
        (Weight, JourneySeconds, Rejections) = (weight, journeySeconds, rejections);

    /// <summary>The weight of the trains that run, with an upper bound.</summary>
    public Figure Weight { get; }

    /// <summary>The total journey time in seconds, with a lower bound for plans of at least this weight.</summary>
    public Figure JourneySeconds { get; }

    /// <summary>Each request that does not run, in the scenario's order.</summary>
    public IReadOnlyList<Rejection> Rejections { get; }

    /// <summary>Each catalogue path that was not chosen, with what displaced it.</summary>
    public IReadOnlyList<Rejection> Unchosen { get; internal init; } = [];

    /// <summary>The number of conflicts among the catalogue's paths, and the time that finding them took.</summary>
    internal (long Count, TimeSpan Elapsed) Conflicts { get; init; }

    internal IReadOnlyList<Train> Trains { get; init; } = [];

    /// <summary>A lower bound on the total journey time of any plan that runs the same trains.</summary>
    internal long SameTrainsJourneyBound { get; init; }

    internal string Method { get; init; } = "";

    internal long Iterations { get; init; }

    internal TimeSpan Elapsed { get; init; }
}

/// <summary>The options that a plan was made with, and whether the run was cut short by its user.</summary>
internal sealed record RunRecord(int Seed, int Threads, TimeSpan? TimeLimit, long? Iterations, bool Interrupted)
{
    /// <summary>The names of the stages that ran.</summary>
    public IReadOnlyList<string> Stages { get; init; } = [];
}
