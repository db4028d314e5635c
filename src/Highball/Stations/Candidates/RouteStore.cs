using Highball.Model;

namespace Highball.Stations;

/// <summary>The timed routes that trains are offered between two places. Each is found once, and then kept.</summary>
internal sealed class RouteStore
{
    private readonly Layout layout;
    private readonly StationSettings settings;
    private readonly CandidateParameters parameters;
    private readonly LayoutGraph graph;
    private readonly StatedRouteReader reader;

    /// <summary>The searches by kind of train and by length. The search of length 0 finds no reversals.</summary>
    private readonly Dictionary<(string? Use, double Metres), BestRoutes> searches = [];
    private readonly Dictionary<(Place From, Place To, string? Use), int[][]> directRoutes = [];
    private readonly Dictionary<(Place From, Place To, TrainProfile Train, bool Reverses), TimedRoute[]> timed = [];

    public RouteStore(Layout layout, StationSettings settings, CandidateParameters parameters)
    {
        this.layout = layout;
        this.settings = settings;
        this.parameters = parameters;
        graph = LayoutGraph.BetweenTracks(layout);
        reader = new StatedRouteReader(graph);
    }

    /// <summary>Those of some places that the train might get to from any of the origins.</summary>
    public Place[] ReachableFrom(Place[] origins, Place[] places, TrainProfile train, bool mayReverse) =>
        Reached(places, origins, isForward: true, train, mayReverse);

    /// <summary>Those of some places from which the train might get to any of the destinations.</summary>
    public Place[] LeadingTo(Place[] destinations, Place[] places, TrainProfile train, bool mayReverse) =>
        Reached(places, destinations, isForward: false, train, mayReverse);

    /// <summary>
    /// The quickest route with no reversal, and then those that share the least with the earlier ones.
    /// </summary>
    public TimedRoute[] Direct(Place from, Place to, TrainProfile train) =>
        TimedOnce(from, to, train, reverses: false, () => DirectRoutes(from, to, train.Use));

    /// <summary>The best of the routes that reverse the fewest times but at least once, if there is any.</summary>
    public TimedRoute[] Reversing(Place from, Place to, TrainProfile train) =>
        TimedOnce(from, to, train, reverses: true, () => FindReversingRoute(from, to, train));

    /// <summary>
    /// The routes from exit to exit without a stop: over each platform or stabling track, and over any.
    /// </summary>
    public TimedRoute[] Through(Place from, Place to, TrainProfile train) =>
        TimedOnce(from, to, train, reverses: false, () => FindThroughRoutes(from, to, train.Use));

    /// <summary>The route over just these tracks; null if the train can't run it.</summary>
    public TimedRoute? Over(Track[] tracks, Place from, Place to, TrainProfile train)
    {
        int[]? route = reader.Read(tracks, from, to, train);
        return route is null ? null : new TimedRoute(layout, from, to, route, train, settings);
    }

    private Place[] Reached(Place[] places, Place[] starts, bool isForward, TrainProfile train, bool mayReverse)
    {
        BestRoutes search = SearchFor(train.Use, mayReverse ? train.Metres : 0);
        HashSet<int> reached = search.Reach(starts.Select(place => place.Index), isForward);
        return Array.FindAll(places, place => reached.Contains(place.Index));
    }

    private TimedRoute[] TimedOnce(Place from, Place to, TrainProfile train, bool reverses, Func<int[][]> find)
    {
        if (!timed.TryGetValue((from, to, train, reverses), out TimedRoute[]? routes))
        {
            routes = find()
                .Where(route => ReadsBackAsItself(route, from, to, train))
                .Select(route => new TimedRoute(layout, from, to, route, train, settings))
                .ToArray();
            timed[(from, to, train, reverses)] = routes;
        }

        return routes;
    }

    /// <summary>
    /// A plan states only a route's tracks, so a route whose tracks would be read otherwise is of no use.
    /// </summary>
    private bool ReadsBackAsItself(int[] route, Place from, Place to, TrainProfile train)
    {
        if (!reader.IsAmbiguous(route))
        {
            return true;
        }

        int[]? readBack = reader.Read(Array.ConvertAll(route, layout.TrackOf), from, to, train);
        return readBack is not null && readBack.SequenceEqual(route);
    }

