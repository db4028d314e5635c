namespace Highball.Importing;

/// <summary>What is assumed of a railway when its network is inferred from a timetable.</summary>
internal sealed record NetworkInferenceParameters
{
    public static NetworkInferenceParameters Default { get; } = new();

    /// <summary>A section's length, as a multiple of the straight line between its stations.</summary>
    public double WindingFactor { get; init; } = 1.1;

    /// <summary>
    /// The speed on a section whose stations have no positions, or whose runs can't be measured, in km/h.
    /// </summary>
    public double UsualKmh { get; init; } = 70;

    /// <summary>The least length of a section, in kilometres.</summary>
    public double ShortestSectionKm { get; init; } = 0.1;

    /// <summary>The greatest length of a section, in kilometres.</summary>
    public double LongestSectionKm { get; init; } = 20_000;

    /// <summary>The least time that a train is taken to need between two stops, in seconds.</summary>
    public double LeastSecondsBetweenStops { get; init; } = 30;

    /// <summary>
    /// Two successive stops get no section of their own if a route over other sections is at most this many times as
    /// long as that section would be.
    /// </summary>
    public double NearlyStraightFactor { get; init; } = 1.25;

    /// <summary>
    /// An express may follow a stopping train's detour that is at most this many times the direct length.
    /// </summary>
    public double MostDetourFactor { get; init; } = 2;

    /// <summary>
    /// An express may follow the detour of a stopping train that takes at most this many times as long.
    /// </summary>
    public double MostSpeedUpFactor { get; init; } = 2.5;

    /// <summary>No train averages more than this, in km/h, whether on a detour or on a measured run.</summary>
    public double TopKmh { get; init; } = 330;

    /// <summary>
    /// A route over the inferred sections stands for a detour if it is at most this many times as long.
    /// </summary>
    public double DetourToleranceFactor { get; init; } = 1.05;

    /// <summary>
    /// Opposing trains meet on a section only if they share it for more seconds than this. Timetables are rounded to
    /// minutes, so a shorter overlap is a crossing at a station.
    /// </summary>
    public int LeastMeetingSeconds { get; init; } = 60;

    /// <summary>The least speed limit of a section, in km/h.</summary>
    public double LeastSectionKmh { get; init; } = 40;

    /// <summary>The greatest speed limit of a section, in km/h.</summary>
    public double MostSectionKmh { get; init; } = 160;
}
