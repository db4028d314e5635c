namespace Highball.Stations;

/// <summary>
/// Puts whole routes, from place to place, together from the routes that the districts store. A stored route that ends
/// at a cut is continued by each stored route from that cut whose passages are not excluded by the route so far.
/// </summary>
internal sealed class RouteComposer
{
    private readonly LayoutGraph graph;
    private readonly Dictionary<int, StoredRoute[]> storedByStart;

    /// <summary>The vertices of the route so far.</summary>
    private readonly int[] route;

    /// <summary>By passage: how many passages of the route so far exclude it.</summary>
    private readonly int[] barCounts;

    public RouteComposer(RouteSet stored)
    {
        graph = stored.Graph;
        storedByStart = stored
            .Routes()
            .Select(vertices => vertices.ToArray())
            .GroupBy(vertices => vertices[0], vertices => new StoredRoute(vertices, graph.PassagesOf(vertices)))
            .ToDictionary(routes => routes.Key, routes => routes.ToArray());
        route = new int[graph.Vertices.Length + 1];
        barCounts = new int[graph.Excludes.Length];
    }

    /// <summary>Each whole route's vertices, which are overwritten by the next route's.</summary>
    public IEnumerable<ArraySegment<int>> Routes() =>
        storedByStart
            .Keys.Where(start => IsPlace(graph.Vertices[start].Starts))
            .SelectMany(start => ContinueFrom(start, position: 0));

    /// <summary>The cuts are numbered as terminals after the places.</summary>
    private bool IsPlace(int terminal) => terminal < graph.Layout.Places.Length;

    /// <summary>The whole routes that go on from a vertex, which has some position in the route so far.</summary>
    private IEnumerable<ArraySegment<int>> ContinueFrom(int start, int position)
    {
        foreach (StoredRoute part in storedByStart.GetValueOrDefault(start, []))
        {
            if (Array.Exists(part.Passages, passage => barCounts[passage] > 0))
            {
                continue;
            }

            part.Vertices.CopyTo(route, position);
            int length = position + part.Vertices.Length;
            int last = part.Vertices[^1];
            if (IsPlace(graph.Vertices[last].Ends))
            {
                yield return new ArraySegment<int>(route, 0, length);
                continue;
            }

            ChangeBars(part, 1);
            foreach (ArraySegment<int> whole in ContinueFrom(last, length - 1))
            {
                yield return whole;
            }

            ChangeBars(part, -1);
        }
    }

    private void ChangeBars(StoredRoute part, int change)
    {
        foreach (int passage in part.Passages)
        {
            foreach (int excluded in graph.Excludes[passage])
            {
                barCounts[excluded] += change;
            }
        }
    }

    private readonly record struct StoredRoute(int[] Vertices, int[] Passages);
}
