using Highball.Formats;

namespace Highball.Importing;

/// <summary>The network over which a feed's trips are routed, whether it was given or inferred.</summary>
/// <param name="stationIds">The stations' ids in the scenario, by number.</param>
/// <param name="numbersByStop">The station number of each of the feed's stations that is on the network.</param>
/// <param name="graph">The sections. Passing times are spread in proportion to their costs.</param>
internal sealed class ImportNetwork(string[] stationIds, Dictionary<FeedStop, int> numbersByStop, ImportGraph graph)
{
    private readonly Dictionary<(int From, int To), List<int>?> knownRoutes = [];

    public string[] StationIds => stationIds;

    public ImportGraph Graph => graph;

    /// <summary>
    /// The trip's path, with a time at every station that it passes. Where no route joins two successive stops, one
    /// path ends and another starts. A path of fewer than two stations is left out.
    /// </summary>
    public List<List<ImportedVisit>> PathsOf(FeedTrip trip, ImportAssumptions assumptions)
    {
        List<List<ImportedVisit>> paths = [];
        foreach (List<UntimedVisit> route in RoutesOf(trip, assumptions))
        {
            List<ImportedVisit> path = InterpolateTimes(route);
            if (path.Count < route.Count)
            {
                assumptions.Add("Stops with no time where a trip enters or leaves the network are left out.", trip.Id);
            }

            if (path.Count > 1)
            {
                paths.Add(path);
            }
        }

        return paths;
    }

    private List<List<UntimedVisit>> RoutesOf(FeedTrip trip, ImportAssumptions assumptions)
    {
        List<UntimedVisit> route = [];
        List<List<UntimedVisit>> routes = [route];
        foreach (FeedCall call in trip.Calls)
        {
            if (!numbersByStop.TryGetValue(call.Station, out int station))
            {
                continue;
            }

            if (route.Count > 0 && route[^1].Station == station)
            {
                // Two successive calls at one station are one visit.
                UntimedVisit last = route[^1];
                route[^1] = new UntimedVisit(
                    station,
                    last.Arrival ?? call.Arrival,
                    call.Departure ?? last.Departure,
                    last.IsExact && call.IsExact
                );
                continue;
            }

            if (route.Count > 0 && !TryAddStationsPassed(route, station))
            {
                assumptions.Add("Where no route joins two of a trip's stops, it becomes two trains.", trip.Id);
                route = [];
                routes.Add(route);
            }

            route.Add(new UntimedVisit(station, call.Arrival, call.Departure, call.IsExact));
        }

        return routes;
    }

    /// <summary>
    /// Adds the stations that lie between a route's end and its next stop. False if nothing joins the two.
    /// </summary>
    private bool TryAddStationsPassed(List<UntimedVisit> route, int nextStop)
    {
        int lastStop = route[^1].Station;
        if (!knownRoutes.TryGetValue((lastStop, nextStop), out List<int>? stations))
        {
            stations = graph.CheapestRoute(lastStop, nextStop);
            knownRoutes[(lastStop, nextStop)] = stations;
        }

        if (stations is null)
        {
            return false;
        }

        route.AddRange(stations[1..^1].Select(passed => new UntimedVisit(passed, null, null, IsExact: false)));
        return true;
    }

    /// <summary>Stations before the route's first time, or after its last time, are left out.</summary>
    private List<ImportedVisit> InterpolateTimes(List<UntimedVisit> route)
    {
        double[] costSoFar = new double[route.Count];
        for (int i = 1; i < route.Count; i++)
        {
            costSoFar[i] = costSoFar[i - 1] + graph.Cost(route[i - 1].Station, route[i].Station);
        }

        List<ImportedVisit> path = [];
        int? lastTimed = null;
        for (int i = 0; i < route.Count; i++)
        {
            if (route[i] is not { Arrival: int arrival, Departure: int departure })
            {
                continue;
            }

            if (lastTimed is int previous)
            {
                int start = path[^1].Departure;
                double wholeCost = costSoFar[i] - costSoFar[previous];
                for (int passed = previous + 1; passed < i; passed++)
                {
                    double partCost = costSoFar[passed] - costSoFar[previous];
                    int time = start + (int)Math.Round((arrival - start) * partCost / wholeCost);
                    path.Add(new ImportedVisit(route[passed].Station, time, time, ImportedTiming.Interpolated));
                }
            }

            ImportedTiming timing = route[i].IsExact ? ImportedTiming.Exact : ImportedTiming.Approximate;
            path.Add(new ImportedVisit(route[i].Station, arrival, departure, timing));
            lastTimed = i;
        }

        return path;
    }

    /// <summary>A visit whose times may still be unknown.</summary>
    private readonly record struct UntimedVisit(int Station, int? Arrival, int? Departure, bool IsExact);
}

/// <summary>A train's stop at, or pass through, the station of this number. Times are in seconds.</summary>
internal readonly record struct ImportedVisit(int Station, int Arrival, int Departure, ImportedTiming Timing);

/// <summary>Where the times of a visit come from.</summary>
internal enum ImportedTiming
{
    /// <summary>The import spread them between the times before and after.</summary>
    Interpolated,

    /// <summary>The feed gives them, but they are estimates or were out of order.</summary>
    Approximate,
    Exact,
}
