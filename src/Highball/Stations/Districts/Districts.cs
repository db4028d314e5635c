using System.Numerics;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>The tracks that hang together between cuts and places.</summary>
/// <param name="Name">The name, such as D1.</param>
/// <param name="Tracks">The plain tracks inside the district.</param>
/// <param name="Ends">The places and cuts at which the district's routes start or end.</param>
/// <param name="Routes">The number of routes that are stored for the district.</param>
internal sealed record District(string Name, Track[] Tracks, string[] Ends, BigInteger Routes);

/// <summary>
/// A layout that is cut into districts, whose routes are stored apart and composed when they are wanted. A district is
/// a connected component of the plain tracks that are not cut, and has at least one route.
/// </summary>
internal sealed class Districts
{
    private const int NoComponent = -1;

    private readonly Layout layout;
    private readonly int[] componentOfNode;
    private readonly Dictionary<int, District> districtsByComponent = [];

    public Districts(LayoutGraph graph, IReadOnlyList<Track> cuts, Deadline deadline)
    {
        layout = graph.Layout;
        Cuts = cuts;
        Stored = new RouteSet(graph.CutAt(cuts), deadline);
        HashSet<Track> innerTracks = [.. layout.Tracks.Where(track => track.Kind == TrackKind.Plain).Except(cuts)];
        componentOfNode = FindComponents(innerTracks);
        AddDistricts(innerTracks);
    }

    public IReadOnlyList<Track> Cuts { get; }

    /// <summary>The routes of all districts, from one place or cut to the next.</summary>
    public RouteSet Stored { get; }

    /// <summary>The districts, from the most routes to the fewest.</summary>
    public IEnumerable<District> All => districtsByComponent.Values;

    /// <summary>The district of a stored route that starts at this vertex.</summary>
    public District Of(int start) => districtsByComponent[ComponentAfter(Stored.Graph.Vertices[start])];

    /// <summary>
    /// The routes from place to place, put together from the stored routes. Each overwrites the route before it.
    /// </summary>
    public IEnumerable<ArraySegment<int>> Composed() => new RouteComposer(Stored).Routes();

    /// <summary>By node: the lowest number among the nodes that the inner tracks join it to.</summary>
    private int[] FindComponents(HashSet<Track> innerTracks)
    {
        int[] components = new int[layout.Nodes.Length];
        Array.Fill(components, NoComponent);
        Stack<int> open = new();
        for (int first = 0; first < components.Length; first++)
        {
            open.Push(first);
            while (open.TryPop(out int node))
            {
                if (components[node] != NoComponent)
                {
                    continue;
                }

                components[node] = first;
                foreach (int leaving in layout.Nodes[node].Legs.Where(end => innerTracks.Contains(layout.TrackOf(end))))
                {
                    open.Push(layout.NodeAfter(leaving));
                }
            }
        }

        return components;
    }

    private void AddDistricts(HashSet<Track> innerTracks)
    {
        BigInteger[] waysTo = Stored.CountWaysToEachState<BigInteger>();
        ILookup<int, Track> tracks = innerTracks.ToLookup(track => componentOfNode[layout.NodeAt(track.Forward)]);
        ILookup<int, int> startTerminals = Stored
            .Roots.Select(Stored.VertexOf)
            .ToLookup(ComponentAfter, vertex => vertex.Starts);
        IEnumerable<IGrouping<int, int>> finalStatesByComponent = Enumerable
            .Range(0, Stored.States.Length)
            .Where(state => Stored.States[state].IsFinal && waysTo[state] > 0)
            .GroupBy(state => ComponentBefore(Stored.VertexOf(state)))
            .OrderByDescending(states => RouteSet.SumOver(states, waysTo));
        foreach (IGrouping<int, int> finalStates in finalStatesByComponent)
        {
            int component = finalStates.Key;
            IEnumerable<int> endTerminals = finalStates.Select(state => Stored.VertexOf(state).Ends);
            IEnumerable<int> terminals = endTerminals.Union(startTerminals[component]).Order();
            districtsByComponent[component] = new District(
                $"D{districtsByComponent.Count + 1}",
                [.. tracks[component]],
                [.. terminals.Select(terminal => Stored.Graph.Terminals[terminal])],
                RouteSet.SumOver(finalStates, waysTo)
            );
        }
    }

    /// <summary>The component that a route runs into from its first vertex.</summary>
    private int ComponentAfter(LayoutVertex start) =>
        componentOfNode[start.IsTrack ? layout.NodeAfter(start.Dart) : layout.Places[start.Starts].Exit];

    /// <summary>The component that a route comes out of at its last vertex.</summary>
    private int ComponentBefore(LayoutVertex end) =>
        componentOfNode[end.IsTrack ? layout.NodeAt(end.Dart) : layout.Places[end.Ends].Exit];
}
