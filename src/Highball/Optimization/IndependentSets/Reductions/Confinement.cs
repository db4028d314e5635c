using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>
/// Finds vertices that some best set does without (Xiao, Huang, Zhou and Ding, WWW 2021).
/// <para>
/// The rule supposes that every best set holds a vertex, and follows what else every best set must then hold: the
/// confined set. A child is a neighbour of that set which weighs at least as much as its own neighbours in the set. The
/// child could be swapped in without loss, unless one of its neighbours further out is chosen too. If just one such
/// neighbour could prevent the swap, that neighbour is confined as well. If none could, the supposition was false. The
/// rule of domination is the first step of this. A member of a quota is never swapped in.
/// </para>
/// </summary>
internal sealed class Confinement(ShrinkingGraph graph)
{
    private const int NoVertex = -1;

    private readonly int mostConfined = ReductionParameters.Default.MostConfined;
    private readonly List<int> confined = [];

    // The marks of the confined vertices, and of their neighbours.
    private int confinedMark;
    private int adjacentMark;

    private enum SwapVerdict
    {
        /// <summary>Swapping the child in can't lose weight.</summary>
        NeverLoses,

        /// <summary>The swap loses only if one particular neighbour of the child is chosen.</summary>
        HasOneBlocker,

        /// <summary>The swap may lose in several ways, so the child proves nothing.</summary>
        Inconclusive,
    }

    /// <summary>Whether some best set does without the vertex, so that it can be removed.</summary>
    public bool IsUnconfined(int vertex)
    {
        confinedMark = graph.NewMark();
        adjacentMark = graph.NewMark();
        confined.Clear();
        int next = vertex;
        while (next != NoVertex && confined.Count < mostConfined)
        {
            Confine(next);
            if (HasChildThatNeverLoses(out next))
            {
                return true;
            }
        }

        return false;
    }

    private void Confine(int vertex)
    {
        Span<int> marks = CollectionsMarshal.AsSpan(graph.Marks);
        confined.Add(vertex);
        marks[vertex] = confinedMark;
        foreach (int neighbour in graph.Neighbours(vertex))
        {
            marks[neighbour] = adjacentMark;
        }
    }

    /// <param name="nextToConfine">The only blocker of some child, or <see cref="NoVertex"/>.</param>
    private bool HasChildThatNeverLoses(out int nextToConfine)
    {
        nextToConfine = NoVertex;
        foreach (int member in confined)
        {
            foreach (int child in graph.Neighbours(member))
            {
                if (graph.Weights[child] < graph.Weights[member] || graph.IsInQuota(child))
                {
                    continue;
                }

                SwapVerdict verdict = JudgeSwap(child, out int blocker);
                if (verdict == SwapVerdict.NeverLoses)
                {
                    return true;
                }

                if (verdict == SwapVerdict.HasOneBlocker)
                {
                    nextToConfine = blocker;
                }
            }
        }

        return false;
    }

    private SwapVerdict JudgeSwap(int child, out int blocker)
    {
        ReadOnlySpan<int> marks = CollectionsMarshal.AsSpan(graph.Marks);
        long spareWeight = graph.Weights[child];
        blocker = NoVertex;

        // The loop mostly ends after a few neighbours, and clearing the list of removed vertices would read it all.
        foreach (int neighbour in graph.NeighboursWithRemoved(child))
        {
            if (marks[neighbour] == adjacentMark || !graph.Contains(neighbour))
            {
                continue;
            }

            if (marks[neighbour] == confinedMark)
            {
                spareWeight -= graph.Weights[neighbour];
                if (spareWeight < 0)
                {
                    return SwapVerdict.Inconclusive;
                }
            }
            else if (blocker == NoVertex)
            {
                blocker = neighbour;
            }
            else
            {
                return SwapVerdict.Inconclusive;
            }
        }

        bool canLose = blocker != NoVertex && graph.Weights[blocker] > spareWeight;
        return canLose ? SwapVerdict.HasOneBlocker : SwapVerdict.NeverLoses;
    }
}
