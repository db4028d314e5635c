using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>
/// A train's own route between two waypoints and the best alternatives, merged into a graph without cycles. An
/// alternative is the quickest route through some one section. Merged, the routes also give those that combine parts of
/// several.
/// </summary>
internal sealed class AlternativeRoutes
{
    private readonly Dictionary<int, List<int>> stationsAfter = [];
    private readonly QuickestTimes fromStart;
    private readonly QuickestTimes toEnd;

    /// <param name="model">The network.</param>
    /// <param name="times">The train's running times.</param>
    /// <param name="own">The stations of the route that the train takes on an empty line.</param>
    /// <param name="fromStart">The times from the first waypoint to the stations that the train could pass.</param>
    /// <param name="toEnd">The times to the second waypoint.</param>
    /// <param name="longest">The most seconds that a route may take.</param>
    /// <param name="taken">No alternative passes these stations, since the train would pass them twice.</param>
    public AlternativeRoutes(
        OperatingModel model,
        RelaxedRunningTimes times,
        List<int> own,
        QuickestTimes fromStart,
        QuickestTimes toEnd,
        int longest,
        HashSet<int> taken
    )
    {
        this.fromStart = fromStart;
        this.toEnd = toEnd;
        PathSearchParameters parameters = PathSearchParameters.Default;
        TryAdd(own);
        if (Avoids(toEnd, toEnd.TowardsCentre(Start), taken))
        {
            // The way of least running time is not the train's own route if it needs a reversal.
            TryAdd(toEnd.StationsToCentre(Start));
        }

        int mostStations = (parameters.StationsPerQuickestStation * stationsAfter.Count) + parameters.SpareStations;
        foreach ((_, int from, int to) in Deviations(model, times, longest).Take(parameters.MostAlternativesTried))
        {
            if (stationsAfter.Count >= mostStations)
            {
                break;
            }

            if (Avoids(fromStart, from, taken) && Avoids(toEnd, to, taken))
            {
                TryAdd(QuickestRouteThrough(from, to));
            }
        }
    }

    private int Start => fromStart.Reached[0];

    /// <summary>The stations that some route goes to next.</summary>
    public List<int> StationsAfter(int station) => stationsAfter[station];

    /// <summary>The stations in topological order. Stations on or after a cycle are left out.</summary>
    public List<int> StationsInRunningOrder()
    {
        Dictionary<int, int> waysIn = stationsAfter
            .Values.SelectMany(stations => stations)
            .CountBy(station => station)
            .ToDictionary();
        List<int> order = [Start];
        for (int i = 0; i < order.Count; i++)
        {
            foreach (int next in stationsAfter[order[i]])
            {
                waysIn[next]--;
                if (waysIn[next] == 0)
                {
                    order.Add(next);
                }
            }
        }

        return order;
    }

    /// <summary>
    /// Whether the quickest route between a station and a search's centre passes none of these on the way.
    /// </summary>
    private static bool Avoids(QuickestTimes times, int station, HashSet<int> stations)
    {
        while (times.TowardsCentre(station) != station)
        {
            if (stations.Contains(station))
            {
                return false;
            }

            station = times.TowardsCentre(station);
        }

        return true;
    }

    /// <summary>
    /// The alternatives, quickest first. Each is named by the last section on which it deviates from the quickest way
    /// to the end.
    /// </summary>
    private List<(long Seconds, int From, int To)> Deviations(
        OperatingModel model,
        RelaxedRunningTimes times,
        int longest
    )
    {
        List<(long Seconds, int From, int To)> deviations = [];
        foreach (int station in fromStart.Reached)
        {
            foreach (DirectedSection section in model.SectionsFrom[station])
            {
                long seconds = (long)fromStart[station] + times.Least(section.Index) + toEnd[section.To];
                if (seconds > longest || section.To == toEnd.TowardsCentre(station))
                {
                    continue;
                }

                bool reverses =
                    section.To == fromStart.TowardsCentre(station) || toEnd.TowardsCentre(section.To) == station;
                if (!reverses)
                {
                    deviations.Add((seconds, station, section.To));
                }
            }
        }

        deviations.Sort();
        return deviations;
    }

    private List<int> QuickestRouteThrough(int from, int to)
    {
        List<int> route = fromStart.StationsToCentre(from);
        route.Reverse();
        route.AddRange(toEnd.StationsToCentre(to));
        return route;
    }

    /// <summary>Adds a route, unless it visits a station twice or would close a cycle with the routes so far.</summary>
    private void TryAdd(List<int> route)
    {
        if (route.Distinct().Count() < route.Count)
        {
            return;
        }

        List<int> newStations = route.FindAll(station => !stationsAfter.ContainsKey(station));
        foreach (int station in newStations)
        {
            stationsAfter[station] = [];
        }

        (int From, int To)[] newSteps =
        [
            .. route.Zip(route.Skip(1)).Where(step => !stationsAfter[step.First].Contains(step.Second)),
        ];
        foreach ((int from, int to) in newSteps)
        {
            stationsAfter[from].Add(to);
        }

        bool closesCycle = newStations.Count < route.Count && StationsInRunningOrder().Count < stationsAfter.Count;
        if (!closesCycle)
        {
            return;
        }

        foreach ((int from, int to) in newSteps)
        {
            stationsAfter[from].Remove(to);
        }

        foreach (int station in newStations)
        {
            stationsAfter.Remove(station);
        }
    }
}
