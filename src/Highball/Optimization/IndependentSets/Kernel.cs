using System.Runtime.InteropServices;

namespace Highball.Optimization.IndependentSets;

/// <summary>
/// A smaller graph with the same optimum, less <see cref="Offset"/>, and the way back from its sets to the original's.
/// <para>
/// Two rules are applied until neither fits. <em>Confinement</em> drops a vertex if any set that holds it can be changed
/// into one without it at no loss (Xiao, Huang, Zhou and Ding, WWW 2021); domination is its first step. <em>Struction</em>
/// replaces a vertex and its neighbours with one vertex for each independent set of neighbours that outweighs it (Gellner,
/// Lamm, Schulz, Strash and Zaválnij, ALENEX 2021); it covers leaves, simplicial vertices and folding. Neither rule ever
/// chooses a member of a quota in another vertex's place.
/// </para>
/// </summary>
internal sealed class Kernel
{
    private const int MostStructionDegree = 30;
    private const int MostConfined = 12;

    private readonly Graph original;
    private readonly List<int[]?> neighbours;
    private readonly List<int> degrees;
    private readonly List<long> weights;
    private readonly List<Struction> structions = [];
    private readonly Queue<int> queue = new();
    private readonly List<bool> isQueued;
    private readonly List<int> marks;
    private readonly List<int> sets = [];
    private readonly List<int> confined = [];
    private readonly int[] vertices;
    private int stamp;

    public Kernel(Graph graph, Deadline deadline)
    {
        original = graph;
        (neighbours, weights, degrees) = ([.. graph.Neighbours], [.. graph.Weights], [.. graph.Neighbours.Select(list => list.Length)]);
        (isQueued, marks) = ([.. new bool[graph.Count]], [.. new int[graph.Count]]);
        Reduce(deadline);
        vertices = [.. Enumerable.Range(0, weights.Count).Where(vertex => neighbours[vertex] is not null)];
        Graph = structions.Count == 0 ? graph.Induced(vertices) : Rebuild();
    }

    public Graph Graph { get; }

    /// <summary>The weight that the rules have settled.</summary>
    public long Offset { get; private set; }

    /// <summary>A feasible set of the original graph that weighs <see cref="Offset"/> more than this one of the kernel.</summary>
    public int[] Lift(IEnumerable<int> set)
    {
        bool[] chosen = new bool[weights.Count];
        foreach (int vertex in set)
        {
            chosen[vertices[vertex]] = true;
        }

        foreach (Struction step in Enumerable.Reverse(structions))
        {
            int taken = Array.IndexOf(chosen, true, step.FirstNew, step.Sets.Length);
            Array.ForEach(taken < 0 ? [step.Centre] : step.Sets[taken - step.FirstNew], vertex => chosen[vertex] = true);
        }

        return [.. Enumerable.Range(0, original.Count).Where(vertex => chosen[vertex])];
    }

    private void Reduce(Deadline deadline)
    {
        // A change can open the way for a rule far off, so whole passes repeat while they gain much.
        for (int alive = weights.Count, before = int.MaxValue; alive > 0 && alive < 0.99 * before; alive = neighbours.Count(list => list is not null))
        {
            before = alive;
            Enqueue([.. Enumerable.Range(0, weights.Count).OrderBy(vertex => degrees[vertex])]);
            for (int steps = 0; queue.TryDequeue(out int vertex); steps++)
            {
                if (steps % 32 == 0 && deadline.HasPassed)
                {
                    return;
                }

                isQueued[vertex] = false;
                if (neighbours[vertex] is not null && !TryStruction(vertex) && IsUnconfined(vertex))
                {
                    Remove(vertex);
                }
            }
        }
    }

    /// <summary>The living neighbours. A list sheds its dead when it is next read, and the original's are never written to.</summary>
    private ReadOnlySpan<int> Around(int vertex)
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

    private bool HasQuota(int vertex) => vertex < original.Count && original.QuotasOf[vertex].Length > 0;

    private void Enqueue(ReadOnlySpan<int> some)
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

    private void Remove(int vertex)
    {
        ReadOnlySpan<int> around = Around(vertex);
        neighbours[vertex] = null;
        foreach (int other in around)
        {
            degrees[other]--;

            // Trying a vertex of high degree again after each small change would cost more than it finds.
            Enqueue(degrees[other] <= MostStructionDegree ? [other] : []);
        }
    }

    /// <summary>
    /// Supposes that every best set holds the vertex, and follows what else they must then hold. A neighbour that
    /// outweighs all of that around it could be swapped in, unless one of its other neighbours is chosen too.
    /// </summary>
    private bool IsUnconfined(int start)
    {
        (int inside, int beside) = (++stamp, ++stamp);
        Span<int> mark = CollectionsMarshal.AsSpan(marks);
        confined.Clear();
        for (int next = start; next >= 0 && confined.Count < MostConfined;)
        {
            confined.Add(next);
            mark[next] = inside;
            foreach (int other in Around(next))
            {
                mark[other] = beside;
            }

            next = -1;
            foreach (int member in confined)
            {
                foreach (int child in Around(member))
                {
                    if (weights[child] >= weights[member] && !HasQuota(child) && WaysOut(child, inside, beside, out int way) is int ways)
                    {
                        if (ways == 0)
                        {
                            return true;
                        }

                        next = ways == 1 ? way : next;
                    }
                }
            }
        }

        return false;
    }

