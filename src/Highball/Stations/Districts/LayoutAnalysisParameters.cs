namespace Highball.Stations;

/// <summary>
/// The tunables of <see cref="LayoutAnalysis"/>. A share of time is a share of the time that is left.
/// </summary>
internal sealed record LayoutAnalysisParameters
{
    public static LayoutAnalysisParameters Default { get; } = new();

    /// <summary>The share of the time for counting the routes.</summary>
    public double RoutesShare { get; init; } = 0.3;

    /// <summary>The share of the time for measuring the tracks' usage.</summary>
    public double UsageShare { get; init; } = 0.5;

    /// <summary>The share of the time for finding necks. The rest is for the districts' routes.</summary>
    public double NecksShare { get; init; } = 0.7;

    /// <summary>The most track, in metres, between the switches of two neighbouring places of an area.</summary>
    public double NeighbourMetres { get; init; } = 400;

    /// <summary>The share of the stored routes that a cut must save to be worth another district.</summary>
    public double LeastSaving { get; init; } = 0.05;
}
