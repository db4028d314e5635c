using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// Finds a layout's areas: its groups of platforms, its yards and its lines. Places of one kind are gathered, the
/// nearest first, as long as no route joins two places of an area. The tracks of a group lie side by side, and a route
/// between two tracks shows that one lies behind the other.
/// </summary>
/// <param name="routes">The layout's routes from track to track.</param>
/// <param name="neighbourMetres">The most track between the switches of two neighbouring places.</param>
internal sealed class AreaFinder(RouteSet routes, double neighbourMetres)
{
    private readonly Layout layout = routes.Graph.Layout;
    private readonly ShortestPaths<double> distances = new(routes.Graph.Layout.Nodes.Length, double.PositiveInfinity);

    public Area[] Find()
    {
        ILookup<int, int> partners = PartnersByPlace();
        Place[] places = Array.FindAll(layout.Places, place => partners.Contains(place.Index));
        List<Place>[] groupOfPlace = Array.ConvertAll(layout.Places, place => new List<Place> { place });
        foreach (NeighbouringPlaces pair in FindNeighbours(places).OrderBy(pair => pair.Metres))
        {
            List<Place> group = groupOfPlace[pair.First.Index];
            List<Place> other = groupOfPlace[pair.Second.Index];
            IEnumerable<int> partnersOfOther = other.SelectMany(place => partners[place.Index]);
            if (group == other || partnersOfOther.Any(partner => groupOfPlace[partner] == group))
            {
                continue;
            }

            group.AddRange(other);
            foreach (Place place in other)
            {
                groupOfPlace[place.Index] = group;
            }
        }

        return NameAreas(places.Select(place => groupOfPlace[place.Index]).Distinct());
    }

    /// <summary>The areas of each kind are numbered from the largest down.</summary>
    private static Area[] NameAreas(IEnumerable<List<Place>> groups)
    {
        List<Area> areas = [];
        IEnumerable<List<Place>> largestFirst = groups.OrderByDescending(group => group.Count);
        foreach (IGrouping<string, List<Place>> ofKind in largestFirst.GroupBy(group => KindOfArea(group[0])))
        {
            foreach ((int index, List<Place> group) in ofKind.Index())
            {
                areas.Add(new Area($"{ofKind.Key} {index + 1}", [.. group.OrderBy(place => place.Index)]));
            }
        }

        return [.. areas];
    }

    private static string KindOfArea(Place member) =>
        member.Track?.Kind switch
        {
            null => "line",
            TrackKind.Platform => "platforms",
            _ => "yard",
        };

    /// <summary>By place: the places that a route joins it to, in either direction.</summary>
    private ILookup<int, int> PartnersByPlace()
    {
        List<(int Place, int Partner)> partners = [];
        foreach ((int from, int to, _) in routes.Pairs())
        {
            partners.Add((from, to));
            partners.Add((to, from));
        }

        return partners.ToLookup(pair => pair.Place, pair => pair.Partner);
    }

    private IEnumerable<NeighbouringPlaces> FindNeighbours(Place[] places)
    {
        ILookup<int, Place> placesByNode = places
            .SelectMany(NodesOf, (place, node) => (Place: place, Node: node))
            .ToLookup(end => end.Node, end => end.Place);
        return from place in places
            from near in NodesNear(place)
            from other in placesByNode[near.Node]
            where other.Index > place.Index && other.Track?.Kind == place.Track?.Kind
            select new NeighbouringPlaces(place, other, near.Metres);
    }

    /// <summary>A track's two nodes, or the inner node of an exit's track.</summary>
    private int[] NodesOf(Place place) =>
        place.Track is Track track
            ? [layout.NodeAt(track.Forward), layout.NodeAt(track.Backward)]
            : [layout.NodeAfter(layout.InboundFrom(place))];

    /// <summary>The nodes within reach of a place's nodes, whether or not a train could run between them.</summary>
    private List<(int Node, double Metres)> NodesNear(Place place)
    {
        distances.Clear();
        foreach (int start in NodesOf(place))
        {
            distances.AddSource(start, 0);
        }

        List<(int, double)> near = [];
        while (distances.TrySettleNext(out int node) && distances[node] <= neighbourMetres)
        {
            near.Add((node, distances[node]));
            foreach (int leaving in layout.Nodes[node].Legs)
            {
                distances.Offer(layout.NodeAfter(leaving), distances[node] + layout.TrackOf(leaving).Metres, node);
            }
        }

        return near;
    }

    private readonly record struct NeighbouringPlaces(Place First, Place Second, double Metres);
}
