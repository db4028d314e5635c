namespace Highball.Formats;

/// <summary>
/// Numbered stations and the sections between them. A section has one cost, which holds in both directions. The graph
/// has a route search of its own, since the formats depend on nothing but the model.
/// </summary>
internal sealed class ImportGraph(int stationCount)
{
    private readonly Dictionary<int, double>[] costsByNeighbour =
    [
        .. Enumerable.Range(0, stationCount).Select(_ => new Dictionary<int, double>()),
    ];

    /// <summary>Each section once, in the order of its stations' numbers.</summary>
    public IEnumerable<ImportStationPair> Sections()
    {
        for (int station = 0; station < costsByNeighbour.Length; station++)
        {
            foreach (int neighbour in costsByNeighbour[station].Keys.Order())
            {
                if (neighbour > station)
                {
                    yield return new ImportStationPair(station, neighbour);
                }
            }
        }
    }

    public double Cost(int from, int to) => costsByNeighbour[from][to];

    public void AddSection(int from, int to, double cost)
    {
        costsByNeighbour[from][to] = cost;
        costsByNeighbour[to][from] = cost;
    }

    /// <summary>Returns whether there was such a section.</summary>
    public bool RemoveSection(int from, int to) =>
        costsByNeighbour[from].Remove(to) && costsByNeighbour[to].Remove(from);

    /// <summary>
    /// The stations of the cheapest route, both ends included, by Dijkstra's algorithm. Null if there is no route that
    /// costs at most <paramref name="mostCost"/>.
    /// </summary>
    public List<int>? CheapestRoute(int from, int to, double mostCost = double.PositiveInfinity)
    {
        Dictionary<int, int> predecessors = [];
        PriorityQueue<(int Station, int Predecessor), double> queue = new();
        queue.Enqueue((from, from), 0);
        while (queue.TryDequeue(out (int Station, int Predecessor) label, out double cost))
        {
            if (!predecessors.TryAdd(label.Station, label.Predecessor))
            {
                continue;
            }

            if (label.Station == to)
            {
                return TraceBack(predecessors, from, to);
            }

            foreach ((int neighbour, double sectionCost) in costsByNeighbour[label.Station])
            {
                if (cost + sectionCost <= mostCost && !predecessors.ContainsKey(neighbour))
                {
                    queue.Enqueue((neighbour, label.Station), cost + sectionCost);
                }
            }
        }

        return null;
    }

    private static List<int> TraceBack(Dictionary<int, int> predecessors, int from, int to)
    {
        List<int> route = [to];
        while (route[^1] != from)
        {
            route.Add(predecessors[route[^1]]);
        }

        route.Reverse();
        return route;
    }
}

/// <summary>
/// Two stations of an <see cref="ImportGraph"/> with no regard to direction: the lower number is first.
/// </summary>
internal readonly record struct ImportStationPair(int Lower, int Higher)
{
    public static ImportStationPair Of(int one, int other) => new(Math.Min(one, other), Math.Max(one, other));
}
