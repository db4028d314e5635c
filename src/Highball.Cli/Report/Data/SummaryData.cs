namespace Highball.Cli.Report;

// The keys of summary.json that the pages read. The library's PlanSummary writes that file, and a page embeds it as it
// is, so these records only give the pages their types. A test reads a real summary into them, to keep them true.

internal sealed record SummaryData(
    string Version,
    int Seed,
    bool Interrupted,
    int FixedConflicts,
    PathsSummaryData Paths,
    WagonsSummaryData? Wagons = null,
    LocomotivesSummaryData? Locomotives = null,
    StationsSummaryData? Stations = null,
    FeedbackSummaryData? Feedback = null,
    Dictionary<string, int>? Changes = null
);

/// <summary>A value with its bound. The status is "optimal" if the two are equal.</summary>
internal record FigureData(decimal Value, decimal Bound, string Status);

/// <summary>The figure is the weight that runs.</summary>
internal sealed record PathsSummaryData(
    decimal Value,
    decimal Bound,
    string Status,
    double Seconds,
    string Method,
    int Requests,
    decimal RequestedWeight,
    int Planned,
    JourneySummaryData JourneySeconds,
    CatalogueSummaryData? Catalogue = null
) : FigureData(Value, Bound, Status);

internal sealed record JourneySummaryData(
    decimal Value,
    decimal Bound,
    string Status,
    decimal BoundSameTrains,
    long ShiftSeconds,
    long ShiftCostSeconds
) : FigureData(Value, Bound, Status);

internal sealed record CatalogueSummaryData(int Paths, int Chosen);

/// <summary>The figure is the wagon-hours at exchanges.</summary>
internal sealed record WagonsSummaryData(
    decimal Value,
    decimal Bound,
    string Status,
    double Seconds,
    int Groups,
    long Wagons,
    int Undelivered,
    int Exchanges,
    decimal GroupHours,
    FigureData Delivered,
    TransitSummaryData TransitHours
) : FigureData(Value, Bound, Status);

internal sealed record TransitSummaryData(decimal Value, decimal Bound, string Status, decimal BoundSameItineraries)
    : FigureData(Value, Bound, Status);

/// <summary>The figure is the number of locomotives that are used. The fleet is null if it was sized.</summary>
internal sealed record LocomotivesSummaryData(
    decimal Value,
    decimal Bound,
    string Status,
    double Seconds,
    string Method,
    int BoundAnyTimetable,
    int? Fleet,
    int Trains,
    decimal Utilisation,
    decimal HaulKm,
    FigureData HauledWeight,
    FigureData Unhauled,
    EmptyRunningSummaryData EmptyKm
) : FigureData(Value, Bound, Status);

internal sealed record EmptyRunningSummaryData(decimal Value, decimal Bound, string Status, decimal Light, decimal Ride)
    : FigureData(Value, Bound, Status);

/// <summary>The figure is the seconds of delay.</summary>
internal sealed record StationsSummaryData(
    decimal Value,
    decimal Bound,
    string Status,
    double Seconds,
    string Method,
    int Calls,
    int Movements,
    int Routed,
    int Delayed,
    int TrackChanges,
    int Reversing,
    FigureData Unrouted
) : FigureData(Value, Bound, Status);

internal sealed record FeedbackSummaryData(int Moved, long AddedSeconds, int? LocomotivesBefore, double Seconds);
