namespace Highball.Optimization;

/// <summary>
/// A graph under reduction. Vertices keep their numbers, and new ones get higher numbers than all before.
/// </summary>
internal sealed class ShrinkingGraph(WeightedGraph original)
{
    /// <summary>Trying a vertex of higher degree again after each small change would cost more than it finds.</summary>
    public const int MostDegreeToRetry = 30;

    private readonly List<int[]?> neighbours = [.. original.Neighbours];
    private readonly List<int> degrees = [.. original.Neighbours.Select(list => list.Length)];
    private readonly List<bool> isQueued = [.. new bool[original.Count]];
    private readonly Queue<int> queue = new();
    private int lastMark;

    public List<long> Weights { get; } = [.. original.Weights];

    /// <summary>Scratch space for the rules, which mark vertices with a <see cref="NewMark"/>.</summary>
    public List<int> Marks { get; } = [.. new int[original.Count]];

    public int NewMark() => ++lastMark;

    public bool Has(int vertex) => neighbours[vertex] is not null;

    public int[] Living() => [.. Enumerable.Range(0, Weights.Count).Where(Has)];

    public int Degree(int vertex) => degrees[vertex];

    public bool HasQuota(int vertex) => vertex < original.Count && original.QuotasOf[vertex].Length > 0;

    /// <summary>The neighbours in ascending order, among which some may have been removed.</summary>
    public ReadOnlySpan<int> AroundOrRemoved(int vertex) => neighbours[vertex];

    /// <summary>
    /// The living neighbours. A list sheds its dead when it is next read, and the original's are never written to.
    /// </summary>
    public ReadOnlySpan<int> Around(int vertex)
    {
        int[] list = neighbours[vertex]!;
        if (list.Length != degrees[vertex])
        {
            int[] living = new int[degrees[vertex]];
            int length = 0;
            foreach (int other in list)
            {
                if (neighbours[other] is not null)
                {
                    living[length++] = other;
                }
            }

            neighbours[vertex] = list = living;
        }

        return list;
    }

    /// <summary>The next vertex that a rule may fit, if there is one.</summary>
    public bool TryDequeue(out int vertex)
    {
        bool found = queue.TryDequeue(out vertex);
        if (found)
        {
            isQueued[vertex] = false;
        }

        return found;
    }

    public void Enqueue(ReadOnlySpan<int> some)
    {
        foreach (int vertex in some)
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
        ReadOnlySpan<int> around = Around(vertex);
        neighbours[vertex] = null;
        foreach (int other in around)
        {
            degrees[other]--;
            Enqueue(degrees[other] <= MostDegreeToRetry ? [other] : []);
        }
    }

    /// <summary>
    /// Adds a clique of new vertices, each with its weight and its other neighbours in ascending order.
    /// </summary>
    public void AddClique(long[] weights, int[][] others)
    {
        int[] fresh = [.. Enumerable.Range(Weights.Count, weights.Length)];
        foreach ((int i, int vertex) in fresh.Index())
        {
            neighbours.Add([.. others[i], .. fresh.Where(other => other != vertex)]);
            degrees.Add(neighbours[vertex]!.Length);
            Weights.Add(weights[i]);
            isQueued.Add(false);
            Marks.Add(0);
            foreach (int other in others[i])
            {
                neighbours[other] = [.. Around(other), vertex];
                degrees[other]++;
            }
        }

        Enqueue(fresh);
    }

    /// <summary>What is left, with vertex i standing for <c>Living()[i]</c>.</summary>
    public WeightedGraph ToGraph()
    {
        int[] vertices = Living();
        if (vertices.Length == Weights.Count)
        {
            return original;
        }

        int[] places = new int[Weights.Count];
        foreach ((int place, int vertex) in vertices.Index())
        {
            places[vertex] = place;
        }

        return new(
            Array.ConvertAll(vertices, vertex => Weights[vertex]),
            Array.ConvertAll(vertices, vertex => Array.ConvertAll(Around(vertex).ToArray(), other => places[other])),
            [
                .. original
                    .Quotas.Select(quota =>
                        quota with
                        {
                            Members = [.. quota.Members.Where(Has).Select(m => places[m])],
                        }
                    )
                    .Where(quota => quota.Members.Length > quota.Most),
            ]
        );
    }
}
