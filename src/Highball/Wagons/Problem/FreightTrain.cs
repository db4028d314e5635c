using Highball.Model;
using Highball.Operations;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>A group's time on one carrier, between two of its calls.</summary>
internal readonly record struct Ride(FreightTrain Carrier, int Board, int Alight)
{
    /// <summary>Whether it holds the carrier to a route that is not its quickest.</summary>
    public bool NeedsDetour => Carrier.Detour > 0 && (Board > 0 || Alight < Carrier.Last);
}

/// <summary>
/// A freight train that groups can ride. Its calls are the stations of its route. A request is given one route for the
/// purpose; on any other, it serves only its two ends.
/// </summary>
internal sealed class FreightTrain
{
    private readonly int[] elapsed;
    private readonly Stand[] shunting;

    /// <summary>A fixed train, or a catalogue path, whose times are its own.</summary>
    public FreightTrain(int index, Train train, CandidateTrain? candidate, OperatingModel model)
    {
        (Index, Id, Timed, Demand, Calls) = (
            index,
            train.Id,
            train,
            candidate,
            [.. train.Visits.Select(visit => visit.Station)]
        );
        shunting = ShuntingAt(Calls, model.RulesFor(train));
        elapsed = new int[Calls.Length];
        for (int call = 1; call < Calls.Length; call++)
        {
            elapsed[call] =
                elapsed[call - 1] + train.Visits[call].Arrival.Seconds - train.Visits[call - 1].Departure.Seconds;
        }
    }

    /// <summary>A request on a route through its waypoints.</summary>
    public FreightTrain(int index, CandidateTrain candidate, List<Station> route, RouteFinder finder)
    {
        FreeRun freeRun = candidate.FreeRun!;
        (Index, Id, Demand, Calls) = (index, candidate.Request.Id, candidate, [.. route]);
        Route = finder.Along(route.ConvertAll(station => station.Index), freeRun.Rules);
        RouteTimes = new RouteTimes(Route);
        shunting = ShuntingAt(Calls, freeRun.Rules);
        elapsed = new int[Calls.Length];
        for (int call = 1; call < Calls.Length; call++)
        {
            elapsed[call] = Math.Min(elapsed[call - 1] + Route.Nodes[call - 1].Arcs[0].Time.PassPass, Seconds.Endless);
        }

        Detour = elapsed[^1] + freeRun.StartLoss + freeRun.StopLoss - freeRun.LeastJourney;
        IsWaypoint = new bool[Calls.Length];
        for (int call = 0, next = 0; call < Calls.Length; call++)
        {
            IsWaypoint[call] =
                call == Last || (next < freeRun.Waypoints.Count - 1 && Calls[call] == freeRun.Waypoints[next]);
            next += IsWaypoint[call] ? 1 : 0;
        }
    }

    public int Index { get; }

    public string Id { get; }

    /// <summary>Null for a fixed train.</summary>
    public CandidateTrain? Demand { get; }

    /// <summary>The train with its times; null for a request.</summary>
    public Train? Timed { get; }

    public Station[] Calls { get; }

    public int Last => Calls.Length - 1;

    /// <summary>A request's route, with a node for each call.</summary>
    public RouteGraph? Route { get; }

    public RouteTimes? RouteTimes { get; }

    /// <summary>By call: whether every route of the request passes there.</summary>
    public bool[] IsWaypoint { get; } = [];

    /// <summary>How much longer the request's route takes than its quickest.</summary>
    public int Detour { get; }

    /// <summary>Whether another route could move a default exchange, so that it serves no group on one.</summary>
    public bool KeepsRoute { get; set; }

    public int Capacity => Demand?.Request.MaxWagons ?? int.MaxValue;

    public bool IsEnd(int call) => call == 0 || call == Last;

    /// <summary>The least running time on its route between two calls, with no stand, start or stop.</summary>
    public int Running(int from, int to) => elapsed[to] - elapsed[from];

    /// <summary>
    /// Whether wagons can be picked up or set down there: a fixed train stands long enough, a request fits.
    /// </summary>
    public bool CanShunt(int call) =>
        IsEnd(call) || (Timed is null ? shunting[call].IsAllowed : TimedStand(call) >= ShuntSeconds(call));

    public int ShuntSeconds(int call) => shunting[call].LeastSeconds;

    /// <summary>A request calls wherever it goes on from, and any other train where it starts or stands.</summary>
    public bool CallsAt(int call) => Timed is null || IsEnd(call) || TimedStand(call) > 0;

    private static Stand[] ShuntingAt(Station[] stations, TrainRules rules) =>
        Array.ConvertAll(stations, station => rules.StandAt(station, StandPurpose.Shunting));

    private int TimedStand(int call) => Timed!.Visits[call].Departure.Seconds - Timed.Visits[call].Arrival.Seconds;
}
