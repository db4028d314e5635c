namespace Highball.Optimization;

/// <summary>
/// A smaller graph whose optimum is the original's less <see cref="Offset"/>, and the way back from its sets to the
/// original's. <see cref="Struction"/> and <see cref="Confinement"/> are applied until neither rule fits.
/// </summary>
internal sealed class GraphKernel
{
    private const int VerticesBetweenDeadlineChecks = 32;

    private static readonly ReductionParameters Parameters = ReductionParameters.Default;

    private readonly Struction struction;

    /// <summary>By vertex of the kernel: its number while the graph was being reduced.</summary>
    private readonly int[] remainingVertices;

    private readonly int originalCount;

    /// <summary>The number of original vertices and of all those that structions added.</summary>
    private readonly int totalCount;

    public GraphKernel(WeightedGraph original, Deadline deadline)
    {
        ShrinkingGraph graph = new(original);
        struction = new Struction(graph);
        Reduce(graph, deadline);
        Graph = graph.ToGraph();
        remainingVertices = graph.RemainingVertices();
        originalCount = original.Count;
        totalCount = graph.Weights.Count;
    }

    public WeightedGraph Graph { get; }

    /// <summary>The weight that the rules have settled.</summary>
    public long Offset => struction.Offset;

    /// <summary>
    /// Turns a feasible set of the kernel into one of the original graph that weighs <see cref="Offset"/> more.
    /// </summary>
    public int[] Lift(IEnumerable<int> set)
    {
        bool[] isChosen = new bool[totalCount];
        foreach (int vertex in set)
        {
            isChosen[remainingVertices[vertex]] = true;
        }

        struction.Undo(isChosen);
        return [.. Enumerable.Range(0, originalCount).Where(vertex => isChosen[vertex])];
    }

    /// <summary>A change can open the way for a rule far off, so whole passes repeat while they remove much.</summary>
    private void Reduce(ShrinkingGraph graph, Deadline deadline)
    {
        Confinement confinement = new(graph);
        int countBefore = int.MaxValue;
        int[] remaining = graph.RemainingVertices();
        while (remaining.Length > 0 && remaining.Length < Parameters.ShareLeftToRepeat * countBefore)
        {
            graph.Enqueue([.. remaining.OrderBy(graph.Degree)]);
            if (!TryEmptyQueue(graph, confinement, deadline))
            {
                return;
            }

            countBefore = remaining.Length;
            remaining = graph.RemainingVertices();
        }
    }

    /// <summary>Tries both rules at each queued vertex. Returns false if the deadline passes first.</summary>
    private bool TryEmptyQueue(ShrinkingGraph graph, Confinement confinement, Deadline deadline)
    {
        int tried = 0;
        while (graph.TryDequeue(out int vertex))
        {
            if (tried % VerticesBetweenDeadlineChecks == 0 && deadline.HasPassed)
            {
                return false;
            }

            tried++;
            if (graph.Contains(vertex) && !struction.TryApplyAt(vertex) && confinement.IsUnconfined(vertex))
            {
                graph.Remove(vertex);
            }
        }

        return true;
    }
}
