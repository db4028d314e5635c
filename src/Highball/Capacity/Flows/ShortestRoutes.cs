using Highball.Model;

namespace Highball.Capacity;

/// <summary>The cheapest routes from one station, and among those the shortest, by Dijkstra's algorithm.</summary>
internal sealed class ShortestRoutes
{
    private readonly (double Cost, long Metres)[] best;
    private readonly Station?[] before;
    private readonly Station origin;

    /// <param name="network">The network.</param>
    /// <param name="origin">Where the routes start.</param>
    /// <param name="ofSection">What each section costs; not negative.</param>
    /// <param name="ofStation">What each station costs, the ends too.</param>
    public ShortestRoutes(
        Network network,
        Station origin,
        Func<Section, double> ofSection,
        Func<Station, double>? ofStation = null
    )
    {
        (this.origin, best, before) = (
            origin,
            new (double, long)[network.Stations.Count],
            new Station[network.Stations.Count]
        );
        Array.Fill(best, (double.PositiveInfinity, 0));
        PriorityQueue<Station, (double Cost, long Metres)> open = new([
            (origin, best[origin.Index] = (ofStation?.Invoke(origin) ?? 0, 0)),
        ]);
        while (open.TryDequeue(out Station? station, out (double Cost, long Metres) reached))
        {
            IReadOnlyList<Section> sections = reached == best[station.Index] ? network.SectionsAt(station) : [];
            for (int i = 0; i < sections.Count; i++)
            {
                Station next = sections[i].Beyond(station);
                (double, long) further = (
                    reached.Cost + ofSection(sections[i]) + (ofStation?.Invoke(next) ?? 0),
                    reached.Metres + sections[i].Metres
                );
                if (further.CompareTo(best[next.Index]) < 0)
                {
                    (best[next.Index], before[next.Index]) = (further, station);
                    open.Enqueue(next, further);
                }
            }
        }
    }

    public double CostTo(Station station) => best[station.Index].Cost;

    /// <summary>Null if there is none.</summary>
    public Station[]? To(Station end)
    {
        List<Station> route = [end];
        while (before[route[^1].Index] is Station station)
        {
            route.Add(station);
        }

        route.Reverse();
        return route[0] == origin ? [.. route] : null;
    }
}
