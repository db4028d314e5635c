using Highball.Checking;
using Highball.Model;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>A plan to start from, and what is left of it under the tables as they are now.</summary>
internal sealed class EarlierPlan
{
    /// <summary>Where two trains break one of these, the revision decides which of them stays.</summary>
    private static readonly string[] SharedRules = ["headway", "clearance", "distance", "station-tracks", "option"];

    private readonly ILookup<string, Violation> violations;

    /// <param name="scenario">The tables.</param>
    /// <param name="plan">The plan, which may have been made from others.</param>
    /// <param name="pins">Trains to pin, beside those that the requests table pins.</param>
    /// <param name="keepsAll">Whether every train that can stay is pinned.</param>
    /// <exception cref="InputException">A pin names no train of the plan.</exception>
    public EarlierPlan(Scenario scenario, Plan plan, IEnumerable<string> pins, bool keepsAll)
    {
        (Original, Plan) = (plan, Onto(scenario.Network, plan));
        HashSet<string> names =
        [
            .. plan.Trains.Where(train => train.Kind == TrainKind.Freight).Select(train => train.Id),
        ];
        if (pins.Except(names).ToArray() is [_, ..] unknown)
        {
            throw new InputException([
                .. unknown.Select(id => new InputFault(
                    "unknown-train",
                    id,
                    "The earlier plan has no such freight train to pin.",
                    "Name one that it runs."
                )),
            ]);
        }

        Pinned =
        [
            .. pins,
            .. scenario.Requests.Where(request => request.IsPinned).Select(request => request.Id).Where(names.Contains),
        ];
        violations = Checker
            .Check(scenario, new(Plan.Trains, []))
            .Where(violation => violation.Rule != "unaccounted")
            .SelectMany(violation => violation.Trains, (violation, train) => (train, violation))
            .ToLookup(pair => pair.train, pair => pair.violation);
        Train[] sound =
        [
            .. Plan.Trains.Where(train => violations[train.Id].All(violation => SharedRules.Contains(violation.Rule))),
        ];
        Lights = Array.FindAll(sound, train => train.Kind == TrainKind.Light);
        Paths = new(
            sound,
            plan.Trains.Where(train => train.Kind == TrainKind.Freight)
                .ToDictionary(train => train.Id, train => train.Visits[^1].Arrival.Seconds),
            plan.RejectedRequests.ToHashSet(),
            keepsAll ? names : Pinned,
            plan.Carriages.Select(ride => ride.Train)
                .Concat(plan.Connections.SelectMany(change => (string[])[change.FromTrain, change.ToTrain]))
                .ToHashSet()
        );
    }

    /// <summary>As it was given.</summary>
    public Plan Original { get; }

    /// <summary>Without what names a station that is gone.</summary>
    public Plan Plan { get; }

    public EarlierPaths Paths { get; }

    /// <summary>Its light engines that could still run.</summary>
    public Train[] Lights { get; }

    private HashSet<string> Pinned { get; }

    /// <summary>Why a train could not stay as it was; null if it could.</summary>
    public string? WhyNotKept(string train) =>
        violations[train].FirstOrDefault()?.Message
        ?? (Plan.Trains.Any(other => other.Id == train) ? null : $"{train} passes a station that is gone.");

    /// <exception cref="InputException">A pinned train could not be kept.</exception>
    public void RequirePins(PathProblem problem, Schedule schedule)
    {
        HashSet<string> kept =
        [
            .. problem
                .Candidates.Where(candidate =>
                    candidate.PinState == PinState.Pinned && schedule[candidate.Index] is not null
                )
                .Select(candidate => candidate.Request.Id),
        ];
        if (Pinned.Except(kept).ToArray() is [_, ..] broken)
        {
            throw new InputException([
                .. broken.Select(id => new InputFault(
                    "broken-pin",
                    id,
                    $"This train is pinned, but can't stay as it was. {WhyNotKept(id) ?? "Its service's intervals would not hold."}",
                    "Unpin it, or undo that change."
                )),
            ]);
        }
    }

    /// <summary>The same work, in which each call that could keep its earlier routes is held to them.</summary>
    public StationWork WithRoutes(StationWork work)
    {
        ILookup<(string, int), StationRoute> routes = Plan
            .StationRoutes.Where(route => route.Station == work.Station)
            .ToLookup(route => (route.Train, route.Movement));
        Dictionary<string, Track> tracks = work.Layout.Tracks.ToDictionary(track => track.Id);
        return work with { Calls = Array.ConvertAll(work.Calls, Held) };

        Call Held(Call call) =>
            Array.ConvertAll(call.Movements, movement =>
                routes[(call.Train, movement.Number)].FirstOrDefault() is StationRoute route
                && route.Time.Seconds - movement.Time.Seconds is int delay and >= 0
                && delay <= movement.MostDelay
                && route.Tracks.All(tracks.ContainsKey)
                    ? movement with
                    {
                        Route = Array.ConvertAll(route.Tracks, id => tracks[id]),
                    }
                    : movement
            )
                is var held
            && held.All(movement => movement.Route is not null)
                ? call with
                {
                    Movements = held,
                }
                : call;
    }

    /// <summary>The plan on another network's stations, by their ids.</summary>
    private static Plan Onto(Network network, Plan plan)
    {
        return new(
            [
                .. plan
                    .Trains.Where(train => Knows(train.Visits.Select(visit => visit.Station)))
                    .Select(train => new Train(
                        train.Id,
                        train.Kind,
                        [.. train.Visits.Select(v => new Visit(Own(v.Station), v.Arrival, v.Departure, v.Track))]
                    )),
            ],
            plan.RejectedRequests
        )
        {
            Carriages =
            [
                .. plan
                    .Carriages.GroupBy(ride => ride.Group)
                    .Where(rides => Knows(rides.SelectMany(ride => (Station[])[ride.From, ride.To])))
                    .SelectMany(rides => rides)
                    .Select(ride => ride with { From = Own(ride.From), To = Own(ride.To) }),
            ],
            UndeliveredGroups = plan.UndeliveredGroups,
            HoldsWagons = plan.HoldsWagons,
            Rosters =
            [
                .. plan.Rosters.Select(roster => new Roster(
                    roster.Locomotive,
                    [
                        .. roster
                            .Duties.Where(d => Knows([d.From, d.To]))
                            .Select(d => new Duty(d.Activity, d.Train, Own(d.From), Own(d.To), d.Start, d.End)),
                    ]
                )),
            ],
            UnhauledTrains = plan.UnhauledTrains,
            HoldsLocomotives = plan.HoldsLocomotives,
            StationRoutes = plan.StationRoutes,
            UnroutedCalls = plan.UnroutedCalls,
            HoldsStations = plan.HoldsStations,
        };

        bool Knows(IEnumerable<Station> stations) =>
            stations.All(station => network.FindStation(station.Id) is not null);

        Station Own(Station station) => network.FindStation(station.Id)!;
    }
}
