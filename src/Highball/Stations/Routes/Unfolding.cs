using System.Runtime.InteropServices;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>A vertex, with all that routes may do from there. Its successors have lower numbers.</summary>
internal readonly record struct RouteState(int Vertex, int[] Next);

/// <summary>
/// Unfolds a route graph into one without cycles. Two routes that reach a vertex share a state if the same passages bar
/// their ways on. Without loops and coupled switches none ever does, and there is a state for each vertex at most.
/// </summary>
internal sealed class Unfolding
{
    private const int Dead = -1;
    private const int MostStates = 3_000_000;

    private readonly LayoutGraph graph;
    private readonly Predicate<int> isWanted;
    private readonly Dictionary<string, int>?[] known;
    private readonly bool[] isMerge;
    private readonly bool[] mayBar;
    private readonly int[] bars;
    private readonly int[] seen;
    private readonly List<int> open = [];
    private readonly List<int> met = [];
    private int stamp;
    private int barring;

    /// <param name="graph">The graph.</param>
    /// <param name="isWanted">Which terminals routes should end at.</param>
    public Unfolding(LayoutGraph graph, Predicate<int> isWanted)
    {
        (this.graph, this.isWanted) = (graph, isWanted);
        (known, isMerge, seen) = (
            new Dictionary<string, int>[graph.Vertices.Length],
            new bool[graph.Vertices.Length],
            new int[graph.Vertices.Length]
        );
        (bars, mayBar) = (new int[graph.Excludes.Length], new bool[graph.Excludes.Length]);
        bool[] isEntered = new bool[graph.Vertices.Length];
        foreach (LayoutArc link in graph.Vertices.SelectMany(vertex => vertex.Next))
        {
            (isMerge[link.To], isEntered[link.To]) = (isEntered[link.To], true);
            if (link.Passage >= 0 && !mayBar[link.Passage])
            {
                Bar(link.Passage, 1);
                LookAhead(link.To);
                Bar(link.Passage, -1);
                mayBar[link.Passage] = met.Count > 0;
            }
        }
    }

    public List<RouteState> States { get; } = [];

    /// <summary>The vertices that have been looked at.</summary>
    public long Work { get; private set; }

    /// <summary>False once routes have been left out for want of time or memory.</summary>
    public bool IsWhole { get; private set; } = true;

    /// <summary>
    /// The state of all routes from a vertex, or of those found within so much work; negative if it has none.
    /// </summary>
    public int From(int start, long mostWork, Deadline deadline)
    {
        (long end, int result) = (Work + mostWork, Dead);
        Stack<Frame> path = new([new(start, -1, null)]);
        for (int steps = 0; path.TryPeek(out Frame? top); steps++)
        {
            List<LayoutArc> links = graph.Vertices[top.Vertex].Next;
            if (
                top.Tried < links.Count
                && (Work > end || States.Count > MostStates || (steps % 1024 == 1023 && deadline.HasPassed))
            )
            {
                (IsWhole, end, top.Tried) = (false, 0, links.Count);
            }

            if (top.Tried < links.Count)
            {
                Follow(links[top.Tried++], top, path);
                continue;
            }

            result = top.Next.Count == 0 ? Dead : Add(top.Vertex, [.. top.Next]);
            Leave(path.Pop(), result, isComplete: end > 0);
            if (result != Dead && path.TryPeek(out Frame? before))
            {
                before.Next.Add(result);
            }
        }

        return result;
    }

    private void Follow(LayoutArc link, Frame from, Stack<Frame> path)
    {
        Work++;
        if (link.Passage >= 0 && bars[link.Passage] > 0)
        {
            return;
        }

        int ends = graph.Vertices[link.To].Ends;
        Take(link.Passage, 1);
        string? key =
            ends >= 0 || barring == 0 ? ""
            : isMerge[link.To] ? Key(link.To)
            : null;
        int state = Dead;
        if (key is null || known[link.To]?.TryGetValue(key, out state) != true)
        {
            if (ends < 0)
            {
                path.Push(new(link.To, link.Passage, key));
                return;
            }

            state = (known[link.To] ??= [])[key!] = isWanted(ends) ? Add(link.To, []) : Dead;
        }

        Take(link.Passage, -1);
        if (state != Dead)
        {
            from.Next.Add(state);
        }
    }

    private void Leave(Frame frame, int state, bool isComplete)
    {
        Take(frame.Passage, -1);
        if (frame.Key is not null && isComplete)
        {
            (known[frame.Vertex] ??= [])[frame.Key] = state;
        }
    }

    private int Add(int vertex, int[] next)
    {
        States.Add(new(vertex, next));
        return States.Count - 1;
    }

    /// <summary>A passage that can lead to none that it excludes need not be remembered.</summary>
    private void Take(int passage, int change)
    {
        if (passage >= 0 && mayBar[passage])
        {
            barring += change;
            Bar(passage, change);
        }
    }

    private void Bar(int passage, int change)
    {
        foreach (int other in graph.Excludes[passage])
        {
            bars[other] += change;
        }
    }

    /// <summary>The barred passages that lie ahead. The search meets them in an order that only they decide.</summary>
    private string Key(int vertex)
    {
        LookAhead(vertex);
        return new(MemoryMarshal.Cast<int, char>(CollectionsMarshal.AsSpan(met)));
    }

    private void LookAhead(int from)
    {
        met.Clear();
        open.Clear();
        open.Add(from);
        seen[from] = ++stamp;
        for (int i = 0; i < open.Count; i++)
        {
            LayoutVertex vertex = graph.Vertices[open[i]];
            foreach (LayoutArc link in vertex.Ends >= 0 ? [] : CollectionsMarshal.AsSpan(vertex.Next))
            {
                if (link.Passage >= 0 && bars[link.Passage] > 0)
                {
                    met.Add(link.Passage);
                }
                else if (seen[link.To] != stamp)
                {
                    seen[link.To] = stamp;
                    open.Add(link.To);
                }
            }
        }

        Work += open.Count;
    }

    /// <summary>A vertex on the way being tried, which was reached through a passage.</summary>
    private sealed record Frame(int Vertex, int Passage, string? Key)
    {
        public List<int> Next { get; } = [];

        public int Tried { get; set; }
    }
}
