namespace Highball.Optimization;

/// <summary>What a published method found, and its own estimate of how many vertices it may be short.</summary>
internal sealed record GreedyResult(List<int> Vertices, long Estimate, long Bound);

/// <summary>
/// The greedy methods for conflict graphs in Frontiers of Engineering Management 5(4), 2018,
/// 499–506. Each picks a vertex, deletes it with its neighbours, and repeats; ties go to the lowest number.
/// <para>
/// They count vertices and ignore weights. Their bounds hold with weights too: where m edges are missing among a picked
/// vertex's neighbours, no independent set has more than m + 1 of the deleted vertices.
/// </para>
/// </summary>
internal static class PublishedGreedyMethods
{
    /// <summary>
    /// Algorithm A: picks vertices whose neighbours are a clique. Without weights it is exact if it empties the graph.
    /// </summary>
    public static GreedyResult Simplicial(WeightedGraph graph, Deadline deadline) =>
        Pick(graph, (missing, _) => missing == 0 ? (0, 0) : null, deadline);

    /// <summary>The tree algorithm: picks leaves and isolated vertices, which empties a forest.</summary>
    public static GreedyResult Leaves(WeightedGraph graph, Deadline deadline) =>
        Pick(graph, (_, degree) => degree <= 1 ? (0, 0) : null, deadline);

    /// <summary>
    /// Algorithm B: picks the vertex with the fewest edges missing among its neighbours, and then the most neighbours.
    /// </summary>
    public static GreedyResult FewestMissingEdges(WeightedGraph graph, Deadline deadline) =>
        Pick(graph, (missing, degree) => (missing, -degree), deadline);

    /// <summary>
    /// <c>rank</c> orders the vertices by their missing edges and their degree, and is null for one that may not be
    /// picked.
    /// </summary>
    private static GreedyResult Pick(WeightedGraph graph, Func<long, int, (long, int)?> rank, Deadline deadline)
    {
        Remainder rest = new(graph, deadline);
        PriorityQueue<int, (long, int, int)> queue = new();
        List<int> picked = [];
        (long estimate, long bound) = (0, 0);
        Offer(Enumerable.Range(0, rest.IsCounted ? graph.Count : 0));
        while (!deadline.HasPassed && queue.TryDequeue(out int vertex, out (long, int, int) key))
        {
            if (rest.Has(vertex) && Key(vertex) == key)
            {
                int[] deleted = [vertex, .. graph.Neighbours[vertex].Where(rest.Has)];
                picked.Add(vertex);
                estimate += rest.Missing(vertex);
                bound += deleted
                    .Select(other => graph.Weights[other])
                    .OrderDescending()
                    .Take((int)Math.Min(rest.Missing(vertex) + 1, deleted.Length))
                    .Sum();
                Array.ForEach(deleted, rest.Delete);
                Offer(deleted.SelectMany(other => graph.Neighbours[other]).Where(rest.Has).Distinct());
            }
        }

        int[] left = [.. Enumerable.Range(0, graph.Count).Where(rest.Has)];
        return new(picked, estimate + left.Length, bound + graph.WeightOf(left));

        (long, int, int)? Key(int vertex) =>
            rank(rest.Missing(vertex), rest.Degree(vertex)) is (long first, int second)
                ? (first, second, vertex)
                : null;

        void Offer(IEnumerable<int> vertices) =>
            queue.EnqueueRange(
                vertices.Where(vertex => Key(vertex) is not null).Select(vertex => (vertex, Key(vertex)!.Value))
            );
    }

    /// <summary>
    /// The vertices that are left, each with its degree and the number of edges among its neighbours.
    /// </summary>
    private sealed class Remainder
    {
        private readonly WeightedGraph graph;
        private readonly bool[] isDeleted;
        private readonly int[] degrees;
        private readonly long[] edgesAround;
        private readonly int[] marks;
        private int stamp;

        public Remainder(WeightedGraph graph, Deadline deadline)
        {
            this.graph = graph;
            isDeleted = new bool[graph.Count];
            edgesAround = new long[graph.Count];
            marks = new int[graph.Count];
            degrees = Array.ConvertAll(graph.Neighbours, list => list.Length);
            int counted = 0;
            for (; counted < graph.Count && !deadline.HasPassed; counted++)
            {
                MarkAround(counted);
                edgesAround[counted] = graph.Neighbours[counted].Sum(Marked) / 2;
            }

            IsCounted = counted == graph.Count;
        }

        public bool IsCounted { get; }

        public bool Has(int vertex) => !isDeleted[vertex];

        public int Degree(int vertex) => degrees[vertex];

        public long Missing(int vertex) => (degrees[vertex] * (degrees[vertex] - 1L) / 2) - edgesAround[vertex];

        public void Delete(int vertex)
        {
            isDeleted[vertex] = true;
            MarkAround(vertex);
            foreach (int other in graph.Neighbours[vertex].Where(Has))
            {
                degrees[other]--;
                edgesAround[other] -= Marked(other);
            }
        }

        private void MarkAround(int vertex)
        {
            stamp++;
            Array.ForEach(graph.Neighbours[vertex], other => marks[other] = isDeleted[other] ? 0 : stamp);
        }

        private long Marked(int vertex)
        {
            long count = 0;
            foreach (int other in graph.Neighbours[vertex])
            {
                count += marks[other] == stamp ? 1 : 0;
            }

            return count;
        }
    }
}
