namespace Highball.Optimization;

/// <summary>The methods that choose an independent set, by the names that users give.</summary>
internal static class SetMethods
{
    public const string Search = "search";
    public const string AlgorithmA = "algorithm-a";
    public const string AlgorithmB = "algorithm-b";
    public const string Tree = "tree";
    public const string Levels = "levels";

    /// <summary>The names of the paper's methods, in the order in which they are listed to users.</summary>
    public static IEnumerable<string> Published => [AlgorithmA, AlgorithmB, Tree, Levels];

    /// <summary>Chooses a set by the named method. Only the search reports its progress.</summary>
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

        WeightedGraph withoutQuotas = new(graph.Weights, graph.Neighbours);
        GreedyResult picks = method switch
        {
            AlgorithmA => PublishedGreedyMethods.Simplicial(withoutQuotas, budget.Deadline),
            AlgorithmB => PublishedGreedyMethods.FewestMissingEdges(withoutQuotas, budget.Deadline),
            Tree => PublishedGreedyMethods.Leaves(withoutQuotas, budget.Deadline),
            Levels => LevelEstimate.OverAllRoots(withoutQuotas, budget.Deadline),
            _ => throw new ArgumentOutOfRangeException(nameof(method), method, "No method has this name."),
        };
        List<int> kept = KeepWithinQuotas(graph, picks.Vertices);
        return new SetResult([.. kept.Order()], graph.WeightOf(kept), picks.Bound) { Estimate = picks.Estimate };
    }

    /// <summary>The published methods know no quotas, so each pick that would break a quota is left out.</summary>
    private static List<int> KeepWithinQuotas(WeightedGraph graph, List<int> picks)
    {
        int[] chosenInQuota = new int[graph.Quotas.Length];
        List<int> kept = [];
        foreach (int vertex in picks)
        {
            int[] quotas = graph.QuotasOf[vertex];
            if (quotas.All(quota => chosenInQuota[quota] < graph.Quotas[quota].Most))
            {
                kept.Add(vertex);
                foreach (int quota in quotas)
                {
                    chosenInQuota[quota]++;
                }
            }
        }

        return kept;
    }
}
