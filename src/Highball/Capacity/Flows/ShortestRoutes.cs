using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// The cheapest routes from one station to all others. Of equally cheap routes, the shortest is taken.
/// </summary>
internal sealed class ShortestRoutes
{
    private readonly Network network;
    private readonly ShortestPaths<(double Cost, long Metres)> paths;

    /// <param name="network">The network.</param>
    /// <param name="origin">Where the routes start.</param>
    /// <param name="sectionCost">What each section costs; not negative.</param>
    /// <param name="stationCost">What each station costs, the ends of a route too; not negative.</param>
    public ShortestRoutes(
        Network network,
        Station origin,
        Func<Section, double> sectionCost,
        Func<Station, double> stationCost
    )
    {
        this.network = network;
        paths = new(network.Stations.Count, unreached: (double.PositiveInfinity, 0));
        paths.AddSource(origin.Index, (stationCost(origin), 0));
        while (paths.TrySettleNext(out int settled))
        {
            Station station = network.Stations[settled];
            (double cost, long metres) = paths[settled];
            IReadOnlyList<Section> sections = network.SectionsAt(station);
            for (int i = 0; i < sections.Count; i++)
            {
                Section section = sections[i];
                Station next = section.Beyond(station);
                double costToNext = cost + sectionCost(section) + stationCost(next);
                paths.Offer(next.Index, (costToNext, metres + section.Metres), parent: settled);
            }
        }
    }

    /// <summary>The cost of the route to a station; infinite if there is no route.</summary>
    public double CostTo(Station destination) => paths[destination.Index].Cost;

    /// <summary>The stations of the route in running order; null if there is no route.</summary>
    public Station[]? RouteTo(Station destination)
    {
        if (double.IsPositiveInfinity(CostTo(destination)))
        {
            return null;
        }

        List<int> stations = paths.PathToSource(destination.Index);
        stations.Reverse();
        return [.. stations.Select(index => network.Stations[index])];
    }
}
