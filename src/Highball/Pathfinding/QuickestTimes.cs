using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>
/// Least running times from one station, by Dijkstra's method. Sections take as long in either direction.
/// </summary>
internal sealed class QuickestTimes(OperatingModel model)
{
    public const int Unreached = 1_000_000_000;

    private readonly int[] seconds = [.. Enumerable.Repeat(Unreached, model.SectionsFrom.Length)];
    private readonly int[] previous = new int[model.SectionsFrom.Length];
    private readonly List<int> touched = [];
    private readonly PriorityQueue<int, long> queue = new();

    /// <summary>The stations within reach, nearest first.</summary>
    public List<int> Reached { get; } = [];

    public int this[int station] => seconds[station];

    /// <summary>The next station on a quickest way back to the source.</summary>
    public int Previous(int station) => previous[station];

    /// <summary>The least running time between two stations, or <see cref="Unreached"/>.</summary>
    public int Between(int source, int target, RunningTimes times)
    {
        Spread(source, times, Unreached - 1, target, null);
        return seconds[target];
    }

    /// <summary>
    /// Reaches the stations within <paramref name="radius"/>, less their distance in <paramref name="onward"/> if
    /// given.
    /// </summary>
    public void Spread(int source, RunningTimes times, int radius, QuickestTimes? onward = null) =>
        Spread(source, times, radius, -1, onward);

    private void Spread(int source, RunningTimes times, int radius, int target, QuickestTimes? onward)
    {
        touched.ForEach(station => seconds[station] = Unreached);
        touched.Clear();
        Reached.Clear();
        queue.Clear();
        Offer(source, 0, source);
        while (queue.TryDequeue(out int station, out long key))
        {
            if (key >> 32 > seconds[station])
            {
                continue;
            }

            Reached.Add(station);
            if (station == target)
            {
                return;
            }

            foreach (DirectedSection link in model.SectionsFrom[station])
            {
                // Beyond any scenario's length, distances need only stay reachable.
                int distance = Math.Min(seconds[station] + times.Least(link.Section), Ratio.Cap);
                if (distance < seconds[link.To] && distance + (onward?[link.To] ?? 0) <= radius)
                {
                    Offer(link.To, distance, station);
                }
            }
        }
    }

    private void Offer(int station, int distance, int from)
    {
        touched.Add(station);
        (seconds[station], previous[station]) = (distance, from);
        queue.Enqueue(station, ((long)distance << 32) + station);
    }
}
