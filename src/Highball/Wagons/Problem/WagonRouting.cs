using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// Gives each request a route that passes the stations where its groups are to board and leave. The train can always
/// drive that route within its window, on an empty line.
/// </summary>
/// <param name="problem">The requests and the groups.</param>
/// <param name="start">What the paths stage found.</param>
internal sealed class WagonRouting(PathProblem problem, Schedule start)
{
    private readonly OperatingModel model = problem.Model;
    private readonly RouteFinder finder = new(problem.Model);
    private readonly QuickestTimes quickestTimes = new(problem.Model);
    private readonly ILookup<string, WantedRide> ridesByTrain = RidesByTrain(problem.Scenario.Groups);
    private Traffic? emptyLine;

    /// <summary>
    /// The route is the quickest if that serves the request's groups, or else the route of its path, or else a route
    /// made to measure. A train that keeps an earlier path prefers the route of that path.
    /// </summary>
    public FreightTrain TrainFor(int index, CandidateTrain candidate)
    {
        List<Station> quickest = candidate.PathAlone!.Stations(model);
        List<Station> current = (start[candidate.Index] ?? candidate.PathAlone).Stations(model);
        List<Station>[] known = candidate.PinState == PinState.Free ? [quickest, current] : [current, quickest];
        IEnumerable<WantedRide> rides = ridesByTrain[candidate.Request.Id];
        List<Station>? serving = Array.Find(known, stations => rides.All(ride => ride.IsServedBy(stations)));
        List<Station> route = serving
            ?? MadeToMeasureOnHauls(candidate, rides)
            ?? MadeToMeasure(candidate.FreeRun!, rides)
            ?? known[0];
        RouteGraph calls = finder.Along(route.ConvertAll(station => station.Index), candidate.FreeRun!.Rules);
        return new FreightTrain(index, candidate, calls, model);
    }

    /// <summary>By train: the rides that groups want on it, the largest group's first.</summary>
    private static ILookup<string, WantedRide> RidesByTrain(IEnumerable<Group> groups)
    {
        List<(string Train, WantedRide Ride)> rides = [];
        foreach (Group group in groups.OrderByDescending(group => group.Wagons))
        {
            for (int i = 0; i < group.Trains.Count; i++)
            {
                Station? from = i == 0 ? group.Origin : group.Exchanges.ElementAtOrDefault(i - 1);
                Station? to = i == group.Trains.Count - 1 ? group.Destination : group.Exchanges.ElementAtOrDefault(i);
                rides.Add((group.Trains[i], new WantedRide(from, to)));
            }
        }

        return rides.ToLookup(entry => entry.Train, entry => entry.Ride);
    }

    /// <summary>The waypoints as they are, and then with the station put into each gap between them.</summary>
    private static IEnumerable<List<Station>> Insertions(List<Station> waypoints, Station? station)
    {
        yield return waypoints;
        if (station is null)
        {
            yield break;
        }

        for (int position = 1; position < waypoints.Count; position++)
        {
            if (waypoints[position - 1] != station && waypoints[position] != station)
            {
                yield return [.. waypoints[..position], station, .. waypoints[position..]];
            }
        }
    }

    /// <summary>A route made to measure that keeps to the hauls of the train's locomotives, and serves every ride.</summary>
    private List<Station>? MadeToMeasureOnHauls(CandidateTrain candidate, IEnumerable<WantedRide> rides)
    {
        FreeRun? onHauls = problem.HaulableRoutesOf(candidate, finder)?.OnAnyHaul();
        List<Station>? route = onHauls is { MayFitWindow: true } ? MadeToMeasure(onHauls, rides) : null;
        return route is not null && rides.All(ride => ride.IsServedBy(route)) ? route : null;
    }

    /// <summary>
    /// Puts each ride's stations among the waypoints where they add least, as long as the train can still drive through
    /// them within its window. Returns null if no station could be put in.
    /// </summary>
    private List<Station>? MadeToMeasure(FreeRun freeRun, IEnumerable<WantedRide> rides)
    {
        List<Station> waypoints = freeRun.Waypoints;
        List<Station>? route = null;
        int mostSeconds = freeRun.WindowSeconds - freeRun.StartLoss - freeRun.StopLoss;
        Dictionary<(Station From, Station To), int> segmentSeconds = [];
        foreach (WantedRide ride in rides.Distinct())
        {
            IEnumerable<List<Station>> quickestFirst = Insertions(waypoints, ride.From)
                .SelectMany(withBoarding => Insertions(withBoarding, ride.To))
                .Where(choice => ride.IsServedBy(choice) && LeastSeconds(choice) <= mostSeconds)
                .OrderBy(choice => (LeastSeconds(choice), choice.Count));
            foreach (List<Station> choice in quickestFirst)
            {
                if (choice == waypoints)
                {
                    break;
                }

                if (RouteThrough(choice, freeRun) is List<Station> found)
                {
                    waypoints = choice;
                    route = found;
                    break;
                }
            }
        }

        return route;

        long LeastSeconds(List<Station> stations)
        {
            long total = 0;
            foreach ((Station from, Station to) in stations.Zip(stations.Skip(1)))
            {
                if (!segmentSeconds.TryGetValue((from, to), out int seconds))
                {
                    seconds = quickestTimes.Between(from.Index, to.Index, freeRun.Rules.Relaxed);
                    segmentSeconds[(from, to)] = seconds;
                }

                total += seconds;
            }

            return total;
        }
    }

    /// <summary>A route through the waypoints that the train can drive within its window; null if none exists.</summary>
    private List<Station>? RouteThrough(List<Station> waypoints, FreeRun freeRun)
    {
        List<int> stations = [waypoints[0].Index];
        foreach (Station next in waypoints.Skip(1))
        {
            stations.AddRange(quickestTimes.Route(stations[^1], next.Index, freeRun.Rules.Relaxed).Skip(1));
        }

        RouteGraph route = finder.Along(stations, freeRun.Rules);
        if (route.IsDrivable && new RouteTimes(route).LeastJourney <= freeRun.WindowSeconds)
        {
            return stations.ConvertAll(station => model.Network.Stations[station]);
        }

        // The quickest segments meet in a turn that is forbidden or too slow, or they lose too much in starting and
        // stopping. Only a search of all walks can tell whether another route would do.
        Request request = freeRun.Request with { Via = waypoints[1..^1] };
        FreeRun overWaypoints = finder.FreeRunOf(request, freeRun.Rules);
        if (!overWaypoints.HasRoute)
        {
            return null;
        }

        RouteGraph walks = finder.AllWalks(overWaypoints, freeRun.WindowSeconds);
        Interval window = new(request.Ready.Seconds, request.Due.Seconds);
        emptyLine ??= Traffic.Empty(model);
        return new PathSearch().Quickest(walks, emptyLine, window)?.Stations(model);
    }

    /// <summary>
    /// Where a group wants to board a train and leave it. An end that is null is a default exchange, which follows from
    /// the routes.
    /// </summary>
    private readonly record struct WantedRide(Station? From, Station? To)
    {
        public bool IsServedBy(List<Station> stations)
        {
            int board = From is null ? 0 : stations.IndexOf(From);
            int alight = To is null ? stations.Count - 1 : stations.LastIndexOf(To);
            return board >= 0 && board < alight;
        }
    }
}
