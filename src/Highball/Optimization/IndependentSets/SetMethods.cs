namespace Highball.Optimization.IndependentSets;

/// <summary>The ways to choose a set, by the names that users give.</summary>
internal static class SetMethods
{
    public const string Search = "search";

    private static readonly Dictionary<string, Func<Graph, Deadline, Picks>> Baselines = new()
    {
        ["algorithm-a"] = PublishedMethods.Simplicial,
        ["algorithm-b"] = PublishedMethods.FewestMissingEdges,
        ["tree"] = PublishedMethods.Leaves,
        ["levels"] = LevelEstimate.OverAllRoots,
    };

    public static IEnumerable<string> Published => Baselines.Keys;

    public static Choice Choose(string method, Graph graph, SearchBudget budget, Action<long, long>? onProgress = null)
    {
        if (method == Search)
        {
            return Solver.Solve(graph, budget, onProgress);
        }

        // The published methods know no quotas, so the picks that would break one are left out.
        Picks picks = Baselines[method](new(graph.Weights, graph.Neighbours), budget.Deadline);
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
