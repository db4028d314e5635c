using System.Numerics;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>All routes between some terminals, held so that they can be counted without being listed.</summary>
internal sealed class RouteSet
{
    /// <summary>Some seconds of unfolding.</summary>
    private const long MostWork = 400_000_000;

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
        Unfolding unfolding = new(graph, terminal => to?.Contains(terminal) != false);
        int[] starts =
        [
            .. Enumerable
                .Range(0, graph.Vertices.Length)
                .Where(vertex =>
                    graph.Vertices[vertex].Starts is >= 0 and int terminal && from?.Contains(terminal) != false
                )
                .OrderBy(vertex => graph.Vertices[vertex].Starts),
        ];

        // One start that meets a tangle of loops must leave the others their turn.
        long left = MostWork;
        Roots = [.. starts.Select(Unfold).Where(root => root >= 0)];
        (Graph, States, IsWhole) = (graph, [.. unfolding.States], unfolding.IsWhole);
        BigInteger[] counts = new BigInteger[States.Length];
        for (int state = 0; state < States.Length; state++)
        {
            counts[state] =
                States[state].Next.Length == 0
                    ? 1
                    : States[state].Next.Aggregate(BigInteger.Zero, (sum, next) => sum + counts[next]);
        }

        Count = Roots.Aggregate(BigInteger.Zero, (sum, root) => sum + counts[root]);

        int Unfold(int start, int index)
        {
            long before = unfolding.Work;
            int root = unfolding.From(
                start,
                Math.Max(10_000, unfolding.IsWhole ? left / 2 : left / (starts.Length - index)),
                deadline
            );
            left -= unfolding.Work - before;
            return root;
        }
    }

    public LayoutGraph Graph { get; }

    public RouteState[] States { get; }

    /// <summary>The states that routes start at, in the order of their terminals.</summary>
    public int[] Roots { get; }

    /// <summary>False if loops allow more routes than could be told apart, so that these are only some.</summary>
    public bool IsWhole { get; }

    public BigInteger Count { get; }

    public LayoutVertex VertexOf(int state) => Graph.Vertices[States[state].Vertex];

    /// <summary>Each route's vertices, which are overwritten by the next route's.</summary>
    public IEnumerable<ArraySegment<int>> Routes()
    {
        (int[] vertices, (int State, int Tried)[] path) = (
            new int[Graph.Vertices.Length + 1],
            new (int, int)[Graph.Vertices.Length + 1]
        );
        foreach (int root in Roots)
        {
            (path[0], vertices[0]) = ((root, 0), States[root].Vertex);
            for (int depth = 0; depth >= 0; )
            {
                int[] next = States[path[depth].State].Next;
                if (next.Length == 0)
                {
                    yield return new(vertices, 0, depth + 1);
                }

                if (path[depth].Tried == next.Length)
                {
                    depth--;
                    continue;
                }

                int state = next[path[depth++].Tried++];
                (path[depth], vertices[depth]) = ((state, 0), States[state].Vertex);
            }
        }
    }

    /// <summary>Each terminal with the states that its routes pass, later ones first.</summary>
    public IEnumerable<(int Terminal, int[] Roots, int[] States)> Fans()
    {
        int[] seenBy = new int[States.Length];
        foreach (IGrouping<int, int> roots in Roots.GroupBy(root => VertexOf(root).Starts))
        {
            List<int> reached = [.. roots];
            for (int i = 0; i < reached.Count; i++)
            {
                foreach (int next in States[reached[i]].Next)
                {
                    if (seenBy[next] != roots.Key + 1)
                    {
                        seenBy[next] = roots.Key + 1;
                        reached.Add(next);
                    }
                }
            }

            reached.Sort();
            yield return (roots.Key, [.. roots], [.. reached]);
        }
    }

    /// <summary>Counts, for each of these states, the ways to it from these roots.</summary>
    public void CountWaysTo<T>(int[] roots, int[] states, T[] ways)
        where T : INumber<T>
    {
        Array.ForEach(states, state => ways[state] = T.Zero);
        Array.ForEach(roots, root => ways[root] = T.One);
        for (int i = states.Length - 1; i >= 0; i--)
        {
            foreach (int next in States[states[i]].Next)
            {
                ways[next] += ways[states[i]];
            }
        }
    }

    /// <summary>The number of routes from each terminal to each other that has any.</summary>
    public List<(int From, int To, BigInteger Routes)> Pairs()
    {
        (List<(int, int, BigInteger)> pairs, BigInteger[] ways) = ([], new BigInteger[States.Length]);
        foreach ((int terminal, int[] roots, int[] states) in Fans())
        {
            CountWaysTo(roots, states, ways);
            pairs.AddRange(
                from state in states
                where States[state].Next.Length == 0
                group ways[state] by VertexOf(state).Ends into ending
                orderby ending.Key
                select (terminal, ending.Key, ending.Aggregate(BigInteger.Add))
            );
        }

        return pairs;
    }
}
