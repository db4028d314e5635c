using System.Collections.ObjectModel;

namespace Highball.Model;

/// <summary>
/// The figures in a scenario's rules, as the user gives them. The operating model compiles them for the planners, and
/// the checker reads them for itself.
/// </summary>
internal sealed record Settings
{
    /// <summary>
    /// The least time between two trains that follow each other on a track, unless the section has its own headway.
    /// </summary>
    public int HeadwaySeconds { get; init; } = 4 * Time.SecondsPerMinute;

    /// <summary>The least time from one train leaving a track until an opposing train may enter it.</summary>
    public int ClearanceSeconds { get; init; } = 2 * Time.SecondsPerMinute;

    /// <summary>Two trains on a track stay further apart than this; null if the rule is off.</summary>
    public decimal? MinDistanceKm { get; init; }

    /// <summary>The time that is added to a run that starts from a stand.</summary>
    public int StartSeconds { get; init; } = 60;

    /// <summary>The time that is added to a run that ends in a stand.</summary>
    public int StopSeconds { get; init; } = 60;

    /// <summary>How many times its base running time a train may take; at least 1.</summary>
    public decimal Stretch { get; init; } = 1.5m;

    /// <summary>
    /// Running times by train type and direction, which replace those from length, speed, start and stop. No table
    /// fills this; the brute-force tests do, so that no planner can take a time to be the same for all trains or both
    /// ways.
    /// </summary>
    public IReadOnlyDictionary<TypeOnSection, GivenRunningTime> RunningTimesByType { get; init; } =
        ReadOnlyDictionary<TypeOnSection, GivenRunningTime>.Empty;

    /// <summary>
    /// The headway in seconds behind a train of a type, which replaces the section's. Only the tests fill this.
    /// </summary>
    public IReadOnlyDictionary<TypeOnSection, int> HeadwaysByType { get; init; } =
        ReadOnlyDictionary<TypeOnSection, int>.Empty;

    /// <summary>The least stand of a request that leaves a station the way it came. Only the tests set this.</summary>
    public int RunRoundSeconds { get; init; }

    /// <summary>Whether requests run on legs of the catalogue's paths, and not on paths of their own.</summary>
    public bool RunsOnLegs { get; init; }

    /// <summary>
    /// The least time from a wagon group's arrival until its onward departure, unless the station has its own.
    /// </summary>
    public int LeastExchangeSeconds { get; init; } = 90 * Time.SecondsPerMinute;

    /// <summary>The most time for that exchange, which is <see cref="Time.Horizon"/> if there is no limit.</summary>
    public int MostExchangeSeconds { get; init; } = Time.Horizon;

    /// <summary>The least stand of a train that picks up or sets down wagons between its ends.</summary>
    public int ShuntSeconds { get; init; } = 30 * Time.SecondsPerMinute;

    /// <summary>The least time from a locomotive's arrival with one train until it may leave with another.</summary>
    public int TurnaroundSeconds { get; init; } = 30 * Time.SecondsPerMinute;

    /// <summary>How much journey time may be spent to save one locomotive.</summary>
    public int LocomotiveWorthSeconds { get; init; }

    /// <summary>The least time that a maintenance takes.</summary>
    public int MaintenanceSeconds { get; init; } = 8 * Time.SecondsPerHour;

    /// <summary>For how long after the end of a maintenance a locomotive may move.</summary>
    public int MaintenanceIntervalSeconds { get; init; } = 48 * Time.SecondsPerHour;

    /// <summary>The share of its busiest hour beyond which a section is overloaded.</summary>
    public double PeakLimit { get; init; } = 0.75;

    /// <summary>
    /// The share of a day beyond which a section is overloaded. A derived capacity fills a section this far.
    /// </summary>
    public double DayLimit { get; init; } = 0.6;

    /// <summary>What may be spent on upgrades; null if they are only to be ranked.</summary>
    public decimal? UpgradeBudget { get; init; }

    public StationSettings Stations { get; init; } = new();

    /// <summary>The date of the first day, if the tables use dates.</summary>
    public DateOnly? StartDate { get; init; }
}
