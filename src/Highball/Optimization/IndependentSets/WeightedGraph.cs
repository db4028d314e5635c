using Highball.Formats;

namespace Highball.Optimization;

/// <summary>A set of vertices of which at most <paramref name="Most"/> may be chosen, which is at least one.</summary>
internal sealed record Quota(int[] Members, int Most);

/// <summary>
/// An undirected graph with positive weights, whose sum is below <see cref="MostWeight"/>. A set of its vertices is
/// feasible if no edge joins two of them and it keeps every quota.
/// </summary>
internal sealed class WeightedGraph
{
    public const long MostWeight = 1L << 60;

    /// <param name="weights">Each vertex's weight.</param>
    /// <param name="neighbours">
    /// Each vertex's neighbours, in ascending order, without itself. Each edge is at both its ends.
    /// </param>
    /// <param name="quotas">Limits that edges can't express.</param>
    public WeightedGraph(long[] weights, int[][] neighbours, Quota[]? quotas = null)
    {
        (Weights, Neighbours, Quotas) = (weights, neighbours, quotas ?? []);
        QuotasOf = Memberships(Count, Quotas);
        Edges = neighbours.Sum(list => (long)list.Length) / 2;
    }

    public int Count => Weights.Length;

    public long Edges { get; }

    public long[] Weights { get; }

    public int[][] Neighbours { get; }

    public Quota[] Quotas { get; }

    /// <summary>The quotas that each vertex is a member of.</summary>
    public int[][] QuotasOf { get; }

    /// <summary>Repeated edges count once, and an edge from a vertex to itself is passed over.</summary>
    public static WeightedGraph FromEdges(long[] weights, IReadOnlyList<(int A, int B)> edges, Quota[]? quotas = null)
    {
        int[][] neighbours = [.. weights.Select(_ => Array.Empty<int>())];
        int[] degrees = new int[weights.Length];
        foreach ((int a, int b) in edges.Where(edge => edge.A != edge.B))
        {
            Append(a, b);
            Append(b, a);
        }

        return new(
            weights,
            [.. neighbours.Select((list, vertex) => SortedSet(list.AsSpan(0, degrees[vertex])))],
            quotas
        );

        void Append(int from, int to)
        {
            if (degrees[from] == neighbours[from].Length)
            {
                Array.Resize(ref neighbours[from], (2 * degrees[from]) + 4);
            }

            neighbours[from][degrees[from]++] = to;
        }
    }

    public bool AreAdjacent(int a, int b) => Neighbours[a].AsSpan().BinarySearch(b) >= 0;

    public long WeightOf(IEnumerable<int> vertices) => vertices.Sum(vertex => Weights[vertex]);

    public bool IsFeasible(IReadOnlyCollection<int> vertices)
    {
        bool[] chosen = Marks(vertices);
        return chosen.Count(mark => mark) == vertices.Count
            && vertices.All(vertex => !Array.Exists(Neighbours[vertex], other => chosen[other]))
            && Quotas.All(quota => quota.Members.Count(member => chosen[member]) <= quota.Most);
    }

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

    public WeightedGraph Complement() =>
        new(
            Weights,
            [
                .. Neighbours.Select(
                    (list, vertex) => Enumerable.Range(0, Count).Where(other => other != vertex).Except(list).ToArray()
                ),
            ]
        );

    /// <summary>The graph on these vertices, which must ascend. Vertex i there is <c>vertices[i]</c> here.</summary>
    public WeightedGraph Induced(int[] vertices)
    {
        if (vertices.Length == Count)
        {
            return this;
        }

        // A table of all vertices is quicker, but not for each of many small parts.
        int[]? table = vertices.Length > Count / 64 ? [.. Enumerable.Repeat(-1, Count)] : null;
        for (int i = 0; table is not null && i < vertices.Length; i++)
        {
            table[vertices[i]] = i;
        }

        List<int> kept = [];
        return new(
            Array.ConvertAll(vertices, vertex => Weights[vertex]),
            Array.ConvertAll(vertices, vertex => Renumber(Neighbours[vertex])),
            [
                .. vertices
                    .SelectMany(vertex => QuotasOf[vertex])
                    .Distinct()
                    .Select(quota => Quotas[quota] with { Members = Renumber(Quotas[quota].Members) })
                    .Where(quota => quota.Members.Length > quota.Most),
            ]
        );

        int[] Renumber(int[] list)
        {
            kept.Clear();
            foreach (int vertex in list)
            {
                if ((table?[vertex] ?? vertices.AsSpan().BinarySearch(vertex)) is >= 0 and int place)
                {
                    kept.Add(place);
                }
            }

            return [.. kept];
        }
    }

    /// <summary>The parts that no edge and no quota joins, each with its vertices in ascending order.</summary>
    public List<int[]> Components()
    {
        (bool[] seen, bool[] seenQuota) = (new bool[Count], new bool[Quotas.Length]);
        List<int[]> components = [];
        List<int> found = [];
        for (int start = 0; start < Count; start++)
        {
            found.Clear();
            Visit([start]);
            for (int i = 0; i < found.Count; i++)
            {
                Visit(Neighbours[found[i]]);
                foreach (int quota in QuotasOf[found[i]])
                {
                    Visit(seenQuota[quota] ? [] : Quotas[quota].Members);
                    seenQuota[quota] = true;
                }
            }

            if (found.Count > 0)
            {
                found.Sort();
                components.Add([.. found]);
            }
        }

        return components;

        void Visit(ReadOnlySpan<int> vertices)
        {
            foreach (int vertex in vertices)
            {
                if (!seen[vertex])
                {
                    seen[vertex] = true;
                    found.Add(vertex);
                }
            }
        }
    }

    /// <summary>Sorts the items in place, and returns each once.</summary>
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

    /// <summary>For each vertex, the quotas that it is a member of.</summary>
    public static int[][] Memberships(int vertices, Quota[] quotas)
    {
        int[] sizes = new int[vertices];
        for (int set = 0; set < quotas.Length; set++)
        {
            Array.ForEach(quotas[set].Members, vertex => sizes[vertex]++);
        }

        int[][] inverse = Array.ConvertAll(sizes, size => size == 0 ? [] : new int[size]);
        for (int set = quotas.Length - 1; set >= 0; set--)
        {
            foreach (int vertex in quotas[set].Members)
            {
                inverse[vertex][--sizes[vertex]] = set;
            }
        }

        return inverse;
    }
}
