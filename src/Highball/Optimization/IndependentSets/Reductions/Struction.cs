namespace Highball.Optimization;

/// <summary>
/// Replaces a vertex and its neighbours with one vertex for each independent set of neighbours that outweighs it
/// (Gellner, Lamm, Schulz, Strash and Zaválnij, ALENEX 2021). That covers leaves, simplicial vertices and folding. It
/// is never applied where it would choose a member of a quota.
/// </summary>
internal sealed class Struction(ShrinkingGraph graph)
{
    private readonly List<StructionStep> steps = [];
    private readonly List<int> sets = [];

    /// <summary>The weight that the steps so far have settled.</summary>
    public long Offset { get; private set; }

    /// <summary>
    /// Turns the marks of a set of the graph as it is now into those of a set of the graph as it was.
    /// </summary>
    public void Undo(bool[] chosen)
    {
        foreach (StructionStep step in Enumerable.Reverse(steps))
        {
            int taken = Array.IndexOf(chosen, true, step.FirstNew, step.Sets.Length);
            Array.ForEach(taken < 0 ? [step.Centre] : step.Sets[taken - step.FirstNew], vertex =>
                chosen[vertex] = true
            );
        }
    }

    /// <summary>Applies the rule at a vertex, if that leaves fewer vertices and not many more edges.</summary>
    public bool TryAt(int centre)
    {
        if (graph.Degree(centre) > ShrinkingGraph.MostDegreeToRetry || graph.HasQuota(centre))
        {
            return false;
        }

        int[] around = [.. graph.Around(centre)];
        int[] clashes = Array.ConvertAll(around, a =>
            Enumerable
                .Range(0, around.Length)
                .Sum(i => graph.AroundOrRemoved(a).BinarySearch(around[i]) >= 0 ? 1 << i : 0)
        );
        sets.Clear();
        int effort = 2000;
        if (!ListHeavySets(around, clashes, 0, (1 << around.Length) - 1, -graph.Weights[centre], ref effort))
        {
            return false;
        }

        int[][] members = [.. sets.Select(set => around.Where((_, i) => (set >> i & 1) == 1).ToArray())];
        int[][] reach = Array.ConvertAll(members, set => Beyond(set, centre, around));
        long[] gains = Array.ConvertAll(members, set =>
            set.Sum(vertex => graph.Weights[vertex]) - graph.Weights[centre]
        );
        bool staysLight =
            gains.Sum(gain => (double)gain)
            <= around.Sum(vertex => (double)graph.Weights[vertex]) + graph.Weights[centre];
        if (
            members.Any(set => set.Any(graph.HasQuota))
            || !staysLight
            || reach.Sum(list => list.Length) > (1.5 * around.Sum(vertex => graph.Degree(vertex))) + 10
        )
        {
            return false;
        }

        steps.Add(new(centre, graph.Weights.Count, members));
        Offset += graph.Weights[centre];
        graph.Remove(centre);
        Array.ForEach(around, graph.Remove);
        graph.AddClique(gains, reach);
        return true;
    }

    /// <summary>
    /// Lists the independent sets of neighbours that outweigh the centre. Gives up once they would be more than the
    /// neighbours.
    /// </summary>
    private bool ListHeavySets(int[] around, int[] clashes, int set, int open, long excess, ref int effort)
    {
        if (excess > 0)
        {
            sets.Add(set);
        }

        for (; open != 0 && sets.Count <= around.Length && --effort > 0; open &= open - 1)
        {
            int i = int.TrailingZeroCount(open);
            if (
                !ListHeavySets(
                    around,
                    clashes,
                    set | (1 << i),
                    open & (open - 1) & ~clashes[i],
                    excess + graph.Weights[around[i]],
                    ref effort
                )
            )
            {
                return false;
            }
        }

        return sets.Count <= around.Length && effort > 0;
    }

    /// <summary>The neighbours of a set that lie outside the centre's neighbourhood.</summary>
    private int[] Beyond(int[] set, int centre, int[] around)
    {
        int stamp = graph.Marks[centre] = graph.NewMark();
        Array.ForEach(around, vertex => graph.Marks[vertex] = stamp);
        List<int> beyond = [];
        foreach (int member in set)
        {
            foreach (int other in graph.Around(member))
            {
                if (graph.Marks[other] != stamp)
                {
                    graph.Marks[other] = stamp;
                    beyond.Add(other);
                }
            }
        }

        beyond.Sort();
        return [.. beyond];
    }

    /// <summary>
    /// New vertex <c>FirstNew + i</c> stands for <c>Sets[i]</c>. If none of them is chosen, the centre is.
    /// </summary>
    private sealed record StructionStep(int Centre, int FirstNew, int[][] Sets);
}
