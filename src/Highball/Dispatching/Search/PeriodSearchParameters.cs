namespace Highball.Dispatching;

/// <summary>
/// The tunables of <see cref="PeriodSearch"/>. A period is centred on one train. Its reach and its moves grow with the
/// number of successive periods around that train that have failed to gain.
/// </summary>
internal sealed record PeriodSearchParameters
{
    public static PeriodSearchParameters Default { get; } = new();

    /// <summary>How many periods are drawn at a time. It does not depend on the threads, so that runs repeat.</summary>
    public int BatchSize { get; init; } = 8;

    /// <summary>The fewest trains that a period reaches to on each side of its centre.</summary>
    public int LeastReach { get; init; } = 2;

    /// <summary>The most trains that a period reaches to on each side, before any failure.</summary>
    public int FirstMostReach { get; init; } = 4;

    /// <summary>How many more trains a period may reach to after each failure.</summary>
    public int ExtraReachPerFailure { get; init; } = 2;

    /// <summary>The most trains by which failures extend the reach.</summary>
    public int MostExtraReach { get; init; } = 10;

    /// <summary>The moves for each of a period's trains, before any failure. Each failure doubles them.</summary>
    public long FirstMovesPerTrain { get; init; } = 4;

    /// <summary>The most moves for each of a period's trains.</summary>
    public long MostMovesPerTrain { get; init; } = 40;

    /// <summary>Trains that run within so many seconds of a period's trains are annealed with them.</summary>
    public long MarginSeconds { get; init; } = 3600;

    /// <summary>In the choice of a centre, a train's excess cost counts for at most so many usual conflicts.</summary>
    public long MostCountedConflicts { get; init; } = 100;

    /// <summary>A train's chance to be the centre grows with its excess cost raised to this power.</summary>
    public double ExcessExponent { get; init; } = 0.4;

    /// <summary>
    /// The lowest starting temperature, as a share of the highest. The highest is a conflict's usual cost, or the
    /// period's excess cost if that is less.
    /// </summary>
    public double LowestStartingTemperature { get; init; } = 0.03;

    /// <summary>The temperature falls evenly, and so many times as fast as would reach zero at the last move.</summary>
    public double CoolingSpeed { get; init; } = 1.3;

    /// <summary>The tunables of each move.</summary>
    public ReinsertionParameters Reinsertion { get; init; } = ReinsertionParameters.Default;
}
