using Highball.Model;
using Highball.Occupation;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>Builds the graphs of routes that the path search runs on. One thread uses one finder.</summary>
internal sealed class RouteFinder(OperatingModel model)
{
    private readonly QuickestTimes fromStart = new(model);
    private readonly QuickestTimes toEnd = new(model);

    public FreeRun FreeRunOf(Request request, RunningTimes? times = null) => new(request, model, fromStart, times);

    /// <summary>
    /// The sensible routes: on each leg, the quickest and the quickest few others that visit no station twice. The
    /// graph is small and has no cycles, so a search on it takes microseconds.
    /// </summary>
    public RouteGraph Corridor(FreeRun freeRun, int longestJourney)
    {
        Draft draft = new(model, freeRun);
        HashSet<int> waypoints = [.. freeRun.Waypoints.Select(station => station.Index)];
        int start = draft.Add(freeRun.Waypoints[0].Index, 0);
        for (int leg = 0; leg < freeRun.SegmentSeconds.Length; leg++)
        {
            AlternativeRoutes routes = new(
                model,
                freeRun.Times,
                fromStart,
                toEnd,
                Measure(freeRun, leg, longestJourney),
                waypoints
            );
            List<int> stations = routes.InRunningOrder();
            Dictionary<int, int> nodes = new() { [stations[0]] = start };
            foreach (int station in stations.Skip(1))
            {
                nodes[station] = draft.Add(station, 0);
            }

            foreach (int station in stations)
            {
                routes.Onward(station).ForEach(next => draft.Join(nodes[station], nodes[next]));
            }

            start = nodes[stations[^1]];
        }

        return draft.FinishWithoutCycles();
    }

    /// <summary>
    /// Every walk that passes the waypoints in order within <paramref name="longestJourney"/>, with any detour and any
    /// reversal. A node is a station on one leg; the next leg begins as soon as its first waypoint is reached.
    /// </summary>
    public RouteGraph AllWalks(FreeRun freeRun, int longestJourney)
    {
        Draft draft = new(model, freeRun);
        int laterLegs = freeRun.LeastJourney - model.Settings.StartSeconds;
        int departure = draft.Add(freeRun.Waypoints[0].Index, laterLegs);
        for (int leg = 0; leg < freeRun.SegmentSeconds.Length; leg++)
        {
            int radius = Measure(freeRun, leg, longestJourney);
            int end = freeRun.Waypoints[leg + 1].Index;
            bool isLast = leg == freeRun.SegmentSeconds.Length - 1;
            laterLegs -= freeRun.SegmentSeconds[leg];

            // A train may pass its destination and come back, so on the last leg that is an ordinary node too.
            Dictionary<int, int> nodes = [];
            foreach (int station in fromStart.Reached.Where(station => isLast || station != end))
            {
                nodes[station] = draft.Add(station, toEnd[station] + laterLegs);
            }

            // The next node to be added is the next leg's first, or the arrival.
            int next = draft.Count;
            foreach ((int station, int node) in leg == 0 ? nodes.Prepend(new(fromStart.Reached[0], departure)) : nodes)
            {
                foreach (DirectedSection link in model.SectionsFrom[station])
                {
                    if (fromStart[station] + (long)freeRun.Times.Least(link.Section) + toEnd[link.To] > radius)
                    {
                        continue;
                    }

                    if (link.To == end)
                    {
                        draft.Join(node, next, link);
                    }

                    if (nodes.TryGetValue(link.To, out int onward))
                    {
                        draft.Join(node, onward, link);
                    }
                }
            }
        }

        draft.Add(freeRun.Waypoints[^1].Index, 0);
        return new(draft.Nodes()) { IsComplete = true };
    }

    /// <summary>The one route through these stations.</summary>
    public RouteGraph Along(List<int> stations, FreeRun freeRun)
    {
        Draft draft = new(model, freeRun);
        stations.ForEach(station => draft.Add(station, 0));
        for (int node = 1; node < stations.Count; node++)
        {
            draft.Join(node - 1, node);
        }

        return draft.FinishWithoutCycles();
    }

    /// <summary>The routes of a graph without cycles, and beside them the one that a path takes.</summary>
    public RouteGraph WithRouteOf(TimedPath path, RouteGraph routes, FreeRun freeRun)
    {
        Draft draft = new(model, freeRun);
        int oldEnd = routes.Nodes.Length - 1;
        Array.ForEach(routes.Nodes[..oldEnd], node => draft.Add(node.Station, 0));
        int end = 0;
        foreach (TimedRun run in path.Runs)
        {
            int next = draft.Add(model.Tracks[run.Track].To.Index, 0);
            draft.Join(end, next);
            end = next;
        }

        foreach ((int index, RouteNode node) in routes.Nodes.Index())
        {
            Array.ForEach(node.Arcs, arc => draft.Join(index, arc.To == oldEnd ? end : arc.To));
        }

        return draft.FinishWithoutCycles();
    }

    /// <summary>
    /// Measures the stations that the leg could pass in time, and returns the longest that it may take.
    /// </summary>
    private int Measure(FreeRun freeRun, int leg, int longestJourney)
    {
        int radius = freeRun.SegmentSeconds[leg] + Math.Max(0, longestJourney - freeRun.LeastJourney);
        toEnd.Spread(freeRun.Waypoints[leg + 1].Index, freeRun.Times, radius);
        fromStart.Spread(freeRun.Waypoints[leg].Index, freeRun.Times, radius, toEnd);
        return radius;
    }

    private sealed class Draft(OperatingModel model, FreeRun freeRun)
    {
        private readonly List<(int Station, int ToGo, List<RouteArc> Arcs)> nodes = [];

        public int Count => nodes.Count;

        public int Add(int station, int toGo)
        {
            nodes.Add((station, toGo, []));
            return nodes.Count - 1;
        }

        public void Join(int from, int to)
        {
            int station = nodes[to].Station;
            Join(from, to, Array.Find(model.SectionsFrom[nodes[from].Station], link => link.To == station));
        }

        public void Join(int from, int to, DirectedSection link) =>
            nodes[from]
                .Arcs.Add(
                    new(
                        to,
                        link.FirstTrack,
                        link.TrackCount,
                        freeRun.Times.Least(link.Section),
                        freeRun.Times.Most(link.Section)
                    )
                );

        public RouteNode[] Nodes() =>
            [.. nodes.Select(node => new RouteNode(node.Station, MayStand(node.Station), node.ToGo, [.. node.Arcs]))];

        /// <summary>Works out each node's time to go, from the end backwards.</summary>
        public RouteGraph FinishWithoutCycles()
        {
            RouteNode[] done = Nodes();
            for (int i = done.Length - 2; i >= 0; i--)
            {
                int toGo = done[i]
                    .Arcs.Min(arc =>
                        arc.Least + (arc.To == done.Length - 1 ? model.Settings.StopSeconds : done[arc.To].ToGo)
                    );
                done[i] = done[i] with { ToGo = Math.Min(toGo, Ratio.Cap) };
            }

            return new(done);
        }

        private bool MayStand(int station) => !(freeRun.Request.LengthM > model.Network.Stations[station].LoopLengthM);
    }
}
