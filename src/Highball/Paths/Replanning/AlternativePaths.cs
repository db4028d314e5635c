using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>Other paths for one request, among all other trains as they are. One thread uses one of these.</summary>
internal sealed class AlternativePaths(PathProblem problem)
{
    private readonly SearchTools searches = problem.NewSearchTools();

    /// <summary>
    /// The same path so many seconds later; null if that leaves the window, or the legs that it must keep to.
    /// </summary>
    public TimedPath? Shifted(CandidateTrain candidate, TimedPath path, int seconds) =>
        problem.Model.CatalogueLegs is null
        && path.Departure + seconds >= candidate.Window.From
        && path.Arrival + seconds <= candidate.Window.To
            ? new(Array.ConvertAll(path.Runs, run => new TimedRun(run.Track, run.Enter + seconds, run.Exit + seconds)))
            : null;

    /// <summary>
    /// A quick path that leaves at least so many seconds later or, if they are negative, arrives so much sooner.
    /// </summary>
    public TimedPath? Beyond(CandidateTrain candidate, Schedule schedule, int seconds, int longestJourney, Rng rng) =>
        Without(candidate, schedule, path =>
            Part(candidate, path, seconds) is var window && window.To - window.From >= candidate.LeastJourney
                ? searches.Paths.DrawAtRandom(candidate.Routes!, schedule.Traffic, window, longestJourney, 30, rng)
                : null
        );

    /// <summary>Of those paths, the one nearest to the shifted path: that itself, if it is free.</summary>
    public TimedPath? JustBeyond(CandidateTrain candidate, Schedule schedule, int seconds) =>
        Without(candidate, schedule, path => Shifted(candidate, path, seconds) is TimedPath shifted
            && schedule.Traffic.Fits(shifted)
                ? shifted
            : Part(candidate, path, seconds) is var window && window.To - window.From >= candidate.LeastJourney
                ? searches.Paths.QuickestArrivingNear(
                    candidate.Routes!,
                    schedule.Traffic,
                    window,
                    path.Arrival + seconds,
                    0.5,
                    0.5
                )
            : null);

    /// <summary>The quickest path within the times of its own, run plainly.</summary>
    public TimedPath? Plain(CandidateTrain candidate, Schedule schedule) =>
        Without(candidate, schedule, path =>
            searches.Paths.Quickest(candidate.Routes!, schedule.Traffic, new(path.Departure, path.Arrival))
        );

    /// <summary>A path on its own route that stands for a minute at each of these stations where it may.</summary>
    public TimedPath? Standing(CandidateTrain candidate, Schedule schedule, Func<Station, bool> isStop) =>
        Without(candidate, schedule, path =>
        {
            List<Station> route = path.Stations(problem.Model);
            RouteNode[] nodes = searches
                .Routes.Along(route.ConvertAll(station => station.Index), candidate.FreeRun!)
                .Nodes;
            CallConstraint?[] stops =
            [
                .. route.Select(
                    (station, at) =>
                        at > 0 && at < route.Count - 1 && nodes[at].MayStand && isStop(station)
                            ? new CallConstraint(
                                CallConstraint.AnyTime,
                                CallConstraint.AnyTime,
                                Math.Max(60, path.Runs[at].Enter - path.Runs[at - 1].Exit)
                            )
                            : null
                ),
            ];
            return stops.Any(stop => stop is not null)
                ? searches.Paths.QuickestArrivingNear(
                    new(nodes) { Constraints = stops },
                    schedule.Traffic,
                    candidate.Window,
                    path.Arrival,
                    0.1,
                    0.1
                )
                : null;
        });

    /// <summary>The quickest path for a demand that has none.</summary>
    public TimedPath? Free(CandidateTrain candidate, Schedule schedule) =>
        searches.Paths.Quickest(candidate.Routes!, schedule.Traffic, candidate.Window);

    private static Interval Part(CandidateTrain candidate, TimedPath path, int seconds) =>
        seconds > 0
            ? candidate.Window with
            {
                From = path.Departure + seconds,
            }
            : candidate.Window with
            {
                To = path.Arrival + seconds,
            };

    private static TimedPath? Without(CandidateTrain candidate, Schedule schedule, Func<TimedPath, TimedPath?> search)
    {
        TimedPath path = schedule[candidate.Index]!;
        schedule.Traffic.Set(path, candidate.Index, present: false);
        TimedPath? found = search(path);
        schedule.Traffic.Set(path, candidate.Index, present: true);
        return found;
    }
}
