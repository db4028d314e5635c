using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// The routes that one layout offers to calls which turn up one at a time. Planned trains that are alike share their
/// options. One thread uses one of these.
/// </summary>
internal sealed class RouteOffers
{
    private readonly CandidateParameters parameters = CandidateParameters.Default;
    private readonly Dictionary<CallShape, CandidateRoutes> routesByShape = [];
    private readonly Deadline hurry;

    /// <param name="work">The station, with its fixed trains' calls.</param>
    /// <param name="hurry">After this, a new kind of call is offered fewer tracks.</param>
    public RouteOffers(StationWork work, Deadline hurry)
    {
        this.hurry = hurry;
        Work = work;
        Store = new RouteStore(work.Layout, work.Settings, parameters);
        Resources = new LayoutResources(work, routes: null);
    }

    public StationWork Work { get; }

    public RouteStore Store { get; }

    public LayoutResources Resources { get; }

    /// <summary>The call's options. They may have been found for another call, at another time.</summary>
    public CandidateRoutes For(Call call)
    {
        if (call.Movements[0].Route is not null)
        {
            return Find(call);
        }

        CallShape shape = ShapeOf(call);
        if (!routesByShape.TryGetValue(shape, out CandidateRoutes? routes))
        {
            routes = Find(call);
            routesByShape[shape] = routes;
        }

        return routes;
    }

    /// <summary>A station has one list of exits for each neighbour, so the list itself can stand for that.</summary>
    private static Place[]? ExitsOrNull(Place[] places) => places[0].Track is null ? places : null;

    private CandidateRoutes Find(Call call) => CandidateRoutes.InTime(call, Work.Layout, Store, parameters, hurry);

    private CallShape ShapeOf(Call call)
    {
        // A fixed train may name its tracks, and so shares its options with no other.
        string group = call.IsFixed
            ? $"{call.Movements[0].Number} {call.Train}"
            : $"{CandidateRoutes.SeedOf(call.Train) % (ulong)parameters.TrackChoices}";
        return new CallShape(
            group,
            new TrainProfile(call.Metres, call.Kmh, call.Use),
            ExitsOrNull(call.Movements[0].From),
            ExitsOrNull(call.Movements[^1].To),
            call.Movements.Length
        );
    }

    /// <summary>All that decides a call's options.</summary>
    private sealed record CallShape(string Group, TrainProfile Train, Place[]? Entries, Place[]? Exits, int Movements);
}
