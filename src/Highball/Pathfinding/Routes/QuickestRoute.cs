using Highball.Model;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>A station on a route.</summary>
/// <param name="Station">The station's index.</param>
/// <param name="IsWaypoint">Whether it is an end of the route, or the train passes a via station or stops here.</param>
/// <param name="Stop">The commercial stop that the train makes here, if any.</param>
internal readonly record struct RouteCall(int Station, bool IsWaypoint, RequiredStop? Stop = null);

/// <summary>The quickest route that a train may take on an empty line, doubling back only where it must.</summary>
/// <param name="Calls">Its stations in running order.</param>
/// <param name="LeastJourney">No journey within the limits is shorter, with its start, its stands and its stop.</param>
/// <param name="Limits">How often the train may pass each station on any route.</param>
internal sealed record QuickestRoute(List<RouteCall> Calls, int LeastJourney, VisitLimits Limits)
{
    /// <summary>The route of a request; null if its rules leave it none.</summary>
    public static QuickestRoute? Of(Request request, TrainRules rules, QuickestTimes quickest)
    {
        List<Station> waypoints = request.Waypoints();
        if (rules.Stops.Count > 0)
        {
            return WithFewestReturns(request, rules);
        }

        List<RouteCall> calls = [new RouteCall(request.Origin.Index, IsWaypoint: true)];
        long journey =
            rules.Relaxed.StartLoss(request.Origin.Index) + rules.Relaxed.StopLoss(request.Destination.Index);
        foreach ((Station from, Station to) in waypoints.Zip(waypoints.Skip(1)))
        {
            if (quickest.UsableRoute(from.Index, to.Index, rules.Relaxed) is not List<int> stations)
            {
                return null;
            }

            journey += quickest[from.Index];
            calls.AddRange(stations.Skip(1).Select(station => new RouteCall(station, IsWaypoint: station == to.Index)));
        }

        if (calls.Count == 1)
        {
            return null;
        }

        // Mostly the quickest way from waypoint to waypoint will do, and no search of states is needed.
        return IsPlain(calls, rules)
            ? new QuickestRoute(calls, (int)Math.Min(journey, Seconds.Endless), VisitLimits.OnceEach)
            : WithFewestReturns(request, rules);
    }

    /// <summary>The least running time along some calls, with no start, stop or stand.</summary>
    public static int RunningSeconds(List<RouteCall> calls, TrainRules rules) =>
        SectionsOf(calls, rules.Model).Sum(rules.Relaxed.Least);

    /// <summary>The least running time of the whole route, with no start, stop or stand.</summary>
    public int RunningSeconds(TrainRules rules) => RunningSeconds(Calls, rules);

    private static IEnumerable<int> SectionsOf(List<RouteCall> calls, OperatingModel model) =>
        calls.Zip(calls.Skip(1), (from, to) =>
            model.SectionBetween(model.Network.Stations[from.Station], model.Network.Stations[to.Station]).Index
        );

    /// <summary>Whether a route passes no station twice, and makes no turn that is forbidden or takes time.</summary>
    private static bool IsPlain(List<RouteCall> calls, TrainRules rules)
    {
        int[] sections = [.. SectionsOf(calls, rules.Model)];
        return calls.DistinctBy(call => call.Station).Count() == calls.Count
            && sections.Zip(sections.Skip(1), rules.Turn).All(turn => turn == Stand.NotNeeded);
    }

    /// <summary>
    /// Begins with the quickest way, however often it passes a station. Each station that it passes too often is then
    /// held to its limit if some route can keep that and all earlier limits, and is otherwise allowed one more visit.
    /// </summary>
    private static QuickestRoute? WithFewestReturns(Request request, TrainRules rules)
    {
        Dictionary<int, int> raised = [];
        VisitLimits limits = new(raised);
        int[] counted = [];
        QuickestRoute? route = Keeping(request, rules, limits, counted);
        while (route is not null && limits.FirstExceededBy(route.Calls.Select(call => call.Station)) is int station)
        {
            int[] withStation = [.. counted, station];
            if (
                withStation.Length <= RouteStates.MostCounted
                && Keeping(request, rules, limits, withStation) is QuickestRoute better
            )
            {
                route = better;
                counted = withStation;
            }
            else
            {
                raised[station] = limits.Of(station) + 1;
            }
        }

        return route;
    }

    /// <summary>The quickest route that keeps the limits of the counted stations, whatever it does elsewhere.</summary>
    private static QuickestRoute? Keeping(Request request, TrainRules rules, VisitLimits limits, int[] counted)
    {
        VisitLimits onlyCounted = new(counted.ToDictionary(station => station, limits.Of), Elsewhere: int.MaxValue);
        RouteStates graph = new(request, rules, onlyCounted, counted, mayPass: _ => true);
        ShortestPaths<int> seconds = graph.FromDeparture();
        if (seconds[RouteStates.Arrival] == Seconds.Endless)
        {
            return null;
        }

        List<RouteProgress> states = seconds.PathToSource(RouteStates.Arrival).ConvertAll(state => graph.States[state]);
        states.Reverse();
        List<RouteCall> calls = [];
        foreach ((int position, RouteProgress state) in states.Index())
        {
            bool isEnd = position == 0 || position == states.Count - 1;
            bool isWaypoint = isEnd || state.StopsHere || state.ViasPassed > states[position - 1].ViasPassed;
            calls.Add(
                new RouteCall(state.Station, isWaypoint, state.StopsHere ? rules.Stops[state.StopsMade - 1] : null)
            );
        }

        return new QuickestRoute(calls, seconds[RouteStates.Arrival], limits);
    }
}
