using Highball.Model;
using Highball.Occupation;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>Builds the graphs of routes that the path search runs on. One thread uses one finder.</summary>
internal sealed class RouteFinder(OperatingModel model)
{
    // The times from the first station of the segment that was last measured, and to its last station.
    private readonly QuickestTimes fromStart = new(model);
    private readonly QuickestTimes toEnd = new(model);

    public FreeRun FreeRunOf(Request request) => FreeRunOf(request, model.RulesFor(request));

    /// <summary>The free run of a train that has other rules than its request gives it, such as a light engine.</summary>
    public FreeRun FreeRunOf(Request request, TrainRules rules) => new(request, rules, fromStart);

    /// <summary>
    /// The sensible routes: on each segment, the quickest and the quickest few others that visit no station twice. The
    /// graph is small and has no cycles, so a search on it takes microseconds.
    /// </summary>
    public RouteGraph SensibleRoutes(FreeRun freeRun, int longestJourney)
    {
        RouteGraphBuilder graph = new(model, freeRun.Rules);
        HashSet<int> waypoints = [.. freeRun.Waypoints.Select(station => station.Index)];
        int startNode = graph.Add(freeRun.Waypoints[0].Index);
        for (int segment = 0; segment < freeRun.SegmentSeconds.Length; segment++)
        {
            int longestSegment = MeasureSegment(freeRun, segment, longestJourney);
            AlternativeRoutes routes = new(model, freeRun.Rules.Relaxed, fromStart, toEnd, longestSegment, waypoints);
            List<int> stations = routes.StationsInRunningOrder();
            Dictionary<int, int> nodeOf = new() { [stations[0]] = startNode };
            foreach (int station in stations.Skip(1))
            {
                nodeOf[station] = graph.Add(station);
            }

            foreach (int station in stations)
            {
                foreach (int next in routes.StationsAfter(station))
                {
                    graph.Join(nodeOf[station], nodeOf[next]);
                }
            }

            startNode = nodeOf[stations[^1]];
        }

        return graph.BuildWithoutCycles();
    }

    /// <summary>
    /// Every walk that passes the waypoints in order within <paramref name="longestJourney"/>, with any detour and any
    /// reversal that the rules allow. A node is a station on one segment, and the next segment begins as soon as its
    /// first waypoint is reached.
    /// </summary>
    public RouteGraph AllWalks(FreeRun freeRun, int longestJourney)
    {
        RouteGraphBuilder graph = new(model, freeRun.Rules);
        int origin = freeRun.Waypoints[0].Index;
        int afterSegment = freeRun.LeastJourney - freeRun.StartLoss;
        int departureNode = graph.Add(origin, toGo: afterSegment);
        for (int segment = 0; segment < freeRun.SegmentSeconds.Length; segment++)
        {
            int longestSegment = MeasureSegment(freeRun, segment, longestJourney);
            int end = freeRun.Waypoints[segment + 1].Index;
            bool isLast = segment == freeRun.SegmentSeconds.Length - 1;
            afterSegment -= freeRun.SegmentSeconds[segment];

            // A train may pass its destination and come back, so on the last segment that is an ordinary node too.
            Dictionary<int, int> nodeOf = [];
            foreach (int station in fromStart.Reached.Where(station => isLast || station != end))
            {
                nodeOf[station] = graph.Add(station, toGo: toEnd[station] + afterSegment);
            }

            if (segment == 0)
            {
                JoinOnward(origin, departureNode);
            }

            foreach ((int station, int node) in nodeOf)
            {
                JoinOnward(station, node);
            }

            void JoinOnward(int station, int node)
            {
                foreach (DirectedSection section in model.SectionsFrom[station])
                {
                    long seconds = (long)fromStart[station] + freeRun.Rules.Relaxed.Least(section.Index);
                    if (seconds + toEnd[section.To] > longestSegment)
                    {
                        continue;
                    }

                    // The next node to be added is the first of the next segment, or the arrival.
                    if (section.To == end)
                    {
                        graph.Join(node, graph.Count, section);
                    }

                    if (nodeOf.TryGetValue(section.To, out int next))
                    {
                        graph.Join(node, next, section);
                    }
                }
            }
        }

        graph.Add(freeRun.Waypoints[^1].Index);
        return graph.BuildComplete();
    }

    /// <summary>
    /// The one route through these stations, with a node for each. Check <see cref="RouteGraph.IsDrivable"/> unless a
    /// path has taken the route: a forbidden turn ends it.
    /// </summary>
    public RouteGraph Along(List<int> stations, TrainRules rules)
    {
        RouteGraphBuilder graph = new(model, rules);
        graph.Add(stations[0]);
        foreach (int station in stations.Skip(1))
        {
            int node = graph.Add(station);
            graph.Join(node - 1, node);
        }

        return graph.BuildWithoutCycles();
    }

    /// <summary>The routes of a graph without cycles, and beside them the route that a path takes.</summary>
    public RouteGraph WithRouteOf(TimedPath path, RouteGraph routes)
    {
        RouteGraphBuilder graph = new(model, routes.Rules);
        int oldArrival = routes.Nodes.Length - 1;
        foreach (RouteNode node in routes.Nodes[..oldArrival])
        {
            graph.Add(node.Station);
        }

        int arrival = 0;
        foreach (TimedRun run in path.Runs)
        {
            int next = graph.Add(model.Tracks[run.Track].To.Index);
            graph.Join(arrival, next);
            arrival = next;
        }

        foreach ((int index, RouteNode node) in routes.Nodes.Index())
        {
            foreach (RouteArc arc in node.Arcs)
            {
                graph.Join(index, arc.To == oldArrival ? arrival : arc.To);
            }
        }

        return graph.BuildWithoutCycles();
    }

    /// <summary>
    /// Finds the times to and from the stations that a segment could pass in time. Returns the longest that the segment
    /// may take.
    /// </summary>
    private int MeasureSegment(FreeRun freeRun, int segment, int longestJourney)
    {
        int longestSegment = freeRun.SegmentSeconds[segment] + Math.Max(0, longestJourney - freeRun.LeastJourney);
        toEnd.SearchTo(freeRun.Waypoints[segment + 1].Index, freeRun.Rules.Relaxed, longestSegment);
        fromStart.SearchFrom(freeRun.Waypoints[segment].Index, freeRun.Rules.Relaxed, longestSegment, toEnd);
        return longestSegment;
    }
}
