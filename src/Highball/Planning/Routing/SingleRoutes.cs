using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Pathfinding;

namespace Highball.Planning;

/// <summary>
/// Takes a graph of routes apart into graphs of one route each. In such a graph a node's number is that of the visit,
/// and the train's neighbouring stations there are known, as a layout needs them to be.
/// </summary>
internal sealed class SingleRoutes(BookedStations stations)
{
    private readonly RoutingParameters parameters = RoutingParameters.Default;
    private readonly RouteFinder finder = new(stations.Model);

    /// <summary>The route that a path takes.</summary>
    public RouteGraph Of(TimedPath path) => finder.Along(path);

    /// <summary>A path's own route, and then the quickest others, chosen so that they differ at the layouts.</summary>
    /// <param name="path">The path.</param>
    /// <param name="routes">The train's routes, without cycles.</param>
    public List<RouteGraph> Around(TimedPath path, RouteGraph routes)
    {
        RouteGraph own = Of(path);
        IEnumerable<RouteGraph> others = NodesOfRoutes(routes, [0])
            .Take(parameters.MostRoutesListed)
            .Select(nodes => Extract(routes, nodes))
            .Where(route => !StationsOf(route).SequenceEqual(StationsOf(own)))
            .OrderBy(route => route.Nodes.Sum(node => node.Arcs.Sum(arc => (long)arc.Time.PassPass)))
            .GroupBy(PassagesThroughLayouts)
            .SelectMany(alike => alike.Take(parameters.MostRoutesAlike).Index())
            .OrderBy(route => route.Index)
            .Select(route => route.Item);
        return [own, .. others.Take(parameters.MostRoutesTried - 1)];
    }

    private static IEnumerable<int> StationsOf(RouteGraph route) => route.Nodes.Select(node => node.Station);

    /// <summary>Every way from the last of some nodes on to the arrival, each with those nodes before it.</summary>
    private static IEnumerable<int[]> NodesOfRoutes(RouteGraph routes, int[] start)
    {
        if (start[^1] == routes.Nodes.Length - 1)
        {
            return [start];
        }

        return routes
            .Nodes[start[^1]]
            .Arcs.Where(arc => arc.To > start[^1] && routes.Nodes[arc.To].ToGo < Seconds.Endless)
            .OrderBy(arc => arc.Time.PassPass + routes.Nodes[arc.To].ToGo)
            .SelectMany(arc => NodesOfRoutes(routes, [.. start, arc.To]));
    }

    private static RouteGraph Extract(RouteGraph routes, int[] nodes)
    {
        RouteNode[] kept = Array.ConvertAll(nodes, node => routes.Nodes[node]);
        for (int visit = 0; visit + 1 < kept.Length; visit++)
        {
            RouteArc onward = kept[visit].Arcs.First(arc => arc.To == nodes[visit + 1]);
            kept[visit] = kept[visit] with { Arcs = [onward with { To = visit + 1 }] };
        }

        CallConstraint?[]? constraints = routes.Constraints;
        return new RouteGraph(routes.Rules, kept)
        {
            Constraints = constraints is null ? null : Array.ConvertAll(nodes, node => constraints[node]),
        };
    }

    /// <summary>A text that is the same for routes which pass the same layouts between the same neighbours.</summary>
    private string PassagesThroughLayouts(RouteGraph route)
    {
        int[] visited = [.. StationsOf(route)];
        IReadOnlyList<Station> all = stations.Model.Network.Stations;
        IEnumerable<string> passages =
            from visit in Enumerable.Range(0, visited.Length)
            where stations.HasLayout(all[visited[visit]])
            select string.Join('-', visited[Math.Max(0, visit - 1)..Math.Min(visited.Length, visit + 2)]);
        return string.Join(' ', passages);
    }
}
