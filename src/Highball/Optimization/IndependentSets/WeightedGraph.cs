using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>A set of vertices of which at most <paramref name="Most"/> may be chosen. That is at least one.</summary>
internal sealed record Quota(int[] Members, int Most)
{
    /// <summary>Whether the quota has enough members to be broken.</summary>
    public bool CanBind => Members.Length > Most;
}

/// <summary>
/// An undirected graph with positive weights, whose sum is below <see cref="MostWeight"/>. A set of its vertices is
/// feasible if no edge joins two of them and the set keeps every quota.
/// </summary>
internal sealed class WeightedGraph
{
    public const long MostWeight = 1L << 60;

    /// <summary>A subgraph with no more than one in so many of the vertices is renumbered by binary search.</summary>
    private const int SmallSubgraphRatio = 64;

    /// <param name="weights">Each vertex's weight.</param>
    /// <param name="neighbours">
    /// Each vertex's neighbours, in ascending order, without the vertex itself. Each edge is listed at both its ends.
    /// </param>
    /// <param name="quotas">Limits that edges can't express.</param>
    public WeightedGraph(long[] weights, int[][] neighbours, Quota[]? quotas = null)
    {
        Weights = weights;
        Neighbours = neighbours;
        Quotas = quotas ?? [];
        QuotasOf = Memberships(Count, Quotas);
        Edges = neighbours.Sum(list => (long)list.Length) / 2;
    }

    /// <summary>The number of vertices.</summary>
    public int Count => Weights.Length;

    /// <summary>The number of edges.</summary>
    public long Edges { get; }

    public long[] Weights { get; }

    public int[][] Neighbours { get; }

    public Quota[] Quotas { get; }

    /// <summary>By vertex: the quotas that it is a member of.</summary>
    public int[][] QuotasOf { get; }

    /// <summary>Repeated edges count once, and an edge from a vertex to itself is passed over.</summary>
    public static WeightedGraph FromEdges(long[] weights, IReadOnlyList<(int A, int B)> edges, Quota[]? quotas = null)
    {
        List<int>[] adjacent = Array.ConvertAll(weights, _ => new List<int>());
        foreach ((int a, int b) in edges)
        {
            if (a != b)
            {
                adjacent[a].Add(b);
                adjacent[b].Add(a);
            }
        }

        int[][] neighbours = Array.ConvertAll(adjacent, list => SortedSet(CollectionsMarshal.AsSpan(list)));
        return new WeightedGraph(weights, neighbours, quotas);
    }

    /// <summary>Sorts the items in place, and returns each of them once.</summary>
    public static int[] SortedSet(Span<int> items)
    {
        items.Sort();
        int length = 0;
        foreach (int item in items)
        {
            if (length == 0 || items[length - 1] != item)
            {
                items[length++] = item;
            }
        }

        return items[..length].ToArray();
    }

    /// <summary>For each of so many vertices, the quotas that it is a member of, in ascending order.</summary>
    public static int[][] Memberships(int vertices, Quota[] quotas)
    {
        int[] unfilled = new int[vertices];
        foreach (Quota quota in quotas)
        {
            foreach (int vertex in quota.Members)
            {
                unfilled[vertex]++;
            }
        }

        int[][] quotasOf = Array.ConvertAll(unfilled, count => count == 0 ? Array.Empty<int>() : new int[count]);
        for (int quota = quotas.Length - 1; quota >= 0; quota--)
        {
            foreach (int vertex in quotas[quota].Members)
            {
                unfilled[vertex]--;
                quotasOf[vertex][unfilled[vertex]] = quota;
            }
        }

        return quotasOf;
    }

    public bool AreAdjacent(int a, int b) => Neighbours[a].AsSpan().BinarySearch(b) >= 0;

    public long WeightOf(IEnumerable<int> vertices) => vertices.Sum(vertex => Weights[vertex]);

