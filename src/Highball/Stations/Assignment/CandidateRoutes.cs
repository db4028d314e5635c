using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>One way to make a movement. Its rank counts the ways between the same places that are better.</summary>
internal sealed record RouteOption(TimedRoute Route, bool ChangesTrack, int Rank)
{
    /// <summary>
    /// The route's time, times the train's weight, if it reverses more than the tracks that were asked for need. That
    /// counts as delay, or a train would reverse to save a second.
    /// </summary>
    public long Detour { get; init; }
}

/// <summary>The ways that each movement of a call may take. Each lies on some whole way through the station.</summary>
internal sealed class CandidateRoutes
{
    /// <summary>More tracks for a stand would slow the search more than they help it.</summary>
    public const int MostTracks = 12;

    private readonly Layout layout;
    private readonly RouteStore store;
    private readonly TrainProfile train;
    private readonly int mostTracks;

    public CandidateRoutes(Call call, Layout layout, RouteStore store, int mostTracks = MostTracks)
    {
        (Call, this.layout, this.store, train, this.mostTracks) = (
            call,
            layout,
            store,
            new(call.Metres, call.Kmh, call.Use),
            mostTracks
        );
        Place[][] allowed = [call.Movements[0].From, .. call.Movements.Select(Ends)];
        (Place[][] direct, Place[][] any) = (
            Linked(allowed, _ => false),
            Linked(allowed, movement => movement.MayReverse && movement.Kind != MovementKind.Through)
        );
        if (!Build(allowed, any, direct, reversesAnywhere: false))
        {
            Build(allowed, any, direct, reversesAnywhere: true);
        }
    }

    public Call Call { get; }

    /// <summary>By movement; empty if the call is impossible.</summary>
    public RouteOption[][] Ways { get; private set; } = [];

    /// <summary>Why it is impossible; null if it is not.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>Why the train can't stand at a place; null if it can.</summary>
    public string? Misfit(Place place) =>
        place.Track?.UsableMetres < Call.Metres
            ? $"track {place} holds {Words.Number((decimal)place.Track.UsableMetres)} m, and the train is {Words.Number((decimal)Call.Metres)} m long"
        : place.Track?.Serves(Call.Use) == false ? $"track {place} is only for {Words.List(place.Track.Uses)}"
        : null;

    private Place[] Ends(Movement movement) =>
        movement.IsPinned || movement.To[0].Track is null
            ? movement.To
            :
            [
                .. movement.To.Union(
                    layout.Places.Where(place => Array.Exists(movement.To, own => own.Track!.Kind == place.Track?.Kind))
                ),
            ];

    /// <summary>The places before and after each movement from which the rest of the call might be made.</summary>
    private Place[][] Linked(Place[][] allowed, Predicate<Movement> reverses)
    {
        Place[][] places = Array.ConvertAll(allowed, Fitting);
        for (int index = Call.Movements.Length - 1; index >= 0; index--)
        {
            places[index] =
                places[index].Length <= mostTracks
                    ? places[index]
                    : store.Linked(
                        places[index],
                        places[index + 1],
                        isFromOthers: false,
                        train,
                        reverses(Call.Movements[index])
                    );
        }

        return places;
    }

    /// <summary>
    /// The places that were asked for come first, then those that need no reversal. The rest are the next by their ids,
    /// or else differ by train, so that a large yard is used whole.
    /// </summary>
    private Place[] Choose(Place[] places, Place[] direct, Place[] asked, Movement movement) =>
        places.Length <= mostTracks
            ? places
            :
            [
                .. places
                    .OrderBy(place =>
                        (
                            asked.Length > mostTracks || !asked.Contains(place),
                            !direct.Contains(place),
                            !asked.Contains(place),
                            asked.Length == 1
                                ? (ulong)Math.Abs(place.Index - asked[0].Index)
                                : Rng.Mix((ulong)(((long)place.Index << 32) + movement.Time.Seconds))
                        )
                    )
                    .Take(mostTracks),
            ];

