using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// What routes claim in the dispatching problem. A route is set as a whole, so two that share a plain track also share
/// the node beyond it for at least as long. Such tracks need no resource, unless a train reverses in them.
/// </summary>
internal sealed class LayoutResources
{
    private readonly Layout layout;
    private readonly int interval;
    private readonly HashSet<int> turnedIn;
    private readonly ILookup<string?, int> couplings;
    private readonly Dictionary<(int Straight, int Diverging), int> couples = [];
    private readonly Dictionary<TimedRoute, Claim[]> claims = [];

    public LayoutResources(StationWork work, IEnumerable<TimedRoute> routes)
    {
        (layout, interval) = (work.Layout, work.Settings.IntervalSeconds);
        turnedIn = [.. routes.SelectMany(route => route.Turns, (route, turn) => route.Darts[turn] / 2)];
        couplings = Enumerable
            .Range(0, layout.Nodes.Length)
            .Where(node => layout.Nodes[node].Coupling is not null)
            .ToLookup(node => layout.Nodes[node].Coupling);
        foreach (
            (int one, int other) in couplings
                .SelectMany(nodes => nodes.SelectMany(_ => nodes, (one, other) => (one, other)))
                .Where(pair => pair.one != pair.other)
        )
        {
            couples[(one, other)] = Count;
        }
    }

    /// <summary>Tracks come first, under their own numbers, then nodes, and then pairs of coupled switches.</summary>
    public int Count => layout.Tracks.Length + layout.Nodes.Length + couples.Count;

    public Claim[] Standing(Place place) => place.Track is null ? [] : [new(place.Track.Index, interval)];

    /// <summary>Each is released so long after the route's start.</summary>
    public Claim[] Of(TimedRoute route) =>
        claims[route] = claims.GetValueOrDefault(route)
            ??
            [
                .. route
                    .Tracks.Where(track =>
                        layout.Tracks[track.Key].Kind != TrackKind.Plain || turnedIn.Contains(track.Key)
                    )
                    .Select(track => new Claim(track.Key, track.Value + interval)),
                .. route
                    .Nodes.Where(node => layout.Nodes[node.Key].Kind != NodeKind.Joint)
                    .Select(node => new Claim(layout.Tracks.Length + node.Key, node.Value + interval)),
                .. (
                    from passage in route.Passages
                    from other in couplings[layout.Nodes[passage.Node].Coupling]
                    where other != passage.Node
                    select new Claim(
                        couples[passage.Diverges ? (other, passage.Node) : (passage.Node, other)],
                        route.Nodes[passage.Node] + interval
                    )
                ).GroupBy(claim => claim.Resource, (_, same) => same.MaxBy(claim => claim.Release)),
            ];
}
