namespace Highball.Model;

/// <summary>What is asked about a scenario's capacity. Without stations, the question is about its demands.</summary>
internal sealed record CapacityQuestion
{
    /// <summary>The two ends, with any stations between them that fix one route.</summary>
    public Station[] Stations { get; init; } = [];

    /// <summary>A capacity in units, whose probability is wanted.</summary>
    public double? AtLeast { get; init; }

    /// <summary>How far a sampled probability may lie from the ends of its interval.</summary>
    public double Precision { get; init; } = 0.002;

    /// <summary>Whether to sample even where an exact answer can be had.</summary>
    public bool Samples { get; init; }

    public Outage[] Outages { get; init; } = [];

    /// <summary>The money for upgrades. Without it, the upgrades are only ranked.</summary>
    public decimal? Budget { get; init; }

    /// <summary>
    /// A kind of freight train to fit in as often as it will go; null if none is to be fitted. Its route and its window
    /// are ignored.
    /// </summary>
    public Request? Extra { get; init; }
}
