namespace Highball.Locomotives;

/// <summary>The tunables of the rounds of <see cref="RosterSearch"/>. A group's size is its number of types.</summary>
internal sealed record RosterSearchParameters
{
    public static RosterSearchParameters Default { get; } = new();

    /// <summary>The sizes from which a round of repair draws the size of its groups.</summary>
    public IReadOnlyList<int> RepairGroupSizes { get; init; } = [2, 2, 3];

    /// <summary>The size of the groups in a round of local repair.</summary>
    public int LocalRepairGroupSize { get; init; } = 2;

    /// <summary>The sizes from which a round for more trains and fewer locomotives draws.</summary>
    public IReadOnlyList<int> FleetGroupSizes { get; init; } = [2, 2, 2, 3, 4, 6];

    /// <summary>The sizes from which a round for less empty running draws.</summary>
    public IReadOnlyList<int> EmptyRunningGroupSizes { get; init; } = [2, 2, 3];

    /// <summary>A repair that may add locomotives adds one for every so many infeasible rosters, rounded up.</summary>
    public int InfeasibleRostersPerNewLocomotive { get; init; } = 16;

    /// <summary>The patience of the repair after a train is forced in, as a multiple of the round's effort.</summary>
    public double HaulingPatience { get; init; } = 4;

    /// <summary>While more trains might be hauled, saving locomotives gets the round's moves divided by this.</summary>
    public int SavingDivisorIfShort { get; init; } = 8;

    /// <summary>A round for the fleet ends by reducing empty running, with its moves divided by this.</summary>
    public int EmptyRunningDivisor { get; init; } = 5;

    /// <summary>
    /// A group with more than so many times the work of all other groups is tried twice, which keeps a second core
    /// busy.
    /// </summary>
    public int DominantGroupFactor { get; init; } = 2;
}
