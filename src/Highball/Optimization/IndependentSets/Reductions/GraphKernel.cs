namespace Highball.Optimization;

/// <summary>
/// A smaller graph with the same optimum, less <see cref="Offset"/>, and the way back from its sets to the original's.
/// <see cref="Struction"/> and <see cref="Confinement"/> are applied until neither fits.
/// </summary>
internal sealed class GraphKernel
{
    private readonly Struction struction;
    private readonly int[] vertices;
    private readonly int originalCount;
    private readonly int everCount;

    public GraphKernel(WeightedGraph original, Deadline deadline)
    {
        ShrinkingGraph graph = new(original);
        struction = new(graph);
        Reduce(graph, deadline);
        (Graph, vertices) = (graph.ToGraph(), graph.Living());
        (originalCount, everCount) = (original.Count, graph.Weights.Count);
    }

    public WeightedGraph Graph { get; }

    /// <summary>The weight that the rules have settled.</summary>
    public long Offset => struction.Offset;

    /// <summary>
    /// A feasible set of the original graph that weighs <see cref="Offset"/> more than this one of the kernel.
    /// </summary>
    public int[] Lift(IEnumerable<int> set)
    {
        bool[] chosen = new bool[everCount];
        foreach (int vertex in set)
        {
            chosen[vertices[vertex]] = true;
        }

        struction.Undo(chosen);
        return [.. Enumerable.Range(0, originalCount).Where(vertex => chosen[vertex])];
    }

    private void Reduce(ShrinkingGraph graph, Deadline deadline)
    {
        // A change can open the way for a rule far off, so whole passes repeat while they gain much.
        Confinement confinement = new(graph);
        for (
            int before = int.MaxValue;
            graph.Living() is [_, ..] living && living.Length < 0.99 * before;
            before = living.Length
        )
        {
            graph.Enqueue([.. living.OrderBy(graph.Degree)]);
            for (int steps = 0; graph.TryDequeue(out int vertex); steps++)
            {
                if (steps % 32 == 0 && deadline.HasPassed)
                {
                    return;
                }

                if (graph.Has(vertex) && !struction.TryAt(vertex) && confinement.IsUnconfined(vertex))
                {
                    graph.Remove(vertex);
                }
            }
        }
    }
}
