using System.Runtime.CompilerServices;

namespace Highball.Optimization;

/// <summary>
/// An exact search for the heaviest feasible set of a small graph. It works on bit sets, and can be paused.
/// <para>
/// At each node the candidates are covered by cliques. A clique costs the least weight that is left among its members,
/// and takes that weight from each member. Vertices are listed as their weight runs out, so the cost so far bounds any
/// set among the vertices listed so far. The search branches from the end of the list, and stops where that bound can't
/// beat the best set.
/// </para>
/// </summary>
internal sealed class BranchAndBound
{
    private const int NodesBetweenDeadlineChecks = 256;

    private readonly WeightedGraph graph;

    // The search numbers the vertices by their rank in its own order. Bit sets and the arrays below are by rank.
    private readonly int[] vertexOfRank;
    private readonly int[] rankOfVertex;
    private readonly long[] weights;
    private readonly int wordCount;

    /// <summary>The adjacency matrix, with a row of <see cref="wordCount"/> words for each rank.</summary>
    private readonly ulong[] adjacency;

    // The nodes from the root to the current depth, which is negative once the search is done.
    private readonly List<BranchingNode> nodes = [];
    private readonly int[] chosenInQuota;
    private int depth;

    // Scratch space for covering by cliques.
    private readonly long[] weightsLeftBuffer;
    private readonly int[] cliqueBuffer;
    private readonly ulong[] uncoveredBuffer;
    private readonly ulong[] joinableBuffer;

    public BranchAndBound(WeightedGraph graph)
    {
        this.graph = graph;
        vertexOfRank = RankVertices(graph);
        rankOfVertex = new int[graph.Count];
        weights = Array.ConvertAll(vertexOfRank, vertex => graph.Weights[vertex]);
        wordCount = BitWords.WordsFor(graph.Count);
        chosenInQuota = new int[graph.Quotas.Length];
        weightsLeftBuffer = new long[graph.Count];
        cliqueBuffer = new int[graph.Count];
        uncoveredBuffer = new ulong[wordCount];
        joinableBuffer = new ulong[wordCount];

        BranchingNode root = NodeAt(0);
        foreach ((int rank, int vertex) in vertexOfRank.Index())
        {
            rankOfVertex[vertex] = rank;
            BitWords.Add(root.Candidates, rank);
        }

        adjacency = BuildAdjacency();
        CoverByCliques(root);
    }

    /// <summary>The weight to beat. Raising it to the weight of a set found elsewhere speeds the search.</summary>
    public long Value { get; set; }

    /// <summary>The last set that this search found to beat <see cref="Value"/>.</summary>
    public int[] Best { get; private set; } = [];

    /// <summary>No feasible set is heavier than this, wherever the search has paused.</summary>
    public long Bound
    {
        get
        {
            if (depth < 0)
            {
                return Value;
            }

            // While the search is below the root, the root's branch that it is in is still open.
            BranchingNode root = nodes[0];
            int lastOpenBranch = depth == 0 ? root.UntriedCount - 1 : root.UntriedCount;
            return Math.Max(Value, root.Bounds[Math.Max(0, lastOpenBranch)]);
        }
    }

    /// <summary>Searches on until the search is done, the deadline passes, or so many nodes are visited.</summary>
    public void Run(long mostNodes, Deadline deadline)
    {
        for (long visited = 0; depth >= 0 && visited < mostNodes; visited++)
        {
            if (visited % NodesBetweenDeadlineChecks == 0 && deadline.HasPassed)
            {
                return;
            }

            BranchingNode node = nodes[depth];
            if (node.UntriedCount > 0 && node.Weight + node.Bounds[node.UntriedCount - 1] > Value)
            {
                Descend(node);
            }
            else
            {
                Backtrack();
            }
        }
    }

    /// <summary>
    /// Again and again, the vertex whose remaining neighbours outweigh it the most takes the last free rank. The search
    /// branches on such a vertex first, where choosing it rules out the most.
    /// </summary>
    private static int[] RankVertices(WeightedGraph graph)
    {
        long[] neighbourWeights = Array.ConvertAll(graph.Neighbours, graph.WeightOf);
        List<int> unranked = [.. Enumerable.Range(0, graph.Count)];
        int[] vertexOfRank = new int[graph.Count];
        for (int rank = graph.Count - 1; rank >= 0; rank--)
        {
            int vertex = unranked.MaxBy(candidate => neighbourWeights[candidate] - graph.Weights[candidate]);
            vertexOfRank[rank] = vertex;
            unranked.Remove(vertex);
            foreach (int neighbour in graph.Neighbours[vertex])
            {
                neighbourWeights[neighbour] -= graph.Weights[vertex];
            }
        }

        return vertexOfRank;
    }

    private ulong[] BuildAdjacency()
    {
        ulong[] matrix = new ulong[graph.Count * wordCount];
        foreach ((int rank, int vertex) in vertexOfRank.Index())
        {
            foreach (int neighbour in graph.Neighbours[vertex])
            {
                int neighbourRank = rankOfVertex[neighbour];
                matrix[(rank * wordCount) + BitWords.WordOf(neighbourRank)] |= BitWords.MaskOf(neighbourRank);
            }
        }

        return matrix;
    }

