using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// A route's vertices, and how many platform and stabling tracks or main signals it passes on its way.
/// </summary>
internal sealed record RankedRoute(int[] Vertices, int Passed, double Seconds);

/// <summary>
/// Finds routes in order by A*: first those that pass the fewest other terminals, and among them the quickest at the
/// speed limits. One of these serves one kind of train, on one thread.
/// </summary>
internal sealed class BestRoutes
{
    public const int MostReversals = 2;

    /// <summary>Costs are milliseconds, and passing a terminal outweighs any of those.</summary>
    private const long Passing = 1L << 40;
    private const long Never = long.MaxValue / 2;

    private readonly LayoutGraph graph;
    private readonly string? use;
    private readonly bool[] serves;
    private readonly (int From, long Cost)[][] before;
    private readonly ILookup<int, int> starts;
    private readonly Dictionary<int, long[]> directToGo;
    private readonly Dictionary<(int Terminal, int Reversals), long[]> reversingToGo = [];
    private readonly (int After, int[] Way, long Cost)[] reversals = [];

    /// <param name="graph">The graph.</param>
    /// <param name="use">The kind of train; null if it may use every track.</param>
    public BestRoutes(LayoutGraph graph, string? use = null)
    {
        (this.graph, this.use, directToGo) = (graph, use, []);
        serves = Array.ConvertAll(graph.Vertices, vertex =>
            vertex.Dart < 0 || graph.Layout.TrackOf(vertex.Dart).Serves(use)
        );
        int[] all = [.. Enumerable.Range(0, serves.Length).Where(vertex => serves[vertex])];
        ILookup<int, int> tails = all.SelectMany(
                from => graph.Vertices[from].Next,
                (from, link) => (From: from, link.To)
            )
            .ToLookup(step => step.To, step => step.From);
        before = [.. serves.Select((_, to) => tails[to].Select(from => (from, Cost(from, to))).ToArray())];
        starts = all.ToLookup(vertex => graph.Vertices[vertex].Starts);
    }

    /// <summary>The same search between tracks, in which a train of this length may also reverse.</summary>
    public BestRoutes(BestRoutes direct, double trainMetres)
    {
        (graph, use, serves, before, starts, directToGo) = (
            direct.graph,
            direct.use,
            direct.serves,
            direct.before,
            direct.starts,
            direct.directToGo
        );

        // Each goes out past a switch, back, and on by another of its legs.
        reversals =
        [
            .. from dart in Enumerable.Range(0, 2 * graph.Layout.Tracks.Length)
            from link in graph.Vertices[dart].Next
            where serves[dart] && graph.Vertices[link.To].Dart >= 0
            from onward in graph.Vertices[link.To ^ 1].Next
            where onward.To != (dart ^ 1)
            from drawn in DrawOut([link.To], trainMetres).Take(2)
            let way = (int[])[.. drawn, .. drawn.Reverse().Select(own => own ^ 1), onward.To]
            select (dart, way, way.Prepend(dart).Zip(way, Cost).Sum()),
        ];
        Reversals = reversals.ToLookup(reversal => reversal.After, reversal => reversal.Way);
    }

    /// <summary>Whether a search has given up among loops, and so may have missed routes.</summary>
    public bool HasGivenUp { get; private set; }

    private ILookup<int, int[]>? Reversals { get; }

    /// <summary>
    /// The terminals that some way leads to from these, or from which one leads to them. It may be no route.
    /// </summary>
    public HashSet<int> Reach(IEnumerable<int> terminals, bool isForward)
    {
        (HashSet<int> given, HashSet<int> found, bool[] isSeen) = ([.. terminals], [], new bool[serves.Length]);
        List<int> reached =
        [
            .. Enumerable
                .Range(0, serves.Length)
                .Where(vertex =>
                    serves[vertex]
                    && given.Contains(isForward ? graph.Vertices[vertex].Starts : graph.Vertices[vertex].Ends)
                ),
        ];
        for (int reversed = 0, next = 0; next < reached.Count; reversed++)
        {
            for (; next < reached.Count; next++)
            {
                Visit(
                    isForward
                        ? graph.Vertices[reached[next]].Next.Select(link => link.To)
                        : before[reached[next]].Select(step => step.From)
                );
            }

            HashSet<int> soFar = reversed < MostReversals && reversals.Length > 0 ? [.. reached] : [];
            Visit(
                reversals
                    .Where(turn => soFar.Contains(isForward ? turn.After : turn.Way[^1]))
                    .Select(turn => isForward ? turn.Way[^1] : turn.After)
            );
        }

        return found;

        void Visit(IEnumerable<int> vertices)
        {
            foreach (int vertex in vertices.Where(vertex => serves[vertex] && !isSeen[vertex]))
            {
                isSeen[vertex] = true;
                reached.Add(vertex);
                found.Add(isForward ? graph.Vertices[vertex].Ends : graph.Vertices[vertex].Starts);
            }
        }
    }

