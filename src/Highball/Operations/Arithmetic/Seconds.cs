namespace Highball.Operations;

/// <summary>Durations that the planners share.</summary>
internal static class Seconds
{
    public const int PerHour = 3600;

    public const int PerDay = 24 * PerHour;

    /// <summary>Longer than any scenario, and small enough that a few of them can be added without overflow.</summary>
    public const int Endless = 100_000_000;
}
