using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>What a round does to one group's solution.</summary>
/// <param name="solution">The group's solution.</param>
/// <param name="improvement">The methods that work on the solution.</param>
/// <param name="size">The group's <see cref="RosterSubproblem.Size"/>.</param>
internal delegate void RosterRoundStep(RosterSolution solution, RosterImprovement improvement, int size);

/// <summary>The part of a round of <see cref="RosterSearch"/> that concerns one group of types.</summary>
internal sealed class RosterSubproblem(
    List<LocomotiveType> types,
    List<TripSequence> sequences,
    List<int> unhauled,
    long seed
)
{
    public List<LocomotiveType> Types => types;

    /// <summary>The types' sequences, which solving replaces.</summary>
    public List<TripSequence> Sequences { get; private set; } = sequences;

    /// <summary>The unhauled trains that the types could haul, which solving replaces.</summary>
    public List<int> Unhauled { get; private set; } = unhauled;

    /// <summary>A measure of the work: the covered tasks and the unhauled trains at the beginning.</summary>
    public int Size { get; } = sequences.Sum(sequence => sequence.Trips.Length) + unhauled.Count;

    public long MovesTried { get; private set; }

    /// <summary>The infeasibility after solving. It is infinite before, so that any solved attempt is better.</summary>
    public double Infeasibility { get; private set; } = double.PositiveInfinity;

    public FleetScore Score { get; private set; }

    /// <summary>A second attempt at this unsolved subproblem, with other random numbers.</summary>
    public RosterSubproblem SecondAttempt() => new(types, Sequences, Unhauled, seed ^ 1);

    public void Solve(
        RosterProblem problem,
        IReadOnlyDictionary<Territory, ConnectionTimes> connections,
        RosterRoundStep step,
        Deadline deadline
    )
    {
        RosterSolution solution = new(problem, connections, types, Sequences, Unhauled);
        RosterImprovement improvement = new(solution, new Rng(seed), deadline);
        step(solution, improvement, Size);
        Sequences = solution.ToSequences();
        Unhauled = solution.Unhauled;
        MovesTried = improvement.MovesTried;
        Infeasibility = solution.Infeasibility;
        Score = solution.Score;
    }
}
