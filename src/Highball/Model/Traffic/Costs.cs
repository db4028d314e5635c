namespace Highball.Model;

/// <summary>
/// The assumptions of a comparison of ways to move wagons. The costs are all in one unit, which may be any.
/// </summary>
internal sealed record Costs
{
    /// <summary>The cost of one wagon for an hour.</summary>
    public decimal WagonHour { get; init; } = 1;

    /// <summary>The cost of one locomotive for an hour.</summary>
    public decimal LocomotiveHour { get; init; } = 20;

    /// <summary>
    /// The accumulation parameter. Each day, a destination's wagons wait for their trains to be made up for this many
    /// wagon-hours times the wagons in one train.
    /// </summary>
    public decimal Accumulation { get; init; } = 9;

    /// <summary>The accumulation parameter of a thin flow, which misses the norm.</summary>
    public decimal RaisedAccumulation { get; init; } = 15.5m;

    /// <summary>The number of wagons in a single-group train.</summary>
    public int TrainWagons { get; init; } = 50;

    /// <summary>
    /// The hours that an exchange takes if trains are not synchronised; null if they are to be measured.
    /// </summary>
    public decimal? UnsynchronisedHours { get; init; }
}
