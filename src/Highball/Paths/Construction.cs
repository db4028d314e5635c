using Highball.Optimization;

namespace Highball.Paths;

/// <summary>Ways to place one train after another, with the rest left where they are.</summary>
internal static class Construction
{
    /// <summary>The baseline: in the order that they are ready, each takes the path that arrives first.</summary>
    public static void FirstComeFirstServed(
        PathProblem problem,
        Schedule schedule,
        Func<Demand, bool> mayPlace,
        Deadline deadline
    )
    {
        PathSearch search = new(problem.Railway);
        foreach (
            Demand demand in Unplaced(problem, schedule)
                .Where(mayPlace)
                .OrderBy(demand => demand.Window.From)
                .TakeWhile(_ => !deadline.HasPassed)
        )
        {
            schedule.Set(demand.Index, search.Earliest(demand.Routes!, schedule.Traffic, demand.Window));
        }
    }

    /// <summary>The weightiest first, and of those the least flexible, each takes its quickest path.</summary>
    public static void Greedy(PathProblem problem, Schedule schedule, Func<Demand, bool> mayPlace, Deadline deadline)
    {
        PathSearch search = new(problem.Railway);
        IEnumerable<Demand> order = Unplaced(problem, schedule)
            .Where(mayPlace)
            .OrderByDescending(demand => demand.Weight)
            .ThenBy(demand => demand.WindowSeconds - demand.Alone!.Journey);
        foreach (Demand demand in order.TakeWhile(_ => !deadline.HasPassed))
        {
            schedule.Set(demand.Index, search.Quickest(demand.Routes!, schedule.Traffic, demand.Window));
        }
    }

    /// <summary>A new schedule in which each, in a random order, takes any of its quickest paths.</summary>
    public static Schedule InRandomOrder(PathProblem problem, Rng rng, Deadline deadline)
    {
        (PathSearch search, Schedule schedule) = (new(problem.Railway), new(problem));
        Demand[] order = [.. problem.Candidates()];
        rng.Shuffle<Demand>(order);
        foreach (Demand demand in order.TakeWhile(_ => !deadline.HasPassed))
        {
            schedule.Set(
                demand.Index,
                search.Draw(demand.Routes!, schedule.Traffic, demand.Window, PathSearch.NoLimit, 0, rng)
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
        PathSearch search = new(problem.Railway);
        foreach (Demand demand in problem.Demands.TakeWhile(_ => !deadline.HasPassed))
        {
            if (demand.Offer is null && schedule[demand.Index] is TimedPath path)
            {
                schedule.Set(demand.Index, null);
                schedule.Set(
                    demand.Index,
                    search.Quickest(demand.Routes!, schedule.Traffic, demand.Window, path.Journey) ?? path
                );
            }
        }
    }

    /// <summary>Places those that are still left on any walk at all, with detours and reversals.</summary>
    public static void LastResort(PathProblem problem, Schedule schedule, int threads, Deadline deadline)
    {
        // Few have a walk, so all are tried at once first. Those that do may then be in each other's way.
        Demand[] left =
        [
            .. Unplaced(problem, schedule)
                .Where(demand => demand.Offer is null)
                .OrderByDescending(demand => demand.Weight),
        ];
        bool[] hasWalk = new bool[problem.Demands.Length];
        Cores.ForEach(left, threads, deadline, problem.NewSearches, (demand, tools) =>
            hasWalk[demand.Index] = AnyWalk(demand, tools) is not null
        );
        Searches searches = problem.NewSearches();
        foreach (Demand demand in left.Where(demand => hasWalk[demand.Index]))
        {
            schedule.Set(demand.Index, AnyWalk(demand, searches));
        }

        TimedPath? AnyWalk(Demand demand, Searches tools)
        {
            RouteGraph walks = tools.Routes.AllWalks(demand.Itinerary!, demand.Itinerary!.WindowSeconds);
            tools.Paths.TryQuickest(
                walks,
                schedule.Traffic,
                demand.Window,
                PathSearch.NoLimit,
                deadline,
                out TimedPath? path
            );
            return path;
        }
    }

    private static IEnumerable<Demand> Unplaced(PathProblem problem, Schedule schedule) =>
        problem.Candidates().Where(demand => schedule[demand.Index] is null);
}
