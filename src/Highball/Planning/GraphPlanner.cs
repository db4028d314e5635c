using Highball.Model;
using Highball.Optimization;

namespace Highball.Planning;

/// <summary>An independent set of a graph file, with its vertices numbered as they are in the file.</summary>
internal sealed record GraphAnswer(Figure Weight, int[] Vertices, long? Estimate, long Iterations);

/// <summary>Finds heavy independent sets in graphs that users supply, and checks them against the file.</summary>
internal static class GraphPlanner
{
    private const int MostVerticesToComplement = 15_000;

    /// <summary>
    /// Chooses an independent set of the graph, or of its complement, which is a clique of the graph.
    /// </summary>
    /// <exception cref="InputException">The complement is too large.</exception>
    public static GraphAnswer Solve(
        GraphInput input,
        bool complement,
        string method,
        SearchBudget budget,
        Action<decimal, decimal>? onProgress = null
    )
    {
        if (complement)
        {
            RequireRoomForComplement(input);
        }

        int[] usable = UsableVertices(input, complement);
        ScaledWeights weights = new([.. usable.Select(vertex => input.Weights[vertex])]);
        WeightedGraph graph = BuildGraph(input, usable, weights, complement);
        SetResult result = SetMethods.Choose(method, graph, budget, (value, bound) =>
            onProgress?.Invoke(value * weights.Unit, bound * weights.Unit)
        );

        HashSet<int> chosen = [.. result.Vertices.Select(vertex => usable[vertex])];
        decimal chosenWeight = chosen.Sum(vertex => input.Weights[vertex]);
        Figure weight = new(chosenWeight, result.Bound * weights.Unit, "all independent sets");
        bool isValid = complement ? IsClique(input, chosen) : IsIndependent(input, chosen);
        if (!isValid || weight.Value > weight.Bound)
        {
            throw new InvalidOperationException("The set failed its check against the graph.");
        }

        int[] numbersInFile = [.. chosen.Select(vertex => vertex + 1).Order()];
        return new GraphAnswer(weight, numbersInFile, result.Estimate, result.Iterations);
    }

    private static void RequireRoomForComplement(GraphInput input)
    {
        if (input.Weights.Length > MostVerticesToComplement)
        {
            throw new InputException(
                new InputFault(
                    "too-large",
                    input.File,
                    "The complement would have too many edges.",
                    $"Use --complement on at most {MostVerticesToComplement} vertices."
                )
            );
        }
    }

    /// <summary>
    /// Leaves out the vertices that are worth nothing, and those that are their own neighbours. A loop does not keep a
    /// vertex out of a clique.
    /// </summary>
    private static int[] UsableVertices(GraphInput input, bool complement)
    {
        IEnumerable<int> usable = Enumerable.Range(0, input.Weights.Length).Where(vertex => input.Weights[vertex] > 0);
        if (complement)
        {
            return [.. usable];
        }

        IEnumerable<int> withLoops = input.Edges.Where(edge => edge.A == edge.B).Select(edge => edge.A);
        return [.. usable.Except(withLoops)];
    }

    private static WeightedGraph BuildGraph(GraphInput input, int[] usable, ScaledWeights weights, bool complement)
    {
        WeightedGraph unweighted = WeightedGraph.FromEdges(new long[input.Weights.Length], input.Edges);
        WeightedGraph graph = unweighted.Induced(usable).WithWeights(weights.Multiples);
        return complement ? graph.Complement() : graph;
    }

    private static bool IsIndependent(GraphInput input, HashSet<int> chosen) => !EdgesAmong(input, chosen).Any();

    private static bool IsClique(GraphInput input, HashSet<int> chosen)
    {
        long joinedPairs = EdgesAmong(input, chosen)
            .Where(edge => edge.A != edge.B)
            .Select(edge => (Math.Min(edge.A, edge.B), Math.Max(edge.A, edge.B)))
            .Distinct()
            .LongCount();
        return joinedPairs == chosen.Count * (chosen.Count - 1L) / 2;
    }

    private static IEnumerable<(int A, int B)> EdgesAmong(GraphInput input, HashSet<int> chosen) =>
        input.Edges.Where(edge => chosen.Contains(edge.A) && chosen.Contains(edge.B));
}
