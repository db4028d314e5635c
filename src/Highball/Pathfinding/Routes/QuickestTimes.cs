using Highball.Operations;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>
/// The least running times between one station and all others, with no traffic and no stands. A section may take longer
/// one way than the other, so the times from a station and the times to it are separate searches.
/// </summary>
internal sealed class QuickestTimes(OperatingModel model)
{
    public const int Unreached = 1_000_000_000;

    /// <summary>A radius within which every connected station lies.</summary>
    public const int Everywhere = Unreached - 1;

    private const int NoTarget = -1;

    private readonly ShortestPaths<int> paths = new(model.SectionsFrom.Length, Unreached);

    /// <summary>The stations that the last search reached, nearest first. The first is its centre.</summary>
    public List<int> Reached { get; } = [];

    /// <summary>The seconds between the centre of the last search and a station, or <see cref="Unreached"/>.</summary>
    public int this[int station] => paths[station];

    /// <summary>The neighbour that is next on a quickest route towards the centre. The centre is its own.</summary>
    public int TowardsCentre(int station) => paths.Parent(station);

    /// <summary>The stations of a quickest route, listed from this station to the centre.</summary>
    public List<int> StationsToCentre(int station) => paths.PathToSource(station);

    /// <summary>The least running time from one station to another, or <see cref="Unreached"/>.</summary>
    public int Between(int from, int to, RelaxedRunningTimes times)
    {
        Search(from, times, Everywhere, isInbound: false, target: to, onward: null);
        return paths[to];
    }

    /// <summary>The stations of a quickest route between two connected stations, in running order.</summary>
    public List<int> Route(int from, int to, RelaxedRunningTimes times)
    {
        Search(to, times, Everywhere, isInbound: true, target: from, onward: null);
        return StationsToCentre(from);
    }

    /// <summary>
    /// As <see cref="Route"/>, but null if only barred sections join the two stations, or none. The route's time is
    /// then that of <paramref name="from"/>.
    /// </summary>
    public List<int>? UsableRoute(int from, int to, RelaxedRunningTimes times)
    {
        Search(to, times, Seconds.Endless - 1, isInbound: true, target: from, onward: null);
        return paths[from] == Unreached ? null : StationsToCentre(from);
    }

    /// <summary>
    /// Finds the times from a station to those within a radius. If <paramref name="onward"/> is given, a station's time
    /// there counts towards the radius too.
    /// </summary>
    public void SearchFrom(int origin, RelaxedRunningTimes times, int radius, QuickestTimes? onward = null) =>
        Search(origin, times, radius, isInbound: false, NoTarget, onward);

    /// <summary>Finds the times to a station from those within a radius.</summary>
    public void SearchTo(int destination, RelaxedRunningTimes times, int radius) =>
        Search(destination, times, radius, isInbound: true, NoTarget, onward: null);

    private void Search(
        int centre,
        RelaxedRunningTimes times,
        int radius,
        bool isInbound,
        int target,
        QuickestTimes? onward
    )
    {
        Reached.Clear();
        paths.Clear();
        paths.AddSource(centre, 0);
        while (paths.TrySettleNext(out int station))
        {
            Reached.Add(station);
            if (station == target)
            {
                return;
            }

            foreach (DirectedSection section in model.SectionsFrom[station])
            {
                // A station beyond a barred section stays reachable, at a time that no window allows.
                int running = times.Least(isInbound ? section.Opposite : section.Index);
                int seconds = Math.Min(paths[station] + running, Seconds.Endless);
                if (seconds + (onward?[section.To] ?? 0) <= radius)
                {
                    paths.Offer(section.To, seconds, station);
                }
            }
        }
    }
}
