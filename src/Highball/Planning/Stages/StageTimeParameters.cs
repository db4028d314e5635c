namespace Highball.Planning;

/// <summary>
/// The default time of each part of a run: some seconds to begin with, and another second for each so much work, up to
/// a limit. A time limit that the user sets is shared in the same proportions.
/// </summary>
internal sealed record StageTimeParameters
{
    public static StageTimeParameters Default { get; } = new();

    /// <summary>The most seconds for all the parts together.</summary>
    public int MostSecondsInAll { get; init; } = 270;

    /// <summary>The seconds that each part but the wagons gets, however little work it has.</summary>
    public int LeastSeconds { get; init; } = 1;

    /// <summary>The paths get another second for so many requests.</summary>
    public int PathRequestsPerSecond { get; init; } = 40;

    /// <summary>The paths get another second for so many catalogue paths on offer.</summary>
    public int CataloguePathsPerSecond { get; init; } = 1000;

    /// <summary>The most seconds for the paths.</summary>
    public int MostPathSeconds { get; init; } = 120;

    /// <summary>The seconds that the wagons get, however little work they have.</summary>
    public int LeastWagonSeconds { get; init; } = 2;

    /// <summary>The wagons get another second for so many requests that may carry groups or keep a service.</summary>
    public int WagonRequestsPerSecond { get; init; } = 20;

    /// <summary>So many requests are taken to concern the wagons, before any group or service is counted.</summary>
    public int LeastWagonRequests { get; init; } = 40;

    /// <summary>Each wagon group is taken to concern so many more requests.</summary>
    public int RequestsPerGroup { get; init; } = 3;

    /// <summary>The wagons get another second for so many groups.</summary>
    public int GroupsPerSecond { get; init; } = 100;

    /// <summary>The most seconds for the wagons.</summary>
    public int MostWagonSeconds { get; init; } = 240;

    /// <summary>The locomotives get another second for so many freight trains, if they need no maintenance.</summary>
    public int TrainsPerSecond { get; init; } = 150;

    /// <summary>The locomotives get another second for so many freight trains, if they need maintenance.</summary>
    public int TrainsPerSecondWithMaintenance { get; init; } = 75;

    /// <summary>Of so many catalogue paths on offer, one is expected to run and to need a locomotive.</summary>
    public int CataloguePathsPerTrain { get; init; } = 10;

    /// <summary>The most seconds for the locomotives.</summary>
    public int MostLocomotiveSeconds { get; init; } = 240;

    /// <summary>The stations get another second for so many calls.</summary>
    public int CallsPerSecond { get; init; } = 40;

    /// <summary>A request, whose route is not known yet, is expected to visit so many stations.</summary>
    public double StationsPerRequest { get; init; } = 25;

    /// <summary>In a small network, a request is expected to visit at most this share of the stations.</summary>
    public double MostShareOfStationsVisited { get; init; } = 0.25;

    /// <summary>The most seconds for the stations.</summary>
    public int MostStationSeconds { get; init; } = 240;

    /// <summary>The locomotives' feedback gets another second for so many requests.</summary>
    public int FeedbackRequestsPerSecond { get; init; } = 60;

    /// <summary>The most seconds that the feedback gets for its requests. It gets the locomotives' time too.</summary>
    public int MostRetimingSeconds { get; init; } = 180;

    /// <summary>
    /// Booking routes gets the stations' seconds, and their final search this share of as many again.
    /// </summary>
    public double FinalRoutesShare { get; init; } = 0.5;
}
