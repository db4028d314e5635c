using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>The tunables of the search for one train's routes and path. None of them affects a proof.</summary>
internal sealed record PathSearchParameters
{
    public static PathSearchParameters Default { get; } = new();

    /// <summary>How many alternatives to the quickest route are tried between two waypoints.</summary>
    public int MostAlternativesTried { get; init; } = 200;

    /// <summary>Alternatives are added until the routes have this many times the stations of the quickest.</summary>
    public int StationsPerQuickestStation { get; init; } = 3;

    /// <summary>
    /// The routes may have this many stations on top of those, so that short ones get alternatives too.
    /// </summary>
    public int SpareStations { get; init; } = 20;

    /// <summary>A window with more seconds than this to spare is searched for prompt paths first.</summary>
    public int WideWindowSeconds { get; init; } = 4 * Seconds.PerHour;

    /// <summary>A prompt path loses at most one second in this many of its time on an empty line.</summary>
    public int PromptDelayDivisor { get; init; } = 8;

    /// <summary>A prompt path may lose this many seconds on top of that.</summary>
    public int PromptDelaySeconds { get; init; } = 600;

    /// <summary>
    /// A station with more labels than this gets no more from waits that nothing just ahead calls for.
    /// </summary>
    public int CrowdedLabels { get; init; } = 64;

    /// <summary>How many planned trains in succession a path may displace on one track.</summary>
    public int MostDisplacedPerTrack { get; init; } = 2;

    /// <summary>
    /// The noise in seconds that even an exact draw has, so that it picks among equal paths at random.
    /// </summary>
    public double TieBreakingNoise { get; init; } = 0.5;

    /// <summary>How often a drawn path runs at full speed and waits only in front of what holds it up.</summary>
    public double PlainDelayChance { get; init; } = 0.3;

    /// <summary>How often any other drawn path loses its time by running slowly rather than by standing.</summary>
    public double SlowRunningChance { get; init; } = 0.35;

    /// <summary>
    /// How often a drawn path of a train that prefers a departure leaves as near to it as its gaps allow.
    /// </summary>
    public double PreferredDepartureChance { get; init; } = 0.85;

    /// <summary>How often any other drawn path leaves as early as its gaps allow, rather than as late.</summary>
    public double EarlyDepartureChance { get; init; } = 0.5;
}
