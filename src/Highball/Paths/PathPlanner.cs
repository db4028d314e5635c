using System.Diagnostics;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>What the paths stage has reached so far.</summary>
internal readonly record struct PathProgress(decimal Weight, decimal WeightBound, long JourneySeconds);

/// <summary>The paths stage: a timetable for the requests, bounds on it, and a reason for each that does not run.</summary>
internal static class PathPlanner
{
    public const string Search = "search";
    public const string FirstComeFirstServed = "fcfs";

    public static PathsResult Plan(Scenario scenario, string method, SearchBudget budget, Action<PathProgress>? onProgress)
    {
        long started = Stopwatch.GetTimestamp();
        (Deadline deadline, int threads) = (budget.Deadline, budget.Threads);

        // A first plan and the reasons may run a little over the limit: without them there is no answer at all.
        PathProblem problem = new(scenario);
        problem.FindRoutes(threads, deadline.WithGrace(0.2));
        double secondsPerDemand = Stopwatch.GetElapsedTime(started).TotalSeconds / Math.Max(1, problem.Demands.Length);
        Action<PathProblem, Schedule, Deadline> place = method == Search ? Construction.Greedy : Construction.FirstComeFirstServed;
        Schedule schedule = new(problem);
        place(problem, schedule, deadline.WithGrace(0.3));

        PathBounds bounds = Bound(problem, schedule, budget);
        Report(schedule.Score);
        long iterations = 0;
        if (method == Search && !bounds.AreMetBy(schedule.Score) && problem.Candidates().Count > 0)
        {
            // Finishing a rejected demand costs several times what finding its routes did.
            int rejected = problem.Demands.Count(demand => schedule[demand.Index] is null);
            double finishing = Math.Min(secondsPerDemand * ((0.1 * problem.Demands.Length) + (4 * rejected)), 0.4 * deadline.SecondsLeft);
            Annealing annealing = new(problem, schedule, bounds, Report);
            annealing.Run(budget with { Deadline = deadline.Earlier(Math.Max(0, finishing)) });
            (schedule, iterations) = (new(problem, annealing.Best), annealing.Iterations);
            Construction.Tidy(problem, schedule, deadline.WithGrace(0.05));
        }

        // The bounds may have found routes, and the search may have left room.
        place(problem, schedule, deadline.WithGrace(0.35));
        if (method == Search && schedule.Score.Weight < bounds.Weight)
        {
            Construction.LastResort(problem, schedule, threads, deadline.Share(0.5).WithGrace(0.1));
        }

        Rejection[] rejections = Explainer.Explain(problem, schedule, threads, deadline.WithGrace(0.5));
        Demand[] running = [.. problem.Demands.Where(demand => schedule[demand.Index] is not null)];
        return new(
            new(schedule.Score.Weight, bounds.Weight, "all valid plans, on any routes and at any times"),
            new(schedule.Score.Journey, bounds.Journey(schedule.Score.Weight), "all valid plans that run at least this weight"),
            rejections)
        {
            Trains = [.. running.Select(demand => schedule[demand.Index]!.ToTrain(demand.Request.Id, problem.Railway))],
            SameTrainsJourneyBound = running.Sum(demand => (long)demand.LeastJourney),
            Method = method,
            Iterations = iterations,
            Elapsed = Stopwatch.GetElapsedTime(started),
        };

        void Report(Score score) => onProgress?.Invoke(new(score.Weight, bounds.Weight, score.Journey));
    }

    private static PathBounds Bound(PathProblem problem, Schedule first, SearchBudget budget)
    {
        // Under an iteration limit the result must not depend on the clock, so the proofs get all the time there is.
        Deadline Within(double share) => budget.Iterations is null ? budget.Deadline.Share(share) : budget.Deadline;

        problem.ProveEachAlone(budget.Threads, Within(0.3).WithGrace(0.1));
        bool allRun = problem.Candidates().TrueForAll(demand => first[demand.Index] is not null);
        return new(problem.Demands, allRun ? 0 : new Bottlenecks(problem).UnavoidableLoss(budget.Threads, Within(0.05)));
    }
}
