namespace Highball.Optimization;

/// <summary>
/// A bound from the linear programme with a row for each clique and quota, adding violated cliques as it goes. The
/// programme's variables are the shares, from 0 to 1, in which the vertices are chosen.
/// <para>
/// Any prices on the rows give a true bound: their sum, and whatever weight of each vertex they leave uncovered. So the
/// programme never has to be solved, and a first-order method suits it: the primal–dual hybrid gradient with diagonal
/// steps (Pock and Chambolle, ICCV 2011), restarted from its averages. The method keeps its prices when rows come and
/// go. The prices are floating-point guesses; the bound is worked out from them in whole numbers.
/// </para>
/// </summary>
internal sealed class CliqueRelaxation
{
    /// <summary>The binary places to which prices are kept when the bound is worked out.</summary>
    private const int PriceBits = 20;

    private const int SeedsBetweenDeadlineChecks = 64;

    /// <summary>Is added to a vertex's count of rows, so that a vertex in no row has a finite step.</summary>
    private const float LeastRowCount = 0.01f;

    private static readonly SetBoundParameters Parameters = SetBoundParameters.Default;

    private readonly WeightedGraph graph;
    private readonly CliqueFinder cliqueFinder;
    private readonly Rng rng = new(0);

    // The weights and the prices are held as multiples of the mean weight.
    private readonly double meanWeight;
    private readonly float[] weights;
    private readonly float[] shares;
    private readonly List<CliqueRow> rows = [];
    private readonly HashSet<int> rowHashes = [];
    private int seed;
    private double valueAtLastProgress;
    private int roundsWithoutProgress;
    private bool wasCutShort;

    public CliqueRelaxation(WeightedGraph graph, Deadline deadline)
    {
        this.graph = graph;
        cliqueFinder = new CliqueFinder(graph);
        meanWeight = graph.Weights.Average(weight => (double)weight);
        weights = Array.ConvertAll(graph.Weights, weight => (float)(weight / meanWeight));
        shares = new float[graph.Count];
        Bound = graph.Weights.Sum();
        CoverGreedily(deadline);
        valueAtLastProgress = UpdateBound();
    }

    public long Bound { get; private set; }

    /// <summary>Whether further rounds are unlikely to lower the bound.</summary>
    public bool HasStalled => roundsWithoutProgress >= Parameters.RoundsToStall;

    /// <summary>Adds violated rows, moves the prices, and lowers the bound if the prices allow.</summary>
    public void RunRound(Deadline deadline)
    {
        // Where a slice of time is too short for both, finding rows and moving prices take turns.
        if (!wasCutShort)
        {
            AddViolatedQuotas();
            AddViolatedCliques(deadline);
        }

        int steps = TakePrimalDualSteps(deadline);
        wasCutShort = steps < Parameters.StepsPerRound / 2;
        double value = UpdateBound();
        if (!wasCutShort)
        {
            NoteProgress(value);
            DropIdleRows();
        }
    }

    private static int Hash(int[] members) =>
        unchecked((int)members.Aggregate(0UL, (hash, member) => Rng.Mix(hash + (ulong)member + 1)));

    /// <summary>Prices cliques until they cover every weight. That gives a first bound, and a fair start.</summary>
    private void CoverGreedily(Deadline deadline)
    {
        float[] uncovered = [.. weights];
        for (int vertex = 0; vertex < graph.Count && !deadline.HasPassed; vertex++)
        {
            if (uncovered[vertex] > 0 && graph.Neighbours[vertex].Length > 0)
            {
                int[] clique = cliqueFinder.Grow(vertex, uncovered, scoreToExceed: -1, noise: 0, rng)!;
                float price = uncovered[vertex];
                foreach (int member in clique)
                {
                    uncovered[member] = Math.Max(0, uncovered[member] - price);
                }

                rowHashes.Add(Hash(clique));
                rows.Add(new CliqueRow(clique, most: 1) { Price = price });
            }
        }
    }

    private void AddViolatedQuotas()
    {
        foreach (Quota quota in graph.Quotas)
        {
            if (quota.Members.Sum(member => shares[member]) > quota.Most + Parameters.LeastViolation)
            {
                AddRowIfNew(quota.Members, quota.Most);
            }
        }
    }

    /// <summary>Grows a clique around each vertex in turn, going on from where the last round stopped.</summary>
    private void AddViolatedCliques(Deadline deadline)
    {
        for (int tried = 0; tried < graph.Count; tried++)
        {
            if (tried % SeedsBetweenDeadlineChecks == 0 && deadline.HasPassed)
            {
                return;
            }

            seed = (seed + 1) % graph.Count;
            if (shares[seed] > Parameters.LeastSeedShare)
            {
                double noise = Parameters.MostCliqueNoise * rng.NextDouble();
                int[]? clique = cliqueFinder.Grow(seed, shares, 1 + Parameters.LeastViolation, noise, rng);
                if (clique is not null)
                {
                    AddRowIfNew(clique, most: 1);
                }
            }
        }
    }

