using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>Finds a request a conflict-free path that keeps a sketch's demands, near the times wanted for it.</summary>
internal sealed class PathPlacement(WagonSolution loading, Rng rng)
{
    private readonly PathSearch search = new();

    /// <summary>
    /// Tries the wanted times exactly, then any that the demands leave, and then gives up demands: the groups' times
    /// before their stands, and those before the train.
    /// </summary>
    /// <param name="carrier">A request that has no path.</param>
    /// <param name="sketch">The demands.</param>
    /// <param name="wanted">By event.</param>
    /// <param name="isPlain">Whether to leave nothing to chance.</param>
    public TimedPath? Find(FreightTrain carrier, EventActivityNetwork sketch, int[] wanted, bool isPlain)
    {
        CandidateTrain candidate = carrier.Demand!;
        int[] stops = [.. sketch.Stops(carrier)];
        RouteGraph routes = stops.Length > 0 || carrier.KeepsRoute ? carrier.Route! : candidate.Routes!;
        int arrives = Wanted(sketch.Arrival(carrier, carrier.Last));
        (double lateness, double earliness) = isPlain
            ? (0.3, 0.3)
            : (Math.Pow(0.02, rng.NextDouble()), Math.Pow(0.02, rng.NextDouble()));
        return Search(carrier.Route!, moment => new(Wanted(moment), Wanted(moment)))
            ?? (
                isPlain || rng.Chance(0.5)
                    ? Search(routes, moment =>
                        sketch.Range(moment) with
                        {
                            From = Math.Max(sketch.Range(moment).From, Wanted(moment) - 900),
                        }
                    )
                    : null
            )
            ?? Search(routes, sketch.Range)
            ?? Search(routes, moment =>
                moment == sketch.Departure(carrier, 0) && candidate.Request.Service is not null
                    ? sketch.Range(moment)
                    : Interval.AnyTime
            )
            ?? search.QuickestArrivingNear(
                candidate.Routes!,
                loading.Schedule.Traffic,
                candidate.Window,
                arrives,
                lateness,
                earliness
            );

        int Wanted(EventTime moment) =>
            Math.Clamp(wanted[moment.Event] + moment.Offset, sketch.Range(moment).From, sketch.Range(moment).To);

        TimedPath? Search(RouteGraph graph, Func<EventTime, Interval> when)
        {
            CallConstraint?[] demands = new CallConstraint[graph.Nodes.Length];
            demands[0] = new(Interval.AnyTime, when(sketch.Departure(carrier, 0)), 0);
            demands[^1] = new(when(sketch.Arrival(carrier, carrier.Last)), Interval.AnyTime, 0);
            Array.ForEach(stops, call =>
                demands[call] = new(
                    when(sketch.Arrival(carrier, call)),
                    when(sketch.Departure(carrier, call)),
                    carrier.ShuntSeconds(call)
                )
            );
            Interval window = new(
                Math.Max(candidate.Window.From, demands[0]!.Departure.From),
                Math.Min(candidate.Window.To, demands[^1]!.Arrival.To)
            );
            return window.From > Math.Min(window.To, demands[0]!.Departure.To)
                ? null
                : search.QuickestArrivingNear(
                    graph with
                    {
                        Constraints = demands,
                    },
                    loading.Schedule.Traffic,
                    window,
                    arrives,
                    lateness,
                    earliness
                );
        }
    }
}
