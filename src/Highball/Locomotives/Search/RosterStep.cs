namespace Highball.Locomotives;

/// <summary>
/// A trip in a <see cref="TentativeRoster"/>, and how the locomotive gets to it from the trip before.
/// </summary>
internal struct RosterStep
{
    public int Trip;

    /// <summary>When the trip arrives.</summary>
    public int Arrival;

    /// <summary>By how many seconds the locomotive would miss the trip.</summary>
    public int Lateness;

    /// <summary>The length of the empty run to the trip.</summary>
    public float EmptyMetres;

    /// <summary>The maintenance with the least detour that there is time for on the way to the trip.</summary>
    public DepotVisit DepotVisit;
}

/// <summary>A maintenance between two trips.</summary>
/// <param name="Depot">The depot's terminal.</param>
/// <param name="MovesUntil">
/// Until when the locomotive moves to get to the depot, on the strength of its last maintenance. It is
/// <see cref="RosterProblem.NoMove"/> if the locomotive is maintained where it stands.
/// </param>
/// <param name="Leaves">When the locomotive must leave for the next trip. Its maintenance interval begins then.</param>
/// <param name="Detour">The metres that the visit adds.</param>
internal readonly record struct DepotVisit(int Depot, int MovesUntil, int Leaves, float Detour)
{
    public static DepotVisit None { get; } = new(Territory.NoTerminal, RosterProblem.NoMove, Leaves: 0, Detour: 0);

    /// <summary>Whether the locomotive can reach the depot only after another maintenance where it stands.</summary>
    public bool IsSecond { get; init; }

    public bool Exists => Depot != Territory.NoTerminal;
}
