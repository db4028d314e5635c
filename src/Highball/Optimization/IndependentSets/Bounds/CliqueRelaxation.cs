namespace Highball.Optimization;

/// <summary>
/// A bound from the linear programme with a row for each clique and quota, adding violated cliques as it goes.
/// <para>
/// Any prices on the rows give a true bound: their sum, and whatever weight of each vertex they leave uncovered. So the
/// programme never has to be solved, and a first-order method suits it: the primal–dual hybrid gradient with diagonal
/// steps (Pock and Chambolle, ICCV 2011), restarted from its averages. It keeps its prices when rows come and go. The
/// prices are floating-point guesses; the bound is worked out from them in whole numbers.
/// </para>
/// </summary>
internal sealed class CliqueRelaxation
{
    private const int StepsPerRound = 100;

    // How much further the prices step than the vertices' shares do.
    private const float Balance = 0.3f;
    private const int PriceBits = 20;

    private readonly WeightedGraph graph;
    private readonly CliqueFinder finder;
    private readonly Rng rng = new(0);
    private readonly double unit;
    private readonly float[] weights;
    private readonly float[] shares;
    private readonly List<CliqueRow> rows = [];
    private readonly HashSet<int> known = [];
    private int nextSeed;
    private int idleRounds;
    private double lowest;
    private bool isCutShort;

    public CliqueRelaxation(WeightedGraph graph, Deadline deadline)
    {
        (this.graph, finder) = (graph, new(graph));
        unit = graph.Weights.Average(weight => (double)weight);
        (weights, shares) = (Array.ConvertAll(graph.Weights, weight => (float)(weight / unit)), new float[graph.Count]);
        Bound = graph.Weights.Sum();
        CoverGreedily(deadline);
        lowest = Evaluate();
    }

    public long Bound { get; private set; }

    /// <summary>Whether further rounds are unlikely to lower the bound.</summary>
    public bool HasStalled => idleRounds >= 25;

    /// <summary>Finds rows, moves the prices, and lowers the bound if they allow.</summary>
    public void Round(Deadline deadline)
    {
        // Where a slice of time holds only one of the two halves of a round, they take turns.
        if (!isCutShort)
        {
            Separate(deadline);
        }

        isCutShort = Iterate(deadline) < StepsPerRound / 2;
        double value = Evaluate();
        if (isCutShort)
        {
            return;
        }

        (idleRounds, lowest) = value < lowest * (1 - 1e-4) ? (0, value) : (idleRounds + 1, lowest);
        foreach (CliqueRow row in rows)
        {
            row.IdleRounds = row.Price > 1e-4 ? 0 : row.IdleRounds + 1;
        }

        known.ExceptWith(rows.Where(row => row.IdleRounds > 2).Select(row => Hash(row.Members)));
        rows.RemoveAll(row => row.IdleRounds > 2);
    }

    /// <summary>
    /// Prices cliques until they cover every weight. That is a first bound at once, and a fair start.
    /// </summary>
    private void CoverGreedily(Deadline deadline)
    {
        float[] uncovered = [.. weights];
        for (int vertex = 0; vertex < graph.Count && !deadline.HasPassed; vertex++)
        {
            if (uncovered[vertex] > 0 && graph.Neighbours[vertex].Length > 0)
            {
                CliqueRow row = new(finder.Grow(vertex, uncovered, -1, 0, rng)!, 1) { Price = uncovered[vertex] };
                Array.ForEach(row.Members, member => uncovered[member] = Math.Max(0, uncovered[member] - row.Price));
                known.Add(Hash(row.Members));
                rows.Add(row);
            }
        }
    }

    private void Separate(Deadline deadline)
    {
        foreach (
            Quota quota in graph.Quotas.Where(quota => quota.Members.Sum(member => shares[member]) > quota.Most + 0.02)
        )
        {
            Add(new(quota.Members, quota.Most));
        }

        for (int tried = 0; tried < graph.Count && (tried % 64 != 0 || !deadline.HasPassed); tried++)
        {
            nextSeed = (nextSeed + 1) % graph.Count;
            if (
                shares[nextSeed] > 0.005
                && finder.Grow(nextSeed, shares, 1.02, 15 * rng.NextDouble(), rng) is int[] clique
            )
            {
                Add(new(clique, 1));
            }
        }
    }

    private void Add(CliqueRow row)
    {
        if (known.Add(Hash(row.Members)))
        {
            rows.Add(row);
        }
    }

    private static int Hash(int[] members) =>
        unchecked((int)members.Aggregate(0UL, (hash, member) => Rng.Mix(hash + (ulong)member + 1)));

    private int Iterate(Deadline deadline)
    {
        float[] covered = new float[graph.Count];
        float[] steps = new float[graph.Count];
        float[] ahead = new float[graph.Count];
        float[] shareSums = new float[graph.Count];
        foreach (CliqueRow row in rows)
        {
            row.PriceSum = 0;
            foreach (int member in row.Members)
            {
                covered[member] += row.Price;
                steps[member]++;
            }
        }

        int done = 0;
        for (; done < StepsPerRound && !deadline.HasPassed; done++)
        {
            for (int vertex = 0; vertex < shares.Length; vertex++)
            {
                float share = Math.Clamp(
                    shares[vertex] + ((weights[vertex] - covered[vertex]) / (Balance * (steps[vertex] + 0.01f))),
                    0,
                    1
                );
                (ahead[vertex], shares[vertex]) = ((2 * share) - shares[vertex], share);
                shareSums[vertex] += share;
            }

            MovePrices(ahead, covered);
        }

        for (int vertex = 0; vertex < shares.Length && done > 0; vertex++)
        {
            shares[vertex] = shareSums[vertex] / done;
        }

        rows.ForEach(row => row.Price = done > 0 ? row.PriceSum / done : row.Price);
        return done;
    }

    private void MovePrices(float[] ahead, float[] covered)
    {
        foreach (CliqueRow row in rows)
        {
            float load = 0;
            foreach (int member in row.Members)
            {
                load += ahead[member];
            }

            float change = Math.Max(-row.Price, Balance * (load - row.Most) / row.Members.Length);
            row.PriceSum += row.Price += change;
            foreach (int member in change == 0 ? [] : row.Members)
            {
                covered[member] += change;
            }
        }
    }

    /// <summary>The bound that the present prices prove, before it is rounded down.</summary>
    private double Evaluate()
    {
        Int128[] uncovered = Array.ConvertAll(graph.Weights, weight => (Int128)weight << PriceBits);
        Int128 total = 0;
        foreach (CliqueRow row in rows.Where(row => row.Price > 0))
        {
            Int128 price = (Int128)(row.Price * unit * (1 << PriceBits));
            total += price * row.Most;
            Array.ForEach(row.Members, member => uncovered[member] -= price);
        }

        Array.ForEach(uncovered, weight => total += Int128.Max(weight, 0));
        Bound = (long)Int128.Min(Bound, total >> PriceBits);
        return (double)total;
    }

    private sealed class CliqueRow(int[] members, int most)
    {
        public int[] Members => members;

        public int Most => most;

        public float Price { get; set; }

        public float PriceSum { get; set; }

        public int IdleRounds { get; set; }
    }
}