    /// <summary>The best routes between two terminals that reverse exactly so often.</summary>
    public List<RankedRoute> Between(int from, int to, int count, int reversing = 0)
    {
        PriorityQueue<PartialRoute, (long Cost, int Age)> open = new();
        (List<RankedRoute> found, int age) = ([], 0);
        foreach (int start in starts[from])
        {
            Add(new(start, -1, reversing, Milliseconds(start, -1), null));
        }

        for (
            long left = 5000 + (1000L * count);
            found.Count < count && open.TryDequeue(out PartialRoute? step, out _);
            left--
        )
        {
            if (left == 0)
            {
                HasGivenUp = true;
                break;
            }

            if (step.Before is not null && step.Reversals == 0 && graph.Vertices[step.Vertex].Ends == to)
            {
                found.Add(
                    new(
                        [.. step.Way().Reverse().Select(own => own.Vertex)],
                        (int)(step.Cost / Passing) - 1,
                        step.Cost % Passing / 1000.0
                    )
                );
                continue;
            }

            graph.Vertices[step.Vertex].Next.ForEach(link => Add(Extend(step, link.To)));
            foreach (int[] way in step.Reversals > 0 ? Reversals![step.Vertex] : [])
            {
                Add(way.Aggregate((PartialRoute?)step, Extend));
            }
        }

        return found;

        void Add(PartialRoute? step)
        {
            if (step is not null && ToGo(to, step.Reversals)[step.Vertex] is < Never and long rest)
            {
                open.Enqueue(step, (step.Cost + rest, age--));
            }
        }
    }

    private long Milliseconds(int vertex, int passage) =>
        (long)Math.Round(1000 * (graph.Vertices[vertex].Seconds + graph.SecondsThrough(passage)));

    private long Cost(int from, int to) =>
        Milliseconds(to, graph.PassageBetween(from, to))
        + (graph.Vertices[to].Ends >= 0 && !Turns(from, to) ? Passing : 0);

    private bool Turns(int from, int to) =>
        graph.Vertices[from].Dart >= 0 && graph.Vertices[to].Dart == (graph.Vertices[from].Dart ^ 1);

    /// <summary>Null if the train may not go there. Switches can be thrown while it stands to reverse.</summary>
    private PartialRoute? Extend(PartialRoute? step, int to)
    {
        if (step is null || !serves[to])
        {
            return null;
        }

        int passage = graph.PassageBetween(step.Vertex, to);
        for (
            PartialRoute? earlier = step;
            passage >= 0 && earlier?.Reversals == step.Reversals;
            earlier = earlier.Before
        )
        {
            if (graph.Excludes[passage].Contains(earlier.Passage))
            {
                return null;
            }
        }

        return new(
            to,
            passage,
            step.Reversals - (passage < 0 && Turns(step.Vertex, to) ? 1 : 0),
            step.Cost + Cost(step.Vertex, to),
            step
        );
    }

    /// <summary>The least cost from each vertex, if no passage barred another.</summary>
    private long[] ToGo(int terminal, int reversing)
    {
        if (
            reversing == 0
                ? directToGo.TryGetValue(terminal, out long[]? known)
                : reversingToGo.TryGetValue((terminal, reversing), out known)
        )
        {
            return known;
        }

        long[] costs = new long[serves.Length];
        Array.Fill(costs, Never);
        PriorityQueue<int, long> open = new();
        if (reversing == 0)
        {
            directToGo[terminal] = costs;
            for (int vertex = 0; vertex < costs.Length; vertex++)
            {
                Lower(vertex, graph.Vertices[vertex].Ends == terminal ? 0 : Never);
            }
        }
        else
        {
            (reversingToGo[(terminal, reversing)], long[] after) = (costs, ToGo(terminal, reversing - 1));
            Array.ForEach(reversals, turn => Lower(turn.After, after[turn.Way[^1]] + turn.Cost));
        }

        while (open.TryDequeue(out int vertex, out long cost))
        {
            foreach ((int from, long more) in cost == costs[vertex] ? before[vertex] : [])
            {
                Lower(from, cost + more);
            }
        }

        return costs;

        void Lower(int vertex, long cost)
        {
            if (cost < costs[vertex] && serves[vertex])
            {
                open.Enqueue(vertex, costs[vertex] = cost);
            }
        }
    }

    /// <summary>
    /// The ways to go on for so many metres over track that may be used in both directions, straight first.
    /// </summary>
    private IEnumerable<int[]> DrawOut(int[] way, double metres)
    {
        Track track = graph.Layout.TrackOf(way[^1]);
        return track.Direction != Direction.Both || !track.Serves(use) ? []
            : track.Metres >= metres ? [way]
            : graph
                .Vertices[way[^1]]
                .Next.Where(link =>
                    graph.Vertices[link.To].Dart >= 0 && !Array.Exists(way, dart => dart / 2 == link.To / 2)
                )
                .SelectMany(link => DrawOut([.. way, link.To], metres - track.Metres));
    }

    /// <summary>A vertex on a way, reached through a passage, with the reversals that are still to be made.</summary>
    private sealed record PartialRoute(int Vertex, int Passage, int Reversals, long Cost, PartialRoute? Before)
    {
        public IEnumerable<PartialRoute> Way()
        {
            for (PartialRoute? step = this; step is not null; step = step.Before)
            {
                yield return step;
            }
        }
    }
}
