using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// Chooses where to cut a layout into districts. With m ways to a track and n ways on from it, a cut there stores m + n
/// routes in place of m·n. So the cheapest way to part an area from the rest is a minimum cut in which each track
/// weighs m + n. The best such neck is cut, and then the next, for as long as a neck saves enough.
/// </summary>
internal sealed class NeckFinder
{
    /// <summary>Caps the counts of ways, so that their products stay finite.</summary>
    private const double MostWays = 1e100;

    private readonly LayoutGraph graph;
    private readonly Layout layout;
    private readonly List<(int From, int To)> joinedTerminals;

    // By vertex: the ways to it, and on from it. A terminal has only the routes that end and start there.
    private readonly double[] waysTo;
    private readonly double[] waysOn;

    /// <param name="stored">The routes that are stored under the cuts so far.</param>
    private NeckFinder(RouteSet stored)
    {
        graph = stored.Graph;
        layout = graph.Layout;
        joinedTerminals = stored.Pairs().ConvertAll(pair => (pair.From, pair.To));
        waysTo = new double[graph.Vertices.Length];
        waysOn = new double[graph.Vertices.Length];

        double[] waysToState = stored.CountWaysToEachState<double>();
        double[] waysOnFromState = new double[stored.States.Length];
        foreach ((int index, RouteState state) in stored.States.Index())
        {
            double onwards = state.IsFinal ? 1 : state.Next.Sum(next => waysOnFromState[next]);
            waysOnFromState[index] = Math.Min(MostWays, onwards);
            waysTo[state.Vertex] = Math.Min(MostWays, waysTo[state.Vertex] + waysToState[index]);
            waysOn[state.Vertex] = Math.Max(waysOn[state.Vertex], waysOnFromState[index]);
        }
    }

    /// <param name="routes">The layout's routes from track to track.</param>
    /// <param name="areas">The areas that cuts may part from the rest.</param>
    /// <param name="leastSaving">The share of the stored routes that each neck must save.</param>
    /// <param name="deadline">When to stop looking for more necks.</param>
    public static Track[] FindCuts(RouteSet routes, Area[] areas, double leastSaving, Deadline deadline)
    {
        List<int[]> terminalGroups = [.. areas.Select(area => Array.ConvertAll(area.Places, place => place.Index))];
        Track[] cuts = [];
        RouteSet stored = routes;
        while (!deadline.HasPassed)
        {
            NeckFinder finder = new(stored);
            Track[] neck = terminalGroups.Select(finder.NeckAround).MaxBy(tracks => tracks.Sum(finder.RoutesSaved))
                ?? [];
            if (neck.Length == 0)
            {
                break;
            }

            Track[] moreCuts = [.. cuts, .. neck];
            RouteSet fewer = new(routes.Graph.CutAt(moreCuts), deadline);
            bool savesEnough = fewer.IsWhole && (double)fewer.Count <= (1 - leastSaving) * (double)stored.Count;

            // While the routes can't even be counted, any neck is worth cutting.
            if (stored.IsWhole && !savesEnough)
            {
                break;
            }

            // The neck's tracks become terminals, which a later neck may part from the rest like an area.
            terminalGroups.Add([.. Enumerable.Range(stored.Graph.Terminals.Length, neck.Length)]);
            cuts = moreCuts;
            stored = fewer;
        }

        return cuts;
    }

    private double RoutesSaved(Track cut) => RoutesSavedAt(cut.Forward) + RoutesSavedAt(cut.Backward);

    private double RoutesSavedAt(int vertex) => (waysTo[vertex] * waysOn[vertex]) - waysTo[vertex] - waysOn[vertex];

    private double RoutesStored(Track cut) =>
        (waysTo[cut.Forward] + waysOn[cut.Forward]) + (waysTo[cut.Backward] + waysOn[cut.Backward]);

    /// <summary>
    /// The tracks of a minimum cut between some terminals and those that routes join them to. A cut at a terminal's own
    /// end stores its routes as they are, and is no part of a neck.
    /// </summary>
    private Track[] NeckAround(int[] group)
    {
        HashSet<int> partners = PartnersOf(group);
        int source = layout.Nodes.Length;
        int sink = source + 1;
        MaxFlow flow = new(layout.Nodes.Length + 2);
        List<Track> cuttable = [];
        foreach (Track track in layout.Tracks)
        {
            int firstNode = layout.NodeAt(track.Forward);
            int secondNode = layout.NodeAt(track.Backward);
            int terminal = Math.Max(graph.Vertices[track.Forward].Starts, graph.Vertices[track.Backward].Starts);
            double weight = RoutesStored(track);
            if (terminal != LayoutGraph.None)
            {
                Attach(terminal, firstNode, waysTo[track.Forward] + waysOn[track.Backward]);
                Attach(terminal, secondNode, waysTo[track.Backward] + waysOn[track.Forward]);
            }
            else if (weight > 0)
            {
                flow.Add(firstNode, secondNode, weight, weight);
                cuttable.Add(track);
            }
        }

        // An exit weighs a little less than its track, so that the track is not taken for a neck.
        foreach (Place exit in layout.Places.Where(place => place.Track is null))
        {
            Attach(exit.Index, exit.Exit, Math.Max(0, RoutesStored(layout.TrackOf(layout.InboundFrom(exit))) - 1));
        }

        flow.Solve(source, sink);
        return [.. cuttable.Where(track => IsBeforeCut(track.Forward) != IsBeforeCut(track.Backward))];

        bool IsBeforeCut(int trackEnd) => flow.IsBeforeCut(layout.NodeAt(trackEnd));

        void Attach(int terminal, int node, double routeCount)
        {
            if (group.Contains(terminal))
            {
                flow.Add(source, node, routeCount);
            }
            else if (partners.Contains(terminal))
            {
                flow.Add(node, sink, routeCount);
            }
        }
    }

    /// <summary>The terminals outside a group that a route joins to a terminal inside it.</summary>
    private HashSet<int> PartnersOf(int[] group)
    {
        HashSet<int> partners = [];
        foreach ((int from, int to) in joinedTerminals)
        {
            bool startsInside = group.Contains(from);
            if (startsInside != group.Contains(to))
            {
                partners.Add(startsInside ? to : from);
            }
        }

        return partners;
    }
}
