using System.Numerics;
using System.Runtime.CompilerServices;

namespace Highball.Optimization;

/// <summary>
/// An exact search on bit sets, for small graphs, that can be paused.
/// <para>
/// At each node the candidates are covered by cliques. A clique costs the least weight left among its members, and
/// takes that from each. Vertices are listed as their weight runs out, so the cost so far bounds any set among those
/// listed. The search branches from the end of the list, and stops where that bound can't beat the best set.
/// </para>
/// </summary>
internal sealed class BranchAndBound
{
    public const int MostVertices = 2500;

    private readonly WeightedGraph graph;
    private readonly int[] vertices;
    private readonly int[] places;
    private readonly long[] weights;
    private readonly ulong[] adjacent;
    private readonly int words;
    private readonly List<Level> levels = [];
    private readonly int[] used;
    private readonly long[] weightLeft;
    private readonly int[] clique;
    private readonly ulong[] uncovered;
    private readonly ulong[] joinable;
    private int depth;

    public BranchAndBound(WeightedGraph graph)
    {
        this.graph = graph;
        (vertices, words) = (Order(graph), (graph.Count + 63) / 64);
        places = new int[graph.Count];
        weights = Array.ConvertAll(vertices, vertex => graph.Weights[vertex]);
        adjacent = new ulong[graph.Count * words];
        used = new int[graph.Quotas.Length];
        weightLeft = new long[graph.Count];
        clique = new int[graph.Count];
        uncovered = new ulong[words];
        joinable = new ulong[words];
        Level root = LevelAt(0);
        foreach ((int place, int vertex) in vertices.Index())
        {
            places[vertex] = place;
            root.Open[place >> 6] |= 1UL << place;
        }

        foreach ((int place, int vertex) in vertices.Index())
        {
            Array.ForEach(graph.Neighbours[vertex], other =>
                adjacent[(place * words) + (places[other] >> 6)] |= 1UL << places[other]
            );
        }

        Cover(root);
    }

    /// <summary>The weight to beat. Raising it to that of a set found elsewhere speeds the search.</summary>
    public long Value { get; set; }

    /// <summary>The last set that this search found to beat <see cref="Value"/>.</summary>
    public int[] Best { get; private set; } = [];

    public long Bound =>
        depth < 0 ? Value : Math.Max(Value, levels[0].Bounds[Math.Max(0, levels[0].Left - (depth == 0 ? 1 : 0))]);

    /// <summary>Searches on until it is done, the deadline passes, or it has visited so many nodes.</summary>
    public void Run(long nodes, Deadline deadline)
    {
        for (long visited = 0; depth >= 0 && visited < nodes && (visited % 256 != 0 || !deadline.HasPassed); visited++)
        {
            Level level = levels[depth];
            if (level.Left > 0 && level.Weight + level.Bounds[level.Left - 1] > Value)
            {
                Descend(level);
            }
            else if (--depth >= 0)
            {
                Array.ForEach(graph.QuotasOf[vertices[levels[depth].Taken]], quota => used[quota]--);
            }
        }
    }

    /// <summary>
    /// The vertex with the most neighbours goes last, again and again: it is branched on first, where it cuts most.
    /// </summary>
    private static int[] Order(WeightedGraph graph)
    {
        long[] pressure = Array.ConvertAll(graph.Neighbours, graph.WeightOf);
        List<int> left = [.. Enumerable.Range(0, graph.Count)];
        int[] order = new int[graph.Count];
        for (int place = graph.Count - 1; place >= 0; place--)
        {
            int vertex = order[place] = left.MaxBy(vertex => pressure[vertex] - graph.Weights[vertex]);
            left.Remove(vertex);
            Array.ForEach(graph.Neighbours[vertex], other => pressure[other] -= graph.Weights[vertex]);
        }

        return order;
    }

    private Level LevelAt(int at)
    {
        if (at == levels.Count)
        {
            levels.Add(new(new ulong[words], new int[graph.Count + 1], new long[graph.Count + 1]));
        }

        return levels[at];
    }

    private void Descend(Level level)
    {
        int place = level.Listed[--level.Left];
        level.Open[place >> 6] &= ~(1UL << place);
        Level next = LevelAt(++depth);
        next.Weight = level.Weight + weights[place];
        for (int word = 0; word < words; word++)
        {
            next.Open[word] = level.Open[word] & ~adjacent[(place * words) + word];
        }

        foreach (int quota in graph.QuotasOf[vertices[place]])
        {
            foreach (int member in ++used[quota] == graph.Quotas[quota].Most ? graph.Quotas[quota].Members : [])
            {
                next.Open[places[member] >> 6] &= ~(1UL << places[member]);
            }
        }

        if (next.Weight > Value)
        {
            (Value, Best) = (next.Weight, [.. levels.Take(depth).Select(taken => vertices[taken.Taken])]);
        }

        Cover(next);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cover(Level level)
    {
        unchecked
        {
            (ulong[] open, ulong[] join, long[] left, int[] members) = (uncovered, joinable, weightLeft, clique);
            for (int word = 0; word < open.Length; word++)
            {
                for (ulong bits = open[word] = level.Open[word]; bits != 0; bits &= bits - 1)
                {
                    int place = (word << 6) + BitOperations.TrailingZeroCount(bits);
                    left[place] = weights[place];
                }
            }

            (long bound, int listed) = (0, 0);
            for (int first = 0; first < open.Length; )
            {
                if (open[first] == 0)
                {
                    first++;
                    continue;
                }

                (long cost, int size) = (long.MaxValue, 0);
                for (int word = first; word < open.Length; word++)
                {
                    join[word] = open[word];
                }

                for (int word = first; word < open.Length; word++)
                {
                    while (join[word] != 0)
                    {
                        int place = members[size++] = (word << 6) + BitOperations.TrailingZeroCount(join[word]);
                        cost = Math.Min(cost, left[place]);
                        for (int later = word; later < join.Length; later++)
                        {
                            join[later] &= adjacent[(place * join.Length) + later];
                        }
                    }
                }

                bound += cost;
                foreach (int place in members.AsSpan(0, size))
                {
                    if ((left[place] -= cost) == 0)
                    {
                        open[place >> 6] &= ~(1UL << place);
                        (level.Listed[listed], level.Bounds[listed]) = (place, bound);
                        listed++;
                    }
                }
            }

            level.Left = listed;
        }
    }

    /// <summary>
    /// A node on the way down: its candidates, in their listed order with the bounds, and how many are yet to be tried.
    /// </summary>
    private sealed record Level(ulong[] Open, int[] Listed, long[] Bounds)
    {
        public long Weight { get; set; }

        public int Left { get; set; }

        public int Taken => Listed[Left];
    }
}
