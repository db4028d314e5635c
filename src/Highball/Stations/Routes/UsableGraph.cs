using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// A manoeuvre that changes direction: the train draws out past a switch, comes back, and goes on by another of the
/// switch's tracks.
/// </summary>
/// <param name="From">The vertex before the manoeuvre.</param>
/// <param name="Vertices">The vertices out, back and on.</param>
/// <param name="Cost">The cost of those vertices.</param>
internal sealed record ReversingMove(int From, int[] Vertices, long Cost)
{
    public int To => Vertices[^1];
}

/// <summary>
/// The part of a <see cref="LayoutGraph"/> that one kind of train may use, with the costs by which
/// <see cref="BestRoutes"/> ranks routes. A cost is in milliseconds, plus <see cref="TerminalCost"/> for each terminal
/// that is reached.
/// </summary>
internal sealed class UsableGraph
{
    /// <summary>Outweighs any number of milliseconds.</summary>
    public const long TerminalCost = 1L << 40;

    public const double MillisecondsPerSecond = 1000;

    /// <summary>How many ways of drawing out past each switch are considered.</summary>
    private const int DrawOutsPerSwitch = 2;

    private readonly string? use;
    private readonly bool[] isUsable;
    private readonly (int From, long Cost)[][] incoming;
    private readonly ILookup<int, int> startsByTerminal;

    /// <param name="graph">The whole graph.</param>
    /// <param name="use">The kind of train; null if it may use every track.</param>
    public UsableGraph(LayoutGraph graph, string? use)
    {
        Graph = graph;
        this.use = use;
        isUsable = Array.ConvertAll(graph.Vertices, vertex =>
            !vertex.IsTrack || graph.Layout.TrackOf(vertex.Dart).Serves(use)
        );
        Vertices = [.. Enumerable.Range(0, isUsable.Length).Where(IsUsable)];
        startsByTerminal = Vertices.ToLookup(vertex => graph.Vertices[vertex].Starts);

        List<(int, long)>[] arcsInto = Array.ConvertAll(graph.Vertices, _ => new List<(int, long)>());
        foreach (int from in Vertices)
        {
            foreach (LayoutArc arc in graph.Vertices[from].Next)
            {
                arcsInto[arc.To].Add((from, StepCost(from, arc.To)));
            }
        }

        incoming = Array.ConvertAll(arcsInto, arcs => arcs.ToArray());
    }

    public LayoutGraph Graph { get; }

    /// <summary>The vertices that the train may use.</summary>
    public int[] Vertices { get; }

    public bool IsUsable(int vertex) => isUsable[vertex];

    /// <summary>The usable vertices from which an arc leads to a vertex, with the cost of that step.</summary>
    public (int From, long Cost)[] ArcsInto(int vertex) => incoming[vertex];

    public IEnumerable<int> StartsOf(int terminal) => startsByTerminal[terminal];

    /// <summary>The time to enter a vertex through a passage, and to run over it.</summary>
    public long Milliseconds(int vertex, int passage) =>
        (long)Math.Round(MillisecondsPerSecond * (Graph.Vertices[vertex].Seconds + Graph.SecondsThrough(passage)));

    /// <summary>A train that reverses on a terminal's track reaches that terminal only once.</summary>
    public long StepCost(int from, int to)
    {
        bool reachesTerminal = Graph.Vertices[to].EndsRoutes && !IsReversal(from, to);
        return Milliseconds(to, Graph.PassageBetween(from, to)) + (reachesTerminal ? TerminalCost : 0);
    }

    public bool IsReversal(int from, int to) =>
        Graph.Vertices[from].IsTrack && Graph.Vertices[to].Dart == Track.Reverse(Graph.Vertices[from].Dart);

    /// <summary>The manoeuvres open to a train of some length. The graph must be one between tracks.</summary>
    public ReversingMove[] FindReversingMoves(double trainMetres)
    {
        List<ReversingMove> moves = [];
        foreach (int from in Enumerable.Range(0, Graph.Layout.DirectedTrackCount).Where(IsUsable))
        {
            foreach (LayoutArc outwards in Graph.Vertices[from].Next)
            {
                if (Graph.Vertices[outwards.To].IsTrack)
                {
                    AddReversingMoves(from, outwards.To, trainMetres, moves);
                }
            }
        }

        return [.. moves];
    }

    private void AddReversingMoves(int from, int beyondSwitch, double trainMetres, List<ReversingMove> moves)
    {
        foreach (LayoutArc onwards in Graph.Vertices[Track.Reverse(beyondSwitch)].Next)
        {
            if (onwards.To == Track.Reverse(from))
            {
                continue;
            }

            foreach (int[] drawnOut in DrawOut([beyondSwitch], trainMetres).Take(DrawOutsPerSwitch))
            {
                int[] vertices = [.. drawnOut, .. drawnOut.Reverse().Select(Track.Reverse), onwards.To];
                moves.Add(new ReversingMove(from, vertices, vertices.Prepend(from).Zip(vertices, StepCost).Sum()));
            }
        }
    }

    /// <summary>
    /// The ways to go on for so many metres from the start of the last of some directed tracks, over track that may be
    /// used in both directions. The straight ways come first.
    /// </summary>
    private IEnumerable<int[]> DrawOut(int[] soFar, double metres)
    {
        Track track = Graph.Layout.TrackOf(soFar[^1]);
        if (track.Direction != Direction.Both || !track.Serves(use))
        {
            return [];
        }

        if (track.Metres >= metres)
        {
            return [soFar];
        }

        return Graph
            .Vertices[soFar[^1]]
            .Next.Select(arc => arc.To)
            .Where(next =>
                Graph.Vertices[next].IsTrack && !soFar.Contains(next) && !soFar.Contains(Track.Reverse(next))
            )
            .SelectMany(next => DrawOut([.. soFar, next], metres - track.Metres));
    }
}
