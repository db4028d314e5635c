using Highball.Model;

namespace Highball.Paths;

/// <summary>Builds the graphs of routes that the path search runs on. One thread uses one finder.</summary>
internal sealed class RouteFinder(Railway railway)
{
    private readonly Distances fromStart = new(railway);
    private readonly Distances toEnd = new(railway);

    public Itinerary Itinerary(Request request, RunningTimes? times = null) => new(request, railway, fromStart, times);

    /// <summary>
    /// The sensible routes: on each leg, the quickest and the quickest few others that visit no station twice. The
    /// graph is small and has no cycles, so a search on it takes microseconds.
    /// </summary>
    public RouteGraph Corridor(Itinerary itinerary, int longestJourney)
    {
        Draft draft = new(railway, itinerary);
        HashSet<int> waypoints = [.. itinerary.Waypoints.Select(station => station.Index)];
        int start = draft.Add(itinerary.Waypoints[0].Index, 0);
        for (int leg = 0; leg < itinerary.LegSeconds.Length; leg++)
        {
            LegRoutes routes = new(
                railway,
                itinerary.Times,
                fromStart,
                toEnd,
                Measure(itinerary, leg, longestJourney),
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
    public RouteGraph AllWalks(Itinerary itinerary, int longestJourney)
    {
        Draft draft = new(railway, itinerary);
        int laterLegs = itinerary.LeastJourney - railway.Settings.StartSeconds;
        int departure = draft.Add(itinerary.Waypoints[0].Index, laterLegs);
        for (int leg = 0; leg < itinerary.LegSeconds.Length; leg++)
        {
            int radius = Measure(itinerary, leg, longestJourney);
            int end = itinerary.Waypoints[leg + 1].Index;
            bool isLast = leg == itinerary.LegSeconds.Length - 1;
            laterLegs -= itinerary.LegSeconds[leg];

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
                foreach (Link link in railway.Links[station])
                {
                    if (fromStart[station] + (long)itinerary.Times.Least(link.Section) + toEnd[link.To] > radius)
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

        draft.Add(itinerary.Waypoints[^1].Index, 0);
        return new(draft.Nodes()) { IsComplete = true };
    }

    /// <summary>The one route through these stations.</summary>
    public RouteGraph Along(List<int> stations, Itinerary itinerary)
    {
        Draft draft = new(railway, itinerary);
        stations.ForEach(station => draft.Add(station, 0));
        for (int node = 1; node < stations.Count; node++)
        {
            draft.Join(node - 1, node);
        }

        return draft.FinishWithoutCycles();
    }

    /// <summary>The routes of a graph without cycles, and beside them the one that a path takes.</summary>
    public RouteGraph WithRouteOf(TimedPath path, RouteGraph routes, Itinerary itinerary)
    {
        Draft draft = new(railway, itinerary);
        int oldEnd = routes.Nodes.Length - 1;
        Array.ForEach(routes.Nodes[..oldEnd], node => draft.Add(node.Station, 0));
        int end = 0;
        foreach (Hop hop in path.Hops)
        {
            int next = draft.Add(railway.Lanes[hop.Lane].To.Index, 0);
            draft.Join(end, next);
            end = next;
        }

        foreach ((int index, Node node) in routes.Nodes.Index())
        {
            Array.ForEach(node.Arcs, arc => draft.Join(index, arc.To == oldEnd ? end : arc.To));
        }

        return draft.FinishWithoutCycles();
    }

    /// <summary>
    /// Measures the stations that the leg could pass in time, and returns the longest that it may take.
    /// </summary>
    private int Measure(Itinerary itinerary, int leg, int longestJourney)
    {
        int radius = itinerary.LegSeconds[leg] + Math.Max(0, longestJourney - itinerary.LeastJourney);
        toEnd.Spread(itinerary.Waypoints[leg + 1].Index, itinerary.Times, radius);
        fromStart.Spread(itinerary.Waypoints[leg].Index, itinerary.Times, radius, toEnd);
        return radius;
    }

    private sealed class Draft(Railway railway, Itinerary itinerary)
    {
        private readonly List<(int Station, int ToGo, List<Arc> Arcs)> nodes = [];

        public int Count => nodes.Count;

        public int Add(int station, int toGo)
        {
            nodes.Add((station, toGo, []));
            return nodes.Count - 1;
        }

        public void Join(int from, int to)
        {
            int station = nodes[to].Station;
            Join(from, to, Array.Find(railway.Links[nodes[from].Station], link => link.To == station));
        }

        public void Join(int from, int to, Link link) =>
            nodes[from]
                .Arcs.Add(
                    new(
                        to,
                        link.FirstLane,
                        link.LaneCount,
                        itinerary.Times.Least(link.Section),
                        itinerary.Times.Most(link.Section)
                    )
                );

        public Node[] Nodes() =>
            [.. nodes.Select(node => new Node(node.Station, MayStand(node.Station), node.ToGo, [.. node.Arcs]))];

        /// <summary>Works out each node's time to go, from the end backwards.</summary>
        public RouteGraph FinishWithoutCycles()
        {
            Node[] done = Nodes();
            for (int i = done.Length - 2; i >= 0; i--)
            {
                int toGo = done[i]
                    .Arcs.Min(arc =>
                        arc.Least + (arc.To == done.Length - 1 ? railway.Settings.StopSeconds : done[arc.To].ToGo)
                    );
                done[i] = done[i] with { ToGo = Math.Min(toGo, Ratio.Cap) };
            }

            return new(done);
        }

        private bool MayStand(int station) =>
            !(itinerary.Request.LengthM > railway.Network.Stations[station].LoopLengthM);
    }
}
