using System.Collections.Concurrent;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Wagons;

/// <summary>
/// Where wagons can board which trains, and how soon at best they could be anywhere. Threads may share it.
/// </summary>
internal sealed class BoardingPoints
{
    private const int Unreached = Time.Horizon + 1;

    private readonly List<(FreightTrain Train, int Call)>[] callsByStation;

    // By station, and then by each station from which a train comes there: the least running time.
    private readonly Dictionary<int, int>[] quickestInto;
    private readonly ConcurrentDictionary<int, int[]> secondsByDestination = [];

    public BoardingPoints(Network network, IEnumerable<FreightTrain> trains)
    {
        callsByStation = [.. network.Stations.Select(_ => new List<(FreightTrain, int)>())];
        quickestInto = [.. network.Stations.Select(_ => new Dictionary<int, int>())];
        foreach (FreightTrain train in trains)
        {
            for (int call = 0; call < train.Last; call++)
            {
                int from = train.Calls[call].Index;
                if (train.CanShunt(call))
                {
                    callsByStation[from].Add((train, call));
                }

                Dictionary<int, int> quickest = quickestInto[train.Calls[call + 1].Index];
                quickest[from] = Math.Min(
                    quickest.GetValueOrDefault(from, Unreached),
                    train.LeastRunning(call, call + 1)
                );
            }
        }
    }

    /// <summary>The calls at which trains can pick up wagons at a station.</summary>
    public List<(FreightTrain Train, int Call)> At(Station station) => callsByStation[station.Index];

    /// <summary>
    /// By station: no wagon gets from there to the destination in less time. Beyond the horizon, none can.
    /// </summary>
    public int[] SecondsTo(Station destination) => secondsByDestination.GetOrAdd(destination.Index, Measure);

    private int[] Measure(int destination)
    {
        ShortestPaths<int> paths = new(quickestInto.Length, Unreached);
        paths.AddSource(destination, 0);
        while (paths.TrySettleNext(out int station))
        {
            foreach ((int from, int running) in quickestInto[station])
            {
                paths.Offer(from, paths[station] + running, station);
            }
        }

        return [.. Enumerable.Range(0, quickestInto.Length).Select(station => paths[station])];
    }
}
