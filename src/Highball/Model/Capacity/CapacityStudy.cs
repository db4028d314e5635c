namespace Highball.Model;

/// <summary>What is asked about a scenario's capacity. Without stations, it is asked of the table of demands.</summary>
internal sealed record CapacityQuestion
{
    /// <summary>The two ends, with any stations between them that fix one route.</summary>
    public Station[] Stations { get; init; } = [];

    public double? AtLeast { get; init; }

    /// <summary>How far a sampled probability may lie from the ends of its interval.</summary>
    public double Precision { get; init; } = 0.002;

    /// <summary>Whether to sample even where an exact answer can be had.</summary>
    public bool Samples { get; init; }

    public Outage[] Outages { get; init; } = [];

    public decimal? Budget { get; init; }

    /// <summary>A train to fit in as often as it will go; null not to try.</summary>
    public (decimal? SpeedKmh, decimal? LengthM)? Extra { get; init; }
}

/// <summary>How full a section's fullest track is, as a share of its busiest hour and of its busiest day.</summary>
internal readonly record struct Occupancy(int Trains, double Peak, Time PeakStart, double Day);

/// <summary>Stations in running order, and the units that go that way.</summary>
internal sealed record FlowRoute(Station[] Stations, double Units);

/// <summary>What the network carries at one set of capacities.</summary>
/// <param name="Value">In units, each times its weight.</param>
/// <param name="Bound">It can carry no more.</param>
/// <param name="Routes">By demand.</param>
/// <param name="Bottlenecks">Elements that between them hold it to that.</param>
internal sealed record Throughput(double Value, double Bound, FlowRoute[][] Routes, Element[] Bottlenecks)
{
    /// <summary>Other elements that would hold it to that too.</summary>
    public Element[] AsTight { get; init; } = [];

    /// <summary>
    /// For a table of demands: each bottleneck's dual price, and what one more pair on it alone really gains.
    /// </summary>
    public Dictionary<Element, (double Price, double? Worth)> Worth { get; init; } = [];
}

/// <summary>
/// The distribution of what the network carries, by the method <c>product</c>, <c>reduction</c>, <c>enumeration</c> or
/// <c>sampling</c>.
/// </summary>
internal sealed record Reliability(Distribution Distribution, string Method, long Samples = 0)
{
    /// <summary>The chance of the capacity that was asked for, and an interval that holds it at 95%.</summary>
    public (double Value, double Low, double High)? Chance { get; init; }
}

/// <summary>
/// An upgrade's gain on its own, and what would be lost without it among those chosen, or else among all.
/// </summary>
internal sealed record RankedUpgrade(Upgrade Upgrade, bool IsChosen, double? Alone, double? Together);

/// <summary>The best upgrades within a budget; with no budget, only their ranks.</summary>
internal sealed record UpgradeChoice(RankedUpgrade[] Ranked, decimal? Budget, Figure? Value);

/// <summary>Repairs one after another, each with its last day and what is carried from then on.</summary>
internal sealed record RepairOrder((Outage Outage, decimal Day, double Value)[] Steps, Figure LostPairDays);

/// <summary>
/// Further trains that the path planner fitted in on the first day, and the pairs that the capacities leave.
/// </summary>
internal sealed record ExtraTrains(Train[] Trains, int Outward, Figure Count, double SpareUnits);

/// <summary>The answers to a <see cref="CapacityQuestion"/>. A part that does not apply is null.</summary>
/// <param name="Question">What was asked.</param>
/// <param name="Capacities">By element: as given or derived, before any outage.</param>
internal sealed record CapacityStudy(CapacityQuestion Question, Distribution[] Capacities)
{
    /// <summary>By section, under the fixed trains.</summary>
    public Occupancy[] Timetable { get; init; } = [];

    /// <summary>The same with a plan's trains too.</summary>
    public Occupancy[]? Planned { get; init; }

    /// <summary>With the outages.</summary>
    public Throughput? Carried { get; init; }

    /// <summary>Without them, if there are any.</summary>
    public Throughput? Intact { get; init; }

    public Reliability? Reliability { get; init; }

    /// <summary>The stations that <see cref="Reliability"/> is between.</summary>
    public (Station From, Station To)? Between { get; init; }

    public UpgradeChoice? Upgrades { get; init; }

    public RepairOrder? Repairs { get; init; }

    public ExtraTrains? Extra { get; init; }
}
