using System.Collections.Concurrent;
using Highball.Model;

namespace Highball.Wagons;

/// <summary>
/// Where wagons can board which carriers, and how soon at best they could be anywhere. Threads may share it.
/// </summary>
internal sealed class BoardingPoints
{
    private readonly Dictionary<int, int>[] quickest;
    private readonly ConcurrentDictionary<int, int[]> toDestination = [];

    public BoardingPoints(WagonProblem problem)
    {
        IReadOnlyList<Station> stations = problem.Paths.Model.Network.Stations;
        (FreightTrain Carrier, int Call)[] all =
        [
            .. problem.Carriers.SelectMany(carrier =>
                Enumerable.Range(0, problem.Free.Length > 0 ? carrier.Last : 0).Select(call => (carrier, call))
            ),
        ];
        ILookup<Station, (FreightTrain Carrier, int Call)> byStation = all.Where(own => own.Carrier.CanShunt(own.Call))
            .ToLookup(own => own.Carrier.Calls[own.Call]);
        At = [.. stations.Select(station => byStation[station].ToArray())];
        quickest = [.. stations.Select(_ => new Dictionary<int, int>())];
        foreach ((FreightTrain carrier, int call) in all)
        {
            (int from, int to) = (carrier.Calls[call].Index, carrier.Calls[call + 1].Index);
            quickest[to][from] = Math.Min(
                quickest[to].GetValueOrDefault(from, int.MaxValue),
                Math.Max(0, carrier.Running(call, call + 1) - carrier.Detour)
            );
        }
    }

    /// <summary>By station.</summary>
    public (FreightTrain Carrier, int Call)[][] At { get; }

    /// <summary>
    /// By station: no wagon gets from there to the destination in less time. Beyond the horizon, none can.
    /// </summary>
    public int[] SecondsTo(Station destination) => toDestination.GetOrAdd(destination.Index, Measure);

    private int[] Measure(int destination)
    {
        int[] seconds = [.. quickest.Select(_ => Time.Horizon + 1)];
        PriorityQueue<int, int> queue = new([(destination, seconds[destination] = 0)]);
        while (queue.TryDequeue(out int station, out int known))
        {
            foreach ((int from, int running) in known == seconds[station] ? quickest[station] : [])
            {
                if (known + running < seconds[from])
                {
                    queue.Enqueue(from, seconds[from] = known + running);
                }
            }
        }

        return seconds;
    }
}
