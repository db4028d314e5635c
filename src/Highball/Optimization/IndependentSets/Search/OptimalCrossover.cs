namespace Highball.Optimization;

/// <summary>
/// The best set within the union of two. The union is bipartite, so that is a <see cref="MaximumClosure"/> problem: taking a
/// vertex of the second requires giving up its neighbours in the first. Whole flights of trains can so change together.
/// A quota that the union would break is taken wholly from one of the two.
/// </summary>
internal sealed class OptimalCrossover(WeightedGraph graph)
{
    private readonly MaximumClosure closure = new();
    private readonly int[] items = new int[graph.Count];

    /// <summary>At least as heavy as either. Where they tie, the first is kept.</summary>
    public int[] Mix(int[] first, int[] second)
    {
        (bool[] inFirst, bool[] inSecond) = (graph.Marks(first), graph.Marks(second));
        int[] differing = [.. first.Where(vertex => !inSecond[vertex]), .. second.Where(vertex => !inFirst[vertex])];
        int[] used = new int[graph.Quotas.Length];
        closure.Clear();
        Array.ForEach(differing, vertex =>
            items[vertex] = closure.Add(inSecond[vertex] ? graph.Weights[vertex] : -graph.Weights[vertex])
        );
        foreach (int vertex in used.Length == 0 ? [] : first.Union(second))
        {
            Array.ForEach(graph.QuotasOf[vertex], quota => used[quota]++);
        }

        foreach (int vertex in differing.Where(vertex => inSecond[vertex]))
        {
            RequireGivingUp(vertex, graph.Neighbours[vertex]);
            foreach (int quota in graph.QuotasOf[vertex])
            {
                RequireGivingUp(vertex, used[quota] > graph.Quotas[quota].Most ? graph.Quotas[quota].Members : []);
            }
        }

        closure.Solve().ForEach(item => inFirst[differing[item]] ^= true);
        return [.. first.Union(second).Where(vertex => inFirst[vertex])];

        void RequireGivingUp(int vertex, int[] others)
        {
            foreach (int other in others)
            {
                if (inFirst[other] && !inSecond[other])
                {
                    closure.Require(items[vertex], items[other]);
                }
            }
        }
    }
}
