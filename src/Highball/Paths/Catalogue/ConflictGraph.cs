using System.Runtime.InteropServices;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// The graph whose feasible sets are the sets of paths that can run together. Each path must fit among the fixed
/// trains. Conflicts are found by sweeping each track and station in order of time, so the work grows with their
/// number.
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
    public static WeightedGraph Of(
        PathProblem problem,
        TimedPath[] paths,
        long[] weights,
        IEnumerable<int[]> alternatives,
        int threads
    )
    {
        TrackOccupation[] lanes = Lanes(problem.Model, paths, threads);
        Quota[] limits =
        [
            .. alternatives
                .Select(members => new Quota(members, 1))
                .Concat(StationQuotas(problem, paths, threads))
                .Where(quota => quota.Members.Length > quota.Most),
        ];
        ILookup<bool, Quota> isClique = limits.ToLookup(quota =>
            quota is { Most: 1, Members.Length: <= LargestClique }
        );
        Quota[] cliques = [.. isClique[true]];
        int[][] cliquesOf = WeightedGraph.Memberships(paths.Length, cliques);
        int[][] neighbours = new int[paths.Length][];
        Cores.ForEach(
            [.. Enumerable.Range(0, paths.Length).Chunk(256)],
            threads,
            Deadline.Never,
            () => (Found: new List<int>(), SeenBy: new int[paths.Length]),
            (chunk, tools) =>
            {
                foreach (int path in chunk)
                {
                    tools.Found.Clear();
                    Array.ForEach(paths[path].Runs, run => lanes[run.Track].FindConflicts(run, tools.Found));
                    Array.ForEach(cliquesOf[path], clique => tools.Found.AddRange(cliques[clique].Members));
                    neighbours[path] = Others(CollectionsMarshal.AsSpan(tools.Found), path, tools.SeenBy);
                }
            }
        );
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

    private static TrackOccupation[] Lanes(OperatingModel model, TimedPath[] paths, int threads)
    {
        List<(TimedRun Hop, int Owner)>[] runs = [.. model.Tracks.Select(_ => new List<(TimedRun, int)>())];
        foreach ((int owner, TimedPath path) in paths.Index())
        {
            foreach (TimedRun run in path.Runs)
            {
                runs[run.Track].Add((run, owner));
            }
        }

        TrackOccupation[] lanes = new TrackOccupation[runs.Length];
        Cores.ForEach(model.Tracks, threads, Deadline.Never, track =>
            lanes[track.Index] = new(track, [.. runs[track.Index], .. track.Opposite < 0 ? [] : runs[track.Opposite]])
        );
        return lanes;
    }

    /// <summary>
    /// A quota for each moment at which a station is at its fullest: after an arrival, and before the next departure.
    /// </summary>
    private static IEnumerable<Quota> StationQuotas(PathProblem problem, TimedPath[] paths, int threads)
    {
        StationOccupation?[] stations = problem.FixedTraffic.Stations;
        List<(Interval Stay, int Owner)>?[] stays = Array.ConvertAll(stations, station => station?.Stays.ToList());
        foreach ((int owner, TimedPath path) in paths.Index())
        {
            for (int i = 1; i < path.Runs.Length; i++)
            {
                stays[problem.Model.Tracks[path.Runs[i].Track].From.Index]
                    ?.Add((new(path.Runs[i - 1].Exit, path.Runs[i].Enter), owner));
            }
        }

        Quota[][] quotas = new Quota[stays.Length][];
        Cores.ForEach(problem.Model.Network.Stations, threads, Deadline.Never, station =>
            quotas[station.Index] = station.Tracks is int tracks ? [.. Fullest(stays[station.Index]!, tracks)] : []
        );
        return quotas.SelectMany(ofStation => ofStation);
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
            if (
                present.Count > tracks
                && present.TryPeek(out _, out int first)
                && (i + 1 == stays.Count || first < stays[i + 1].Stay.From)
            )
            {
                int[] planned = [.. present.UnorderedItems.Select(item => item.Element).Where(Owners.IsPlanned)];
                int room = tracks - (present.Count - planned.Length);
                if (planned.Length > 0)
                {
                    yield return new(WeightedGraph.SortedSet(planned), room);
                }
            }
        }
    }
}
