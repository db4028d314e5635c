using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// Chooses where to cut. With m ways to a track and n on from it, a cut there stores m + n routes for their m·n. So the
/// cheapest way to part an area from the rest is a minimum cut in which each track weighs m + n. The best such neck is
/// cut, and then the next, for as long as one saves enough to be worth a district.
/// </summary>
internal static class Necks
{
    private const double LeastSaving = 0.05;

    public static List<Track> Find(RouteSet all, Area[] areas, Deadline deadline)
    {
        List<int[]> groups = [.. areas.Select(area => Array.ConvertAll(area.Places, place => place.Index))];
        List<Track> cuts = [];
        for (RouteSet stored = all; !deadline.HasPassed; )
        {
            (double To, double On)[] ways = Ways(stored);
            List<(int From, int To, System.Numerics.BigInteger)> pairs = stored.Pairs();
            Track[] neck = groups
                .Select(group =>
                    Neck(
                        stored.Graph,
                        ways,
                        group,
                        [
                            .. pairs
                                .Where(pair => group.Contains(pair.From) != group.Contains(pair.To))
                                .Select(pair => group.Contains(pair.From) ? pair.To : pair.From),
                        ]
                    )
                )
                .MaxBy(tracks => tracks.Sum(track => Both(ways, track, way => (way.To * way.On) - way.To - way.On)))
                ?? [];
            RouteSet fewer = neck.Length == 0 ? stored : new(all.Graph.CutAt([.. cuts, .. neck]), deadline);
            if (
                neck.Length == 0
                || (
                    stored.IsWhole && (!fewer.IsWhole || (double)fewer.Count > (1 - LeastSaving) * (double)stored.Count)
                )
            )
            {
                break;
            }

            groups.Add([.. Enumerable.Range(stored.Graph.Terminals.Length, neck.Length)]);
            cuts.AddRange(neck);
            stored = fewer;
        }

        return cuts;
    }

    private static double Both(
        (double To, double On)[] ways,
        Track track,
        Func<(double To, double On), double> value
    ) => value(ways[2 * track.Index]) + value(ways[(2 * track.Index) + 1]);

    /// <summary>
    /// By vertex: the ways to it and on from it. A terminal has only the routes that start and end there.
    /// </summary>
    private static (double To, double On)[] Ways(RouteSet routes)
    {
        (double[] to, double[] on) = (new double[routes.States.Length], new double[routes.States.Length]);
        routes.CountWaysTo(routes.Roots, [.. Enumerable.Range(0, to.Length)], to);
        (double To, double On)[] ways = new (double, double)[routes.Graph.Vertices.Length];
        foreach ((int state, (int vertex, int[] next)) in routes.States.Index())
        {
            on[state] = next.Length == 0 ? 1 : Math.Min(1e100, next.Sum(onward => on[onward]));
            ways[vertex] = (Math.Min(1e100, ways[vertex].To + to[state]), Math.Max(ways[vertex].On, on[state]));
        }

        return ways;
    }

    /// <summary>A cut at a terminal's own end stores its routes as they are, and is no neck.</summary>
    private static Track[] Neck(LayoutGraph graph, (double To, double On)[] ways, int[] group, HashSet<int> partners)
    {
        Layout layout = graph.Layout;
        (int source, int sink) = (layout.Nodes.Length, layout.Nodes.Length + 1);
        MaxFlow flow = new(layout.Nodes.Length + 2);
        List<Track> inner = [];
        foreach (Track track in layout.Tracks)
        {
            (int leg, int terminal) = (
                2 * track.Index,
                Math.Max(graph.Vertices[2 * track.Index].Starts, graph.Vertices[(2 * track.Index) + 1].Starts)
            );
            if (terminal >= 0)
            {
                Attach(terminal, layout.NodeAt(leg), ways[leg].To + ways[leg + 1].On);
                Attach(terminal, layout.NodeAt(leg + 1), ways[leg + 1].To + ways[leg].On);
            }
            else if (Both(ways, track, way => way.To + way.On) is > 0 and double weight)
            {
                flow.Add(layout.NodeAt(leg), layout.NodeAt(leg + 1), weight, weight);
                inner.Add(track);
            }
        }

        foreach (Place exit in layout.Places.Where(place => place.Track is null))
        {
            Attach(
                exit.Index,
                exit.Exit,
                Math.Max(0, Both(ways, layout.TrackOf(layout.Nodes[exit.Exit].SideA[0]), way => way.To + way.On) - 1)
            );
        }

        flow.Solve(source, sink);
        return
        [
            .. inner.Where(track =>
                flow.IsBeforeCut(layout.NodeAt(2 * track.Index))
                != flow.IsBeforeCut(layout.NodeAt((2 * track.Index) + 1))
            ),
        ];

        void Attach(int terminal, int node, double routes) =>
            _ =
                group.Contains(terminal) ? flow.Add(source, node, routes)
                : partners.Contains(terminal) ? flow.Add(node, sink, routes)
                : 0;
    }
}
