using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// A route's vertices, and how many platform and stabling tracks or main signals it passes between its ends.
/// </summary>
internal sealed record RankedRoute(int[] Vertices, int Passed, double Seconds);

/// <summary>
/// Finds routes in order by A*: first those that pass the fewest other terminals, and among them the quickest at the
/// speed limits. The estimate is the exact cost to go if no passage excluded another, so the search strays only among
/// loops and coupled switches. An instance serves one kind of train, on one thread.
/// </summary>
internal sealed class BestRoutes
{
    public const int MostReversals = 2;

    private const long Unreachable = long.MaxValue / 2;

    // A search gives up after extending so many partial routes, and so many more for each route that is wanted.
    private const long BaseExtensions = 5000;
    private const long ExtensionsPerRoute = 1000;

    private readonly UsableGraph usable;
    private readonly LayoutGraph graph;
    private readonly ShortestPaths<long> backwardSearch;
    private readonly ReversingMove[] reversingMoves;
    private readonly ILookup<int, ReversingMove> reversingMovesFrom;

    // The costs to go without reversals don't depend on the train's length, so all lengths share them.
    private readonly Dictionary<(int Terminal, int Reversals), long[]> directCostsToGo;
    private readonly Dictionary<(int Terminal, int Reversals), long[]> reversingCostsToGo = [];

    /// <summary>A search for routes that don't reverse.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="use">The kind of train; null if it may use every track.</param>
    public BestRoutes(LayoutGraph graph, string? use = null)
    {
        this.graph = graph;
        usable = new UsableGraph(graph, use);
        backwardSearch = new ShortestPaths<long>(graph.Vertices.Length, Unreachable);
        directCostsToGo = [];
        reversingMoves = [];
        reversingMovesFrom = reversingMoves.ToLookup(move => move.From);
    }

    /// <summary>The same search between tracks, in which a train of this length may also reverse.</summary>
    public BestRoutes(BestRoutes direct, double trainMetres)
    {
        graph = direct.graph;
        usable = direct.usable;
        backwardSearch = direct.backwardSearch;
        directCostsToGo = direct.directCostsToGo;
        reversingMoves = usable.FindReversingMoves(trainMetres);
        reversingMovesFrom = reversingMoves.ToLookup(move => move.From);
    }

    /// <summary>Whether a search has given up among loops, and so may have missed routes.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>
    /// The terminals that the track leads to from some terminals or, backwards, from which it leads to them. Exclusions
    /// between passages are ignored, so there may yet be no route.
    /// </summary>
    public HashSet<int> Reach(IEnumerable<int> terminals, bool isForward)
    {
        HashSet<int> given = [.. terminals];
        HashSet<int> found = [];
        bool[] isSeen = new bool[graph.Vertices.Length];
        List<int> reached =
        [
            .. usable.Vertices.Where(vertex => given.Contains(TerminalAt(vertex, isStart: isForward))),
        ];
        int visitedCount = 0;
        for (int reversals = 0; visitedCount < reached.Count; reversals++)
        {
            while (visitedCount < reached.Count)
            {
                Visit(Neighbours(reached[visitedCount], isForward));
                visitedCount++;
            }

            if (reversals < MostReversals && reversingMoves.Length > 0)
            {
                Visit(BeyondReversals([.. reached], isForward));
            }
        }

        return found;

        void Visit(IEnumerable<int> vertices)
        {
            foreach (int vertex in vertices)
            {
                if (usable.IsUsable(vertex) && !isSeen[vertex])
                {
                    isSeen[vertex] = true;
                    reached.Add(vertex);
                    found.Add(TerminalAt(vertex, isStart: !isForward));
                }
            }
        }
    }

    /// <summary>Up to so many of the best routes between two terminals that reverse exactly so often.</summary>
    public List<RankedRoute> Between(int from, int to, int count, int reversals = 0)
    {
        // The age counts down, so that the newest partial route wins a tie.
        PriorityQueue<PartialRoute, (long Cost, int Age)> open = new();
        int age = 0;
        foreach (int start in usable.StartsOf(from))
        {
            long cost = usable.Milliseconds(start, LayoutGraph.None);
            Enqueue(new PartialRoute(start, LayoutGraph.None, reversals, cost, Previous: null));
        }

        List<RankedRoute> found = [];
        long extensionsLeft = BaseExtensions + (ExtensionsPerRoute * count);
        while (found.Count < count && open.TryDequeue(out PartialRoute? route, out _))
        {
            if (extensionsLeft == 0)
            {
                HasGivenUp = true;
                break;
            }

            extensionsLeft--;
            if (route.Previous is not null && route.ReversalsLeft == 0 && graph.Vertices[route.Vertex].Ends == to)
            {
                found.Add(route.Ranked());
                continue;
            }

            foreach (LayoutArc arc in graph.Vertices[route.Vertex].Next)
            {
                Enqueue(Extend(route, arc.To));
            }

            if (route.ReversalsLeft > 0)
            {
                foreach (ReversingMove move in reversingMovesFrom[route.Vertex])
                {
                    Enqueue(Extend(route, move));
                }
            }
        }

        return found;

        void Enqueue(PartialRoute? route)
        {
            if (route is null)
            {
                return;
            }

            long costToGo = CostsToGo(to, route.ReversalsLeft)[route.Vertex];
            if (costToGo < Unreachable)
            {
                open.Enqueue(route, (route.Cost + costToGo, age));
                age--;
            }
        }
    }