    private BestRoutes SearchFor(string? use, double trainMetres)
    {
        if (searches.TryGetValue((use, trainMetres), out BestRoutes? search))
        {
            return search;
        }

        search = trainMetres == 0 ? new BestRoutes(graph, use) : new BestRoutes(SearchFor(use, 0), trainMetres);
        List<(string? Use, double Metres)> reversing = [.. searches.Keys.Where(key => key.Metres > 0)];
        if (reversing.Count >= parameters.MostReversingSearches)
        {
            searches.Remove(reversing[^1]);
        }

        searches[(use, trainMetres)] = search;
        return search;
    }

    private int[] DirectedTracksOf(RankedRoute route) =>
        Array.FindAll(route.Vertices, vertex => graph.Vertices[vertex].IsTrack);

    private int[][] FindReversingRoute(Place from, Place to, TrainProfile train)
    {
        BestRoutes search = SearchFor(train.Use, train.Metres);
        for (int reversals = 1; reversals <= BestRoutes.MostReversals; reversals++)
        {
            List<RankedRoute> found = search.Between(from.Index, to.Index, count: 1, reversals);
            if (found.Count > 0)
            {
                return [DirectedTracksOf(found[0])];
            }
        }

        return [];
    }

    private int[][] FindThroughRoutes(Place from, Place to, string? use)
    {
        List<int[]> routes = [];
        foreach (Place via in layout.Places.Where(place => place.Track is not null))
        {
            routes.AddRange(JoinedAt(via, from, to, use).Where(reader.CanBeSet).Take(settings.RoutesPerPair));
        }

        routes.AddRange(DirectRoutes(from, to, use));
        return [.. routes.DistinctBy(route => string.Join(' ', route))];
    }

    /// <summary>
    /// Each route onto a track, joined to each route on from it in the same direction, the best first.
    /// </summary>
    private IEnumerable<int[]> JoinedAt(Place via, Place entry, Place exit, string? use) =>
        from arrival in DirectRoutes(entry, via, use).Index()
        from departure in DirectRoutes(via, exit, use).Index()
        where arrival.Item[^1] == departure.Item[0]
        orderby arrival.Index + departure.Index
        select arrival.Item.Concat(departure.Item.Skip(1)).ToArray();

    private int[][] DirectRoutes(Place from, Place to, string? use)
    {
        if (!directRoutes.TryGetValue((from, to, use), out int[][]? routes))
        {
            routes = ChooseUnlike(FindGoodRoutes(from, to, use));
            directRoutes[(from, to, use)] = routes;
        }

        return routes;
    }

    /// <summary>The routes that pass no more places than the best route, and are not much slower, in order.</summary>
    private List<int[]> FindGoodRoutes(Place from, Place to, string? use)
    {
        int count = parameters.RoutesFoundPerRouteOffered * settings.RoutesPerPair;
        List<RankedRoute> found = SearchFor(use, 0).Between(from.Index, to.Index, count);
        if (found.Count == 0)
        {
            return [];
        }

        RankedRoute best = found[0];
        double mostSeconds = parameters.SlowestRouteMarginSeconds + (parameters.SlowestRouteFactor * best.Seconds);
        return
        [
            .. found
                .Where(route => route.Passed == best.Passed && route.Seconds <= mostSeconds)
                .Select(DirectedTracksOf),
        ];
    }

    /// <summary>
    /// Chooses the first route, and then each time the route that avoids the most nodes of every route chosen so far.
    /// Such a route is of use when the earlier routes are blocked.
    /// </summary>
    private int[][] ChooseUnlike(List<int[]> remaining)
    {
        List<int[]> chosen = [];
        while (remaining.Count > 0 && chosen.Count < settings.RoutesPerPair)
        {
            int[] next =
                chosen.Count == 0
                    ? remaining[0]
                    : remaining.MaxBy(route => chosen.Min(earlier => CountNodesAvoided(route, earlier)))!;
            chosen.Add(next);
            remaining.Remove(next);
        }

        return [.. chosen];
    }

    private int CountNodesAvoided(int[] route, int[] other) =>
        other.Select(layout.NodeAt).Except(route.Select(layout.NodeAt)).Count();
}
