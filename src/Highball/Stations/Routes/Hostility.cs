using System.Collections;

namespace Highball.Stations;

/// <summary>
/// Routes are hostile if they share rails or a node, or need coupled switches in different positions.
/// </summary>
internal static class Hostility
{
    /// <summary>For each route, the positions of the routes that are hostile to it.</summary>
    public static IEnumerable<int[]> Among(LayoutGraph graph, IReadOnlyList<int[]> routes)
    {
        Dictionary<int, BitArray> routesByElement = RoutesByPart(routes, route => ElementsOf(graph, route));
        Dictionary<int, BitArray> routesByPassage = RoutesByPart(routes, graph.PassagesOf);
        foreach ((int index, int[] route) in routes.Index())
        {
            BitArray isHostile = new(routes.Count);
            foreach (int element in ElementsOf(graph, route))
            {
                isHostile.Or(routesByElement[element]);
            }

            foreach (int excluded in graph.PassagesOf(route).SelectMany(passage => graph.Excludes[passage]))
            {
                if (routesByPassage.TryGetValue(excluded, out BitArray? users))
                {
                    isHostile.Or(users);
                }
            }

            yield return [.. Enumerable.Range(0, routes.Count).Where(other => isHostile[other] && other != index)];
        }
    }

    private static IEnumerable<int> ElementsOf(LayoutGraph graph, int[] route) =>
        route.Select(vertex => graph.Vertices[vertex].Element).Where(element => element != LayoutGraph.None);

    /// <summary>For each part of any route, the set of the routes that use it.</summary>
    private static Dictionary<int, BitArray> RoutesByPart(
        IReadOnlyList<int[]> routes,
        Func<int[], IEnumerable<int>> partsOf
    )
    {
        Dictionary<int, BitArray> routesByPart = [];
        foreach ((int index, int[] route) in routes.Index())
        {
            foreach (int part in partsOf(route))
            {
                if (!routesByPart.TryGetValue(part, out BitArray? users))
                {
                    users = new BitArray(routes.Count);
                    routesByPart[part] = users;
                }

                users[index] = true;
            }
        }

        return routesByPart;
    }
}
