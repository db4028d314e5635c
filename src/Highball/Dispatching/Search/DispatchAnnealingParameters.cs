namespace Highball.Dispatching;

/// <summary>The tunables of <see cref="DispatchAnnealing"/>.</summary>
internal sealed record DispatchAnnealingParameters
{
    public static DispatchAnnealingParameters Default { get; } = new();

    /// <summary>The number of workers under an iteration limit, where the threads must not decide it.</summary>
    public int RepeatableWorkers { get; init; } = 2;

    /// <summary>A worker's moves for each train in the first round.</summary>
    public int FirstMovesPerTrain { get; init; } = 50;

    /// <summary>The factor by which each round is longer than the round before.</summary>
    public double RoundGrowth { get; init; } = 1.3;

    /// <summary>The longest round, as a multiple of the first.</summary>
    public double LongestRound { get; init; } = 60;

    /// <summary>The probability that a worker starts a round from the best schedule, and not from its own.</summary>
    public double RestartFromBestChance { get; init; } = 0.25;

    /// <summary>With more trains than this, every round starts from the best schedule.</summary>
    public int LargeProblemTrains { get; init; } = 100;

    /// <summary>A round's highest starting temperature, as a multiple of a conflict's usual cost.</summary>
    public double HighestStartingTemperature { get; init; } = 2;

    /// <summary>A round's lowest starting temperature, as a share of the highest.</summary>
    public double LowestStartingTemperature { get; init; } = 0.1;

    /// <summary>A round's last temperature, as a share of its first.</summary>
    public double FinalTemperature { get; init; } = 0.02;

    /// <summary>The tunables of each move.</summary>
    public ReinsertionParameters Reinsertion { get; init; } = ReinsertionParameters.Default;
}
