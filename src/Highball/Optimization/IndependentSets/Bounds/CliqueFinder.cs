namespace Highball.Optimization;

/// <summary>Grows maximal cliques greedily.</summary>
internal sealed class CliqueFinder(WeightedGraph graph)
{
    private readonly int[] marks = new int[graph.Count];
    private readonly int[] candidates = new int[graph.Neighbours.Select(list => list.Length).DefaultIfEmpty().Max()];
    private readonly List<int> clique = [];
    private int stamp;

    /// <summary>
    /// A clique around <paramref name="seed"/>, in ascending order. It takes the candidate with the best score each
    /// time, after a random factor of up to 1 + <paramref name="noise"/>. Returns null if its scores don't exceed
    /// <paramref name="wanted"/>.
    /// </summary>
    public int[]? Grow(int seed, float[] scores, double wanted, double noise, Rng rng)
    {
        graph.Neighbours[seed].CopyTo(candidates, 0);
        Span<int> open = candidates.AsSpan(0, graph.Neighbours[seed].Length);
        clique.Clear();
        clique.Add(seed);
        for (double total = scores[seed]; ; )
        {
            (int next, double best, double reachable) = (-1, -1, total);
            foreach (int candidate in open)
            {
                double score = (scores[candidate] + 1e-6) * (1 + (noise * rng.NextDouble()));
                (next, best, reachable) =
                    score > best
                        ? (candidate, score, reachable + scores[candidate])
                        : (next, best, reachable + scores[candidate]);
            }

            if (reachable <= wanted || next < 0)
            {
                clique.Sort();
                return reachable > wanted ? [.. clique] : null;
            }

            clique.Add(next);
            total += scores[next];
            open = KeepNeighbours(open, next);
        }
    }

    private Span<int> KeepNeighbours(Span<int> open, int vertex)
    {
        unchecked
        {
            stamp++;
            foreach (int other in graph.Neighbours[vertex])
            {
                marks[other] = stamp;
            }

            int kept = 0;
            foreach (int candidate in open)
            {
                open[kept] = candidate;
                kept += marks[candidate] == stamp ? 1 : 0;
            }

            return open[..kept];
        }
    }
}
