using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>Ways to place one train after another, with the rest left where they are.</summary>
internal static class Construction
{
    /// <summary>The baseline: in the order that they are ready, each takes the path that arrives first.</summary>
    public static void FirstComeFirstServed(
        PathProblem problem,
        Schedule schedule,
        Func<CandidateTrain, bool> mayPlace,
        Deadline deadline
    )
    {
        PathSearch search = new(problem.Model);
        foreach (
            CandidateTrain candidate in Unplaced(problem, schedule)
                .Where(mayPlace)
                .OrderBy(candidate => candidate.Window.From)
                .TakeWhile(_ => !deadline.HasPassed)
        )
        {
            schedule.Set(candidate.Index, search.Earliest(candidate.Routes!, schedule.Traffic, candidate.Window));
        }
    }

    /// <summary>The weightiest first, and of those the least flexible, each takes its quickest path.</summary>
    public static void Greedy(
        PathProblem problem,
        Schedule schedule,
        Func<CandidateTrain, bool> mayPlace,
        Deadline deadline
    )
    {
        PathSearch search = new(problem.Model);
        IEnumerable<CandidateTrain> order = Unplaced(problem, schedule)
            .Where(mayPlace)
            .OrderByDescending(candidate => candidate.Weight)
            .ThenBy(candidate => candidate.WindowSeconds - candidate.PathAlone!.Journey);
        foreach (CandidateTrain candidate in order.TakeWhile(_ => !deadline.HasPassed))
        {
            schedule.Set(candidate.Index, search.Quickest(candidate.Routes!, schedule.Traffic, candidate.Window));
        }
    }

    /// <summary>A new schedule in which each, in a random order, takes any of its quickest paths.</summary>
    public static Schedule InRandomOrder(PathProblem problem, Rng rng, Deadline deadline)
    {
        (PathSearch search, Schedule schedule) = (new(problem.Model), new(problem));
        CandidateTrain[] order = [.. problem.Runnable()];
        rng.Shuffle<CandidateTrain>(order);
        foreach (CandidateTrain candidate in order.TakeWhile(_ => !deadline.HasPassed))
        {
            schedule.Set(
                candidate.Index,
                search.DrawAtRandom(candidate.Routes!, schedule.Traffic, candidate.Window, PathSearch.NoLimit, 0, rng)
            );
        }

        return schedule;
    }

    /// <summary>
    /// Gives each train in turn its quickest path among the rest, run plainly: at full speed, and waiting only in front
    /// of what holds it up. No journey grows.
    /// </summary>
    public static void Tidy(PathProblem problem, Schedule schedule, Deadline deadline)
    {
        PathSearch search = new(problem.Model);
        foreach (CandidateTrain candidate in problem.Trains.TakeWhile(_ => !deadline.HasPassed))
        {
            if (candidate.CataloguePath is null && schedule[candidate.Index] is TimedPath path)
            {
                schedule.Set(candidate.Index, null);
                schedule.Set(
                    candidate.Index,
                    search.Quickest(candidate.Routes!, schedule.Traffic, candidate.Window, path.Journey) ?? path
                );
            }
        }
    }

    /// <summary>Places those that are still left on any walk at all, with detours and reversals.</summary>
    public static void LastResort(PathProblem problem, Schedule schedule, int threads, Deadline deadline)
    {
        // Few have a walk, so all are tried at once first. Those that do may then be in each other's way.
        CandidateTrain[] left =
        [
            .. Unplaced(problem, schedule)
                .Where(candidate => candidate.CataloguePath is null)
                .OrderByDescending(candidate => candidate.Weight),
        ];
        bool[] hasWalk = new bool[problem.Trains.Length];
        Cores.ForEach(left, threads, deadline, problem.NewSearchTools, (candidate, tools) =>
            hasWalk[candidate.Index] = AnyWalk(candidate, tools) is not null
        );
        SearchTools searches = problem.NewSearchTools();
        foreach (CandidateTrain candidate in left.Where(candidate => hasWalk[candidate.Index]))
        {
            schedule.Set(candidate.Index, AnyWalk(candidate, searches));
        }

        TimedPath? AnyWalk(CandidateTrain candidate, SearchTools tools)
        {
            RouteGraph walks = tools.Routes.AllWalks(candidate.FreeRun!, candidate.FreeRun!.WindowSeconds);
            tools.Paths.TryQuickest(
                walks,
                schedule.Traffic,
                candidate.Window,
                PathSearch.NoLimit,
                deadline,
                out TimedPath? path
            );
            return path;
        }
    }

    private static IEnumerable<CandidateTrain> Unplaced(PathProblem problem, Schedule schedule) =>
        problem.Runnable().Where(candidate => schedule[candidate.Index] is null);
}