    private bool Build(Place[][] allowed, Place[][] any, Place[][] direct, bool reversesAnywhere)
    {
        RouteOption[][] ways = new RouteOption[Call.Movements.Length][];
        Place[] origins = Choose(any[0], direct[0], allowed[0], Call.Movements[0]);
        foreach ((int index, Movement movement) in Call.Movements.Index())
        {
            Place[] ends = any[index + 1];
            if (ends.Length > mostTracks)
            {
                ends = Choose(
                    store.Linked(ends, origins, isFromOthers: true, train, movement.MayReverse),
                    store.Linked(direct[index + 1], origins, isFromOthers: true, train, reverses: false),
                    movement.To,
                    movement
                );
            }

            ways[index] = WaysOf(movement, origins, ends, reversesAnywhere);
            if (ways[index].Length == 0)
            {
                // Where no track leads on, the obstacle lies in a later movement.
                int last = Math.Max(index, Array.FindLastIndex(any[..^1], places => places.Length == 0));
                Obstacle = Explain(
                    Call.Movements[last],
                    last == index && index > 0 ? origins : allowed[last],
                    allowed[last + 1]
                );
                return false;
            }

            origins = [.. ways[index].Select(way => way.Route.To).Distinct()];
        }

        for (int index = ways.Length - 2; index >= 0; index--)
        {
            HashSet<Place> onward = [.. ways[index + 1].Select(way => way.Route.From)];
            ways[index] = Array.FindAll(ways[index], way => onward.Contains(way.Route.To));
        }

        (Ways, Obstacle) = ([.. Call.Movements.Zip(ways, WithDetours)], null);
        return true;
    }

    /// <summary>
    /// A movement's ways between the places that were asked for, if it has any, with the fewest reversals.
    /// </summary>
    public static IEnumerable<RouteOption> Wanted(Movement movement, RouteOption[] ways) =>
        ways.GroupBy(way => (way.ChangesTrack, !movement.From.Contains(way.Route.From), way.Route.Turns.Length))
            .MinBy(alike => alike.Key)!
            .OrderBy(way => way.Rank);

    private RouteOption[] WithDetours(Movement movement, RouteOption[] ways)
    {
        int needed = Wanted(movement, ways).First().Route.Turns.Length;
        return Array.ConvertAll(ways, way =>
            way.Route.Turns.Length > needed ? way with { Detour = (long)way.Route.Seconds * Call.Weight } : way
        );
    }

    private Place[] Fitting(Place[] places) => Array.FindAll(places, place => Misfit(place) is null);

    /// <summary>Routes reverse to or from a track that was asked for by name, and where nothing else will do.</summary>
    private RouteOption[] WaysOf(Movement movement, Place[] origins, Place[] ends, bool reversesAnywhere)
    {
        return
        [
            .. from origin in origins
            from end in ends
            where origin != end || movement.Route is not null
            from route in Routes(origin, end).Index()
            let via = movement.Via.Length == 0
                || Array.Exists(movement.Via, place => route.Item.Tracks.ContainsKey(place.Track!.Index))
            where via || !movement.IsPinned
            where
                route.Index == 0
                || route.Item.Turns.Length > 0
                || movement.Kind != MovementKind.Shunt
                || movement.To.Contains(end)
            select new RouteOption(
                route.Item,
                !via || !movement.To.Contains(end),
                movement.Kind == MovementKind.Through
                    ? route.Item.Passages.Count(passage => passage.Diverges)
                    : route.Index
            ),
        ];

        IEnumerable<TimedRoute> Routes(Place origin, Place end) =>
            movement.Route is not null
                ? new[] { store.Over(movement.Route, origin, end, train) }
                    .OfType<TimedRoute>()
                    .Where(route => movement.MayReverse || route.Turns.Length == 0)
            : movement.Kind == MovementKind.Through ? store.Through(origin, end, train)
            : movement.MayReverse && (reversesAnywhere || IsAskedFor(origin) || IsAskedFor(end))
                ? [.. store.Direct(origin, end, train), .. store.Reversing(origin, end, train)]
            : store.Direct(origin, end, train);
    }

    private bool IsAskedFor(Place track) =>
        track.Track is not null
        && Array.Exists(Call.Movements, movement =>
            movement.From is [Place from] && from == track || movement.To is [Place to] && to == track
        );

    private string Explain(Movement movement, Place[] origins, Place[] ends)
    {
        if (Array.Find([origins, ends], places => Fitting(places).Length == 0) is Place[] unfit)
        {
            return $"It fits no track that it may stand on{(unfit.Length > 1 ? ", not even the longest" : "")}: {Misfit(unfit.MaxBy(place => (place.Track!.Serves(Call.Use), place.Track.UsableMetres))!)}.";
        }

        string way =
            $"from {Words.List(Fitting(origins).Select(place => place.Id), 4)} to {Words.List(Fitting(ends).Select(place => place.Id), 4)}";
        return movement.Route is not null
            ? $"Its pinned route does not lead {way} for this train. Check that each track leads into the next, in a permitted direction, and that it reverses where its tail has just cleared a switch."
            : $"No route leads {way}{(movement.IsPinned && movement.Via.Length > 0 ? $" over {Words.List(movement.Via.Select(place => place.Id), 4)}" : "")}{(Call.Use is null ? "" : $" for {Call.Use} trains")}, {(movement.MayReverse && movement.Kind != MovementKind.Through ? $"even with {BestRoutes.MostReversals} reversals" : "without reversing")}.";
    }
}
