namespace Highball.Model;

/// <summary>The figures and reasons of the stations stage.</summary>
public sealed class StationsResult
{
    internal StationsResult(Figure delaySeconds, Figure unrouted)
    {
        DelaySeconds = delaySeconds;
        Unrouted = unrouted;
    }

    /// <summary>
    /// Gets the sum of all movements' delays in seconds, each times its train's weight, with a lower bound.
    /// </summary>
    public Figure DelaySeconds { get; }

    /// <summary>Gets the number of trains' calls at stations that have no route, with a lower bound.</summary>
    public Figure Unrouted { get; }

    /// <summary>The calls that were to be routed at each station.</summary>
    internal IReadOnlyList<StationWork> Work { get; init; } = [];

    internal IReadOnlyList<RoutedMovement> Movements { get; init; } = [];

    internal IReadOnlyList<UnroutedCall> UnroutedCalls { get; init; } = [];

    internal string Method { get; init; } = "";

    internal long Iterations { get; init; }

    internal TimeSpan Elapsed { get; init; }

    /// <summary>How many movements have this change: <c>track</c>, <c>reversal</c> or <c>delay</c>.</summary>
    internal int Changed(string change) => Movements.Count(movement => movement.Changes.Contains(change));
}
