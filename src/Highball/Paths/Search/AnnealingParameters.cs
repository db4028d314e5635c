namespace Highball.Paths;

/// <summary>
/// How one phase of the annealing judges and makes its moves. All amounts are in seconds of journey time.
/// </summary>
/// <param name="Worth">For each demand, what not running costs beyond running on its quickest path alone.</param>
/// <param name="Hot">The loss that is typically accepted at the start.</param>
/// <param name="Cold">The same at the end.</param>
/// <param name="RejectedShare">How often a move starts from a demand that does not run.</param>
/// <param name="Noise">How far from its quickest path a train may be put back.</param>
/// <param name="MostDisplacements">How many trains that find no room may in turn push others out.</param>
/// <param name="PushShare">
/// How often a move's trains push others rather than lose time, so that a small shift passes down a queue.
/// </param>
internal sealed record AnnealingParameters(
    double[] Worth,
    double Hot,
    double Cold,
    double RejectedShare,
    int Noise,
    int MostDisplacements,
    double PushShare
)
{
    /// <summary>
    /// Journey time counts only a little, as a guide to plans that leave room. Weight may be lost on the way.
    /// </summary>
    public static AnnealingParameters ForWeight(PathProblem problem, decimal weightAtStake)
    {
        const double Typical = 200_000;
        return new(
            WorthOf(problem, candidate => Typical * Math.Min((double)(candidate.Weight / weightAtStake), 1e7)),
            Hot: 0.18 * Typical,
            Cold: 0.025 * Typical,
            RejectedShare: 0.9,
            Noise: 3000,
            MostDisplacements: 6,
            PushShare: 0
        );
    }

    /// <summary>The objectives as they are: no weight is given up, and of two equal trains the quicker runs.</summary>
    public static AnnealingParameters ForJourney(PathProblem problem)
    {
        decimal lightest = problem.Trains.Min(candidate => candidate.Weight);
        decimal unit = Math.Max(lightest, problem.Trains.Max(candidate => candidate.Weight) / 100_000);
        return new(
            WorthOf(problem, candidate => (1e8 * (double)(candidate.Weight / unit)) - candidate.PathAlone!.Journey),
            Hot: 400,
            Cold: 30,
            RejectedShare: 0.15,
            Noise: 1500,
            MostDisplacements: 12,
            PushShare: 0.5
        );
    }

    public double TemperatureAt(double progress) => Hot * Math.Pow(Cold / Hot, progress);

    private static double[] WorthOf(PathProblem problem, Func<CandidateTrain, double> worth) =>
        [.. problem.Trains.Select(candidate => candidate.PathAlone is null ? 0 : worth(candidate))];
}
