namespace Highball.Optimization;

/// <summary>What a published method found.</summary>
/// <param name="Vertices">An independent set, in the order in which it was picked.</param>
/// <param name="Estimate">The method's own estimate of how many vertices the set may be short.</param>
/// <param name="Bound">A weight that no independent set exceeds.</param>
internal sealed record GreedyResult(List<int> Vertices, long Estimate, long Bound);

/// <summary>
/// The greedy methods for conflict graphs in Frontiers of Engineering Management 5(4), 2018, 499–506. Each method picks
/// a vertex, deletes it with its neighbours, and repeats. Ties go to the lowest number.
/// <para>
/// The methods count vertices and ignore weights. Their bounds hold with weights too: where m edges are missing among a
/// picked vertex's neighbours, no independent set has more than m + 1 of the deleted vertices.
/// </para>
/// </summary>
internal static class PublishedGreedyMethods
{
    /// <summary>A vertex's place in the order of picking, lowest first; null if it may not be picked.</summary>
    private delegate (long First, int Second, int Vertex)? PickPriority(RemainingGraph remaining, int vertex);

    /// <summary>
    /// Algorithm A: picks vertices whose neighbours are a clique. Without weights it is exact if it empties the graph.
    /// </summary>
    public static GreedyResult Simplicial(WeightedGraph graph, Deadline deadline) =>
        Pick(graph, deadline, (remaining, vertex) => remaining.MissingEdges(vertex) == 0 ? (0, 0, vertex) : null);

    /// <summary>The tree algorithm: picks leaves and isolated vertices, which empties a forest.</summary>
    public static GreedyResult Leaves(WeightedGraph graph, Deadline deadline) =>
        Pick(graph, deadline, (remaining, vertex) => remaining.Degree(vertex) <= 1 ? (0, 0, vertex) : null);

    /// <summary>
    /// Algorithm B: picks the vertex with the fewest edges missing among its neighbours, and then the most neighbours.
    /// </summary>
    public static GreedyResult FewestMissingEdges(WeightedGraph graph, Deadline deadline) =>
        Pick(graph, deadline, (remaining, vertex) =>
            (remaining.MissingEdges(vertex), -remaining.Degree(vertex), vertex)
        );

    private static GreedyResult Pick(WeightedGraph graph, Deadline deadline, PickPriority priorityOf)
    {
        RemainingGraph remaining = new(graph, deadline);
        PriorityQueue<int, (long, int, int)> queue = new();
        if (remaining.IsCounted)
        {
            Enqueue(Enumerable.Range(0, graph.Count));
        }

        List<int> picked = [];
        long estimate = 0;
        long bound = 0;
        while (!deadline.HasPassed && queue.TryDequeue(out int vertex, out (long, int, int) queuedPriority))
        {
            bool isOutOfDate = !remaining.Contains(vertex) || priorityOf(remaining, vertex) != queuedPriority;
            if (isOutOfDate)
            {
                continue;
            }

            long missingEdges = remaining.MissingEdges(vertex);
            int[] deleted = [vertex, .. graph.Neighbours[vertex].Where(remaining.Contains)];
            picked.Add(vertex);
            estimate += missingEdges;
            bound += WeightOfHeaviest(graph, deleted, missingEdges + 1);
            foreach (int deletedVertex in deleted)
            {
                remaining.Delete(deletedVertex);
            }

            IEnumerable<int> affected = deleted.SelectMany(deletedVertex => graph.Neighbours[deletedVertex]);
            Enqueue(affected.Where(remaining.Contains).Distinct());
        }

        int[] undecided = [.. Enumerable.Range(0, graph.Count).Where(remaining.Contains)];
        return new GreedyResult(picked, estimate + undecided.Length, bound + graph.WeightOf(undecided));

        void Enqueue(IEnumerable<int> vertices)
        {
            foreach (int vertex in vertices)
            {
                (long, int, int)? priority = priorityOf(remaining, vertex);
                if (priority is not null)
                {
                    queue.Enqueue(vertex, priority.Value);
                }
            }
        }
    }

    /// <summary>The weight of so many of the heaviest vertices.</summary>
    private static long WeightOfHeaviest(WeightedGraph graph, int[] vertices, long count)
    {
        IEnumerable<long> heaviestFirst = vertices.Select(vertex => graph.Weights[vertex]).OrderDescending();
        return heaviestFirst.Take((int)Math.Min(count, vertices.Length)).Sum();
    }
}
