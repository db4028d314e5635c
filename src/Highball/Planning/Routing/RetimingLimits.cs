using Highball.Model;
using Highball.Operations;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>
/// How far one train may be retimed, with all others as they are, without harm to its wagons or service.
/// </summary>
internal sealed class RetimingLimits
{
    private readonly PathProblem problem;
    private readonly ILookup<string, (Group Group, TimedRide[] Rides)> itinerariesByTrain;
    private readonly ILookup<Service?, CandidateTrain> candidatesByService;

    /// <param name="problem">The candidate trains.</param>
    /// <param name="schedule">The paths for which the wagons were planned.</param>
    /// <param name="carriages">The groups' rides in running order; none if no wagons were planned.</param>
    /// <param name="keepsServices">Whether the services' intervals are kept.</param>
    public RetimingLimits(PathProblem problem, Schedule schedule, IReadOnlyList<Carriage> carriages, bool keepsServices)
    {
        this.problem = problem;
        Dictionary<string, CandidateTrain> candidates = problem.Candidates.ToDictionary(train => train.Request.Id);
        ILookup<string, Carriage> carriagesByGroup = carriages.ToLookup(carriage => carriage.Group);
        itinerariesByTrain = (
            from wagons in problem.Scenario.Groups
            let rides = carriagesByGroup[wagons.Id].Select(Locate).ToArray()
            from train in rides.Select(ride => ride.Carriage.Train).Distinct()
            select (Train: train, Itinerary: (wagons, rides))
        ).ToLookup(pair => pair.Train, pair => pair.Itinerary);
        candidatesByService = problem
            .Candidates.Where(candidate => keepsServices && candidate.Request.Service is not null)
            .ToLookup(candidate => candidate.Request.Service);

        TimedRide Locate(Carriage carriage)
        {
            CandidateTrain? train = candidates.GetValueOrDefault(carriage.Train);
            TimedRun[] runs = train is null ? [] : schedule[train.Index]!.Runs;
            int first = Array.FindIndex(runs, run => run.Enter == carriage.Departure.Seconds);
            int last = Array.FindLastIndex(runs, run => run.Exit == carriage.Arrival.Seconds);
            return new TimedRide(carriage, first >= 0 && last >= 0 ? train : null, first, last, runs.Length);
        }
    }

    public bool CarriesWagons(CandidateTrain candidate) => itinerariesByTrain.Contains(candidate.Request.Id);

    /// <summary>
    /// The train's own route, with the stands and the times at which its groups still make their way.
    /// </summary>
    public RouteGraph KeepingWagons(RouteGraph route, CandidateTrain candidate, Schedule schedule)
    {
        foreach ((Group group, TimedRide[] rides) in itinerariesByTrain[candidate.Request.Id])
        {
            foreach ((int index, TimedRide ride) in rides.Index())
            {
                if (ride.Train != candidate || ride.RunCount != route.Nodes.Length - 1)
                {
                    continue;
                }

                Interval departures = new(group.Ready.Seconds, Time.Horizon);
                if (index > 0)
                {
                    Interval exchange = problem.Model.FacilitiesAt(ride.Carriage.From).ExchangeTime;
                    int arrived = rides[index - 1].ArrivalIn(schedule);
                    departures = new Interval(arrived + exchange.From, arrived + exchange.To);
                }

                Interval arrivals = new(0, group.Due.Seconds);
                if (index + 1 < rides.Length)
                {
                    Interval exchange = problem.Model.FacilitiesAt(ride.Carriage.To).ExchangeTime;
                    int leaves = rides[index + 1].DepartureIn(schedule);
                    arrivals = new Interval(leaves - exchange.To, leaves - exchange.From);
                }

                route = WithShunting(route, ride.FirstRun, Interval.AnyTime, departures);
                route = WithShunting(route, ride.LastRun + 1, arrivals, Interval.AnyTime);
            }
        }

        return route;
    }

    /// <summary>
    /// The route, with a departure that keeps its intervals to the trains of its service on each side.
    /// </summary>
    /// <param name="route">A graph of one route.</param>
    /// <param name="candidate">The train.</param>
    /// <param name="departure">A departure that gives the train's place in the order of its service.</param>
    /// <param name="schedule">The other trains.</param>
    public RouteGraph KeepingService(RouteGraph route, CandidateTrain candidate, int departure, Schedule schedule)
    {
        Service? service = candidate.Request.Service;
        int[] others =
        [
            .. from other in candidatesByService[service]
            where other != candidate && schedule[other.Index] is not null
            select schedule[other.Index]!.Departure,
        ];
        foreach (int before in others.Where(other => other <= departure).OrderDescending().Take(1))
        {
            route = Leaving(route, new Interval(before + service!.LeastSeconds, before + service.MostSeconds));
        }

        foreach (int after in others.Where(other => other > departure).Order().Take(1))
        {
            route = Leaving(route, new Interval(after - service!.MostSeconds, after - service.LeastSeconds));
        }

        return route;
    }

    private static RouteGraph Leaving(RouteGraph route, Interval times) =>
        RoutablePathSearch.Constrained(route, visit: 0, new CallConstraint(Interval.AnyTime, times, LeastStand: 0));

    private RouteGraph WithShunting(RouteGraph route, int visit, Interval arrivals, Interval departures)
    {
        bool isEnd = visit == 0 || visit == route.Nodes.Length - 1;
        Station station = problem.Model.Network.Stations[route.Nodes[visit].Station];
        int leastStand = isEnd ? 0 : route.Rules.StandAt(station, StandPurpose.Shunting).LeastSeconds;
        return RoutablePathSearch.Constrained(route, visit, new CallConstraint(arrivals, departures, leastStand));
    }

    /// <summary>A group's ride, with the runs of its train's path that it is aboard for.</summary>
    /// <param name="Carriage">The ride as it was planned.</param>
    /// <param name="Train">The train; null if its times are fixed.</param>
    /// <param name="FirstRun">The first of those runs.</param>
    /// <param name="LastRun">The last of them.</param>
    /// <param name="RunCount">The runs of the whole path. A path with another number has taken another route.</param>
    private sealed record TimedRide(Carriage Carriage, CandidateTrain? Train, int FirstRun, int LastRun, int RunCount)
    {
        public int DepartureIn(Schedule schedule) => RunsIn(schedule)?[FirstRun].Enter ?? Carriage.Departure.Seconds;

        public int ArrivalIn(Schedule schedule) => RunsIn(schedule)?[LastRun].Exit ?? Carriage.Arrival.Seconds;

        private TimedRun[]? RunsIn(Schedule schedule) =>
            Train is not null && schedule[Train.Index]?.Runs is TimedRun[] runs && runs.Length == RunCount
                ? runs
                : null;
    }
}
