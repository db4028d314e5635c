using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// Finds a layout's areas: its platforms, its yards and its lines. Places of one kind are gathered, the nearest first,
/// as long as no route joins two of an area; for the tracks of a group lie side by side, and not one behind another.
/// </summary>
internal static class Areas
{
    /// <summary>The most track between the switches of two neighbours.</summary>
    private const double NearMetres = 400;

    public static Area[] Find(RouteSet routes)
    {
        Layout layout = routes.Graph.Layout;
        ILookup<int, int> joined = routes
            .Pairs()
            .SelectMany(pair => new[] { (One: pair.From, Other: pair.To), (One: pair.To, Other: pair.From) })
            .ToLookup(pair => pair.One, pair => pair.Other);
        Place[] places = Array.FindAll(layout.Places, place => joined.Contains(place.Index));
        ILookup<int, Place> byNode = places
            .SelectMany(place => Nodes(layout, place), (place, node) => (Place: place, Node: node))
            .ToLookup(end => end.Node, end => end.Place);
        List<Place>[] groups = Array.ConvertAll(layout.Places, place => new List<Place> { place });
        foreach (
            (Place one, Place other) in from place in places
            from near in Near(layout, place)
            from other in byNode[near.Key]
            where other.Index > place.Index && other.Track?.Kind == place.Track?.Kind
            orderby near.Value
            select (place, other)
        )
        {
            (List<Place> own, List<Place> more) = (groups[one.Index], groups[other.Index]);
            if (own != more && !more.Exists(place => joined[place.Index].Any(partner => groups[partner] == own)))
            {
                own.AddRange(more);
                more.ForEach(place => groups[place.Index] = own);
            }
        }

        return
        [
            .. places
                .Select(place => groups[place.Index])
                .Distinct()
                .OrderByDescending(group => group.Count)
                .GroupBy(group =>
                    group[0].Track?.Kind switch
                    {
                        null => "line",
                        TrackKind.Platform => "platforms",
                        _ => "yard",
                    }
                )
                .SelectMany(kind =>
                    kind.Select(
                        (group, index) => new Area($"{kind.Key} {index + 1}", [.. group.OrderBy(place => place.Index)])
                    )
                ),
        ];
    }

    /// <summary>A track's two nodes, or the inner one of an exit's track.</summary>
    private static int[] Nodes(Layout layout, Place place) =>
        place.Track is Track track
            ? [layout.NodeAt(2 * track.Index), layout.NodeAt((2 * track.Index) + 1)]
            : [layout.NodeAt(layout.Nodes[place.Exit].SideA[0] ^ 1)];

    private static Dictionary<int, double> Near(Layout layout, Place place)
    {
        Dictionary<int, double> distances = [];
        PriorityQueue<int, double> open = new(Nodes(layout, place).Select(node => (node, 0.0)));
        while (open.TryDequeue(out int node, out double metres) && metres <= NearMetres)
        {
            if (distances.TryAdd(node, metres))
            {
                open.EnqueueRange(
                    layout.Nodes[node].Legs.Select(leg => (layout.NodeAt(leg ^ 1), metres + layout.TrackOf(leg).Metres))
                );
            }
        }

        return distances;
    }
}
