namespace Highball.Model;

/// <summary>Why a request does not run.</summary>
public enum RejectionReason
{
    /// <summary>It could not run even on an empty line.</summary>
    Impossible,

    /// <summary>The fixed trains leave it no path, whatever else is planned.</summary>
    Blocked,

    /// <summary>It has a path among the fixed trains, but other planned trains hold it.</summary>
    Outbid,

    /// <summary>The run was stopped before the request's paths had been searched in full.</summary>
    Undecided,

    /// <summary>It has a free path, but none that keeps its service's intervals.</summary>
    Service,
}

/// <summary>A request that does not run, and what a planner can do about it.</summary>
public sealed class Rejection
{
    internal Rejection(string request, RejectionReason reason, string explanation) =>
        (Request, Reason, Explanation) = (request, reason, explanation);

    /// <summary>The request's id, or the catalogue path's.</summary>
    public string Request { get; }

    /// <summary>The kind of reason.</summary>
    public RejectionReason Reason { get; }

    /// <summary>The reason and the remedy, in sentences.</summary>
    public string Explanation { get; }

    /// <summary>
    /// Trains without which it would have a path: fixed trains if it is blocked (planned trains aside), planned
    /// trains if it is outbid.
    /// </summary>
    public IReadOnlyList<string> TrainsInTheWay => [.. Obstacles.Select(obstacle => obstacle.Train).Distinct()];

    /// <summary>The start of the nearest window in which it runs with no train moved; null if there is none.</summary>
    public Time? NearestReady { get; internal init; }

    /// <summary>The end of that window.</summary>
    public Time? NearestDue { get; internal init; }

    /// <summary>Where <see cref="WantedPath"/> meets the trains in its way, in running order.</summary>
    internal IReadOnlyList<Obstacle> Obstacles { get; init; } = [];

    /// <summary>The path that it would take without the trains in its way.</summary>
    internal Train? WantedPath { get; init; }

    /// <summary>A path in the nearest window.</summary>
    internal Train? NearestPath { get; init; }
}

/// <summary>A train in a request's way, on the section between two stations or, where they are one, at it.</summary>
internal sealed record Obstacle(string Train, Station From, Station To, Time At)
{
    /// <summary>
    /// Whether the train is merely another option of the same thing. Its place is then the origin, where nothing
    /// conflicts.
    /// </summary>
    public bool IsOption { get; init; }

    public bool IsAtStation => From == To;

    public string Place => IsAtStation ? From.Id : $"{From}–{To}";
}
