using Highball.Model;

namespace Highball.Stations.Routes;

/// <summary>A route's vertices, and how many platform and stabling tracks or main signals it passes on its way.</summary>
internal sealed record RankedRoute(int[] Vertices, int Passed, double Seconds);

/// <summary>
/// Finds routes in order by A*: first those that pass the fewest other terminals, and among them the quickest at the
/// speed limits. One of these serves one kind of train, on one thread.
/// </summary>
/// <param name="graph">The graph; one between tracks if routes are to reverse.</param>
/// <param name="use">The kind of train; null if it may use every track.</param>
/// <param name="trainMetres">How far it must draw past a switch to reverse.</param>
internal sealed class BestRoutes(RouteGraph graph, string? use = null, double trainMetres = 0)
{
    public const int MostReversals = 2;

    /// <summary>Costs are milliseconds, and passing a terminal outweighs any of those.</summary>
    private const long Passing = 1L << 40;
    private const long Never = long.MaxValue / 2;

    private readonly Dictionary<(int Terminal, int Reversals), long[]> toGo = [];
    private readonly ILookup<int, (int From, Link Link)> before = graph.Vertices.SelectMany((vertex, from) => vertex.Next.Select(link => (From: from, Link: link))).ToLookup(step => step.Link.To);
    private ILookup<int, int[]>? reversals;

    /// <summary>Whether a search has given up among loops, and so may have missed routes.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>By the vertex before each: the vertices out past a switch, back, and on by another of its legs.</summary>
    private ILookup<int, int[]> Reversals =>
        reversals ??= Enumerable.Range(0, 2 * graph.Layout.Tracks.Length).SelectMany(ReversalsAfter, (dart, way) => (Dart: dart, Way: way)).ToLookup(found => found.Dart, found => found.Way);

    /// <summary>The best routes between two terminals that reverse exactly so often.</summary>
    public List<RankedRoute> Between(int from, int to, int count, int reversing = 0)
    {
        PriorityQueue<Step, (long Cost, int Age)> open = new();
        (List<RankedRoute> found, int age) = ([], 0);
        foreach (int start in Enumerable.Range(0, graph.Vertices.Length).Where(vertex => graph.Vertices[vertex].Starts == from && Serves(vertex)))
        {
            Add(new(start, -1, reversing, Milliseconds(start, -1), null));
        }

        for (long left = 20_000 + (1000L * count); found.Count < count && open.TryDequeue(out Step? step, out _); left--)
        {
            if (left == 0)
            {
                HasGivenUp = true;
                break;
            }

            if (step.Before is not null && step.Reversals == 0 && graph.Vertices[step.Vertex].Ends == to)
            {
                found.Add(new([.. step.Way().Reverse().Select(own => own.Vertex)], (int)(step.Cost / Passing) - 1, step.Cost % Passing / 1000.0));
                continue;
            }

            graph.Vertices[step.Vertex].Next.ForEach(link => Add(Extend(step, link.To)));
            foreach (int[] way in step.Reversals > 0 ? Reversals[step.Vertex] : [])
            {
                Add(way.Aggregate((Step?)step, Extend));
            }
        }

        return found;

        void Add(Step? step)
        {
            if (step is not null && ToGo(to, step.Reversals)[step.Vertex] is < Never and long rest)
            {
                open.Enqueue(step, (step.Cost + rest, age--));
            }
        }
    }

    private bool Serves(int vertex) => graph.Vertices[vertex].Dart < 0 || graph.Layout.TrackOf(graph.Vertices[vertex].Dart).Serves(use);

    private long Milliseconds(int vertex, int passage) => (long)Math.Round(1000 * (graph.Vertices[vertex].Seconds + graph.SecondsThrough(passage)));

    private long Cost(int from, int to) => Milliseconds(to, graph.PassageBetween(from, to)) + (graph.Vertices[to].Ends >= 0 && !Turns(from, to) ? Passing : 0);

    private bool Turns(int from, int to) => graph.Vertices[from].Dart >= 0 && graph.Vertices[to].Dart == (graph.Vertices[from].Dart ^ 1);

    /// <summary>Null if the train may not go there. Switches can be thrown while it stands to reverse.</summary>
    private Step? Extend(Step? step, int to)
    {
        if (step is null || !Serves(to))
        {
            return null;
        }

        int passage = graph.PassageBetween(step.Vertex, to);
        for (Step? earlier = step; passage >= 0 && earlier?.Reversals == step.Reversals; earlier = earlier.Before)
        {
            if (graph.Excludes[passage].Contains(earlier.Passage))
            {
                return null;
            }
        }

        return new(to, passage, step.Reversals - (passage < 0 && Turns(step.Vertex, to) ? 1 : 0), step.Cost + Cost(step.Vertex, to), step);
    }

    /// <summary>The least cost from each vertex, if no passage barred another.</summary>
    private long[] ToGo(int terminal, int reversing)
    {
        if (toGo.TryGetValue((terminal, reversing), out long[]? costs))
        {
            return costs;
        }

        toGo[(terminal, reversing)] = costs = [.. graph.Vertices.Select(_ => Never)];
        PriorityQueue<int, long> open = new();
        for (int vertex = 0; vertex < costs.Length; vertex++)
        {
            Reach(vertex, reversing == 0 && graph.Vertices[vertex].Ends == terminal ? 0 : Never);
            foreach (int[] way in reversing > 0 ? Reversals[vertex] : [])
            {
                Reach(vertex, ToGo(terminal, reversing - 1)[way[^1]] + way.Prepend(vertex).Zip(way, Cost).Sum());
            }
        }

        while (open.TryDequeue(out int vertex, out long cost))
        {
            foreach ((int from, _) in cost == costs[vertex] ? before[vertex] : [])
            {
                Reach(from, cost + Cost(from, vertex));
            }
        }

        return costs;

        void Reach(int vertex, long cost)
        {
            if (cost < costs[vertex] && Serves(vertex))
            {
                open.Enqueue(vertex, costs[vertex] = cost);
            }
        }
    }

    private IEnumerable<int[]> ReversalsAfter(int dart) =>
        from link in graph.Vertices[dart].Next
        where graph.Vertices[link.To].Dart >= 0
        from onward in graph.Vertices[link.To ^ 1].Next
        where onward.To != (dart ^ 1)
        from drawn in DrawOut([link.To], trainMetres).Take(2)
        select (int[])[.. drawn, .. drawn.Reverse().Select(own => own ^ 1), onward.To];

    /// <summary>The ways to go on for so many metres over track that may be used in both directions, straight first.</summary>
    private IEnumerable<int[]> DrawOut(int[] way, double metres)
    {
        Track track = graph.Layout.TrackOf(way[^1]);
        return track.Direction != Direction.Both || !track.Serves(use) ? []
            : track.Metres >= metres ? [way]
            : graph.Vertices[way[^1]].Next.Where(link => graph.Vertices[link.To].Dart >= 0 && !Array.Exists(way, dart => dart / 2 == link.To / 2)).SelectMany(link => DrawOut([.. way, link.To], metres - track.Metres));
    }

    /// <summary>A vertex on a way, reached through a passage, with the reversals that are still to be made.</summary>
    private sealed record Step(int Vertex, int Passage, int Reversals, long Cost, Step? Before)
    {
        public IEnumerable<Step> Way()
        {
            for (Step? step = this; step is not null; step = step.Before)
            {
                yield return step;
            }
        }
    }
}
