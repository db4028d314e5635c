using System.Runtime.InteropServices;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>A vertex, with the states that routes may go on to from there. Those states have lower numbers.</summary>
internal readonly record struct RouteState(int Vertex, int[] Next)
{
    /// <summary>Whether routes end in this state.</summary>
    public bool IsFinal => Next.Length == 0;
}

/// <summary>
/// Unfolds a <see cref="LayoutGraph"/>, by depth-first search, into a graph of states that has no cycles and whose
/// paths are exactly the routes. Two routes that reach a vertex share a state if the same passages ahead of them are
/// barred by the passages that they have taken. Without loops and coupled switches no passage ahead is ever barred, and
/// each vertex has at most one state.
/// </summary>
internal sealed class RouteUnfolding
{
    /// <summary>The state of a vertex from which no wanted route goes on.</summary>
    public const int DeadEnd = -1;

    /// <summary>Limits the memory that the states take.</summary>
    private const int MostStates = 3_000_000;
    private const int StepsPerClockCheck = 1024;

    /// <summary>The key of a state with no barred passage ahead.</summary>
    private const string NothingBarred = "";

    private readonly LayoutGraph graph;
    private readonly Predicate<int> isWantedEnd;

    /// <summary>By vertex: its finished states, under the key of the passages that are barred ahead.</summary>
    private readonly Dictionary<string, int>?[] knownStates;

    /// <summary>By vertex: whether several arcs enter it. Only there can two routes come to share a state.</summary>
    private readonly bool[] isMerge;

    /// <summary>By passage: whether it can lead to a passage that it excludes. No other needs remembering.</summary>
    private readonly bool[] canBarAhead;

    /// <summary>By passage: how many passages of the present route exclude it.</summary>
    private readonly int[] barCounts;

    // The working space of the look ahead.
    private readonly int[] seenInLook;
    private readonly List<int> verticesAhead = [];
    private readonly List<int> barredAhead = [];
    private int lookNumber;

    /// <summary>How many passages of the present route can bar a passage ahead.</summary>
    private int barringCount;

    /// <param name="graph">The graph.</param>
    /// <param name="isWantedEnd">Whether routes should end at a terminal.</param>
    public RouteUnfolding(LayoutGraph graph, Predicate<int> isWantedEnd)
    {
        this.graph = graph;
        this.isWantedEnd = isWantedEnd;
        knownStates = new Dictionary<string, int>[graph.Vertices.Length];
        isMerge = new bool[graph.Vertices.Length];
        seenInLook = new int[graph.Vertices.Length];
        barCounts = new int[graph.Excludes.Length];
        canBarAhead = new bool[graph.Excludes.Length];

        bool[] isEntered = new bool[graph.Vertices.Length];
        foreach (LayoutArc arc in graph.Vertices.SelectMany(vertex => vertex.Next))
        {
            isMerge[arc.To] = isEntered[arc.To];
            isEntered[arc.To] = true;
            if (arc.Passage != LayoutGraph.None && !canBarAhead[arc.Passage])
            {
                ChangeBars(arc.Passage, 1);
                FindBarredAhead(arc.To);
                ChangeBars(arc.Passage, -1);
                canBarAhead[arc.Passage] = barredAhead.Count > 0;
            }
        }
    }

    public List<RouteState> States { get; } = [];

    /// <summary>How many vertices have been looked at.</summary>
    public long Work { get; private set; }

    /// <summary>False once routes have been left out for want of time or memory.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>
    /// The state of all routes from a vertex, or of those found within so much work; or else <see cref="DeadEnd"/>.
    /// </summary>
    public int UnfoldFrom(int start, long mostWork, Deadline deadline)
    {
        long workLimit = Work + mostWork;
        bool hasGivenUp = false;
        int state = DeadEnd;
        Stack<UnfoldingFrame> route = new();
        route.Push(new UnfoldingFrame(start, LayoutGraph.None, Key: null));
        for (int step = 1; route.Count > 0; step++)
        {
            UnfoldingFrame top = route.Peek();
            List<LayoutArc> arcs = graph.Vertices[top.Vertex].Next;
            if (top.ArcsTried < arcs.Count && !hasGivenUp)
            {
                bool isOutOfTime = step % StepsPerClockCheck == 0 && deadline.HasPassed;
                hasGivenUp = Work > workLimit || States.Count > MostStates || isOutOfTime;
                if (!hasGivenUp)
                {
                    Follow(arcs[top.ArcsTried++], top, route);
                    continue;
                }

                IsComplete = false;
            }

            // A state that lacks some of its routes must not be shared.
            state = Finish(route.Pop(), mayShare: !hasGivenUp);
            if (state != DeadEnd && route.TryPeek(out UnfoldingFrame? previous))
            {
                previous.NextStates.Add(state);
            }
        }

        return state;
    }