    private BranchingNode NodeAt(int nodeDepth)
    {
        if (nodeDepth == nodes.Count)
        {
            nodes.Add(new BranchingNode(graph.Count));
        }

        return nodes[nodeDepth];
    }

    /// <summary>Chooses a node's last untried candidate, and makes the child node.</summary>
    private void Descend(BranchingNode parent)
    {
        parent.UntriedCount--;
        int rank = parent.ChosenRank;
        BitWords.Remove(parent.Candidates, rank);

        depth++;
        BranchingNode child = NodeAt(depth);
        child.Weight = parent.Weight + weights[rank];
        for (int word = 0; word < wordCount; word++)
        {
            child.Candidates[word] = parent.Candidates[word] & ~adjacency[(rank * wordCount) + word];
        }

        foreach (int quota in graph.QuotasOf[vertexOfRank[rank]])
        {
            chosenInQuota[quota]++;
            if (chosenInQuota[quota] == graph.Quotas[quota].Most)
            {
                foreach (int member in graph.Quotas[quota].Members)
                {
                    BitWords.Remove(child.Candidates, rankOfVertex[member]);
                }
            }
        }

        if (child.Weight > Value)
        {
            Value = child.Weight;
            Best = [.. nodes.Take(depth).Select(ancestor => vertexOfRank[ancestor.ChosenRank])];
        }

        CoverByCliques(child);
    }

    private void Backtrack()
    {
        depth--;
        if (depth >= 0)
        {
            foreach (int quota in graph.QuotasOf[vertexOfRank[nodes[depth].ChosenRank]])
            {
                chosenInQuota[quota]--;
            }
        }
    }

    /// <summary>Lists a node's candidates in the order in which cliques cover them, each with its bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CoverByCliques(BranchingNode node)
    {
        unchecked
        {
            ulong[] uncovered = uncoveredBuffer;
            long[] weightsLeft = weightsLeftBuffer;
            for (int word = 0; word < uncovered.Length; word++)
            {
                uncovered[word] = node.Candidates[word];
                for (ulong bits = uncovered[word]; bits != 0; bits &= bits - 1)
                {
                    int rank = BitWords.LowestMember(word, bits);
                    weightsLeft[rank] = weights[rank];
                }
            }

            long bound = 0;
            int listedCount = 0;
            for (int firstWord = 0; firstWord < uncovered.Length; firstWord++)
            {
                while (uncovered[firstWord] != 0)
                {
                    int cliqueSize = GrowClique(firstWord, out long cost);
                    bound += cost;
                    foreach (int rank in cliqueBuffer.AsSpan(0, cliqueSize))
                    {
                        weightsLeft[rank] -= cost;
                        if (weightsLeft[rank] == 0)
                        {
                            BitWords.Remove(uncovered, rank);
                            node.ListedRanks[listedCount] = rank;
                            node.Bounds[listedCount] = bound;
                            listedCount++;
                        }
                    }
                }
            }

            node.UntriedCount = listedCount;
        }
    }

    /// <summary>
    /// Fills the clique buffer with a maximal clique of uncovered vertices, lowest rank first, and returns its size.
    /// </summary>
    /// <param name="firstWord">The first word that has an uncovered vertex.</param>
    /// <param name="cost">The least weight that is left among the clique's members.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GrowClique(int firstWord, out long cost)
    {
        unchecked
        {
            ulong[] uncovered = uncoveredBuffer;
            ulong[] joinable = joinableBuffer;
            for (int word = firstWord; word < joinable.Length; word++)
            {
                joinable[word] = uncovered[word];
            }

            cost = long.MaxValue;
            int size = 0;
            for (int word = firstWord; word < joinable.Length; word++)
            {
                while (joinable[word] != 0)
                {
                    int rank = BitWords.LowestMember(word, joinable[word]);
                    cliqueBuffer[size++] = rank;
                    cost = Math.Min(cost, weightsLeftBuffer[rank]);
                    for (int later = word; later < joinable.Length; later++)
                    {
                        joinable[later] &= adjacency[(rank * joinable.Length) + later];
                    }
                }
            }

            return size;
        }
    }

    /// <summary>A node on the way down the search tree. Its arrays serve every node at its depth.</summary>
    private sealed class BranchingNode(int vertexCount)
    {
        /// <summary>The vertices that can still be added to the node's set.</summary>
        public ulong[] Candidates { get; } = new ulong[BitWords.WordsFor(vertexCount)];

        /// <summary>The candidates in the order in which they were covered.</summary>
        public int[] ListedRanks { get; } = new int[vertexCount + 1];

        /// <summary>By position in that list: a bound on any set among the candidates up to there.</summary>
        public long[] Bounds { get; } = new long[vertexCount + 1];

        /// <summary>The weight of the node's set.</summary>
        public long Weight { get; set; }

        /// <summary>How many candidates, from the start of the list, are yet to be branched on.</summary>
        public int UntriedCount { get; set; }

        /// <summary>The candidate that was branched on last.</summary>
        public int ChosenRank => ListedRanks[UntriedCount];
    }
}
