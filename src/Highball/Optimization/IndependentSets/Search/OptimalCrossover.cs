namespace Highball.Optimization;

/// <summary>
/// The best independent set within the union of two. The union is bipartite, so this is a <see cref="MaximumClosure"/>
/// problem: taking a vertex of the second set requires giving up its neighbours in the first. In this way whole flights
/// of trains can change together. A quota that the union would break is taken wholly from one of the two sets.
/// </summary>
internal sealed class OptimalCrossover(WeightedGraph graph)
{
    private readonly MaximumClosure closure = new();

    /// <summary>By vertex that is in just one set: the item that stands for taking it or giving it up.</summary>
    private readonly int[] itemOf = new int[graph.Count];

    /// <summary>A set that is at least as heavy as either. Where the two tie, the first is kept.</summary>
    public int[] Cross(int[] first, int[] second)
    {
        bool[] isInFirst = graph.Marks(first);
        bool[] isInSecond = graph.Marks(second);
        int[] onlyInFirst = Array.FindAll(first, vertex => !isInSecond[vertex]);
        int[] onlyInSecond = Array.FindAll(second, vertex => !isInFirst[vertex]);
        int[] differing = [.. onlyInFirst, .. onlyInSecond];
        int[] union = [.. first, .. onlyInSecond];

        closure.Clear();
        foreach (int vertex in differing)
        {
            itemOf[vertex] = closure.Add(isInSecond[vertex] ? graph.Weights[vertex] : -graph.Weights[vertex]);
        }

        AddRequirements(onlyInSecond, graph.Marks(onlyInFirst), CountByQuota(union));

        bool[] isChosen = isInFirst;
        foreach (int item in closure.Solve())
        {
            int vertex = differing[item];
            isChosen[vertex] = isInSecond[vertex];
        }

        return Array.FindAll(union, vertex => isChosen[vertex]);
    }

    /// <summary>By quota: how many of the vertices are its members.</summary>
    private int[] CountByQuota(int[] vertices)
    {
        int[] counts = new int[graph.Quotas.Length];
        foreach (int vertex in vertices)
        {
            foreach (int quota in graph.QuotasOf[vertex])
            {
                counts[quota]++;
            }
        }

        return counts;
    }

    private void AddRequirements(int[] onlyInSecond, bool[] isOnlyInFirst, int[] unionCountByQuota)
    {
        foreach (int vertex in onlyInSecond)
        {
            RequireGivingUp(vertex, graph.Neighbours[vertex], isOnlyInFirst);
            foreach (int quota in graph.QuotasOf[vertex])
            {
                if (unionCountByQuota[quota] > graph.Quotas[quota].Most)
                {
                    RequireGivingUp(vertex, graph.Quotas[quota].Members, isOnlyInFirst);
                }
            }
        }
    }

    private void RequireGivingUp(int taken, int[] rivals, bool[] isOnlyInFirst)
    {
        foreach (int rival in rivals)
        {
            if (isOnlyInFirst[rival])
            {
                closure.Require(itemOf[taken], itemOf[rival]);
            }
        }
    }
}
