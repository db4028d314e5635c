using Highball.Model;
using Highball.Stations.Routes;

namespace Highball.Stations.Assignment;

/// <summary>One way to make a movement. Its rank counts the ways between the same places that are better.</summary>
internal sealed record Way(TimedRoute Route, bool ChangesTrack, int Rank);

/// <summary>The ways that each movement of a call may take. Each lies on some whole way through the station.</summary>
internal sealed class Offer
{
    /// <summary>More would slow the search more than they help it.</summary>
    private const int MostWays = 400;

    private readonly Layout layout;
    private readonly RouteStore store;
    private readonly TrainType train;

    public Offer(Call call, Layout layout, RouteStore store)
    {
        (Call, this.layout, this.store, train) = (call, layout, store, new(call.Metres, call.Kmh, call.Use));
        if (!Build(reversesAnywhere: false))
        {
            Build(reversesAnywhere: true);
        }
    }

    public Call Call { get; }

    /// <summary>By movement; empty if the call is impossible.</summary>
    public Way[][] Ways { get; private set; } = [];

    /// <summary>Why it is impossible; null if it is not.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>Why the train can't stand at a place; null if it can.</summary>
    public string? Misfit(Place place) =>
        place.Track?.UsableMetres < Call.Metres ? $"track {place} holds {Words.Number((decimal)place.Track.UsableMetres)} m, and the train is {Words.Number((decimal)Call.Metres)} m long"
        : place.Track?.Serves(Call.Use) == false ? $"track {place} is only for {Words.List(place.Track.Uses)}"
        : null;

    private bool Build(bool reversesAnywhere)
    {
        Way[][] ways = new Way[Call.Movements.Length][];
        Place[] origins = Call.Movements[0].From;
        foreach ((int index, Movement movement) in Call.Movements.Index())
        {
            Place[] ends = movement.IsPinned || movement.To[0].Track is null ? movement.To
                : [.. movement.To.Union(layout.Places.Where(place => Array.Exists(movement.To, own => own.Track!.Kind == place.Track?.Kind)))];
            ways[index] = WaysOf(movement, Fitting(origins), Fitting(ends), reversesAnywhere);
            if (ways[index].Length == 0)
            {
                Obstacle = Explain(movement, origins, ends);
                return false;
            }

            origins = [.. ways[index].Select(way => way.Route.To).Distinct()];
        }

        for (int index = ways.Length - 2; index >= 0; index--)
        {
            HashSet<Place> onward = [.. ways[index + 1].Select(way => way.Route.From)];
            ways[index] = Array.FindAll(ways[index], way => onward.Contains(way.Route.To));
        }

        (Ways, Obstacle) = (ways, null);
        return true;
    }

    private Place[] Fitting(Place[] places) => Array.FindAll(places, place => Misfit(place) is null);

    /// <summary>Routes reverse in shunting, to the track that was asked for, and where nothing else will do.</summary>
    private Way[] WaysOf(Movement movement, Place[] origins, Place[] ends, bool reversesAnywhere)
    {
        Way[] ways =
        [
            .. from origin in origins
            from end in ends
            where origin != end || movement.Route is not null
            from route in Routes(origin, end).Index()
            let via = movement.Via.Length == 0 || Array.Exists(movement.Via, place => route.Item.Tracks.ContainsKey(place.Track!.Index))
            where via || !movement.IsPinned
            select new Way(route.Item, !via || !movement.To.Contains(end), movement.Kind == MovementKind.Through ? route.Item.Passages.Count(passage => passage.Diverges) : route.Index),
        ];

        // Each place keeps its best ways. Which those are differs by train, so that a large yard is used whole.
        HashSet<Way> kept =
        [
            .. ways.Length <= MostWays ? ways
            : ways.GroupBy(way => way.Route.From).Concat(ways.GroupBy(way => way.Route.To))
                .SelectMany(own => own.OrderBy(way => (way.ChangesTrack, way.Route.Turns.Length, way.Rank, (way.Route.From.Index + way.Route.To.Index + (movement.Time.Seconds / 60)) % 17)).Take(Math.Max(2, MostWays * own.Count() / (2 * ways.Length)))),
        ];
        return Array.FindAll(ways, kept.Contains);

        IEnumerable<TimedRoute> Routes(Place origin, Place end) =>
            movement.Route is not null ? new[] { store.Over(movement.Route, origin, end, train) }.OfType<TimedRoute>().Where(route => movement.MayReverse || route.Turns.Length == 0)
            : movement.Kind == MovementKind.Through ? store.Through(origin, end, train)
            : movement.MayReverse && (reversesAnywhere || movement.Kind == MovementKind.Shunt || IsAskedFor(origin.Track is null ? end : origin)) ? [.. store.Direct(origin, end, train), .. store.Reversing(origin, end, train)]
            : store.Direct(origin, end, train);
    }

    private bool IsAskedFor(Place track) => Array.Exists(Call.Movements, movement => movement.From is [Place from] && from == track || movement.To is [Place to] && to == track);

    private string Explain(Movement movement, Place[] origins, Place[] ends)
    {
        if (Array.Find([origins, ends], places => Fitting(places).Length == 0) is Place[] unfit)
        {
            return $"It fits no track that it may stand on: {Words.List(unfit.OrderByDescending(place => place.Track!.UsableMetres).Select(Misfit)!, 3)}.";
        }

        string way = $"from {Words.List(Fitting(origins).Select(place => place.Id), 4)} to {Words.List(Fitting(ends).Select(place => place.Id), 4)}";
        return movement.Route is not null
            ? $"Its pinned route does not lead {way} for this train. Check that each track leads into the next, in a permitted direction, and that it reverses where its tail has just cleared a switch."
            : $"No route leads {way}{(movement.IsPinned && movement.Via.Length > 0 ? $" over {Words.List(movement.Via.Select(place => place.Id), 4)}" : "")}{(Call.Use is null ? "" : $" for {Call.Use} trains")}, {(movement.MayReverse && movement.Kind != MovementKind.Through ? $"even with {BestRoutes.MostReversals} reversals" : "without reversing")}.";
    }
}
