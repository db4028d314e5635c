using System.Runtime.InteropServices;

namespace Highball.Optimization;

/// <summary>
/// Finds vertices that some best set does without (Xiao, Huang, Zhou and Ding, WWW 2021). Domination is the first step.
/// A member of a quota is never swapped in.
/// </summary>
internal sealed class Confinement(ShrinkingGraph graph)
{
    private const int MostConfined = 12;

    private readonly List<int> confined = [];

    /// <summary>
    /// Supposes that every best set holds the vertex, and follows what else they must then hold. A neighbour that
    /// outweighs all of that around it could be swapped in, unless one of its other neighbours is chosen too.
    /// </summary>
    public bool IsUnconfined(int start)
    {
        (int inside, int beside) = (graph.NewMark(), graph.NewMark());
        Span<int> mark = CollectionsMarshal.AsSpan(graph.Marks);
        confined.Clear();
        for (int next = start; next >= 0 && confined.Count < MostConfined; )
        {
            confined.Add(next);
            mark[next] = inside;
            foreach (int other in graph.Around(next))
            {
                mark[other] = beside;
            }

            next = -1;
            foreach (int member in confined)
            {
                foreach (int child in graph.Around(member))
                {
                    if (
                        graph.Weights[child] >= graph.Weights[member]
                        && !graph.HasQuota(child)
                        && WaysOut(child, inside, beside, out int way) is int ways
                    )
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

    /// <summary>
    /// 0 if swapping the child in can't lose, 1 if only <paramref name="way"/> could make it lose, and otherwise 2.
    /// </summary>
    private int WaysOut(int child, int inside, int beside, out int way)
    {
        ReadOnlySpan<int> mark = CollectionsMarshal.AsSpan(graph.Marks);
        (long spare, way) = (graph.Weights[child], -1);

        // Dead neighbours are skipped here, since this mostly ends after a few and tidying the list would read it all.
        foreach (int other in graph.AroundOrRemoved(child))
        {
            if (mark[other] == beside || !graph.Has(other))
            {
                continue;
            }

            if (mark[other] == inside ? (spare -= graph.Weights[other]) < 0 : way >= 0)
            {
                return 2;
            }

            way = mark[other] == inside ? way : other;
        }

        return way < 0 || graph.Weights[way] <= spare ? 0 : 1;
    }
}
