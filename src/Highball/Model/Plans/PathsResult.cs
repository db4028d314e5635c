namespace Highball.Model;

/// <summary>The figures and reasons of the paths stage.</summary>
public sealed class PathsResult
{
    internal PathsResult(Figure weight, Figure journeySeconds, IReadOnlyList<Rejection> rejections)
    {
        Weight = weight;
        JourneySeconds = journeySeconds;
        Rejections = rejections;
    }

    /// <summary>Gets the total weight of the trains that run, with an upper bound.</summary>
    public Figure Weight { get; }

    /// <summary>
    /// Gets the total journey time in seconds, with a lower bound for plans of at least this weight. Where the scenario
    /// has a shift cost, it includes what the shifts from the preferred departures count as.
    /// </summary>
    public Figure JourneySeconds { get; }

    /// <summary>Gets each request that does not run, in the scenario's order.</summary>
    public IReadOnlyList<Rejection> Rejections { get; }

    /// <summary>Gets each catalogue path that was not chosen, with the trains that displaced it.</summary>
    public IReadOnlyList<Rejection> Unchosen { get; internal init; } = [];

    /// <summary>The number of conflicts among the catalogue's paths, and the time that finding them took.</summary>
    internal (long Count, TimeSpan Elapsed) Conflicts { get; init; }

    /// <summary>The planned freight trains.</summary>
    internal IReadOnlyList<Train> Trains { get; init; } = [];

    /// <summary>A lower bound on the total journey time of any plan that runs the same trains.</summary>
    internal long SameTrainsJourneyBound { get; init; }

    /// <summary>
    /// The seconds between the preferred and the real departures, added up over the requests that run.
    /// </summary>
    internal long ShiftSeconds { get; init; }

    /// <summary>The part of <see cref="JourneySeconds"/> that those shifts count as.</summary>
    internal long ShiftCostSeconds { get; init; }

    internal string Method { get; init; } = "";

    internal long Iterations { get; init; }

    internal TimeSpan Elapsed { get; init; }
}