    private int TerminalAt(int vertex, bool isStart) =>
        isStart ? graph.Vertices[vertex].Starts : graph.Vertices[vertex].Ends;

    private IEnumerable<int> Neighbours(int vertex, bool isForward) =>
        isForward ? graph.Vertices[vertex].Next.Select(arc => arc.To) : usable.ArcsInto(vertex).Select(arc => arc.From);

    private IEnumerable<int> BeyondReversals(HashSet<int> vertices, bool isForward) =>
        isForward
            ? reversingMoves.Where(move => vertices.Contains(move.From)).Select(move => move.To)
            : reversingMoves.Where(move => vertices.Contains(move.To)).Select(move => move.From);

    private PartialRoute? Extend(PartialRoute route, ReversingMove move)
    {
        PartialRoute? extended = route;
        for (int i = 0; i < move.Vertices.Length && extended is not null; i++)
        {
            extended = Extend(extended, move.Vertices[i]);
        }

        return extended;
    }

    /// <summary>The route with one more vertex; null if the train may not go there.</summary>
    private PartialRoute? Extend(PartialRoute route, int to)
    {
        if (!usable.IsUsable(to))
        {
            return null;
        }

        int passage = graph.PassageBetween(route.Vertex, to);
        if (passage != LayoutGraph.None && IsExcluded(passage, route))
        {
            return null;
        }

        bool reverses = passage == LayoutGraph.None && usable.IsReversal(route.Vertex, to);
        int reversalsLeft = reverses ? route.ReversalsLeft - 1 : route.ReversalsLeft;
        return new PartialRoute(to, passage, reversalsLeft, route.Cost + usable.StepCost(route.Vertex, to), route);
    }

    /// <summary>
    /// Switches can be thrown while a train stands to reverse, so only the passages since then count.
    /// </summary>
    private bool IsExcluded(int passage, PartialRoute route)
    {
        PartialRoute? earlier = route;
        while (earlier is not null && earlier.ReversalsLeft == route.ReversalsLeft)
        {
            if (graph.Excludes[passage].Contains(earlier.Passage))
            {
                return true;
            }

            earlier = earlier.Previous;
        }

        return false;
    }

    /// <summary>
    /// By vertex: the least cost to a terminal with so many reversals, if no passage excluded another.
    /// </summary>
    private long[] CostsToGo(int terminal, int reversals)
    {
        Dictionary<(int, int), long[]> known = reversals == 0 ? directCostsToGo : reversingCostsToGo;
        if (!known.TryGetValue((terminal, reversals), out long[]? costs))
        {
            costs =
                reversals == 0 ? DirectCostsTo(terminal) : CostsWithOneMoreReversal(CostsToGo(terminal, reversals - 1));
            known[(terminal, reversals)] = costs;
        }

        return costs;
    }

    private long[] DirectCostsTo(int terminal)
    {
        backwardSearch.Clear();
        foreach (int vertex in usable.Vertices)
        {
            if (graph.Vertices[vertex].Ends == terminal)
            {
                backwardSearch.AddSource(vertex, 0);
            }
        }

        return FinishBackwardSearch();
    }

    private long[] CostsWithOneMoreReversal(long[] costsAfterReversal)
    {
        backwardSearch.Clear();
        foreach (ReversingMove move in reversingMoves)
        {
            backwardSearch.AddSource(move.From, costsAfterReversal[move.To] + move.Cost);
        }

        return FinishBackwardSearch();
    }

    private long[] FinishBackwardSearch()
    {
        long[] costs = new long[graph.Vertices.Length];
        Array.Fill(costs, Unreachable);
        while (backwardSearch.TrySettleNext(out int vertex))
        {
            costs[vertex] = backwardSearch[vertex];
            foreach ((int from, long stepCost) in usable.ArcsInto(vertex))
            {
                backwardSearch.Offer(from, costs[vertex] + stepCost, parent: vertex);
            }
        }

        return costs;
    }

    /// <summary>The last vertex of a route so far, and the passage through which it was reached.</summary>
    private sealed record PartialRoute(int Vertex, int Passage, int ReversalsLeft, long Cost, PartialRoute? Previous)
    {
        public RankedRoute Ranked()
        {
            List<int> vertices = [];
            for (PartialRoute? step = this; step is not null; step = step.Previous)
            {
                vertices.Add(step.Vertex);
            }

            vertices.Reverse();
            int terminalsReached = (int)(Cost / UsableGraph.TerminalCost);
            double seconds = Cost % UsableGraph.TerminalCost / UsableGraph.MillisecondsPerSecond;
            return new RankedRoute([.. vertices], Passed: terminalsReached - 1, seconds);
        }
    }
}
