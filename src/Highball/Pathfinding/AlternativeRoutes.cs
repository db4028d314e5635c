using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>
/// The quickest route over one leg and the best alternatives, merged into a graph without cycles. An alternative is the
/// quickest route through some one section. Merged, they also give the routes that combine several of them.
/// </summary>
internal sealed class AlternativeRoutes
{
    private const int MostTried = 200;

    private readonly Dictionary<int, List<int>> onward = [];
    private readonly QuickestTimes fromStart;
    private readonly QuickestTimes toEnd;

    /// <param name="model">The network.</param>
    /// <param name="times">The train's running times.</param>
    /// <param name="fromStart">Distances from the leg's start, to the stations that it could pass.</param>
    /// <param name="toEnd">Distances to the leg's end.</param>
    /// <param name="radius">The longest that the leg may take.</param>
    /// <param name="waypoints">
    /// Stations that no alternative passes, since the train would have to come back to them.
    /// </param>
    public AlternativeRoutes(
        OperatingModel model,
        RunningTimes times,
        QuickestTimes fromStart,
        QuickestTimes toEnd,
        int radius,
        HashSet<int> waypoints
    )
    {
        (this.fromStart, this.toEnd) = (fromStart, toEnd);
        TryAdd(Through(Start, toEnd.Previous(Start)));
        int mostStations = (3 * onward.Count) + 20;

        List<(long Seconds, int From, int To)> turnings = [];
        foreach (int station in fromStart.Reached)
        {
            foreach (DirectedSection link in model.SectionsFrom[station])
            {
                // Each route is named by the last section on which it leaves the quickest way to the end.
                long seconds = fromStart[station] + (long)times.Least(link.Section) + toEnd[link.To];
                if (
                    seconds <= radius
                    && link.To != toEnd.Previous(station)
                    && link.To != fromStart.Previous(station)
                    && toEnd.Previous(link.To) != station
                )
                {
                    turnings.Add((seconds, station, link.To));
                }
            }
        }

        turnings.Sort();
        foreach ((_, int from, int to) in turnings.Take(MostTried).TakeWhile(_ => onward.Count < mostStations))
        {
            if (Avoids(fromStart, from, waypoints) && Avoids(toEnd, to, waypoints))
            {
                TryAdd(Through(from, to));
            }
        }
    }

    private int Start => fromStart.Reached[0];

    public List<int> Onward(int station) => onward[station];

    /// <summary>The stations, each before all that it leads to. Stations on a cycle are left out.</summary>
    public List<int> InRunningOrder()
    {
        Dictionary<int, int> waysIn = onward.Values.SelectMany(next => next).CountBy(station => station).ToDictionary();
        List<int> order = [Start];
        for (int i = 0; i < order.Count; i++)
        {
            order.AddRange(onward[order[i]].Where(next => --waysIn[next] == 0));
        }

        return order;
    }

    private List<int> Through(int from, int to)
    {
        List<int> route = [.. Home(fromStart, from).Reverse()];
        route.AddRange(Home(toEnd, to));
        return route;
    }

    private static bool Avoids(QuickestTimes distances, int station, HashSet<int> stations)
    {
        while (distances.Previous(station) != station && !stations.Contains(station))
        {
            station = distances.Previous(station);
        }

        return distances.Previous(station) == station;
    }

    private static IEnumerable<int> Home(QuickestTimes distances, int station)
    {
        for (; distances.Previous(station) != station; station = distances.Previous(station))
        {
            yield return station;
        }

        yield return station;
    }

    private void TryAdd(List<int> route)
    {
        if (route.Distinct().Count() < route.Count)
        {
            return;
        }

        int[] newStations = [.. route.Where(station => onward.TryAdd(station, []))];
        (int From, int To)[] newSteps =
        [
            .. route.Zip(route.Skip(1)).Where(step => !onward[step.First].Contains(step.Second)),
        ];
        Array.ForEach(newSteps, step => onward[step.From].Add(step.To));
        if (newStations.Length < route.Count && InRunningOrder().Count < onward.Count)
        {
            Array.ForEach(newSteps, step => onward[step.From].Remove(step.To));
            Array.ForEach(newStations, station => onward.Remove(station));
        }
    }
}