    private void AddRowIfNew(int[] members, int most)
    {
        if (rowHashes.Add(Hash(members)))
        {
            rows.Add(new CliqueRow(members, most));
        }
    }

    /// <summary>Takes a round's steps, restarts from their averages, and returns how many there were.</summary>
    private int TakePrimalDualSteps(Deadline deadline)
    {
        // By vertex: the sum of the prices of its rows, and the number of those rows.
        float[] covered = new float[graph.Count];
        float[] rowCounts = new float[graph.Count];
        foreach (CliqueRow row in rows)
        {
            row.PriceSum = 0;
            foreach (int member in row.Members)
            {
                covered[member] += row.Price;
                rowCounts[member]++;
            }
        }

        float[] extrapolated = new float[graph.Count];
        float[] shareSums = new float[graph.Count];
        int steps = 0;
        while (steps < Parameters.StepsPerRound && !deadline.HasPassed)
        {
            MoveShares(covered, rowCounts, extrapolated, shareSums);
            MovePrices(extrapolated, covered);
            steps++;
        }

        if (steps > 0)
        {
            RestartFromAverages(shareSums, steps);
        }

        return steps;
    }

    /// <summary>The primal step: a vertex's share rises if its weight is not covered, and otherwise falls.</summary>
    private void MoveShares(float[] covered, float[] rowCounts, float[] extrapolated, float[] shareSums)
    {
        float balance = Parameters.StepBalance;
        for (int vertex = 0; vertex < shares.Length; vertex++)
        {
            float change = (weights[vertex] - covered[vertex]) / (balance * (rowCounts[vertex] + LeastRowCount));
            float share = Math.Clamp(shares[vertex] + change, 0, 1);
            extrapolated[vertex] = (2 * share) - shares[vertex];
            shares[vertex] = share;
            shareSums[vertex] += share;
        }
    }

    /// <summary>
    /// The dual step: a row's price rises if the extrapolated shares overfill it, and otherwise falls.
    /// </summary>
    private void MovePrices(float[] extrapolated, float[] covered)
    {
        float balance = Parameters.StepBalance;
        foreach (CliqueRow row in rows)
        {
            float load = 0;
            foreach (int member in row.Members)
            {
                load += extrapolated[member];
            }

            float change = Math.Max(-row.Price, balance * (load - row.Most) / row.Members.Length);
            row.Price += change;
            row.PriceSum += row.Price;
            if (change != 0)
            {
                foreach (int member in row.Members)
                {
                    covered[member] += change;
                }
            }
        }
    }

    private void RestartFromAverages(float[] shareSums, int steps)
    {
        for (int vertex = 0; vertex < shares.Length; vertex++)
        {
            shares[vertex] = shareSums[vertex] / steps;
        }

        foreach (CliqueRow row in rows)
        {
            row.Price = row.PriceSum / steps;
        }
    }

    /// <summary>
    /// Lowers the bound to what the present prices prove. Returns their proof before it is rounded down, with
    /// <see cref="PriceBits"/> binary places.
    /// </summary>
    private double UpdateBound()
    {
        Int128[] uncovered = Array.ConvertAll(graph.Weights, weight => (Int128)weight << PriceBits);
        Int128 total = 0;
        foreach (CliqueRow row in rows.Where(row => row.Price > 0))
        {
            Int128 price = (Int128)(row.Price * meanWeight * (1 << PriceBits));
            total += price * row.Most;
            foreach (int member in row.Members)
            {
                uncovered[member] -= price;
            }
        }

        foreach (Int128 weight in uncovered)
        {
            total += Int128.Max(weight, 0);
        }

        Bound = (long)Int128.Min(Bound, total >> PriceBits);
        return (double)total;
    }

    private void NoteProgress(double value)
    {
        if (value < valueAtLastProgress * (1 - Parameters.LeastProgress))
        {
            valueAtLastProgress = value;
            roundsWithoutProgress = 0;
        }
        else
        {
            roundsWithoutProgress++;
        }
    }

    private void DropIdleRows()
    {
        foreach (CliqueRow row in rows)
        {
            row.IdleRounds = row.Price > Parameters.IdlePrice ? 0 : row.IdleRounds + 1;
            if (row.IdleRounds > Parameters.MostIdleRounds)
            {
                rowHashes.Remove(Hash(row.Members));
            }
        }

        rows.RemoveAll(row => row.IdleRounds > Parameters.MostIdleRounds);
    }

    /// <summary>A row of the programme: the members' shares add up to at most so much.</summary>
    private sealed class CliqueRow(int[] members, int most)
    {
        public int[] Members => members;

        public int Most => most;

        public float Price { get; set; }

        /// <summary>The sum of the prices over the steps of this round.</summary>
        public float PriceSum { get; set; }

        public int IdleRounds { get; set; }
    }
}
