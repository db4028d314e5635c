namespace Highball.Optimization;

/// <summary>Grows maximal cliques greedily.</summary>
internal sealed class CliqueFinder(WeightedGraph graph)
{
    private const int NoVertex = -1;

    /// <summary>Is added to every score, so that the noise also chooses among candidates that score nothing.</summary>
    private const double LeastScore = 1e-6;

    private readonly int[] candidateBuffer = new int[
        graph.Neighbours.Select(list => list.Length).DefaultIfEmpty().Max()
    ];
    private readonly List<int> clique = [];
    private readonly int[] marks = new int[graph.Count];
    private int currentMark;

    /// <summary>
    /// A maximal clique around a vertex, in ascending order. Returns null as soon as it is clear that the clique's
    /// scores will not add up to more than <paramref name="scoreToExceed"/>.
    /// </summary>
    /// <param name="seed">The first member.</param>
    /// <param name="scores">By vertex. The candidate with the best score joins next.</param>
    /// <param name="scoreToExceed">The sum of scores that the clique must exceed.</param>
    /// <param name="noise">Before each choice, each score is multiplied by a random factor of up to 1 + this.</param>
    /// <param name="rng">The source of chance.</param>
    public int[]? Grow(int seed, float[] scores, double scoreToExceed, double noise, Rng rng)
    {
        // The candidates are the vertices that are adjacent to every member so far.
        graph.Neighbours[seed].CopyTo(candidateBuffer, 0);
        Span<int> candidates = candidateBuffer.AsSpan(0, graph.Neighbours[seed].Length);
        clique.Clear();
        clique.Add(seed);
        double cliqueScore = scores[seed];
        while (true)
        {
            int best = NoVertex;
            double bestNoisyScore = -1;
            double reachableScore = cliqueScore;
            foreach (int candidate in candidates)
            {
                reachableScore += scores[candidate];
                double noisyScore = (scores[candidate] + LeastScore) * (1 + (noise * rng.NextDouble()));
                if (noisyScore > bestNoisyScore)
                {
                    best = candidate;
                    bestNoisyScore = noisyScore;
                }
            }

            if (reachableScore <= scoreToExceed)
            {
                return null;
            }

            if (best == NoVertex)
            {
                clique.Sort();
                return [.. clique];
            }

            clique.Add(best);
            cliqueScore += scores[best];
            candidates = KeepNeighboursOf(best, candidates);
        }
    }

    private Span<int> KeepNeighboursOf(int vertex, Span<int> candidates)
    {
        unchecked
        {
            currentMark++;
            foreach (int neighbour in graph.Neighbours[vertex])
            {
                marks[neighbour] = currentMark;
            }

            // Each candidate is written before it is tested, so that the loop has no branch to mispredict.
            int keptCount = 0;
            foreach (int candidate in candidates)
            {
                candidates[keptCount] = candidate;
                keptCount += marks[candidate] == currentMark ? 1 : 0;
            }

            return candidates[..keptCount];
        }
    }
}
