namespace Highball.Model;

/// <summary>One difference between a plan and an earlier one.</summary>
/// <param name="Kind"><c>train</c>, <c>light</c>, <c>group</c>, <c>locomotive</c> or <c>station</c>.</param>
/// <param name="Id">The train, group or locomotive; for a station, the train that calls there.</param>
/// <param name="What"><c>added</c>, <c>removed</c>, <c>retimed</c>, <c>rerouted</c> or <c>changed</c>.</param>
/// <param name="Before">What it was, in words; empty if it was not there.</param>
/// <param name="After">What it is.</param>
/// <param name="Why">The cause, where one is known.</param>
internal sealed record PlanChange(string Kind, string Id, string What, string Before, string After, string Why = "");

/// <summary>
/// What the later stages did to the timetable, with the figures of their first, short, runs on it as it was.
/// </summary>
/// <param name="Moved">The trains that were retimed.</param>
/// <param name="AddedSeconds">How much longer their journeys became; negative if shorter.</param>
/// <param name="WorthSeconds">The journey time that a locomotive was worth.</param>
internal sealed record FeedbackResult(int Moved, long AddedSeconds, int WorthSeconds)
{
    public (int Unhauled, int Used)? FleetBefore { get; init; }

    public (int Unrouted, long Delay)? StationsBefore { get; init; }

    public TimeSpan Elapsed { get; init; }
}
