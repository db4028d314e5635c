using System.Collections;

namespace Highball.Stations;

/// <summary>
/// Routes are hostile if they share rails or a node, or need coupled switches in different positions.
/// </summary>
internal static class Hostility
{
    /// <summary>For each route, the positions of those hostile to it.</summary>
    public static IEnumerable<int[]> Among(LayoutGraph graph, IReadOnlyList<int[]> routes)
    {
        // Passages go by their complements, so that they can share a table with the elements.
        Dictionary<int, BitArray> users = [];
        foreach ((int index, int[] route) in routes.Index())
        {
            foreach (int part in Elements(route).Concat(graph.PassagesOf(route).Select(passage => ~passage)))
            {
                (users[part] = users.GetValueOrDefault(part) ?? new(routes.Count))[index] = true;
            }
        }

        foreach ((int index, int[] route) in routes.Index())
        {
            BitArray hostile = Elements(route)
                .Concat(
                    graph.PassagesOf(route).SelectMany(passage => graph.Excludes[passage]).Select(passage => ~passage)
                )
                .Where(users.ContainsKey)
                .Aggregate(new BitArray(routes.Count), (all, part) => all.Or(users[part]));
            yield return [.. Enumerable.Range(0, routes.Count).Where(other => hostile[other] && other != index)];
        }

        IEnumerable<int> Elements(int[] route) =>
            route.Select(vertex => graph.Vertices[vertex].Element).Where(element => element >= 0);
    }
}
