namespace Highball.Locomotives;

/// <summary>
/// The tunables for moving trains to suit the locomotives. Some times are counted in <i>measurements</i>: the time that
/// it takes to measure a timetable's empty runs. A heat is a temperature as a share of one locomotive's price.
/// </summary>
internal sealed record RetimingParameters
{
    public static RetimingParameters Default { get; } = new();

    /// <summary>The most moves of one round, for each train that may move.</summary>
    public int MovesPerTrain { get; init; } = 250;

    /// <summary>So many moves make an iteration.</summary>
    public int MovesPerIteration { get; init; } = 8;

    /// <summary>The search ends after so many rounds without a gain.</summary>
    public int MostIdleRounds { get; init; } = 4;

    /// <summary>At most so many rounds of repair follow each other.</summary>
    public int MostRepairRounds { get; init; } = 2;

    /// <summary>A round of repair has an ordinary round's moves, divided by this.</summary>
    public int RepairMovesDivisor { get; init; } = 6;

    /// <summary>A round leaves time for so many measurements.</summary>
    public double MeasurementsKeptBack { get; init; } = 1.5;

    /// <summary>A round is hot only if there is time for so many measurements.</summary>
    public double MeasurementsForHeat { get; init; } = 20;

    /// <summary>The share of the time that is left which one annealing may take.</summary>
    public double AnnealingShare { get; init; } = 0.5;

    /// <summary>The heat with which a hot annealing begins.</summary>
    public double HighHeat { get; init; } = 0.15;

    /// <summary>The heat of a repair, and of the last part of every annealing.</summary>
    public double LowHeat { get; init; } = 0.02;

    /// <summary>The seconds by which a locomotive may be late for it to count as nearly saved, at each level.</summary>
    public IReadOnlyList<int> NearMissSeconds { get; init; } = [300, 900, 1800];

    /// <summary>What a locomotive that is nearly saved is worth at each level, in locomotives.</summary>
    public double NearMissWorth { get; init; } = 0.5;

    /// <summary>The part of an annealing in which the locomotives that are nearly saved count.</summary>
    public double GuidedPart { get; init; } = 0.75;

    /// <summary>The chance that a train is moved to an end of its window.</summary>
    public double WindowEndChance { get; init; } = 0.25;

    /// <summary>The chance that a train keeps its path's shape, where it could take another.</summary>
    public double PlainShiftChance { get; init; } = 0.3;

    /// <summary>A new path is shifted by at least this share of the shift that was drawn.</summary>
    public double LeastShiftShare { get; init; } = 0.5;
}
