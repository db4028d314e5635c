namespace Highball.Model;

/// <summary>
/// The figures in the rules for routes through stations. The planner reads the interval, the reversal time and the
/// figures of motion only in Stations/Timing, which turns them into timed routes and claims. The checker reads them for
/// itself.
/// </summary>
internal sealed record StationSettings
{
    /// <summary>
    /// The time from a train's tail clearing a track or a node until another route over it may start.
    /// </summary>
    public int IntervalSeconds { get; init; } = 20;

    /// <summary>How long a train stands to change direction within a route.</summary>
    public int ReversalSeconds { get; init; } = 120;

    /// <summary>How fast a train gains speed, in metres a second squared.</summary>
    public double Acceleration { get; init; } = 0.5;

    /// <summary>How fast a train loses speed, in metres a second squared.</summary>
    public double Braking { get; init; } = 0.5;

    /// <summary>The top speed of a movement from one track to another.</summary>
    public double ShuntingKmh { get; init; } = 25;

    /// <summary>The length of a train that has none of its own.</summary>
    public double TrainMetres { get; init; } = 200;

    /// <summary>How many seconds late a movement may be, unless it has a limit of its own.</summary>
    public int MostDelay { get; init; } = 900;

    /// <summary>
    /// How long a train stands before its first movement and after its last, unless its call gives other times.
    /// </summary>
    public int EndStandSeconds { get; init; } = 600;

    /// <summary>A change of track is made only if it saves more delay than this.</summary>
    public int ChangeSeconds { get; init; }

    /// <summary>How many routes between two places the search chooses from.</summary>
    public int RoutesPerPair { get; init; } = 4;
}
