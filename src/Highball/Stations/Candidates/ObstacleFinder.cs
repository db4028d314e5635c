using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// Finds what really stops a call that has no route even in an empty station. It relaxes one thing at a time, and names
/// the first that gives the call a route. So what it says has been tried, and holds if the user follows it.
/// </summary>
/// <param name="work">The station.</param>
/// <param name="store">The layout's routes.</param>
/// <param name="parameters">The tunables.</param>
/// <param name="deadline">After this, only the plain obstacle is given.</param>
internal sealed class ObstacleFinder(
    StationWork work,
    RouteStore store,
    CandidateParameters parameters,
    Deadline deadline
)
{
    private const int ShortestTrainMetres = 1;

    private readonly Layout layout = work.Layout;

    /// <summary>A timetable repeats the same call many times, and each diagnosis takes a dozen searches.</summary>
    private readonly Dictionary<string, string> explanationsByCall = [];
    private (Layout Layout, RouteStore Store)? twoWay;

    /// <param name="impossible">The routes of a call that has an obstacle.</param>
    public string Explain(CandidateRoutes impossible)
    {
        Call call = impossible.Call;
        string obstacle = impossible.Obstacle!;
        string key = KeyOf(call);
        if (!explanationsByCall.TryGetValue(key, out string? explanation))
        {
            explanation = deadline.HasPassed ? obstacle : Diagnose(call, obstacle);
            explanationsByCall[key] = explanation;
        }

        return explanation;
    }

    /// <summary>All that decides whether a call has a route.</summary>
    private static string KeyOf(Call call)
    {
        IEnumerable<string> movements = call.Movements.Select(movement =>
            $"{Indices(movement.From)}>{Indices(movement.Via)}>{Indices(movement.To)} {movement.IsPinned} "
            + $"{movement.MayReverse} {string.Join(',', movement.Route?.Select(track => track.Index) ?? [])}"
        );
        return $"{call.Metres} {string.Join(';', movements)} {call.Use}";

        static string Indices(Place[] places) => string.Join(',', places.Select(place => place.Index));
    }

    private static Call WithMovements(Call call, Func<Movement, Movement> change) =>
        call with
        {
            Movements = [.. call.Movements.Select(change)],
        };

    private static string Metres(double metres) => $"{Words.Number((decimal)Math.Round(metres, 1))} m";

    /// <summary>Advice names every track, since it would not work if one were left out.</summary>
    private static string ListOf(IEnumerable<Track> tracks) =>
        Words.List(tracks.Select(track => track.Id).Distinct(), int.MaxValue);

    private string Diagnose(Call call, string obstacle)
    {
        if (ExplainLength(call, obstacle) is string explanation)
        {
            return explanation;
        }

        string? advice = AdviseOnUse(call) ?? AdviseOnReversing(call) ?? AdviseOnDirections(call) ?? AdviseOnPins(call);
        return advice is null ? obstacle : $"{obstacle} {advice}";
    }

    /// <summary>A route for each movement, which together make the call; null if the call has none.</summary>
    private TimedRoute[]? RoutesOf(Call call, Layout onLayout, RouteStore routeStore)
    {
        CandidateRoutes candidates = new(call, onLayout, routeStore, parameters.MostTracks);
        if (candidates.Obstacle is not null)
        {
            return null;
        }

        List<TimedRoute> routes = [];
        foreach ((Movement movement, RouteOption[] options) in call.Movements.Zip(candidates.Options))
        {
            RouteOption[] onward = Array.FindAll(options, option =>
                routes.Count == 0 || option.Route.From == routes[^1].To
            );
            routes.Add(RouteOption.Preferred(movement, onward).First().Route);
        }

        return [.. routes];
    }

    private TimedRoute[]? RoutesOf(Call call) => RoutesOf(call, layout, store);

    /// <summary>Finds the longest train that has a route, by bisection, and says what limits it.</summary>
    private string? ExplainLength(Call call, string obstacle)
    {
        int fitting = ShortestTrainMetres;
        int tooLong = (int)Math.Ceiling(call.Metres);
        if (tooLong <= fitting || RoutesOf(call with { Metres = fitting }) is not TimedRoute[] routes)
        {
            return null;
        }

        while (tooLong - fitting > 1 && !deadline.HasPassed)
        {
            int middle = (fitting + tooLong) / 2;
            if (RoutesOf(call with { Metres = middle }) is TimedRoute[] found)
            {
                fitting = middle;
                routes = found;
            }
            else
            {
                tooLong = middle;
            }
        }

        string cause = ShortHeadshunt(call, routes) ?? ShortTrack(call, routes) ?? obstacle;
        if (CallObstacles.LacksTrack(call))
        {
            cause = obstacle;
        }

        return $"{cause} A train of {Metres(fitting)} would have a route.";
    }

    private string? ShortHeadshunt(Call call, TimedRoute[] routes)
    {
        foreach (TimedRoute route in routes)
        {
            foreach (int reversal in route.Reversals)
            {
                double[] retraced = RouteReversals.RetracedMetres(layout, route.DirectedTracks, reversal);
                if (retraced.Sum() < call.Metres)
                {
                    int[] drawnInto = route.DirectedTracks[reversal..(reversal + retraced.Length)];
                    string hold = drawnInto.Length > 1 ? "hold" : "holds";
                    return $"To get from {route.From} to {route.To} it must reverse on "
                        + $"{ListOf(drawnInto.Select(layout.TrackOf))}, which {hold} "
                        + $"{Metres(retraced.Sum())}, and the train is {Metres(call.Metres)} long.";
                }
            }
        }

        return null;
    }

    private static string? ShortTrack(Call call, TimedRoute[] routes)
    {
        IEnumerable<Place> places = routes.SelectMany(route => new[] { route.From, route.To });
        string? misfit = places.Select(place => CallObstacles.Misfit(call, place)).OfType<string>().FirstOrDefault();
        return misfit is null ? null : $"It fits no track that its routes lead to: {misfit}.";
    }

    private string? AdviseOnUse(Call call)
    {
        if (call.Use is null || RoutesOf(call with { Use = null }) is not TimedRoute[] routes)
        {
            return null;
        }

        IEnumerable<Track> tracks = routes.SelectMany(route => route.DirectedTracks).Select(layout.TrackOf);
        Track[] barred = [.. tracks.Where(track => !track.Serves(call.Use))];
        return barred.Length == 0 ? null : $"It would have a route if {call.Use} trains could use {ListOf(barred)}.";
    }

    private string? AdviseOnReversing(Call call)
    {
        if (Array.TrueForAll(call.Movements, movement => movement.MayReverse))
        {
            return null;
        }

        TimedRoute[] routes = RoutesOf(WithMovements(call, movement => movement with { MayReverse = true })) ?? [];
        Track[] tracks =
        [
            .. routes.SelectMany(route => route.Reversals, (route, at) => layout.TrackOf(route.DirectedTracks[at])),
        ];
        return tracks.Length == 0 ? null : $"It would have a route if it could reverse, on {ListOf(tracks)}.";
    }

    private string? AdviseOnDirections(Call call)
    {
        if (Array.TrueForAll(layout.Tracks, track => track.Direction == Direction.Both))
        {
            return null;
        }

        twoWay ??= WithNoOneWayTrack();
        (Layout open, RouteStore openStore) = twoWay.Value;
        Call onOpenLayout = WithMovements(call, movement =>
            movement with
            {
                From = Array.ConvertAll(movement.From, place => open.Places[place.Index]),
                To = Array.ConvertAll(movement.To, place => open.Places[place.Index]),
                Via = Array.ConvertAll(movement.Via, place => open.Places[place.Index]),
                Route = movement.Route?.Select(track => open.Tracks[track.Index]).ToArray(),
            }
        );
        IEnumerable<int> directedTracks = (RoutesOf(onOpenLayout, open, openStore) ?? []).SelectMany(route =>
            route.DirectedTracks
        );
        Track[] opposed =
        [
            .. directedTracks.Where(track => !layout.TrackOf(track).Permits(track)).Select(layout.TrackOf),
        ];
        return opposed.Length == 0 ? null : $"It would have a route if it could run both ways on {ListOf(opposed)}.";
    }

    private (Layout, RouteStore) WithNoOneWayTrack()
    {
        Track[] tracks = Array.ConvertAll(layout.Tracks, track => track with { Direction = Direction.Both });
        Layout open = new(tracks, layout.Nodes, layout.Signals);
        return (open, new RouteStore(open, work.Settings, parameters));
    }

    private string? AdviseOnPins(Call call)
    {
        if (!Array.Exists(call.Movements, movement => movement.IsPinned))
        {
            return null;
        }

        Call free = WithMovements(call, movement => movement with { IsPinned = false, Route = null });
        return RoutesOf(free) is null ? null : "It would have a route if neither its tracks nor its route were pinned.";
    }
}
