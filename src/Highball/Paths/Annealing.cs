using Highball.Optimization;

namespace Highball.Paths;

/// <summary>Improves a schedule by simulated annealing over a <see cref="Rearranger"/>'s moves, on all threads.</summary>
internal sealed class Annealing(PathProblem problem, Schedule start, Action<Score> onBetter)
{
    private const int MovesPerTrainFromFreshStart = 9;

    private readonly Rivals rivals = new(problem);
    private readonly Crossover crossover = new(problem.Demands);
    private int changesSinceMix;

    public TimedPath?[] Best { get; private set; } = start.Snapshot();

    public Score BestScore { get; private set; } = start.Score;

    public long Iterations { get; private set; }

    /// <summary>The demands that could run alone, and don't in the best schedule.</summary>
    public List<Demand> Outbid => problem.Candidates().FindAll(demand => Best[demand.Index] is null);

    /// <summary>Seeks weight until the budget is spent or there is no more to be had.</summary>
    public void GainWeight(SearchBudget budget, decimal bound)
    {
        decimal reachable = Math.Min(bound, problem.Candidates().Sum(demand => demand.Weight));
        if (BestScore.Weight < reachable)
        {
            Walk(Best, budget, Tactics.ForWeight(problem, Outbid.Average(demand => demand.Weight)), score => score.Weight == reachable);
        }
    }

    /// <summary>Seeks shorter journeys, and any weight that turns up, until the budget is spent or the bounds are met.</summary>
    public void ShortenJourneys(SearchBudget budget, PathBounds bounds)
    {
        Tactics tactics = Tactics.ForJourney(problem);
        long before = Iterations;
        Walk(Best, budget.Share(0.1), tactics, bounds.AreMetBy);

        // Where most trains run undelayed, the conflicts form small clusters, each with a few deep local optima. Fresh
        // starts visit more of those than a longer walk does, and the crossover keeps each cluster's best.
        List<Demand> candidates = problem.Candidates();
        if (candidates.Count(demand => Best[demand.Index]?.Journey == demand.Alone!.Journey) >= 0.7 * candidates.Count)
        {
            SearchBudget starts = budget.After(Iterations - before).Share(0.8);
            long length = Math.Max(1000, MovesPerTrainFromFreshStart * candidates.Count);
            for (long left = starts.Iterations ?? long.MaxValue; left >= length && !starts.Deadline.HasPassed && !bounds.AreMetBy(BestScore); left -= length)
            {
                Schedule fresh = Construction.InRandomOrder(problem, new(budget.Seed, ~Iterations), starts.Deadline);
                Walk(fresh.Snapshot(), starts with { Iterations = length }, tactics, bounds.AreMetBy);
            }
        }

        Walk(Best, budget.After(Iterations - before), tactics, bounds.AreMetBy);
    }

    private void Walk(TimedPath?[] from, SearchBudget budget, Tactics tactics, Func<Score, bool> isGoal)
    {
        if (budget.Deadline.HasPassed || isGoal(BestScore))
        {
            return;
        }

        long done = Iterations;
        Schedule? keeper = null;
        Iterations += SharedWalk<Move>.Run(budget, thread =>
        {
            Rng rng = new(budget.Seed);
            Schedule schedule = new(problem, from);
            Rearranger rearranger = new(problem, schedule, rivals, tactics, rng);
            List<int> rejected = [.. problem.Candidates().Select(demand => demand.Index).Where(demand => from[demand] is null)];
            if (thread == 0)
            {
                keeper = schedule;
            }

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
                return thread == 0 && KeepBest(schedule, mix: (changesSinceMix += move.Changes.Length) > Best.Length) && isGoal(BestScore);
            }
        });
        KeepBest(keeper!, mix: true);
    }

    /// <summary>Takes what the schedule has that is better, and says whether there was any.</summary>
    private bool KeepBest(Schedule schedule, bool mix)
    {
        Score before = BestScore;
        if (mix)
        {
            changesSinceMix = 0;
            (TimedPath?[] mixed, Score score) = crossover.Mix(schedule, Best);
            (Best, BestScore) = BestScore.IsBetterThan(score) ? (Best, BestScore) : (mixed, score);
        }

        if (schedule.Score.IsBetterThan(BestScore))
        {
            (Best, BestScore) = (schedule.Snapshot(), schedule.Score);
        }

        if (BestScore != before)
        {
            onBetter(BestScore);
        }

        return BestScore != before;
    }
}
