using System.Numerics;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>The tracks that hang together between cuts and places, and the number of routes stored for them.</summary>
internal sealed record District(string Name, Track[] Tracks, string[] Ends, BigInteger Routes);

/// <summary>
/// A layout that is cut into districts, whose routes are stored apart and composed when they are wanted.
/// </summary>
internal sealed class Districts
{
    private readonly int[] partsByNode;
    private readonly Dictionary<int, District> byPart = [];

    public Districts(LayoutGraph graph, IReadOnlyList<Track> cuts, Deadline deadline)
    {
        (Cuts, Stored) = (cuts, new(graph.CutAt(cuts), deadline));
        Layout layout = graph.Layout;
        HashSet<Track> inner = [.. layout.Tracks.Where(track => track.Kind == TrackKind.Plain).Except(cuts)];
        partsByNode = Parts(layout, inner);
        ILookup<int, Track> tracks = inner.ToLookup(track => partsByNode[layout.NodeAt(2 * track.Index)]);
        BigInteger[] ways = new BigInteger[Stored.States.Length];
        Stored.CountWaysTo(Stored.Roots, [.. Enumerable.Range(0, ways.Length)], ways);
        ILookup<int, int> starts = Stored.Roots.ToLookup(
            root => PartAfter(Stored.States[root].Vertex),
            root => Stored.VertexOf(root).Starts
        );
        foreach (
            (int part, int[] ends, BigInteger routes) in from state in Enumerable.Range(0, ways.Length)
            where Stored.States[state].Next.Length == 0 && ways[state] > 0
            group state by PartBefore(Stored.States[state].Vertex) into states
            let routes = states.Aggregate(BigInteger.Zero, (sum, state) => sum + ways[state])
            orderby routes descending
            select (
                states.Key,
                states.Select(state => Stored.VertexOf(state).Ends).Union(starts[states.Key]).Order().ToArray(),
                routes
            )
        )
        {
            byPart[part] = new(
                $"D{byPart.Count + 1}",
                [.. tracks[part]],
                Array.ConvertAll(ends, end => Stored.Graph.Terminals[end]),
                routes
            );
        }
    }

    public IReadOnlyList<Track> Cuts { get; }

    /// <summary>The routes of all districts, from one place or cut to the next.</summary>
    public RouteSet Stored { get; }

    public IEnumerable<District> All => byPart.Values;

    /// <summary>The district of a stored route that starts at this vertex.</summary>
    public District Of(int start) => byPart[PartAfter(start)];

    /// <summary>
    /// The routes from place to place, put together from the stored ones. Each overwrites the one before.
    /// </summary>
    public IEnumerable<ArraySegment<int>> Composed()
    {
        LayoutGraph graph = Stored.Graph;
        ILookup<int, (int[] Vertices, int[] Passages)> lists = Stored
            .Routes()
            .Select(route => route.ToArray())
            .ToLookup(route => route[0], route => (route, graph.PassagesOf(route)));
        Dictionary<int, (int[] Vertices, int[] Passages)[]> parts = lists.ToDictionary(
            list => list.Key,
            list => list.ToArray()
        );
        (int[] route, int[] bars, int places) = (
            new int[graph.Vertices.Length + 1],
            new int[graph.Excludes.Length],
            graph.Layout.Places.Length
        );
        return lists
            .Select(list => list.Key)
            .Where(start => graph.Vertices[start].Starts < places)
            .SelectMany(start => From(start, 0));

        IEnumerable<ArraySegment<int>> From(int start, int at)
        {
            foreach (
                (int[] vertices, int[] passages) in parts
                    .GetValueOrDefault(start, [])
                    .Where(part => Array.TrueForAll(part.Passages, passage => bars[passage] == 0))
            )
            {
                vertices.CopyTo(route, at);
                if (graph.Vertices[vertices[^1]].Ends < places)
                {
                    yield return new(route, 0, at + vertices.Length);
                    continue;
                }

                Bar(passages, 1);
                foreach (ArraySegment<int> whole in From(vertices[^1], at + vertices.Length - 1))
                {
                    yield return whole;
                }

                Bar(passages, -1);
            }
        }

        void Bar(int[] passages, int change) =>
            Array.ForEach(passages, passage => Array.ForEach(graph.Excludes[passage], other => bars[other] += change));
    }

    /// <summary>By node: the first of the nodes that these tracks join it to.</summary>
    private static int[] Parts(Layout layout, HashSet<Track> inner)
    {
        int[] parts = [.. layout.Nodes.Select(_ => -1)];
        for (int first = 0; first < parts.Length; first++)
        {
            for (Stack<int> open = new([first]); open.TryPop(out int node); )
            {
                foreach (
                    int leg in parts[node] < 0
                        ? layout.Nodes[node].Legs.Where(leg => inner.Contains(layout.TrackOf(leg)))
                        : []
                )
                {
                    open.Push(layout.NodeAt(leg ^ 1));
                }

                parts[node] = parts[node] < 0 ? first : parts[node];
            }
        }

        return parts;
    }

    private int PartAfter(int vertex) => PartAt(Stored.Graph.Vertices[vertex], 1, Stored.Graph.Vertices[vertex].Starts);

    private int PartBefore(int vertex) => PartAt(Stored.Graph.Vertices[vertex], 0, Stored.Graph.Vertices[vertex].Ends);

    private int PartAt(LayoutVertex vertex, int end, int terminal) =>
        partsByNode[
            vertex.Dart < 0 ? Stored.Graph.Layout.Places[terminal].Exit : Stored.Graph.Layout.NodeAt(vertex.Dart ^ end)
        ];
}
