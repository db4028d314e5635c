namespace Highball.Optimization;

/// <summary>
/// Dijkstra's algorithm on numbered nodes. The caller owns the graph: it offers the sources, and then, for each node
/// that <see cref="TrySettleNext"/> gives it, offers that node's neighbours. No arc may lower a cost.
/// <para>
/// Of two nodes that cost the same, the one with the lower number is settled first, so the paths depend on the graph
/// alone. <see cref="Clear"/> takes time in proportion to the last search, so one instance serves many small searches
/// in a large graph.
/// </para>
/// </summary>
internal sealed class ShortestPaths<TCost>
    where TCost : struct, IComparable<TCost>
{
    private readonly TCost unreached;
    private readonly List<int> touched = [];
    private readonly PriorityQueue<int, QueueKey> queue = new();
    private TCost[] costs;
    private int[] parents;

    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="unreached">The cost of a node that has not been reached. An offer must be below it.</param>
    public ShortestPaths(int nodeCount, TCost unreached)
    {
        this.unreached = unreached;
        costs = new TCost[nodeCount];
        parents = new int[nodeCount];
        Array.Fill(costs, unreached);
    }

    /// <summary>The least cost found for a node so far. It is final once the node is settled.</summary>
    public TCost this[int node] => costs[node];

    /// <summary>The node from which a reached node was reached. A source is its own parent.</summary>
    public int Parent(int node) => parents[node];

    /// <summary>The nodes of the cheapest path, from a reached node back to its source. Both are included.</summary>
    public List<int> PathToSource(int node)
    {
        List<int> path = [node];
        while (parents[node] != node)
        {
            node = parents[node];
            path.Add(node);
        }

        return path;
    }

    /// <summary>Makes room for so many nodes, for a graph that is discovered as it is searched.</summary>
    public void GrowTo(int nodeCount)
    {
        int before = costs.Length;
        if (nodeCount > before)
        {
            Array.Resize(ref costs, Math.Max(nodeCount, 2 * before));
            Array.Resize(ref parents, costs.Length);
            costs.AsSpan(before).Fill(unreached);
        }
    }

    /// <summary>Forgets the last search.</summary>
    public void Clear()
    {
        foreach (int node in touched)
        {
            costs[node] = unreached;
        }

        touched.Clear();
        queue.Clear();
    }

    public void AddSource(int node, TCost cost) => Offer(node, cost, parent: node);

    /// <summary>Records a way to a node, if it is cheaper than every way known.</summary>
    public void Offer(int node, TCost cost, int parent)
    {
        if (cost.CompareTo(costs[node]) < 0)
        {
            costs[node] = cost;
            parents[node] = parent;
            touched.Add(node);
            queue.Enqueue(node, new QueueKey(cost, node));
        }
    }

    /// <summary>Gives the cheapest node that is not yet settled. Returns false when none is left.</summary>
    public bool TrySettleNext(out int node)
    {
        while (queue.TryDequeue(out node, out QueueKey key))
        {
            // An entry is out of date if a cheaper offer for its node came later.
            if (key.Cost.CompareTo(costs[node]) == 0)
            {
                return true;
            }
        }

        return false;
    }

    private readonly record struct QueueKey(TCost Cost, int Node) : IComparable<QueueKey>
    {
        public int CompareTo(QueueKey other)
        {
            int byCost = Cost.CompareTo(other.Cost);
            return byCost != 0 ? byCost : Node.CompareTo(other.Node);
        }
    }
}
