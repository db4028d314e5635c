using System.Runtime.InteropServices;
using Highball.Optimization;
using Highball.Optimization.IndependentSets;

namespace Highball.Paths;

/// <summary>
/// The graph whose feasible sets are the sets of paths that can run together. Each path must fit among the fixed trains.
/// Conflicts are found by sweeping each track and station in order of time, so the work grows with their number.
/// </summary>
internal static class ConflictGraph
{
    // Of more paths than this, "at most one" is cheaper as a quota than as edges.
    private const int LargestClique = 200;

    /// <param name="problem">The railway and its fixed trains.</param>
    /// <param name="paths">The vertices.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="alternatives">Sets of paths, in ascending order, of which at most one may run.</param>
    /// <param name="threads">How many threads to use.</param>
    public static Graph Of(PathProblem problem, TimedPath[] paths, long[] weights, IEnumerable<int[]> alternatives, int threads)
    {
        LaneTraffic[] lanes = Lanes(problem.Railway, paths, threads);
        Quota[] limits = [.. alternatives.Select(members => new Quota(members, 1)).Concat(StationQuotas(problem, paths)).Where(quota => quota.Members.Length > quota.Most)];
        ILookup<bool, Quota> isClique = limits.ToLookup(quota => quota is { Most: 1, Members.Length: <= LargestClique });
        ILookup<int, int[]> cliquesOf = isClique[true].SelectMany(quota => quota.Members, (quota, member) => (quota, member)).ToLookup(pair => pair.member, pair => pair.quota.Members);
        int[][] neighbours = new int[paths.Length][];
        Cores.ForEach([.. Enumerable.Range(0, paths.Length).Chunk(256)], threads, Deadline.Never, () => (Found: new List<int>(), SeenBy: new int[paths.Length]), (chunk, tools) =>
        {
            foreach (int path in chunk)
            {
                tools.Found.Clear();
                Array.ForEach(paths[path].Hops, hop => lanes[hop.Lane].FindConflicts(hop, tools.Found));
                tools.Found.AddRange(cliquesOf[path].SelectMany(members => members));
                neighbours[path] = Others(CollectionsMarshal.AsSpan(tools.Found), path, tools.SeenBy);
            }
        });
        return new(weights, neighbours, [.. isClique[false]]);
    }

    private static int[] Others(Span<int> found, int path, int[] seenBy)
    {
        int count = 0;
        seenBy[path] = path + 1;
        foreach (int other in found)
        {
            found[count] = other;
            count += seenBy[other] == path + 1 ? 0 : 1;
            seenBy[other] = path + 1;
        }

        found[..count].Sort();
        return found[..count].ToArray();
    }

    private static LaneTraffic[] Lanes(Railway railway, TimedPath[] paths, int threads)
    {
        List<LaneTraffic.Slot>[] runs = [.. railway.Lanes.Select(_ => new List<LaneTraffic.Slot>())];
        foreach ((int owner, TimedPath path) in paths.Index())
        {
            foreach (Hop hop in path.Hops)
            {
                LaneTraffic.Slot run = new() { Enter = hop.Enter, Exit = hop.Exit, Owner = owner };
                runs[hop.Lane].Add(run);
                if (railway.Lanes[hop.Lane].Opposite is >= 0 and int opposite)
                {
                    runs[opposite].Add(run with { IsOpposing = true });
                }
            }
        }

        LaneTraffic[] lanes = new LaneTraffic[runs.Length];
        Cores.ForEach(railway.Lanes, threads, Deadline.Never, () => 0, (lane, _) => lanes[lane.Index] = new(lane.Spacing, runs[lane.Index]));
        return lanes;
    }

    /// <summary>A quota for each moment at which a station is at its fullest: after an arrival, and before the next departure.</summary>
    private static IEnumerable<Quota> StationQuotas(PathProblem problem, TimedPath[] paths)
    {
        StationTraffic?[] stations = problem.FixedTraffic.Stations;
        List<(Interval Stay, int Owner)>?[] stays = Array.ConvertAll(stations, station => station?.Stays.ToList());
        foreach ((int owner, TimedPath path) in paths.Index())
        {
            for (int i = 1; i < path.Hops.Length; i++)
            {
                stays[problem.Railway.Lanes[path.Hops[i].Lane].From.Index]?.Add((new(path.Hops[i - 1].Exit, path.Hops[i].Enter), owner));
            }
        }

        return stays.Index().Where(station => station.Item is not null).SelectMany(station => Fullest(station.Item!, problem.Railway.Network.Stations[station.Index].Tracks!.Value));
    }

    private static IEnumerable<Quota> Fullest(List<(Interval Stay, int Owner)> stays, int tracks)
    {
        PriorityQueue<int, int> present = new();
        stays.Sort((a, b) => a.Stay.From.CompareTo(b.Stay.From));
        for (int i = 0; i < stays.Count; i++)
        {
            while (present.TryPeek(out _, out int departure) && departure < stays[i].Stay.From)
            {
                present.Dequeue();
            }

            present.Enqueue(stays[i].Owner, stays[i].Stay.To);
            if (present.Count > tracks && present.TryPeek(out _, out int first) && (i + 1 == stays.Count || first < stays[i + 1].Stay.From))
            {
                int[] planned = [.. present.UnorderedItems.Select(item => item.Element).Where(Owners.IsPlanned)];
                int room = tracks - (present.Count - planned.Length);
                if (planned.Length > 0)
                {
                    yield return new(Graph.SortedSet(planned), room);
                }
            }
        }
    }
}