    /// <summary>
    /// Links a frame to the state beyond an arc if that state is known, and else goes on along the arc.
    /// </summary>
    private void Follow(LayoutArc arc, UnfoldingFrame from, Stack<UnfoldingFrame> route)
    {
        Work++;
        if (IsBarred(arc))
        {
            return;
        }

        Take(arc.Passage, 1);
        string? key = KeyAt(arc.To);
        int state = DeadEnd;
        bool isKnown = key is not null && knownStates[arc.To]?.TryGetValue(key, out state) == true;
        if (!isKnown)
        {
            LayoutVertex vertex = graph.Vertices[arc.To];
            if (!vertex.EndsRoutes)
            {
                route.Push(new UnfoldingFrame(arc.To, arc.Passage, key));
                return;
            }

            state = isWantedEnd(vertex.Ends) ? AddState(arc.To, []) : DeadEnd;
            Remember(arc.To, NothingBarred, state);
        }

        Take(arc.Passage, -1);
        if (state != DeadEnd)
        {
            from.NextStates.Add(state);
        }
    }

    /// <summary>Makes a state of a frame, and steps back over the frame's passage.</summary>
    private int Finish(UnfoldingFrame frame, bool mayShare)
    {
        int state = frame.NextStates.Count == 0 ? DeadEnd : AddState(frame.Vertex, [.. frame.NextStates]);
        Take(frame.Passage, -1);
        if (frame.Key is not null && mayShare)
        {
            Remember(frame.Vertex, frame.Key, state);
        }

        return state;
    }

    private int AddState(int vertex, int[] next)
    {
        States.Add(new RouteState(vertex, next));
        return States.Count - 1;
    }

    private void Remember(int vertex, string key, int state)
    {
        knownStates[vertex] ??= [];
        knownStates[vertex]![key] = state;
    }

    private bool IsBarred(LayoutArc arc) => arc.Passage != LayoutGraph.None && barCounts[arc.Passage] > 0;

    /// <summary>Adds a passage to the present route with a change of 1, or takes it off again with -1.</summary>
    private void Take(int passage, int change)
    {
        if (passage != LayoutGraph.None && canBarAhead[passage])
        {
            barringCount += change;
            ChangeBars(passage, change);
        }
    }

    private void ChangeBars(int passage, int change)
    {
        foreach (int excluded in graph.Excludes[passage])
        {
            barCounts[excluded] += change;
        }
    }

    /// <summary>
    /// The barred passages ahead of a vertex, packed into a string; null where no state could be shared. The look ahead
    /// meets the passages in an order that only they decide, so equal sets give equal keys.
    /// </summary>
    private string? KeyAt(int vertex)
    {
        if (graph.Vertices[vertex].EndsRoutes || barringCount == 0)
        {
            return NothingBarred;
        }

        if (!isMerge[vertex])
        {
            return null;
        }

        FindBarredAhead(vertex);
        return new string(MemoryMarshal.Cast<int, char>(CollectionsMarshal.AsSpan(barredAhead)));
    }

    /// <summary>Searches breadth first from a vertex, as far as the terminals and the barred passages.</summary>
    private void FindBarredAhead(int from)
    {
        lookNumber++;
        barredAhead.Clear();
        verticesAhead.Clear();
        verticesAhead.Add(from);
        seenInLook[from] = lookNumber;
        for (int i = 0; i < verticesAhead.Count; i++)
        {
            LayoutVertex vertex = graph.Vertices[verticesAhead[i]];
            if (vertex.EndsRoutes)
            {
                continue;
            }

            foreach (LayoutArc arc in CollectionsMarshal.AsSpan(vertex.Next))
            {
                if (IsBarred(arc))
                {
                    barredAhead.Add(arc.Passage);
                }
                else if (seenInLook[arc.To] != lookNumber)
                {
                    seenInLook[arc.To] = lookNumber;
                    verticesAhead.Add(arc.To);
                }
            }
        }

        Work += verticesAhead.Count;
    }

    /// <summary>A vertex of the present route, the passage by which it was reached, and its state's key.</summary>
    private sealed record UnfoldingFrame(int Vertex, int Passage, string? Key)
    {
        public List<int> NextStates { get; } = [];

        public int ArcsTried { get; set; }
    }
}
