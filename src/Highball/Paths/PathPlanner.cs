using System.Diagnostics;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>What the paths stage has reached so far.</summary>
internal readonly record struct PathProgress(decimal Weight, decimal WeightBound, long JourneySeconds);

/// <summary>The paths stage: a timetable for the requests, bounds on it, and a reason for each that does not run.</summary>
internal sealed class PathPlanner(Scenario scenario, SearchBudget budget, Action<PathProgress>? onProgress)
{
    public const string Search = "search";
    public const string FirstComeFirstServed = "fcfs";

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly PathProblem problem = new(scenario);
    private PathBounds bounds = null!;
    private long iterations;

    /// <summary>A first plan and the reasons may run a little over the deadline: without them there is no answer.</summary>
    public PathsResult Plan(string method)
    {
        (Deadline deadline, int threads) = (budget.Deadline, budget.Threads);
        Action<PathProblem, Schedule, Deadline> placeTheRest = method == Search ? Construction.Greedy : Construction.FirstComeFirstServed;
        Schedule schedule = new(problem);
        do
        {
            // One round, unless time is so short that routes for all would leave none to place any.
            problem.FindRoutes(threads, budget.ForProof(0.5).WithGrace(0.15));
            placeTheRest(problem, schedule, deadline.WithGrace(0.3));
        }
        while (!deadline.HasPassed && problem.Demands.Any(demand => demand.Itinerary is null));

        double secondsPerDemand = clock.Elapsed.TotalSeconds / Math.Max(1, problem.Demands.Length);

        problem.ProveEachAlone(threads, budget.ForProof(0.3).WithGrace(0.1));
        bounds = new(problem.Demands, 0);
        Report(schedule.Score);
        if (method == Search && problem.Candidates().Count > 0)
        {
            schedule = Improve(schedule, secondsPerDemand);
            Construction.Tidy(problem, schedule, deadline.WithGrace(0.05));
        }

        // The proofs may have found routes, and the search may have left room.
        placeTheRest(problem, schedule, deadline.WithGrace(0.35));
        if (schedule.Score.Weight < bounds.Weight && method == Search)
        {
            Construction.LastResort(problem, schedule, threads, budget.ForProof(0.5).WithGrace(0.1));
        }
        else if (schedule.Score.Weight < bounds.Weight)
        {
            ProveBottlenecks(budget.ForProof(0.3));
        }

        return Result(method, schedule, Explainer.Explain(problem, schedule, threads, deadline.WithGrace(0.5)));
    }

    private Schedule Improve(Schedule start, double secondsPerDemand)
    {
        // Where every demand fits, a short search mostly shows it, and no bottleneck need be sought.
        Annealing annealing = new(problem, start, Report);
        annealing.GainWeight(Remaining().Share(0.15), bounds.Weight);
        if (annealing.Outbid.Count > 0)
        {
            ProveBottlenecks(budget.ForProof(0.06));
            annealing.GainWeight(Remaining().Share(0.7), bounds.Weight);
        }

        annealing.ShortenJourneys(Remaining(), bounds);
        iterations = annealing.Iterations;
        return new(problem, annealing.Best);

        // Time is kept back for the finish, where a rejected demand costs a few times what its first path did.
        SearchBudget Remaining()
        {
            int rejected = annealing.Best.Count(path => path is null);
            double finish = Math.Min(secondsPerDemand * ((0.05 * problem.Demands.Length) + (3 * rejected)), 0.3 * budget.Deadline.SecondsLeft);
            return budget.After(annealing.Iterations) with { Deadline = budget.Deadline.Earlier(Math.Max(0, finish)) };
        }
    }

    private void ProveBottlenecks(Deadline deadline) => bounds = new(problem.Demands, new Bottlenecks(problem).UnavoidableLoss(budget.Threads, deadline));

    private void Report(Score score) => onProgress?.Invoke(new(score.Weight, bounds.Weight, score.Journey));

    private PathsResult Result(string method, Schedule schedule, Rejection[] rejections)
    {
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
            Elapsed = clock.Elapsed,
        };
    }
}
