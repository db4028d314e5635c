namespace Highball.Model;

/// <summary>Wagons that travel together from one station to another.</summary>
internal sealed record Group(string Id, int Wagons, Station Origin, Station Destination)
{
    /// <summary>The ids of the trains that it rides, in order; empty if they are to be chosen.</summary>
    public IReadOnlyList<string> Trains { get; init; } = [];

    /// <summary>Where it changes, in order; empty if that follows from the trains.</summary>
    public IReadOnlyList<Station> Exchanges { get; init; } = [];

    /// <summary>The earliest that it may leave.</summary>
    public Time Ready { get; init; }

    /// <summary>The latest that it may arrive.</summary>
    public Time Due { get; init; } = new(Time.Horizon);
}

/// <summary>Requests whose successive departures keep an interval.</summary>
/// <param name="Id">Its name.</param>
/// <param name="LeastSeconds">The shortest interval.</param>
/// <param name="MostSeconds">The longest; the horizon if there is no limit.</param>
internal sealed record Service(string Id, int LeastSeconds, int MostSeconds);

/// <summary>What a comparison of ways to move wagons takes for granted. Costs are in any one unit.</summary>
internal sealed record Costs
{
    public decimal WagonHour { get; init; } = 1;

    public decimal LocomotiveHour { get; init; } = 20;

    /// <summary>
    /// A destination's wagons wait this many hours a day, times the wagons in its trains, to make them up.
    /// </summary>
    public decimal Accumulation { get; init; } = 9;

    /// <summary>The same for a thin flow that misses the norm.</summary>
    public decimal RaisedAccumulation { get; init; } = 15.5m;

    /// <summary>The wagons in a single-group train.</summary>
    public int TrainWagons { get; init; } = 50;

    /// <summary>The hours that an exchange takes if trains are not synchronised; null to measure them.</summary>
    public decimal? UnsynchronisedHours { get; init; }
}
