using Highball.Occupation;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// Improves a schedule by simulated annealing over a <see cref="RuinAndRecreate"/>'s moves, on all threads.
/// </summary>
internal sealed class PathAnnealing(PathProblem problem, Schedule start, Action<PathScore> onBetter)
{
    private const int MovesPerTrainFromFreshStart = 6;
    private const int RepeatableLineages = 4;
    private const int WalksPerLineage = 6;

    private readonly CompetingTrains rivals = new(problem);
    private readonly BestSchedule best = new(problem.Trains, start.Snapshot(), start.Score, onBetter);

    public TimedPath?[] Best => best.Paths;

    public long Iterations { get; private set; }

    /// <summary>The demands that could run alone, and don't in the best schedule.</summary>
    public List<CandidateTrain> Outbid => problem.Runnable().FindAll(candidate => Best[candidate.Index] is null);

    /// <summary>Seeks weight until the budget is spent or there is no more to be had.</summary>
    public void GainWeight(SearchBudget budget, decimal bound)
    {
        decimal reachable = Math.Min(bound, problem.Runnable().Sum(candidate => candidate.Weight));
        if (best.Score.Weight < reachable)
        {
            AnnealingParameters parameters = AnnealingParameters.ForWeight(
                problem,
                Outbid.Average(candidate => candidate.Weight)
            );
            Iterations += Walk(Best, best, budget, Iterations, parameters, score => score.Weight == reachable);
        }
    }

    /// <summary>
    /// Seeks shorter journeys, and any weight that turns up, until the budget is spent or the bounds are met.
    /// </summary>
    public void ShortenJourneys(SearchBudget budget, PathBounds bounds)
    {
        AnnealingParameters parameters = AnnealingParameters.ForJourney(problem);
        long before = Iterations;
        Iterations += Walk(Best, best, budget.Share(0.1), Iterations, parameters, bounds.AreMetBy);

        // Where most trains run undelayed, the conflicts form small clusters, each with a few deep local optima. Fresh
        // starts visit more of those than a longer walk does, and the crossover keeps each cluster's best.
        List<CandidateTrain> requests = problem.Runnable().FindAll(candidate => candidate.CataloguePath is null);
        if (
            requests.Count(candidate => Best[candidate.Index]?.Journey == candidate.PathAlone!.Journey)
            >= 0.7 * requests.Count
        )
        {
            StartAfresh(
                budget.After(Iterations - before).Share(0.9),
                Math.Max(1000, MovesPerTrainFromFreshStart * requests.Count),
                parameters,
                bounds
            );
        }

        Iterations += Walk(Best, best, budget.After(Iterations - before), Iterations, parameters, bounds.AreMetBy);
    }

    /// <summary>
    /// Short walks from plans made in random order. Each thread gathers the best of a few before the incumbent sees
    /// them: a single walk is too rough to win a cluster from a polished plan, even where it has found a better
    /// arrangement.
    /// </summary>
    private void StartAfresh(SearchBudget budget, long length, AnnealingParameters parameters, PathBounds bounds)
    {
        int[] lineages = [.. Enumerable.Range(0, budget.IsRepeatable ? RepeatableLineages : budget.Threads)];
        long end = Iterations + budget.Iterations ?? long.MaxValue;
        while (
            Math.Min(WalksPerLineage, (end - Iterations) / lineages.Length / length) is > 0 and long walks
            && !budget.Deadline.HasPassed
            && !bounds.AreMetBy(best.Score)
        )
        {
            BestSchedule[] found =
            [
                .. lineages.Select(_ => new BestSchedule(problem.Trains, new TimedPath?[Best.Length], default, _ =>
                { })),
            ];
            long[] spent = new long[lineages.Length];
            Cores.ForEach(lineages, budget.Threads, budget.Deadline, i =>
            {
                for (
                    long walk = 0;
                    walk < walks && !budget.Deadline.HasPassed && !bounds.AreMetBy(found[i].Score);
                    walk++
                )
                {
                    long stream = Iterations + (((i * walks) + walk) * length);
                    Schedule fresh = Construction.InRandomOrder(problem, new(budget.Seed, ~stream), budget.Deadline);
                    spent[i] += Walk(
                        fresh.Snapshot(),
                        found[i],
                        budget with
                        {
                            Iterations = length,
                            Threads = 1,
                        },
                        stream,
                        parameters,
                        bounds.AreMetBy
                    );
                }
            });
            Iterations += spent.Sum();
            Array.ForEach(found, lineage => best.Learn(new(problem, lineage.Paths), mix: true));
        }
    }

    /// <summary>
    /// Anneals from a plan, for the incumbent's benefit. Moves are numbered from <paramref name="stream"/>.
    /// </summary>
    /// <returns>The number of iterations.</returns>
    private long Walk(
        TimedPath?[] from,
        BestSchedule incumbent,
        SearchBudget budget,
        long stream,
        AnnealingParameters parameters,
        Func<PathScore, bool> isGoal
    )
    {
        if (budget.Deadline.HasPassed || isGoal(incumbent.Score))
        {
            return 0;
        }

        Schedule? keeper = null;
        long iterations = SharedWalk<ScheduleMove>.Run(budget, thread =>
        {
            Rng rng = new(budget.Seed);
            Schedule schedule = new(problem, from);
            RuinAndRecreate rearranger = new(problem, schedule, rivals, parameters, rng);
            List<int> rejected =
            [
                .. problem.Runnable().Select(candidate => candidate.Index).Where(demand => from[demand] is null),
            ];
            if (thread == 0)
            {
                keeper = schedule;
            }

            return new(Propose, Apply);

            ScheduleMove? Propose(long iteration, double progress)
            {
                rng.Reseed(budget.Seed, stream + iteration);
                return rearranger.Propose(
                    rejected,
                    -parameters.TemperatureAt(progress) * Math.Log(1 - rng.NextDouble())
                );
            }

            bool Apply(ScheduleMove move)
            {
                if (!move.TryApply(schedule))
                {
                    return false;
                }

                move.Update(rejected);
                return thread == 0 && incumbent.Follow(schedule, move) && isGoal(incumbent.Score);
            }
        });
        incumbent.Learn(keeper!, mix: true);
        return iterations;
    }
}
