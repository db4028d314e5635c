namespace Highball.Model;

/// <summary>A movement's route and time, as a plan states them.</summary>
/// <param name="Station">The station's id; empty for a layout on its own.</param>
/// <param name="Train">The train.</param>
/// <param name="Movement">The number of its movement.</param>
/// <param name="From">The place that it starts at.</param>
/// <param name="To">The place that it ends at.</param>
/// <param name="Time">In the sense of <see cref="Model.Movement.Time"/>.</param>
/// <param name="Tracks">In running order. A track that follows itself is where the train reverses.</param>
internal sealed record StationRoute(
    string Station,
    string Train,
    int Movement,
    string From,
    string To,
    Time Time,
    string[] Tracks
)
{
    /// <summary>
    /// When the route is set and the train starts on it; null if that is not stated, or is before 0:00.
    /// </summary>
    public Time? Start { get; init; }

    /// <summary>When the train stops, or its tail leaves the layout.</summary>
    public Time? End { get; init; }
}

/// <summary>A call that is declared to have no route, by the number of its first movement.</summary>
internal readonly record struct CallName(string Station, string Train, int Movement);

/// <summary>A movement as the planner routed it, with what it changed and why.</summary>
internal sealed record RoutedMovement(
    Call Call,
    Movement Wanted,
    StationRoute Route,
    string[] Changes,
    string Explanation
)
{
    public int Delay => Route.Time.Seconds - Wanted.Time.Seconds;

    /// <summary>From when until when it has each platform and stabling track of its route, stands included.</summary>
    public (Track Track, long From, long To)[] Occupation { get; init; } = [];
}

/// <summary>A call with no route: <c>impossible</c> even in an empty station, or else <c>blocked</c>.</summary>
internal sealed record UnroutedCall(
    CallName Name,
    Time Time,
    bool IsImpossible,
    string[] TrainsInTheWay,
    string Explanation
)
{
    public string Reason => IsImpossible ? "impossible" : "blocked";
}

/// <summary>The figures and reasons of the stations stage.</summary>
public sealed class StationsResult
{
    internal StationsResult(Figure delaySeconds, Figure unrouted) =>
        (DelaySeconds, Unrouted) = (delaySeconds, unrouted);

    /// <summary>The sum of all movements' delays, each times its train's weight, with a lower bound.</summary>
    public Figure DelaySeconds { get; }

    /// <summary>The number of trains' calls at stations that have no route, with a lower bound.</summary>
    public Figure Unrouted { get; }

    internal IReadOnlyList<StationWork> Work { get; init; } = [];

    internal IReadOnlyList<RoutedMovement> Movements { get; init; } = [];

    internal IReadOnlyList<UnroutedCall> UnroutedCalls { get; init; } = [];

    internal string Method { get; init; } = "";

    internal long Iterations { get; init; }

    internal TimeSpan Elapsed { get; init; }

    /// <summary>How many movements have this change: <c>track</c>, <c>reversal</c> or <c>delay</c>.</summary>
    internal int Changed(string change) => Movements.Count(movement => movement.Changes.Contains(change));
}
