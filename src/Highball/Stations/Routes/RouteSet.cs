using System.Numerics;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>The routes from one terminal: the states that they start in, and all that they pass, sorted.</summary>
internal sealed record RouteFan(int Terminal, int[] Roots, int[] States);

/// <summary>
/// All routes between some terminals, held as the states of a <see cref="RouteUnfolding"/>, so that they can be counted
/// without being listed.
/// </summary>
internal sealed class RouteSet
{
    /// <summary>How many vertices the unfolding may look at in all. That takes some seconds.</summary>
    private const long MostWork = 400_000_000;

    /// <summary>Every start gets so much work, however little is left.</summary>
    private const long LeastWorkPerStart = 10_000;

    /// <param name="graph">The graph.</param>
    /// <param name="deadline">When to give up on an exact set.</param>
    /// <param name="from">The terminals to start at; null for all.</param>
    /// <param name="to">The terminals to end at; null for all.</param>
    public RouteSet(
        LayoutGraph graph,
        Deadline deadline,
        IReadOnlyCollection<int>? from = null,
        IReadOnlyCollection<int>? to = null
    )
    {
        Graph = graph;
        RouteUnfolding unfolding = new(graph, terminal => to is null || to.Contains(terminal));
        Roots = UnfoldAll(unfolding, StartVertices(graph, from), deadline);
        States = [.. unfolding.States];
        IsWhole = unfolding.IsComplete;
        Count = CountRoutes();
    }

    public LayoutGraph Graph { get; }

    public RouteState[] States { get; }

    /// <summary>The states that routes start in, in the order of their terminals.</summary>
    public int[] Roots { get; }

    /// <summary>False if loops allow more routes than could be told apart, so that the set holds only some.</summary>
    public bool IsWhole { get; }

    public BigInteger Count { get; }

    public LayoutVertex VertexOf(int state) => Graph.Vertices[States[state].Vertex];

    /// <summary>Each route's vertices, which are overwritten by the next route's.</summary>
    public IEnumerable<ArraySegment<int>> Routes()
    {
        // By depth: the vertex, its state, and how many of that state's successors have been tried.
        int[] vertices = new int[Graph.Vertices.Length + 1];
        (int State, int Tried)[] stack = new (int, int)[vertices.Length];
        foreach (int root in Roots)
        {
            int depth = 0;
            stack[0] = (root, 0);
            vertices[0] = States[root].Vertex;
            while (depth >= 0)
            {
                int[] next = States[stack[depth].State].Next;
                if (next.Length == 0)
                {
                    yield return new ArraySegment<int>(vertices, 0, depth + 1);
                }

                if (stack[depth].Tried == next.Length)
                {
                    depth--;
                    continue;
                }

                int state = next[stack[depth].Tried];
                stack[depth].Tried++;
                depth++;
                stack[depth] = (state, 0);
                vertices[depth] = States[state].Vertex;
            }
        }
    }

    /// <summary>The routes from each terminal. In a fan's states, each state comes after its successors.</summary>
    public IEnumerable<RouteFan> Fans()
    {
        int[] lastReachedFrom = new int[States.Length];
        Array.Fill(lastReachedFrom, LayoutGraph.None);
        foreach (IGrouping<int, int> roots in Roots.GroupBy(root => VertexOf(root).Starts))
        {
            int terminal = roots.Key;
            List<int> reached = [.. roots];
            for (int i = 0; i < reached.Count; i++)
            {
                foreach (int next in States[reached[i]].Next)
                {
                    if (lastReachedFrom[next] != terminal)
                    {
                        lastReachedFrom[next] = terminal;
                        reached.Add(next);
                    }
                }
            }

            reached.Sort();
            yield return new RouteFan(terminal, [.. roots], [.. reached]);
        }
    }

    /// <summary>By state: the number of ways to it from any root.</summary>
    public T[] CountWaysToEachState<T>()
        where T : INumber<T>
    {
        T[] ways = new T[States.Length];
        CountWays(Roots, [.. Enumerable.Range(0, States.Length)], ways);
        return ways;
    }

    /// <summary>Counts the ways to each of a fan's states. The other states' entries are left as they are.</summary>
    public void CountWaysIn<T>(RouteFan fan, T[] ways)
        where T : INumber<T> => CountWays(fan.Roots, fan.States, ways);

    /// <summary>The states in which a fan's routes end, grouped by their terminals.</summary>
    public IEnumerable<IGrouping<int, int>> FinalStatesByTerminal(RouteFan fan) =>
        fan.States.Where(state => States[state].IsFinal).GroupBy(state => VertexOf(state).Ends);

    /// <summary>The number of routes from each terminal to each terminal that it has any to.</summary>
    public List<(int From, int To, BigInteger Routes)> Pairs()
    {
        List<(int, int, BigInteger)> pairs = [];
        BigInteger[] ways = new BigInteger[States.Length];
        foreach (RouteFan fan in Fans())
        {
            CountWaysIn(fan, ways);
            foreach (IGrouping<int, int> finalStates in FinalStatesByTerminal(fan).OrderBy(states => states.Key))
            {
                pairs.Add((fan.Terminal, finalStates.Key, SumOver(finalStates, ways)));
            }
        }

        return pairs;
    }

    /// <summary>The sum of some states' counts.</summary>
    public static BigInteger SumOver(IEnumerable<int> states, BigInteger[] counts) =>
        states.Aggregate(BigInteger.Zero, (sum, state) => sum + counts[state]);

    private static int[] StartVertices(LayoutGraph graph, IReadOnlyCollection<int>? terminals) =>
        [
            .. from vertex in Enumerable.Range(0, graph.Vertices.Length)
            let terminal = graph.Vertices[vertex].Starts
            where terminal != LayoutGraph.None && (terminals is null || terminals.Contains(terminal))
            orderby terminal
            select vertex,
        ];

    /// <summary>
    /// A start that meets a tangle of loops must leave the other starts their turn. So each start may take half of the
    /// work that is left, and only an equal share once any start has been cut short.
    /// </summary>
    private static int[] UnfoldAll(RouteUnfolding unfolding, int[] starts, Deadline deadline)
    {
        List<int> roots = [];
        long workBefore = unfolding.Work;
        foreach ((int index, int start) in starts.Index())
        {
            long workLeft = MostWork - (unfolding.Work - workBefore);
            long share = unfolding.IsComplete ? workLeft / 2 : workLeft / (starts.Length - index);
            int root = unfolding.UnfoldFrom(start, Math.Max(LeastWorkPerStart, share), deadline);
            if (root != RouteUnfolding.DeadEnd)
            {
                roots.Add(root);
            }
        }

        return [.. roots];
    }

    private BigInteger CountRoutes()
    {
        BigInteger[] waysOn = new BigInteger[States.Length];
        for (int state = 0; state < States.Length; state++)
        {
            waysOn[state] = States[state].IsFinal ? 1 : SumOver(States[state].Next, waysOn);
        }

        return SumOver(Roots, waysOn);
    }

    private void CountWays<T>(int[] roots, int[] states, T[] ways)
        where T : INumber<T>
    {
        foreach (int state in states)
        {
            ways[state] = T.Zero;
        }

        foreach (int root in roots)
        {
            ways[root] = T.One;
        }

        for (int i = states.Length - 1; i >= 0; i--)
        {
            foreach (int next in States[states[i]].Next)
            {
                ways[next] += ways[states[i]];
            }
        }
    }
}
