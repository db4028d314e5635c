using Highball.Model;

namespace Highball.Stations;

/// <summary>The routes that trains are offered between two places, found once and kept for reuse.</summary>
internal sealed class RouteStore(Layout layout, StationSettings settings)
{
    private readonly LayoutGraph graph = LayoutGraph.BetweenTracks(layout);
    private readonly Dictionary<(string? Use, double Metres), BestRoutes> finders = [];
    private readonly Dictionary<(Place, Place, string? Use), int[][]> direct = [];
    private readonly Dictionary<(Place, Place, TrainProfile, bool Reverses), TimedRoute[]> timed = [];

    /// <summary>
    /// Those of some places that the train might get to from others, or might get to the others from.
    /// </summary>
    public Place[] Linked(Place[] places, Place[] others, bool isFromOthers, TrainProfile train, bool reverses)
    {
        HashSet<int> reached = Finder(train.Use, reverses ? train.Metres : 0)
            .Reach(others.Select(place => place.Index), isFromOthers);
        return Array.FindAll(places, place => reached.Contains(place.Index));
    }

    /// <summary>The quickest, and then those that share the least with the ones before.</summary>
    public TimedRoute[] Direct(Place from, Place to, TrainProfile train) =>
        Kept((from, to, train, false), () => DirectDarts(from, to, train.Use));

    /// <summary>The best with the fewest reversals, if there is one.</summary>
    public TimedRoute[] Reversing(Place from, Place to, TrainProfile train) =>
        Kept((from, to, train, true), () =>
            Enumerable
                .Range(1, BestRoutes.MostReversals)
                .SelectMany(times => Finder(train.Use, train.Metres).Between(from.Index, to.Index, 1, times))
                .Take(1)
                .Select(DartsOf)
        );

    /// <summary>From exit to exit without a stop: over each of these tracks, and over any.</summary>
    public TimedRoute[] Through(Place from, Place to, TrainProfile train) => Kept((from, to, train, false), () => layout
                .Places.Where(via => via.Track is not null)
                .SelectMany(via =>
                    (
                        from arrival in DirectDarts(@from, via, train.Use).Index()
                        from departure in DirectDarts(via, to, train.Use).Index()
                        where arrival.Item[^1] == departure.Item[0]
                        orderby arrival.Index + departure.Index
                        select (int[])[.. arrival.Item, .. departure.Item[1..]]
                    )
                        .Where(CanBeSet)
                        .Take(settings.RoutesPerPair)
                )
                .Concat(DirectDarts(from, to, train.Use))
                .DistinctBy(darts => string.Join(' ', darts)));

    /// <summary>
    /// The route over just these tracks; null if the train can't run it. Where a loop lets it take a track either way,
    /// it takes it forward.
    /// </summary>
    public TimedRoute? Over(Track[] tracks, Place from, Place to, TrainProfile train)
    {
        IEnumerable<int[]> ways =
        [
            [2 * tracks[0].Index],
            [(2 * tracks[0].Index) + 1],
        ];
        ways = ways.Where(way =>
            tracks[0].Permits(way[0])
            && (from.Track is null ? layout.NodeAt(way[0]) == from.Exit : from.Track == tracks[0])
        );
        foreach (Track track in tracks.Skip(1))
        {
            ways =
            [
                .. ways.SelectMany(way =>
                        (
                            track == layout.TrackOf(way[^1])
                                ? [way[^1] ^ 1]
                                : graph.Vertices[way[^1]].Next.Select(link => graph.Vertices[link.To].Dart)
                        )
                            .Where(dart => dart >= 0 && dart / 2 == track.Index && track.Permits(dart))
                            .Order()
                            .Select(dart => (int[])[.. way, dart])
                    )
                    .Take(64),
            ];
        }

        return ways.Where(way =>
                (to.Track is null ? layout.NodeAt(way[^1] ^ 1) == to.Exit : to.Track == tracks[^1])
                && (way.Length > 1 || from != to)
                && Array.TrueForAll(tracks, track => track.Serves(train.Use))
                && CanBeSet(way)
                && DrawsOut(way, train.Metres, mayReverse: from.Track is not null || to.Track is not null)
            )
            .Select(way => new TimedRoute(layout, from, to, way, train, settings))
            .FirstOrDefault();
    }

