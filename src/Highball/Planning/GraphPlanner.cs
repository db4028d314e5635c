using Highball.Model;
using Highball.Optimization;

namespace Highball.Planning;

/// <summary>An independent set of a graph file, with its vertices numbered as they are there.</summary>
internal sealed record GraphAnswer(Figure Weight, int[] Vertices, long? Estimate, long Iterations);

/// <summary>Finds heavy independent sets in graphs that users supply, and checks them against the file.</summary>
internal static class GraphPlanner
{
    private const int MostVerticesToComplement = 15_000;

    /// <exception cref="InputException">The complement is too large.</exception>
    public static GraphAnswer Solve(
        GraphInput input,
        bool complement,
        string method,
        SearchBudget budget,
        Action<decimal, decimal>? onProgress = null
    )
    {
        if (complement && input.Weights.Length > MostVerticesToComplement)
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

        // A vertex that is worth nothing, or is its own neighbour, is in no best set.
        HashSet<int> loops = [.. input.Edges.Where(edge => !complement && edge.A == edge.B).Select(edge => edge.A)];
        int[] usable =
        [
            .. Enumerable
                .Range(0, input.Weights.Length)
                .Where(vertex => input.Weights[vertex] > 0 && !loops.Contains(vertex)),
        ];
        ScaledWeights weights = new([.. usable.Select(vertex => input.Weights[vertex])]);
        WeightedGraph graph = WeightedGraph
            .FromEdges(new long[input.Weights.Length], input.Edges)
            .Induced(usable)
            .WithWeights(weights.Multiples);
        SetResult choice = SetMethods.Choose(method, complement ? graph.Complement() : graph, budget, (value, bound) =>
            onProgress?.Invoke(value * weights.Unit, bound * weights.Unit)
        );

        HashSet<int> chosen = [.. choice.Vertices.Select(vertex => usable[vertex])];
        Figure weight = new(
            chosen.Sum(vertex => input.Weights[vertex]),
            choice.Bound * weights.Unit,
            "all independent sets"
        );
        long joined = input
            .Edges.Where(edge =>
                chosen.Contains(edge.A) && chosen.Contains(edge.B) && !(complement && edge.A == edge.B)
            )
            .Select(edge => (Math.Min(edge.A, edge.B), Math.Max(edge.A, edge.B)))
            .Distinct()
            .LongCount();
        if (joined != (complement ? chosen.Count * (chosen.Count - 1L) / 2 : 0) || weight.Value > weight.Bound)
        {
            throw new InvalidOperationException("The set failed its check against the graph.");
        }

        return new(weight, [.. chosen.Select(vertex => vertex + 1).Order()], choice.Estimate, choice.Iterations);
    }
}
