namespace Highball.Model;

/// <summary>The figures in the rules for routes through stations.</summary>
internal sealed record StationSettings
{
    /// <summary>From a train's tail clearing a track or a node until a route over it may start.</summary>
    public int IntervalSeconds { get; init; } = 20;

    /// <summary>How long a train stands to change direction within a route.</summary>
    public int ReversalSeconds { get; init; } = 120;

    /// <summary>In metres a second, each second.</summary>
    public double Acceleration { get; init; } = 0.5;

    /// <summary>In metres a second, each second.</summary>
    public double Braking { get; init; } = 0.5;

    public double ShuntingKmh { get; init; } = 25;

    /// <summary>The length of a train that has none of its own.</summary>
    public double TrainMetres { get; init; } = 200;

    /// <summary>How late a movement may be that has no limit of its own.</summary>
    public int MostDelay { get; init; } = 900;

    /// <summary>
    /// How long a train stands before its first movement and after its last, unless it says so itself.
    /// </summary>
    public int EndStandSeconds { get; init; } = 600;

    /// <summary>A change of track is made only if it saves more delay than this.</summary>
    public int ChangeSeconds { get; init; }

    /// <summary>How many routes between two places the search chooses from.</summary>
    public int RoutesPerPair { get; init; } = 4;
}
