namespace Highball.Optimization;

/// <summary>
/// A graph under reduction, with a queue of the vertices at which a rule may fit. Vertices keep their numbers, and a
/// new vertex gets a higher number than all before it.
/// </summary>
internal sealed class ShrinkingGraph(WeightedGraph original)
{
    private readonly int mostDegreeToRetry = ReductionParameters.Default.MostDegreeToRetry;

    /// <summary>By vertex: its neighbours, which may include removed ones; null if it has been removed.</summary>
    private readonly List<int[]?> neighbours = [.. original.Neighbours];

    private readonly List<int> degrees = [.. original.Neighbours.Select(list => list.Length)];
    private readonly List<bool> isQueued = [.. new bool[original.Count]];
    private readonly Queue<int> queue = new();
    private int lastMark;

    /// <summary>By vertex, whether or not it has been removed.</summary>
    public List<long> Weights { get; } = [.. original.Weights];

    /// <summary>Scratch space for the rules, which mark vertices with a <see cref="NewMark"/>.</summary>
    public List<int> Marks { get; } = [.. new int[original.Count]];

    public int NewMark() => ++lastMark;

    public bool Contains(int vertex) => neighbours[vertex] is not null;

    public int[] RemainingVertices() => [.. Enumerable.Range(0, Weights.Count).Where(Contains)];

    public int Degree(int vertex) => degrees[vertex];

    public bool IsInQuota(int vertex) => vertex < original.Count && original.QuotasOf[vertex].Length > 0;

    /// <summary>A vertex's neighbours in ascending order, among which some may have been removed.</summary>
    public ReadOnlySpan<int> NeighboursWithRemoved(int vertex) => neighbours[vertex];

    /// <summary>
    /// A vertex's remaining neighbours in ascending order. A list that holds removed vertices is replaced here, when it
    /// is next read, so the original graph's lists are never written to.
    /// </summary>
    public ReadOnlySpan<int> Neighbours(int vertex)
    {
        int[] listed = neighbours[vertex]!;
        if (listed.Length == degrees[vertex])
        {
            return listed;
        }

        int[] remaining = new int[degrees[vertex]];
        int length = 0;
        foreach (int neighbour in listed)
        {
            if (Contains(neighbour))
            {
                remaining[length++] = neighbour;
            }
        }

        neighbours[vertex] = remaining;
        return remaining;
    }

    /// <summary>Gives the next vertex at which a rule may fit, if there is one.</summary>
    public bool TryDequeue(out int vertex)
    {
        if (!queue.TryDequeue(out vertex))
        {
            return false;
        }

        isQueued[vertex] = false;
        return true;
    }

    public void Enqueue(ReadOnlySpan<int> vertices)
    {
        foreach (int vertex in vertices)
        {
            if (!isQueued[vertex])
            {
                isQueued[vertex] = true;
                queue.Enqueue(vertex);
            }
        }
    }

    public void Remove(int vertex)
    {
        ReadOnlySpan<int> formerNeighbours = Neighbours(vertex);
        neighbours[vertex] = null;
        foreach (int neighbour in formerNeighbours)
        {
            degrees[neighbour]--;
            if (degrees[neighbour] <= mostDegreeToRetry)
            {
                Enqueue([neighbour]);
            }
        }
    }

    /// <summary>
    /// Adds a clique of new vertices, each with its weight and its neighbours outside the clique in ascending order.
    /// </summary>
    public void AddClique(long[] weights, int[][] outsideNeighbours)
    {
        int[] clique = [.. Enumerable.Range(Weights.Count, weights.Length)];
        foreach ((int i, int vertex) in clique.Index())
        {
            int[] allNeighbours = [.. outsideNeighbours[i], .. clique.Where(member => member != vertex)];
            neighbours.Add(allNeighbours);
            degrees.Add(allNeighbours.Length);
            Weights.Add(weights[i]);
            isQueued.Add(false);
            Marks.Add(0);
            foreach (int neighbour in outsideNeighbours[i])
            {
                neighbours[neighbour] = [.. Neighbours(neighbour), vertex];
                degrees[neighbour]++;
            }
        }

        Enqueue(clique);
    }

    /// <summary>The graph that remains, in which vertex i stands for <c>RemainingVertices()[i]</c>.</summary>
    public WeightedGraph ToGraph()
    {
        int[] remaining = RemainingVertices();
        if (remaining.Length == Weights.Count)
        {
            return original;
        }

        int[] newNumbers = new int[Weights.Count];
        foreach ((int newNumber, int vertex) in remaining.Index())
        {
            newNumbers[vertex] = newNumber;
        }

        long[] weights = Array.ConvertAll(remaining, vertex => Weights[vertex]);
        int[][] renumberedNeighbours = Array.ConvertAll(remaining, vertex => Renumber([.. Neighbours(vertex)]));
        IEnumerable<Quota> quotas = original
            .Quotas.Select(quota => new Quota(Renumber(Array.FindAll(quota.Members, Contains)), quota.Most))
            .Where(quota => quota.CanBind);
        return new WeightedGraph(weights, renumberedNeighbours, [.. quotas]);

        int[] Renumber(int[] vertices) => Array.ConvertAll(vertices, vertex => newNumbers[vertex]);
    }
}
