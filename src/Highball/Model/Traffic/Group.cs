namespace Highball.Model;

/// <summary>Wagons that travel together from one station to another.</summary>
internal sealed record Group(string Id, int Wagons, Station Origin, Station Destination)
{
    /// <summary>The ids of the trains that the group rides, in order; empty if the planner is to choose them.</summary>
    public IReadOnlyList<string> Trains { get; init; } = [];

    /// <summary>The stations where the group changes trains, in order; empty if they follow from the trains.</summary>
    public IReadOnlyList<Station> Exchanges { get; init; } = [];

    /// <summary>The earliest time at which the group may leave.</summary>
    public Time Ready { get; init; }

    /// <summary>The latest time at which the group may arrive.</summary>
    public Time Due { get; init; } = new(Time.Horizon);

    /// <summary>For comparing costs: whether the group is a thin flow; null if the table does not say.</summary>
    public bool? IsThin { get; init; }
}