    /// <summary>0 if swapping the child in can't lose, 1 if only <paramref name="way"/> could make it lose, and otherwise 2.</summary>
    private int WaysOut(int child, int inside, int beside, out int way)
    {
        ReadOnlySpan<int> mark = CollectionsMarshal.AsSpan(marks);
        (long spare, way) = (weights[child], -1);

        // Dead neighbours are skipped here, since this mostly ends after a few and tidying the list would read it all.
        foreach (int other in neighbours[child]!)
        {
            if (mark[other] == beside || neighbours[other] is null)
            {
                continue;
            }

            if (mark[other] == inside ? (spare -= weights[other]) < 0 : way >= 0)
            {
                return 2;
            }

            way = mark[other] == inside ? way : other;
        }

        return way < 0 || weights[way] <= spare ? 0 : 1;
    }

    private bool TryStruction(int centre)
    {
        if (degrees[centre] > MostStructionDegree || HasQuota(centre))
        {
            return false;
        }

        int[] around = [.. Around(centre)];
        int[] clashes = Array.ConvertAll(around, a => Enumerable.Range(0, around.Length).Sum(i => neighbours[a].AsSpan().BinarySearch(around[i]) >= 0 ? 1 << i : 0));
        sets.Clear();
        int effort = 2000;
        if (!ListHeavySets(around, clashes, 0, (1 << around.Length) - 1, -weights[centre], ref effort))
        {
            return false;
        }

        int[][] members = [.. sets.Select(set => around.Where((_, i) => (set >> i & 1) == 1).ToArray())];
        int[][] reach = Array.ConvertAll(members, set => Beyond(set, centre, around));
        long[] gains = Array.ConvertAll(members, set => set.Sum(vertex => weights[vertex]) - weights[centre]);
        bool staysLight = gains.Sum(gain => (double)gain) <= around.Sum(vertex => (double)weights[vertex]) + weights[centre];
        if (members.Any(set => set.Any(HasQuota)) || !staysLight || reach.Sum(list => list.Length) > (1.5 * around.Sum(vertex => degrees[vertex])) + 10)
        {
            return false;
        }

        Replace(new(centre, weights.Count, members), around, reach, gains);
        return true;
    }

    /// <summary>Lists the independent sets of neighbours that outweigh the centre. Gives up once they would be more than the neighbours.</summary>
    private bool ListHeavySets(int[] around, int[] clashes, int set, int open, long excess, ref int effort)
    {
        if (excess > 0)
        {
            sets.Add(set);
        }

        for (; open != 0 && sets.Count <= around.Length && --effort > 0; open &= open - 1)
        {
            int i = int.TrailingZeroCount(open);
            if (!ListHeavySets(around, clashes, set | (1 << i), open & (open - 1) & ~clashes[i], excess + weights[around[i]], ref effort))
            {
                return false;
            }
        }

        return sets.Count <= around.Length && effort > 0;
    }

    /// <summary>The neighbours of a set that lie outside the centre's neighbourhood.</summary>
    private int[] Beyond(int[] set, int centre, int[] around)
    {
        marks[centre] = ++stamp;
        Array.ForEach(around, vertex => marks[vertex] = stamp);
        List<int> beyond = [];
        foreach (int member in set)
        {
            foreach (int other in Around(member))
            {
                if (marks[other] != stamp)
                {
                    marks[other] = stamp;
                    beyond.Add(other);
                }
            }
        }

        beyond.Sort();
        return [.. beyond];
    }

    /// <summary>New vertices have the highest numbers, so appending them keeps every list in order.</summary>
    private void Replace(Struction step, int[] around, int[][] reach, long[] gains)
    {
        structions.Add(step);
        Offset += weights[step.Centre];
        Remove(step.Centre);
        Array.ForEach(around, Remove);
        int[] fresh = [.. Enumerable.Range(step.FirstNew, gains.Length)];
        foreach ((int i, int vertex) in fresh.Index())
        {
            neighbours.Add([.. reach[i], .. fresh.Where(other => other != vertex)]);
            degrees.Add(neighbours[vertex]!.Length);
            weights.Add(gains[i]);
            isQueued.Add(false);
            marks.Add(0);
            foreach (int other in reach[i])
            {
                neighbours[other] = [.. Around(other), vertex];
                degrees[other]++;
            }
        }

        Enqueue(fresh);
    }

    private Graph Rebuild()
    {
        int[] places = new int[weights.Count];
        foreach ((int place, int vertex) in vertices.Index())
        {
            places[vertex] = place;
        }

        return new(
            Array.ConvertAll(vertices, vertex => weights[vertex]),
            Array.ConvertAll(vertices, vertex => Array.ConvertAll(Around(vertex).ToArray(), other => places[other])),
            [
                .. original.Quotas.Select(quota => quota with { Members = [.. quota.Members.Where(m => neighbours[m] is not null).Select(m => places[m])] })
                    .Where(quota => quota.Members.Length > quota.Most),
            ]);
    }

    /// <summary>New vertex <c>FirstNew + i</c> stands for <c>Sets[i]</c>. If none of them is chosen, the centre is.</summary>
    private sealed record Struction(int Centre, int FirstNew, int[][] Sets);
}
