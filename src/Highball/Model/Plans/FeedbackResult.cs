namespace Highball.Model;

/// <summary>What the feedback from the locomotives and the stations did to the timetable.</summary>
/// <param name="Moved">The number of trains that were retimed.</param>
/// <param name="AddedSeconds">How much longer their journeys became; negative if they became shorter.</param>
/// <param name="WorthSeconds">The journey time that one locomotive was worth.</param>
internal sealed record FeedbackResult(int Moved, long AddedSeconds, int WorthSeconds)
{
    /// <summary>What a short run of the locomotives stage reached before any train moved; null if none ran.</summary>
    public LocomotivesOutcome? FleetBefore { get; init; }

    /// <summary>The calls that had no route before any train moved; null if no station has a layout.</summary>
    public StationsOutcome? StationsBefore { get; init; }

    public TimeSpan Elapsed { get; init; }
}

/// <summary>The figures of the locomotives stage by which timetables are compared, the weightier first.</summary>
/// <param name="Unhauled">The freight trains that lack their locomotives.</param>
/// <param name="Used">The number of locomotives that have a roster.</param>
internal readonly record struct LocomotivesOutcome(UnhauledLoad Unhauled, int Used)
{
    public static LocomotivesOutcome Of(LocomotivesResult result) => new(result.UnhauledLoad, result.Rosters.Count);

    public bool IsBetterThan(LocomotivesOutcome other) =>
        Unhauled != other.Unhauled ? Unhauled.IsLessThan(other.Unhauled) : Used < other.Used;
}

/// <summary>What stood in the way of a timetable in the stations.</summary>
/// <param name="Unrouted">The number of planned trains' calls that had no route.</param>
/// <param name="Delay">The delay of the movements, in seconds.</param>
internal readonly record struct StationsOutcome(int Unrouted, long Delay);
