using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// Improves a schedule by simulated annealing over a <see cref="Rearranger"/>'s moves, on all threads: first for weight,
/// until that meets its bound or has had its share, and then for journey time.
/// </summary>
internal sealed class Annealing(PathProblem problem, Schedule start, PathBounds bounds, Action<Score> onBetter)
{
    private const double WeightShare = 0.7;

    private readonly Rivals rivals = new(problem);
    private readonly Crossover crossover = new(problem.Demands);
    private Score bestScore = start.Score;
    private int changesSinceMix;

    public TimedPath?[] Best { get; private set; } = start.Snapshot();

    public long Iterations { get; private set; }

    public void Run(SearchBudget budget)
    {
        List<Demand> rejected = problem.Candidates().FindAll(demand => Best[demand.Index] is null);
        if (rejected.Count > 0 && bestScore.Weight < bounds.Weight)
        {
            decimal reachable = Math.Min(bounds.Weight, problem.Candidates().Sum(demand => demand.Weight));
            Walk(budget.Share(WeightShare), Tactics.ForWeight(problem, rejected.Average(demand => demand.Weight)), score => score.Weight == reachable);
        }

        if (!bounds.AreMetBy(bestScore))
        {
            Walk(budget with { Iterations = budget.Iterations - Iterations }, Tactics.ForJourney(problem), bounds.AreMetBy);
        }
    }

    private void Walk(SearchBudget budget, Tactics tactics, Func<Score, bool> isGoal)
    {
        if (budget.Deadline.HasPassed)
        {
            return;
        }

        (TimedPath?[] from, long done) = (Best, Iterations);
        Iterations += SharedWalk<Move>.Run(budget, thread =>
        {
            Rng rng = new(budget.Seed);
            Schedule schedule = new(problem, from);
            Rearranger rearranger = new(problem, schedule, rivals, tactics, rng);
            List<int> rejected = [.. problem.Candidates().Select(demand => demand.Index).Where(demand => from[demand] is null)];
            return new(Propose, Apply);

            Move? Propose(long iteration, double progress)
            {
                rng.Reseed(budget.Seed, done + iteration);
                return rearranger.Propose(rejected, -tactics.TemperatureAt(progress) * Math.Log(1 - rng.NextDouble()));
            }

            bool Apply(Move move)
            {
                if (!move.TryApply(schedule))
                {
                    return false;
                }

                move.Update(rejected);
                return thread == 0 && KeepBest(schedule, move) && isGoal(bestScore);
            }
        });
    }

    /// <summary>Takes what the schedule has that is better, and says whether there was any.</summary>
    private bool KeepBest(Schedule schedule, Move move)
    {
        Score before = bestScore;
        if ((changesSinceMix += move.Changes.Length) > Best.Length)
        {
            changesSinceMix = 0;
            (TimedPath?[] mixed, Score score) = crossover.Mix(schedule, Best);
            (Best, bestScore) = bestScore.IsBetterThan(score) ? (Best, bestScore) : (mixed, score);
        }

        if (schedule.Score.IsBetterThan(bestScore))
        {
            (Best, bestScore) = (schedule.Snapshot(), schedule.Score);
        }

        if (bestScore != before)
        {
            onBetter(bestScore);
        }

        return bestScore != before;
    }
}
