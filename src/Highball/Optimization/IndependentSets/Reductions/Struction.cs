namespace Highball.Optimization;

/// <summary>
/// Replaces a vertex, the centre, and its neighbours with one new vertex for each independent set of neighbours that
/// outweighs the centre (Gellner, Lamm, Schulz, Strash and Zaválnij, ALENEX 2021). The centre's weight is settled, and
/// each new vertex weighs what its set gains over the centre. The rule covers leaves, simplicial vertices and folding.
/// It is never applied where it would choose a member of a quota.
/// </summary>
internal sealed class Struction(ShrinkingGraph graph)
{
    /// <summary>A set of the centre's neighbours is held as the bits of an int.</summary>
    private const int MostNeighbours = 30;

    private static readonly ReductionParameters Parameters = ReductionParameters.Default;

    private readonly List<StructionStep> steps = [];

    // For the centre in hand: its neighbours, each one's adjacent neighbours as bits, and the sets that outweigh it.
    private readonly List<int> heavySets = [];
    private int[] neighbours = [];
    private int[] adjacentBits = [];
    private int setsLeftToTry;

    /// <summary>The weight that the steps so far have settled.</summary>
    public long Offset { get; private set; }

    /// <summary>Turns the marks of a set of the reduced graph into the marks of a set of the original graph.</summary>
    public void Undo(bool[] isChosen)
    {
        foreach (StructionStep step in Enumerable.Reverse(steps))
        {
            int chosenNewVertex = Array.IndexOf(isChosen, true, step.FirstNewVertex, step.Sets.Length);
            if (chosenNewVertex < 0)
            {
                isChosen[step.Centre] = true;
                continue;
            }

            foreach (int vertex in step.Sets[chosenNewVertex - step.FirstNewVertex])
            {
                isChosen[vertex] = true;
            }
        }
    }

    /// <summary>Applies the rule at a vertex, if that leaves fewer vertices and not many more edges.</summary>
    public bool TryApplyAt(int centre)
    {
        if (graph.Degree(centre) > MostNeighbours || graph.IsInQuota(centre))
        {
            return false;
        }

        int[][]? sets = FindHeavySets(centre);
        if (sets is null || sets.Any(set => set.Any(graph.IsInQuota)))
        {
            return false;
        }

        long[] gains = Array.ConvertAll(sets, set => set.Sum(vertex => graph.Weights[vertex]) - graph.Weights[centre]);
        int[][] outsideNeighbours = Array.ConvertAll(sets, set => OutsideNeighbours(set, centre));
        if (AddsWeight(centre, gains) || AddsTooManyEdges(outsideNeighbours))
        {
            return false;
        }

        steps.Add(new StructionStep(centre, graph.Weights.Count, sets));
        Offset += graph.Weights[centre];
        graph.Remove(centre);
        foreach (int neighbour in neighbours)
        {
            graph.Remove(neighbour);
        }

        graph.AddClique(gains, outsideNeighbours);
        return true;
    }

    /// <summary>
    /// The independent sets of neighbours that outweigh the centre. Returns null if there are more such sets than
    /// neighbours, or if listing them takes too long.
    /// </summary>
    private int[][]? FindHeavySets(int centre)
    {
        neighbours = [.. graph.Neighbours(centre)];
        adjacentBits = Array.ConvertAll(neighbours, NeighboursAdjacentTo);
        heavySets.Clear();
        setsLeftToTry = Parameters.MostStructionSets;
        int allNeighbours = (1 << neighbours.Length) - 1;
        if (!TryListHeavySets(set: 0, candidates: allNeighbours, excess: -graph.Weights[centre]))
        {
            return null;
        }

        return [.. heavySets.Select(set => neighbours.Where((_, i) => (set & (1 << i)) != 0).ToArray())];
    }

    /// <summary>The centre's neighbours that are adjacent to a vertex, as bits.</summary>
    private int NeighboursAdjacentTo(int vertex)
    {
        ReadOnlySpan<int> adjacent = graph.NeighboursWithRemoved(vertex);
        int bits = 0;
        for (int i = 0; i < neighbours.Length; i++)
        {
            if (adjacent.BinarySearch(neighbours[i]) >= 0)
            {
                bits |= 1 << i;
            }
        }

        return bits;
    }

    /// <summary>Lists the heavy sets among a set and its extensions. Returns false on giving up.</summary>
    /// <param name="set">An independent set of neighbours, as bits.</param>
    /// <param name="candidates">The neighbours that may be added to it, as bits.</param>
    /// <param name="excess">The set's weight less the centre's.</param>
    private bool TryListHeavySets(int set, int candidates, long excess)
    {
        if (excess > 0)
        {
            heavySets.Add(set);
        }

        if (heavySets.Count > neighbours.Length)
        {
            return false;
        }

        while (candidates != 0)
        {
            setsLeftToTry--;
            if (setsLeftToTry <= 0)
            {
                return false;
            }

            int i = int.TrailingZeroCount(candidates);
            candidates &= ~(1 << i);
            if (!TryListHeavySets(set | (1 << i), candidates & ~adjacentBits[i], excess + graph.Weights[neighbours[i]]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The neighbours of a set that lie outside the centre's neighbourhood, in ascending order.</summary>
    private int[] OutsideNeighbours(int[] set, int centre)
    {
        int seen = graph.NewMark();
        graph.Marks[centre] = seen;
        foreach (int neighbour in neighbours)
        {
            graph.Marks[neighbour] = seen;
        }

        List<int> outside = [];
        foreach (int member in set)
        {
            foreach (int neighbour in graph.Neighbours(member))
            {
                if (graph.Marks[neighbour] != seen)
                {
                    graph.Marks[neighbour] = seen;
                    outside.Add(neighbour);
                }
            }
        }

        outside.Sort();
        return [.. outside];
    }

    /// <summary>The graph must not become heavier, so that its weight stays within what a graph may weigh.</summary>
    private bool AddsWeight(int centre, long[] gains)
    {
        double weightRemoved = neighbours.Sum(vertex => (double)graph.Weights[vertex]) + graph.Weights[centre];
        return gains.Sum(gain => (double)gain) > weightRemoved;
    }

    private bool AddsTooManyEdges(int[][] outsideNeighbours)
    {
        double edgesAllowed =
            (Parameters.StructionEdgeFactor * neighbours.Sum(graph.Degree)) + Parameters.StructionSpareEdges;
        return outsideNeighbours.Sum(list => list.Length) > edgesAllowed;
    }

    /// <summary>
    /// The vertex <c>FirstNewVertex + i</c> stands for <c>Sets[i]</c>. If no new vertex is chosen, the centre is.
    /// </summary>
    private sealed record StructionStep(int Centre, int FirstNewVertex, int[][] Sets);
}
