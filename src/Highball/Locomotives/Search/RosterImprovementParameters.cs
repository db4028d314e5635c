namespace Highball.Locomotives;

/// <summary>
/// The tunables of <see cref="RosterImprovement"/>. They suit a railway of any scale, because they are relative. A heat
/// is a temperature in empty runs of the average trip's length. A penalty is what a breach as long as the average trip
/// costs, as a multiple of the temperature: at 15 breaches come and go freely, and at 150 they only go.
/// </summary>
internal sealed record RosterImprovementParameters
{
    public static RosterImprovementParameters Default { get; } = new();

    /// <summary>How many moves are tried between two looks at the clock and the temperature.</summary>
    public int BatchMoves { get; init; } = 128;

    /// <summary>The share of the time left that one annealing may take.</summary>
    public double AnnealingShare { get; init; } = 0.85;

    /// <summary>
    /// The progress that an annealing has made when its time is up. It is below one, so that the clock sets the pace
    /// only once it is clearly ahead of the moves, and a run with time to spare repeats.
    /// </summary>
    public double ProgressAtDeadline { get; init; } = 0.98;

    /// <summary>The chance that a move of an annealing is aimed at a breach.</summary>
    public double AnnealingBreachChance { get; init; } = 0.5;

    /// <summary>How much heat is added, as a multiple, where locomotives run empty as far as they haul.</summary>
    public double HeatForEmptyRunning { get; init; } = 8;

    /// <summary>The heat of a first repair, which is too low to add much empty running.</summary>
    public GeometricRamp GentleRepairHeat { get; init; } = new(0.06, 0.15);

    /// <summary>The heat that adds the empty running which a tight fleet needs.</summary>
    public double HighHeat { get; init; } = 0.45;

    /// <summary>The penalty during a repair.</summary>
    public GeometricRamp RepairPenalty { get; init; } = new(7.5, 150);

    /// <summary>A repair ends with a local repair if no more rosters than these are infeasible.</summary>
    public int MostRostersForLocalRepair { get; init; } = 3;

    /// <summary>The patience of that local repair is the repair's moves divided by this.</summary>
    public int RepairPatienceDivisor { get; init; } = 20;

    /// <summary>The heat of a local repair.</summary>
    public double LocalRepairHeat { get; init; } = 0.3;

    /// <summary>The penalty during a local repair.</summary>
    public double LocalRepairPenalty { get; init; } = 45;

    /// <summary>The chance that a move of a local repair is aimed at a breach.</summary>
    public double LocalRepairBreachChance { get; init; } = 0.8;

    /// <summary>A local repair has made progress when the infeasibility falls below this share of its least.</summary>
    public double LocalRepairProgress { get; init; } = 0.9;

    /// <summary>The heat by which the penalty for inserting trips is reckoned.</summary>
    public double InsertionHeat { get; init; } = 0.3;

    /// <summary>The penalty when trips are inserted.</summary>
    public double InsertionPenalty { get; init; } = 150;

    /// <summary>
    /// A train may make way for a train whose opportunity cost for its weight is higher by up to this share.
    /// </summary>
    public double DisplacementTolerance { get; init; } = 0.3;

    /// <summary>How many unhauled trains are tried in the place that other trains have given up.</summary>
    public int MostTrainsToFillPlace { get; init; } = 8;

    /// <summary>
    /// To clear the way for a train, up to so many more rosters are cleared than it needs locomotives.
    /// </summary>
    public int MostExtraRostersCleared { get; init; } = 1;

    /// <summary>In each of those rosters, so many trips before the train and so many after it are cleared.</summary>
    public int TripsClearedOnEachSide { get; init; } = 2;

    /// <summary>The locomotive to be saved has the fewest trips of so many that are drawn.</summary>
    public int RemovalTournament { get; init; } = 4;

    /// <summary>The patience of the local repair after a locomotive is removed is the moves divided by this.</summary>
    public int RemovalPatienceDivisor { get; init; } = 50;

    /// <summary>
    /// A reheating draws its heat from a range around the high heat, whose ends differ by this factor.
    /// </summary>
    public double ReheatingSpread { get; init; } = 2;

    /// <summary>The penalty during a reheating.</summary>
    public GeometricRamp ReheatingPenalty { get; init; } = new(15, 150);

    /// <summary>The heat while empty running is reduced.</summary>
    public GeometricRamp EmptyRunningHeat { get; init; } = new(0.2, 0.1);

    /// <summary>The penalty while empty running is reduced.</summary>
    public GeometricRamp EmptyRunningPenalty { get; init; } = new(15, 450);

    /// <summary>
    /// The patience of the local repair that ends either of those annealings is its moves divided by this.
    /// </summary>
    public int FinalPatienceDivisor { get; init; } = 10;
}
