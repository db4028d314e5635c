using Highball.Model;

namespace Highball.Stations;

/// <summary>One way to make a movement.</summary>
/// <param name="Route">The route.</param>
/// <param name="ChangesTrack">Whether the route misses the tracks that the movement asked for.</param>
/// <param name="Rank">
/// How many routes between the same places are better or, for a through train, how many switches it takes diverging.
/// </param>
internal sealed record RouteOption(TimedRoute Route, bool ChangesTrack, int Rank)
{
    /// <summary>
    /// The route's time, times the train's weight, if it reverses more often than the tracks that were asked for need.
    /// That counts as delay, or else a train would reverse to save a second.
    /// </summary>
    public long DetourSeconds { get; init; }

    /// <summary>
    /// The options that come nearest to what a movement asked for, the best first. They end on a track that it asked
    /// for if any does, then likewise start on one, and then have the fewest reversals.
    /// </summary>
    public static IEnumerable<RouteOption> Preferred(Movement movement, RouteOption[] options) =>
        options
            .GroupBy(option =>
                (option.ChangesTrack, !movement.From.Contains(option.Route.From), option.Route.Reversals.Length)
            )
            .MinBy(alike => alike.Key)!
            .OrderBy(option => option.Rank);
}
