namespace Highball.Optimization;

/// <summary>
/// What is left of a graph while a published greedy method deletes vertices. For each vertex it keeps the degree and
/// the number of edges among the vertex's neighbours.
/// </summary>
internal sealed class RemainingGraph
{
    private const int Unmarked = 0;

    private readonly WeightedGraph graph;
    private readonly bool[] isDeleted;
    private readonly int[] degrees;
    private readonly long[] edgesAmongNeighbours;
    private readonly int[] marks;
    private int currentMark;

    public RemainingGraph(WeightedGraph graph, Deadline deadline)
    {
        this.graph = graph;
        isDeleted = new bool[graph.Count];
        degrees = Array.ConvertAll(graph.Neighbours, list => list.Length);
        edgesAmongNeighbours = new long[graph.Count];
        marks = new int[graph.Count];
        IsCounted = TryCountEdgesAmongNeighbours(deadline);
    }

    /// <summary>Whether the first count ended by the deadline. If not, the missing edges are not known.</summary>
    public bool IsCounted { get; }

    public bool Contains(int vertex) => !isDeleted[vertex];

    public int Degree(int vertex) => degrees[vertex];

    /// <summary>The number of edges that a vertex's neighbours lack to be a clique.</summary>
    public long MissingEdges(int vertex)
    {
        long pairsOfNeighbours = degrees[vertex] * (degrees[vertex] - 1L) / 2;
        return pairsOfNeighbours - edgesAmongNeighbours[vertex];
    }

    public void Delete(int vertex)
    {
        isDeleted[vertex] = true;
        MarkNeighbours(vertex);
        foreach (int neighbour in graph.Neighbours[vertex].Where(Contains))
        {
            degrees[neighbour]--;
            edgesAmongNeighbours[neighbour] -= CountMarkedNeighbours(neighbour);
        }
    }

    private bool TryCountEdgesAmongNeighbours(Deadline deadline)
    {
        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            if (deadline.HasPassed)
            {
                return false;
            }

            MarkNeighbours(vertex);
            edgesAmongNeighbours[vertex] = graph.Neighbours[vertex].Sum(CountMarkedNeighbours) / 2;
        }

        return true;
    }

    private void MarkNeighbours(int vertex)
    {
        currentMark++;
        foreach (int neighbour in graph.Neighbours[vertex])
        {
            marks[neighbour] = isDeleted[neighbour] ? Unmarked : currentMark;
        }
    }

    private long CountMarkedNeighbours(int vertex)
    {
        long count = 0;
        foreach (int neighbour in graph.Neighbours[vertex])
        {
            count += marks[neighbour] == currentMark ? 1 : 0;
        }

        return count;
    }
}
