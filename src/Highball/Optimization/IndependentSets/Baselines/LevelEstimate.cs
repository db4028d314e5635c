namespace Highball.Optimization;

/// <summary>
/// The two-sided estimate from the same paper as <see cref="PublishedGreedyMethods"/>. A root divides a connected graph into
/// levels by distance. Sets in levels that are not adjacent join into one set, which is the lower side. Keeping only
/// each vertex's edge to its lowest neighbour in the level before leaves a tree, whose best set is the upper side.
/// </summary>
internal static class LevelEstimate
{
    /// <summary>The best of each side over all roots, or as many as there is time for, part by part.</summary>
    public static GreedyResult OverAllRoots(WeightedGraph graph, Deadline deadline)
    {
        List<int> set = [];
        long bound = 0;
        foreach (int[] vertices in graph.Components())
        {
            WeightedGraph part = graph.Induced(vertices);
            (List<int> Set, long Bound) best = ([], part.Weights.Sum());
            for (
                int root = 0;
                root < part.Count && part.WeightOf(best.Set) < best.Bound && (root == 0 || !deadline.HasPassed);
                root++
            )
            {
                (List<int> lower, long upper) = FromRoot(part, root, deadline);
                best = (part.WeightOf(lower) > part.WeightOf(best.Set) ? lower : best.Set, Math.Min(best.Bound, upper));
            }

            set.AddRange(best.Set.Select(vertex => vertices[vertex]));
            bound += best.Bound;
        }

        return new(set, bound - graph.WeightOf(set), bound);
    }

    /// <summary>Both sides for a connected graph.</summary>
    public static (List<int> Set, long Bound) FromRoot(WeightedGraph graph, int root, Deadline deadline)
    {
        List<int[]> levels =
        [
            [root],
        ];
        int[] parents = [.. Enumerable.Repeat(-1, graph.Count)];
        parents[root] = root;
        for (List<int> next = []; levels[^1].Length > 0; next.Clear())
        {
            foreach (int vertex in levels[^1])
            {
                foreach (int child in graph.Neighbours[vertex].Where(other => parents[other] < 0))
                {
                    parents[child] = vertex;
                    next.Add(child);
                }
            }

            levels.Add([.. next.Order()]);
        }

        return (BestOfAlternateLevels(graph, levels, deadline), BestOfTree(graph, levels, parents));
    }

    private static List<int> BestOfAlternateLevels(WeightedGraph graph, List<int[]> levels, Deadline deadline)
    {
        int[][] sets =
        [
            .. levels.Select(level =>
                PublishedGreedyMethods
                    .FewestMissingEdges(graph.Induced(level), deadline)
                    .Vertices.Select(vertex => level[vertex])
                    .ToArray()
            ),
        ];
        long[] bestFrom = new long[sets.Length + 2];
        for (int level = sets.Length - 1; level >= 0; level--)
        {
            bestFrom[level] = Math.Max(bestFrom[level + 1], graph.WeightOf(sets[level]) + bestFrom[level + 2]);
        }

        List<int> joined = [];
        for (int level = 0; level < sets.Length; level++)
        {
            if (bestFrom[level] > bestFrom[level + 1])
            {
                joined.AddRange(sets[level++]);
            }
        }

        return joined;
    }

    /// <summary>By dynamic programming, which gives what the tree algorithm does, and allows for weights.</summary>
    private static long BestOfTree(WeightedGraph graph, List<int[]> levels, int[] parents)
    {
        (long[] with, long[] without) = ([.. graph.Weights], new long[graph.Count]);
        foreach (int vertex in levels.Skip(1).Reverse().SelectMany(level => level))
        {
            with[parents[vertex]] += without[vertex];
            without[parents[vertex]] += Math.Max(with[vertex], without[vertex]);
        }

        return Math.Max(with[levels[0][0]], without[levels[0][0]]);
    }
}
