using Highball.Model;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>Other paths for one request, among all other trains as they are. One thread uses one of these.</summary>
internal sealed class Alternatives(PathProblem problem)
{
    private readonly Searches searches = problem.NewSearches();

    /// <summary>
    /// The same path so many seconds later; null if that leaves the window, or the legs that it must keep to.
    /// </summary>
    public TimedPath? Shifted(Demand demand, TimedPath path, int seconds) =>
        problem.Railway.Legs is null
        && path.Departure + seconds >= demand.Window.From
        && path.Arrival + seconds <= demand.Window.To
            ? new(Array.ConvertAll(path.Hops, hop => new Hop(hop.Lane, hop.Enter + seconds, hop.Exit + seconds)))
            : null;

    /// <summary>
    /// A quick path that leaves at least so many seconds later or, if they are negative, arrives so much sooner.
    /// </summary>
    public TimedPath? Beyond(Demand demand, Schedule schedule, int seconds, int longestJourney, Rng rng) =>
        Without(demand, schedule, path =>
            Part(demand, path, seconds) is var window && window.To - window.From >= demand.LeastJourney
                ? searches.Paths.Draw(demand.Routes!, schedule.Traffic, window, longestJourney, 30, rng)
                : null
        );

    /// <summary>Of those paths, the one nearest to the shifted path: that itself, if it is free.</summary>
    public TimedPath? JustBeyond(Demand demand, Schedule schedule, int seconds) =>
        Without(demand, schedule, path => Shifted(demand, path, seconds) is TimedPath shifted
            && schedule.Traffic.Fits(shifted)
                ? shifted
            : Part(demand, path, seconds) is var window && window.To - window.From >= demand.LeastJourney
                ? searches.Paths.Near(demand.Routes!, schedule.Traffic, window, path.Arrival + seconds, 0.5, 0.5)
            : null);

    /// <summary>The quickest path within the times of its own, run plainly.</summary>
    public TimedPath? Plain(Demand demand, Schedule schedule) =>
        Without(demand, schedule, path =>
            searches.Paths.Quickest(demand.Routes!, schedule.Traffic, new(path.Departure, path.Arrival))
        );

    /// <summary>A path on its own route that stands for a minute at each of these stations where it may.</summary>
    public TimedPath? Standing(Demand demand, Schedule schedule, Func<Station, bool> isStop) =>
        Without(demand, schedule, path =>
        {
            List<Station> route = path.Stations(problem.Railway);
            Node[] nodes = searches.Routes.Along(route.ConvertAll(station => station.Index), demand.Itinerary!).Nodes;
            Stop?[] stops =
            [
                .. route.Select(
                    (station, at) =>
                        at > 0 && at < route.Count - 1 && nodes[at].MayStand && isStop(station)
                            ? new Stop(
                                Stop.AnyTime,
                                Stop.AnyTime,
                                Math.Max(60, path.Hops[at].Enter - path.Hops[at - 1].Exit)
                            )
                            : null
                ),
            ];
            return stops.Any(stop => stop is not null)
                ? searches.Paths.Near(
                    new(nodes) { Stops = stops },
                    schedule.Traffic,
                    demand.Window,
                    path.Arrival,
                    0.1,
                    0.1
                )
                : null;
        });

    /// <summary>The quickest path for a demand that has none.</summary>
    public TimedPath? Free(Demand demand, Schedule schedule) =>
        searches.Paths.Quickest(demand.Routes!, schedule.Traffic, demand.Window);

    private static Interval Part(Demand demand, TimedPath path, int seconds) =>
        seconds > 0
            ? demand.Window with
            {
                From = path.Departure + seconds,
            }
            : demand.Window with
            {
                To = path.Arrival + seconds,
            };

    private static TimedPath? Without(Demand demand, Schedule schedule, Func<TimedPath, TimedPath?> search)
    {
        TimedPath path = schedule[demand.Index]!;
        schedule.Traffic.Set(path, demand.Index, present: false);
        TimedPath? found = search(path);
        schedule.Traffic.Set(path, demand.Index, present: true);
        return found;
    }
}
