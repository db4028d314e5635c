using Highball.Model;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>Gives each request a route that passes the stations where its groups are to board and leave.</summary>
internal sealed class WagonRouting(PathProblem problem, Schedule start)
{
    private readonly RouteFinder finder = new(problem.Model);
    private readonly QuickestTimes distances = new(problem.Model);

    // An end that is null is a default exchange, which follows from the routes.
    private readonly ILookup<string, (Station? From, Station? To)> errands = problem
        .Scenario.Groups.OrderByDescending(group => group.Wagons)
        .SelectMany(group =>
            group.Trains.Select(
                (train, i) =>
                    (
                        Train: train,
                        From: i == 0 ? group.Origin : group.Exchanges.ElementAtOrDefault(i - 1),
                        To: i == group.Trains.Count - 1 ? group.Destination : group.Exchanges.ElementAtOrDefault(i)
                    )
            )
        )
        .ToLookup(errand => errand.Train, errand => (errand.From, errand.To));

    /// <summary>
    /// The route is the quickest if that will do, or else that of its path, or else one made to measure. A train
    /// that keeps an earlier path prefers that.
    /// </summary>
    public FreightTrain CarrierFor(int index, CandidateTrain candidate)
    {
        (List<Station> quickest, List<Station> own) = (
            candidate.PathAlone!.Stations(problem.Model),
            (start[candidate.Index] ?? candidate.PathAlone).Stations(problem.Model)
        );
        List<Station>[] known = candidate.PinState == PinState.Free ? [quickest, own] : [own, quickest];
        List<Station> route = Array.Find(known, stations =>
            errands[candidate.Request.Id].All(errand => Serves(stations, errand))
        )
            ?? Made(candidate)
            ?? known[0];
        return new(index, candidate, route, finder);
    }

    private static bool Serves(List<Station> route, (Station? From, Station? To) errand) =>
        (errand.From is null ? 0 : route.IndexOf(errand.From)) is >= 0 and int board
        && board < (errand.To is null ? route.Count - 1 : route.LastIndexOf(errand.To));

    /// <summary>
    /// Puts each errand's stations among the waypoints where they add least, the largest group's first, as long as the
    /// train still fits its window. Null if none could be put in.
    /// </summary>
    private List<Station>? Made(CandidateTrain candidate)
    {
        FreeRun freeRun = candidate.FreeRun!;
        List<Station> waypoints = freeRun.Waypoints;
        int most = freeRun.WindowSeconds - freeRun.StartLoss - freeRun.StopLoss;
        Dictionary<(Station, Station), int> known = [];
        foreach ((Station? From, Station? To) errand in errands[candidate.Request.Id].Distinct())
        {
            IEnumerable<List<Station>> ways = With(waypoints, errand.From)
                .SelectMany(some => With(some, errand.To))
                .Where(way => Serves(way, errand));
            waypoints = ways.Where(way => Seconds(way) <= most).MinBy(way => (Seconds(way), way.Count)) ?? waypoints;
        }

        List<Station> route = [waypoints[0]];
        foreach (Station next in waypoints.Skip(1))
        {
            route.AddRange(
                distances
                    .Route(route[^1].Index, next.Index, freeRun.Rules.Relaxed)
                    .Skip(1)
                    .Select(station => problem.Model.Network.Stations[station])
            );
        }

        return waypoints.Count > freeRun.Waypoints.Count ? route : null;

        long Seconds(List<Station> way) =>
            way.Zip(way.Skip(1))
                .Sum(leg =>
                    (long)(
                        known.TryGetValue(leg, out int seconds)
                            ? seconds
                            : known[leg] = distances.Between(leg.First.Index, leg.Second.Index, freeRun.Rules.Relaxed)
                    )
                );

        static IEnumerable<List<Station>> With(List<Station> way, Station? station) =>
            Enumerable
                .Range(1, station is null ? 0 : way.Count - 1)
                .Where(at => way[at - 1] != station && way[at] != station)
                .Select(at => (List<Station>)[.. way[..at], station!, .. way[at..]])
                .Prepend(way);
    }
}
