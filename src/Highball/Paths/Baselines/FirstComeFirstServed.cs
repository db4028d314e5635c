using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>
/// The baseline for requests: in the order that the trains are ready, each takes the path that arrives first. The
/// published methods for catalogues are in <see cref="PublishedGreedyMethods"/> and <see cref="LevelEstimate"/>.
/// </summary>
internal static class FirstComeFirstServed
{
    public const string Name = "fcfs";

    /// <summary>Places the requests that have no path, and the catalogue's paths too if that is asked.</summary>
    public static void Place(PathProblem problem, Schedule schedule, bool placesCataloguePaths, Deadline deadline)
    {
        PathSearch search = new();
        IEnumerable<CandidateTrain> inOrder = problem
            .RunnableWithoutPath(schedule)
            .Where(candidate => candidate.IsRequest || placesCataloguePaths)
            .OrderBy(candidate => candidate.Window.From);
        foreach (CandidateTrain candidate in inOrder.TakeWhile(_ => !deadline.HasPassed))
        {
            TimedPath? path = search.Earliest(candidate.Routes!, schedule.Traffic, candidate.Window);
            schedule.Set(candidate.Index, path);
        }
    }
}
