namespace Highball.Model;

/// <summary>A stand that a request must make between its ends, such as for loading or a change of crew.</summary>
/// <param name="Station">The station.</param>
/// <param name="StandSeconds">The least stand. The train stands even if this is zero.</param>
internal sealed record CommercialStop(Station Station, int StandSeconds)
{
    /// <summary>The earliest arrival; null for no limit.</summary>
    public Time? Earliest { get; init; }

    /// <summary>The latest departure; null for no limit.</summary>
    public Time? Latest { get; init; }

    /// <summary>What the stop is for, in the user's words; null if the scenario does not say.</summary>
    public string? Purpose { get; init; }
}