    public bool IsFeasible(IReadOnlyCollection<int> vertices)
    {
        bool[] isChosen = Marks(vertices);
        bool areDistinct = isChosen.Count(mark => mark) == vertices.Count;
        bool areIndependent = vertices.All(vertex => !Array.Exists(Neighbours[vertex], other => isChosen[other]));
        bool keepQuotas = Quotas.All(quota => quota.Members.Count(member => isChosen[member]) <= quota.Most);
        return areDistinct && areIndependent && keepQuotas;
    }

    /// <summary>By vertex: whether it is among the given vertices.</summary>
    public bool[] Marks(IEnumerable<int> vertices)
    {
        bool[] marks = new bool[Count];
        foreach (int vertex in vertices)
        {
            marks[vertex] = true;
        }

        return marks;
    }

    public WeightedGraph WithWeights(long[] weights) => new(weights, Neighbours, Quotas);

    /// <summary>The graph that has just the edges that this graph lacks, and no quotas.</summary>
    public WeightedGraph Complement()
    {
        int[][] nonNeighbours = new int[Count][];
        for (int vertex = 0; vertex < Count; vertex++)
        {
            nonNeighbours[vertex] = [.. Enumerable.Range(0, Count).Except(Neighbours[vertex].Append(vertex))];
        }

        return new WeightedGraph(Weights, nonNeighbours);
    }

    /// <summary>The subgraph on these vertices, which must ascend. Its vertex i is <c>vertices[i]</c> here.</summary>
    public WeightedGraph Induced(int[] vertices)
    {
        if (vertices.Length == Count)
        {
            return this;
        }

        // A table of all vertices is quicker than binary search, but too slow to build for each of many small parts.
        int[]? newNumbers = vertices.Length > Count / SmallSubgraphRatio ? PositionsIn(vertices) : null;
        List<int> buffer = [];
        long[] weights = Array.ConvertAll(vertices, vertex => Weights[vertex]);
        int[][] neighbours = Array.ConvertAll(vertices, vertex => Renumber(Neighbours[vertex]));
        IEnumerable<int> touchedQuotas = vertices.SelectMany(vertex => QuotasOf[vertex]).Distinct();
        IEnumerable<Quota> quotas = touchedQuotas
            .Select(quota => new Quota(Renumber(Quotas[quota].Members), Quotas[quota].Most))
            .Where(quota => quota.CanBind);
        return new WeightedGraph(weights, neighbours, [.. quotas]);

        int[] Renumber(int[] oldNumbers)
        {
            buffer.Clear();
            foreach (int vertex in oldNumbers)
            {
                int newNumber = newNumbers?[vertex] ?? vertices.AsSpan().BinarySearch(vertex);
                if (newNumber >= 0)
                {
                    buffer.Add(newNumber);
                }
            }

            return [.. buffer];
        }
    }

    /// <summary>The parts that no edge and no quota joins, each with its vertices in ascending order.</summary>
    public List<int[]> Components()
    {
        bool[] isSeen = new bool[Count];
        bool[] isQuotaSeen = new bool[Quotas.Length];
        List<int[]> components = [];
        List<int> component = [];
        for (int start = 0; start < Count; start++)
        {
            if (isSeen[start])
            {
                continue;
            }

            component.Clear();
            AddUnseen([start]);
            for (int position = 0; position < component.Count; position++)
            {
                int vertex = component[position];
                AddUnseen(Neighbours[vertex]);
                foreach (int quota in QuotasOf[vertex])
                {
                    if (!isQuotaSeen[quota])
                    {
                        isQuotaSeen[quota] = true;
                        AddUnseen(Quotas[quota].Members);
                    }
                }
            }

            component.Sort();
            components.Add([.. component]);
        }

        return components;

        void AddUnseen(ReadOnlySpan<int> vertices)
        {
            foreach (int vertex in vertices)
            {
                if (!isSeen[vertex])
                {
                    isSeen[vertex] = true;
                    component.Add(vertex);
                }
            }
        }
    }

    /// <summary>By vertex: its position in the list, or -1.</summary>
    private int[] PositionsIn(int[] vertices)
    {
        int[] positions = new int[Count];
        Array.Fill(positions, -1);
        for (int position = 0; position < vertices.Length; position++)
        {
            positions[vertices[position]] = position;
        }

        return positions;
    }
}