    /// <summary>
    /// Whether, at each reversal, the head is on the last track when the tail has cleared the switch.
    /// </summary>
    private bool DrawsOut(int[] darts, double trainMetres, bool mayReverse) =>
        Enumerable
            .Range(1, darts.Length - 1)
            .Where(turn => darts[turn] == (darts[turn - 1] ^ 1))
            .All(turn =>
                darts
                    .Skip(turn)
                    .TakeWhile((dart, back) => back < turn && dart == (darts[turn - 1 - back] ^ 1))
                    .Select(dart => layout.TrackOf(dart).Metres)
                    .ToArray()
                    is var retraced
                && mayReverse
                && retraced.Length < turn
                && turn + retraced.Length < darts.Length
                && retraced.Sum() >= trainMetres
                && retraced.Skip(1).Sum() < trainMetres
            );

    private bool CanBeSet(int[] darts)
    {
        HashSet<int> barred = [];
        foreach (
            int passage in darts.Zip(darts.Skip(1), (from, to) =>
                to == (from ^ 1) ? -1 : graph.PassageBetween(from, to)
            )
        )
        {
            if (barred.Contains(passage))
            {
                return false;
            }

            barred = passage < 0 ? [] : [.. barred, .. graph.Excludes[passage]];
        }

        return true;
    }

    private TimedRoute[] Kept((Place From, Place To, TrainProfile Train, bool) key, Func<IEnumerable<int[]>> find) =>
        timed[key] = timed.GetValueOrDefault(key)
            ??
            [
                .. find()
                    .Where(darts =>
                        !IsAmbiguous(darts)
                        || Over(Array.ConvertAll(darts, layout.TrackOf), key.From, key.To, key.Train)
                            ?.Darts.SequenceEqual(darts) == true
                    )
                    .Select(darts => new TimedRoute(layout, key.From, key.To, darts, key.Train, settings)),
            ];

    /// <summary>Whether its list of tracks, which is all that a plan states, might also be read another way.</summary>
    private bool IsAmbiguous(int[] darts) =>
        Array.Exists(darts, dart => layout.NodeAt(dart) == layout.NodeAt(dart ^ 1))
        || (darts.Length > 1 && layout.NodeAt(darts[0]) == layout.NodeAt(darts[1] ^ 1));

    /// <summary>
    /// A length of 0 is for routes that don't reverse. Each other's search is large, so few are kept.
    /// </summary>
    private BestRoutes Finder(string? use, double metres)
    {
        if (!finders.TryGetValue((use, metres), out BestRoutes? finder))
        {
            finder = metres == 0 ? new(graph, use) : new(Finder(use, 0), metres);
            Array.ForEach([.. finders.Keys.Where(key => key.Metres > 0).Skip(15)], key => finders.Remove(key));
            finders[(use, metres)] = finder;
        }

        return finder;
    }

    private int[] DartsOf(RankedRoute route) => [.. route.Vertices.Where(vertex => graph.Vertices[vertex].Dart >= 0)];

    private int[][] DirectDarts(Place from, Place to, string? use)
    {
        if (direct.TryGetValue((from, to, use), out int[][]? kept))
        {
            return kept;
        }

        List<RankedRoute> best = Finder(use, 0).Between(from.Index, to.Index, 8 * settings.RoutesPerPair);
        List<int[]> left =
        [
            .. best.Where(route => route.Passed == best[0].Passed && route.Seconds <= 60 + (2 * best[0].Seconds))
                .Select(DartsOf),
        ];
        List<int[]> chosen = [];
        while (left.Count > 0 && chosen.Count < settings.RoutesPerPair)
        {
            // A route that lacks some node of each earlier one is of use when those are taken.
            chosen.Add(
                left.MaxBy(route =>
                    chosen.Min(other =>
                        (double?)other.Select(layout.NodeAt).Except(route.Select(layout.NodeAt)).Count()
                    ) ?? 0
                )!
            );
            left.Remove(chosen[^1]);
        }

        return direct[(from, to, use)] = [.. chosen];
    }
}
