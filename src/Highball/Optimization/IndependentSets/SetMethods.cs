namespace Highball.Optimization;

/// <summary>The ways to choose a set, by the names that users give.</summary>
internal static class SetMethods
{
    public const string Search = "search";

    private static readonly Dictionary<string, Func<WeightedGraph, Deadline, GreedyResult>> Baselines = new()
    {
        ["algorithm-a"] = PublishedGreedyMethods.Simplicial,
        ["algorithm-b"] = PublishedGreedyMethods.FewestMissingEdges,
        ["tree"] = PublishedGreedyMethods.Leaves,
        ["levels"] = LevelEstimate.OverAllRoots,
    };

    public static IEnumerable<string> Published => Baselines.Keys;

    public static SetResult Choose(
        string method,
        WeightedGraph graph,
        SearchBudget budget,
        Action<long, long>? onProgress = null
    )
    {
        if (method == Search)
        {
            return IndependentSetSolver.Solve(graph, budget, onProgress);
        }

        // The published methods know no quotas, so the picks that would break one are left out.
        GreedyResult picks = Baselines[method](new(graph.Weights, graph.Neighbours), budget.Deadline);
        int[] used = new int[graph.Quotas.Length];
        List<int> kept = [];
        foreach (
            int vertex in picks.Vertices.Where(vertex =>
                graph.QuotasOf[vertex].All(quota => used[quota] < graph.Quotas[quota].Most)
            )
        )
        {
            Array.ForEach(graph.QuotasOf[vertex], quota => used[quota]++);
            kept.Add(vertex);
        }

        return new([.. kept.Order()], graph.WeightOf(kept), picks.Bound) { Estimate = picks.Estimate };
    }
}
