namespace Highball.Optimization;

/// <summary>An independent set, and a weight that no independent set exceeds.</summary>
internal sealed record TwoSidedEstimate(List<int> Set, long Bound);

/// <summary>
/// The two-sided estimate from the same paper as <see cref="PublishedGreedyMethods"/>. A root divides a connected graph
/// into levels by distance. Sets in levels that are not adjacent join into one set, which is the lower side. Keeping
/// only each vertex's edge to its lowest neighbour in the level before leaves a tree, whose best set is the upper side.
/// </summary>
internal static class LevelEstimate
{
    private const int NoParent = -1;

    /// <summary>
    /// For each component, takes the best of each side over all roots, or over as many as there is time for.
    /// </summary>
    public static GreedyResult OverAllRoots(WeightedGraph graph, Deadline deadline)
    {
        List<int> set = [];
        long bound = 0;
        foreach (int[] component in graph.Components())
        {
            TwoSidedEstimate estimate = BestOverRoots(graph.Induced(component), deadline);
            set.AddRange(estimate.Set.Select(vertex => component[vertex]));
            bound += estimate.Bound;
        }

        return new GreedyResult(set, Estimate: bound - graph.WeightOf(set), bound);
    }

    /// <summary>Both sides for a connected graph and one root.</summary>
    public static TwoSidedEstimate FromRoot(WeightedGraph graph, int root, Deadline deadline)
    {
        int[] parents = new int[graph.Count];
        List<int[]> levels = DivideIntoLevels(graph, root, parents);
        return new TwoSidedEstimate(
            BestOfNonAdjacentLevels(graph, levels, deadline),
            BestOfTree(graph, levels, parents)
        );
    }

    private static TwoSidedEstimate BestOverRoots(WeightedGraph graph, Deadline deadline)
    {
        List<int> set = [];
        long bound = graph.Weights.Sum();
        for (int root = 0; root < graph.Count && graph.WeightOf(set) < bound; root++)
        {
            if (root > 0 && deadline.HasPassed)
            {
                break;
            }

            TwoSidedEstimate estimate = FromRoot(graph, root, deadline);
            bound = Math.Min(bound, estimate.Bound);
            if (graph.WeightOf(estimate.Set) > graph.WeightOf(set))
            {
                set = estimate.Set;
            }
        }

        return new TwoSidedEstimate(set, bound);
    }

    /// <summary>The levels, each in ascending order. Also fills in each vertex's parent in the level tree.</summary>
    private static List<int[]> DivideIntoLevels(WeightedGraph graph, int root, int[] parents)
    {
        Array.Fill(parents, NoParent);
        parents[root] = root;
        List<int[]> levels = [];
        int[] level = [root];
        while (level.Length > 0)
        {
            levels.Add(level);
            List<int> children = [];
            foreach (int vertex in level)
            {
                foreach (int neighbour in graph.Neighbours[vertex])
                {
                    if (parents[neighbour] == NoParent)
                    {
                        parents[neighbour] = vertex;
                        children.Add(neighbour);
                    }
                }
            }

            level = [.. children.Order()];
        }

        return levels;
    }

    /// <summary>
    /// Runs algorithm B in each level, and joins the heaviest choice of levels of which no two touch.
    /// </summary>
    private static List<int> BestOfNonAdjacentLevels(WeightedGraph graph, List<int[]> levels, Deadline deadline)
    {
        List<int[]> sets = levels.ConvertAll(vertices => PickInLevel(graph, vertices, deadline));
        long[] bestFrom = new long[sets.Count + 2];
        for (int i = sets.Count - 1; i >= 0; i--)
        {
            bestFrom[i] = Math.Max(bestFrom[i + 1], graph.WeightOf(sets[i]) + bestFrom[i + 2]);
        }

        List<int> joined = [];
        int level = 0;
        while (level < sets.Count)
        {
            if (bestFrom[level] > bestFrom[level + 1])
            {
                joined.AddRange(sets[level]);
                level += 2;
            }
            else
            {
                level++;
            }
        }

        return joined;
    }

    private static int[] PickInLevel(WeightedGraph graph, int[] level, Deadline deadline)
    {
        GreedyResult picks = PublishedGreedyMethods.FewestMissingEdges(graph.Induced(level), deadline);
        return [.. picks.Vertices.Select(vertex => level[vertex])];
    }

    /// <summary>
    /// The weight of the level tree's best set. Dynamic programming gives what the paper's tree algorithm does, and
    /// allows for weights.
    /// </summary>
    private static long BestOfTree(WeightedGraph graph, List<int[]> levels, int[] parents)
    {
        // By vertex: the best weight in its subtree, with the vertex and without it.
        long[] bestWith = [.. graph.Weights];
        long[] bestWithout = new long[graph.Count];
        for (int level = levels.Count - 1; level > 0; level--)
        {
            foreach (int vertex in levels[level])
            {
                bestWith[parents[vertex]] += bestWithout[vertex];
                bestWithout[parents[vertex]] += Math.Max(bestWith[vertex], bestWithout[vertex]);
            }
        }

        int root = levels[0][0];
        return Math.Max(bestWith[root], bestWithout[root]);
    }
}
