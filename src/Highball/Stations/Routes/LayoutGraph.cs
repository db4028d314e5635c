using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// A layout as a directed graph, whose paths from one terminal to the next are its routes. A route takes no passage
/// that one of its earlier passages <see cref="Excludes"/>, so no loop or triangle makes a route endless.
/// </summary>
internal sealed class LayoutGraph
{
    /// <summary>Stands for no directed track, element, terminal or passage.</summary>
    public const int None = -1;

    /// <summary>What a diverging switch adds to a route's time, so that straight routes rank first.</summary>
    public const double DivergingSeconds = 5;

    private LayoutGraph(Layout layout, LayoutVertex[] vertices, string[] terminals, int[][] excludes)
    {
        Layout = layout;
        Vertices = vertices;
        Terminals = terminals;
        Excludes = excludes;
    }

    public Layout Layout { get; }

    public LayoutVertex[] Vertices { get; }

    /// <summary>The names of the places, signals or cuts at which routes start and end.</summary>
    public string[] Terminals { get; }

    /// <summary>By passage: all passages of its node, and those of coupled switches in the other position.</summary>
    public int[][] Excludes { get; }

    /// <summary>The terminals are the layout's places, and each directed track is the vertex of its number.</summary>
    public static LayoutGraph BetweenTracks(Layout layout)
    {
        string[] terminals = Array.ConvertAll(layout.Places, place => place.Id);
        return new LayoutGraph(layout, LayoutGraphBuilder.BetweenTracks(layout), terminals, Exclusions(layout));
    }

    /// <summary>The terminals are the signals, and then the exits and buffer stops.</summary>
    public static LayoutGraph BetweenSignals(Layout layout)
    {
        LayoutNode[] ends = Array.FindAll(layout.Nodes, node => node.SideB.Length == 0);
        string[] terminals = [.. layout.Signals.Select(signal => signal.Id), .. ends.Select(end => end.Id)];
        return new LayoutGraph(layout, LayoutGraphBuilder.BetweenSignals(layout, ends), terminals, Exclusions(layout));
    }

    /// <summary>The same graph between tracks, in which routes also start and end at these tracks.</summary>
    public LayoutGraph CutAt(IReadOnlyList<Track> cuts)
    {
        LayoutVertex[] vertices = [.. Vertices];
        foreach ((int index, Track cut) in cuts.Index())
        {
            int terminal = Terminals.Length + index;
            int[] directions = [cut.Forward, cut.Backward];
            foreach (int directedTrack in directions.Where(cut.Permits))
            {
                vertices[directedTrack] = vertices[directedTrack] with { Starts = terminal, Ends = terminal };
            }
        }

        return new LayoutGraph(Layout, vertices, [.. Terminals, .. cuts.Select(cut => cut.Id)], Excludes);
    }

    /// <summary>
    /// The passage between two successive vertices of a route, or <see cref="None"/>, as at a reversal.
    /// </summary>
    public int PassageBetween(int from, int to)
    {
        foreach (LayoutArc arc in Vertices[from].Next)
        {
            if (arc.To == to)
            {
                return arc.Passage;
            }
        }

        return None;
    }

    /// <summary>The passages that a route takes, in order.</summary>
    public int[] PassagesOf(int[] route) =>
        [.. route.Zip(route.Skip(1), PassageBetween).Where(passage => passage != None)];

    public double SecondsThrough(int passage) =>
        passage != None && Layout.Passages[passage].Diverges ? DivergingSeconds : 0;

    private static int[][] Exclusions(Layout layout)
    {
        ILookup<int, Passage> byNode = layout.Passages.ToLookup(passage => passage.Node);
        ILookup<string?, Passage> byCoupling = layout
            .Passages.Where(passage => layout.Nodes[passage.Node].Coupling is not null)
            .ToLookup(passage => layout.Nodes[passage.Node].Coupling);
        return Array.ConvertAll(layout.Passages, ExcludedBy);

        int[] ExcludedBy(Passage passage)
        {
            IEnumerable<Passage> coupled = byCoupling[layout.Nodes[passage.Node].Coupling];
            IEnumerable<Passage> inOtherPosition = coupled.Where(other => other.Diverges != passage.Diverges);
            return [.. byNode[passage.Node].Union(inOtherPosition).Select(other => other.Index)];
        }
    }
}
