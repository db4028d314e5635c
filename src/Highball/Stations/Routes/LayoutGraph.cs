using Highball.Model;

namespace Highball.Stations;

/// <summary>A way on from a vertex, through a passage or, with -1, through none.</summary>
internal readonly record struct LayoutArc(int To, int Passage = -1);

/// <summary>
/// A step of a route: a length of track in one direction or, with a dart of -1, a point at which routes start or end.
/// </summary>
/// <param name="Dart">Its track and direction.</param>
/// <param name="Element">The same for both directions over the same rails.</param>
/// <param name="Metres">Its length.</param>
/// <param name="Seconds">How long it takes at its speed limits.</param>
internal sealed record LayoutVertex(int Dart, int Element = -1, double Metres = 0, double Seconds = 0)
{
    /// <summary>How far along its track it lies, from the first node.</summary>
    public double At { get; init; }

    /// <summary>The terminal whose routes may start here; -1 for none.</summary>
    public int Starts { get; init; } = -1;

    /// <summary>The terminal at which any route ends that gets here; -1 for none.</summary>
    public int Ends { get; init; } = -1;

    public List<LayoutArc> Next { get; init; } = [];
}

/// <summary>
/// A layout as a directed graph, whose paths from one terminal to the next are its routes. A route takes no passage
/// that an earlier one of its own <see cref="Excludes"/>, so no loop or triangle makes one endless.
/// </summary>
internal sealed class LayoutGraph
{
    /// <summary>What a diverging switch adds to a route's time, so that straight routes rank first.</summary>
    public const double DivergingSeconds = 5;

    private LayoutGraph(Layout layout, List<LayoutVertex> vertices, string[] terminals, int[][] excludes) =>
        (Layout, Vertices, Terminals, Excludes) = (layout, [.. vertices], terminals, excludes);

    public Layout Layout { get; }

    public LayoutVertex[] Vertices { get; }

    public string[] Terminals { get; }

    /// <summary>By passage: all those of its node, and those of coupled switches in the other position.</summary>
    public int[][] Excludes { get; }

    /// <summary>The terminals are the layout's places, and a dart is the vertex of its own number.</summary>
    public static LayoutGraph BetweenTracks(Layout layout)
    {
        List<LayoutVertex> vertices = [];
        int[] darts = [.. Enumerable.Range(0, 2 * layout.Tracks.Length)];
        foreach (int dart in darts)
        {
            Track track = layout.TrackOf(dart);
            int place = track.Permits(dart) ? layout.PlaceOf(track)?.Index ?? -1 : -1;
            vertices.Add(
                new(dart, track.Index, track.Metres, Seconds(track, dart, 0, track.Metres))
                {
                    Starts = place,
                    Ends = place,
                }
            );
        }

        LinkTracks(layout, vertices, darts, darts);
        foreach (Place exit in layout.Places.Where(place => place.Track is null))
        {
            AddEnd(layout, vertices, layout.Nodes[exit.Exit].SideA[0], exit.Index, darts, darts);
        }

        return new(layout, vertices, [.. layout.Places.Select(place => place.Id)], Exclusions(layout));
    }

    /// <summary>The terminals are the signals, and the ends of the layout at which none stands.</summary>
    public static LayoutGraph BetweenSignals(Layout layout)
    {
        (List<LayoutVertex> vertices, int elements) = ([], 0);
        (int[] firsts, int[] lasts) = (new int[2 * layout.Tracks.Length], new int[2 * layout.Tracks.Length]);
        ILookup<int, (int Index, Signal Item)> signals = layout
            .Signals.Index()
            .ToLookup(signal => signal.Item.Dart / 2);
        foreach (Track track in layout.Tracks)
        {
            double[] marks =
            [
                0,
                .. signals[track.Index]
                    .Select(signal => signal.Item.At)
                    .Where(at => at > 0 && at < track.Metres)
                    .Distinct()
                    .Order(),
                track.Metres,
            ];
            foreach (int dart in (int[])[2 * track.Index, (2 * track.Index) + 1])
            {
                firsts[dart] = vertices.Count;
                for (int i = 0; i < marks.Length; i++)
                {
                    (int mark, int piece) = dart % 2 == 0 ? (i, i) : (marks.Length - 1 - i, marks.Length - 2 - i);
                    vertices.AddRange(
                        from signal in signals[track.Index]
                        where
                            signal.Item.Dart == dart
                            && signal.Item.At == marks[mark]
                            && track.Permits(dart)
                            && (i == 0 || track.Metres > 0)
                        select new LayoutVertex(-1)
                        {
                            Starts = signal.Index,
                            Ends = signal.Item.Kind == SignalKind.Main ? signal.Index : -1,
                        }
                    );
                    if (i < marks.Length - 1)
                    {
                        vertices.Add(
                            new(
                                dart,
                                elements + piece,
                                marks[piece + 1] - marks[piece],
                                Seconds(track, dart, marks[piece], marks[piece + 1])
                            )
                            {
                                At = marks[piece],
                            }
                        );
                    }
                }

                lasts[dart] = vertices.Count - 1;
                for (int vertex = firsts[dart]; vertex < lasts[dart]; vertex++)
                {
                    vertices[vertex].Next.Add(new(vertex + 1));
                }
            }

            elements += marks.Length - 1;
        }

        LinkTracks(layout, vertices, firsts, lasts);
        LayoutNode[] ends = Array.FindAll(layout.Nodes, node => node.SideB.Length == 0);
        foreach ((int index, LayoutNode end) in ends.Index())
        {
            AddEnd(layout, vertices, end.SideA[0], layout.Signals.Length + index, firsts, lasts);
        }

        return new(
            layout,
            vertices,
            [.. layout.Signals.Select(signal => signal.Id), .. ends.Select(end => end.Id)],
            Exclusions(layout)
        );
    }

    /// <summary>The same graph between tracks, in which routes also start and end at these tracks.</summary>
    public LayoutGraph CutAt(IReadOnlyList<Track> cuts)
    {
        List<LayoutVertex> vertices = [.. Vertices];
        foreach ((int index, Track cut) in cuts.Index())
        {
            foreach (int dart in ((int[])[2 * cut.Index, (2 * cut.Index) + 1]).Where(cut.Permits))
            {
                vertices[dart] = vertices[dart] with
                {
                    Starts = Terminals.Length + index,
                    Ends = Terminals.Length + index,
                };
            }
        }

        return new(Layout, vertices, [.. Terminals, .. cuts.Select(cut => cut.Id)], Excludes);
    }

    /// <summary>The passage between two successive vertices of a route; -1 for none, as at a reversal.</summary>
    public int PassageBetween(int from, int to)
    {
        foreach (LayoutArc link in Vertices[from].Next)
        {
            if (link.To == to)
            {
                return link.Passage;
            }
        }

        return -1;
    }

    /// <summary>The passages that a route takes, in order.</summary>
    public int[] PassagesOf(int[] route) =>
        [.. route.Zip(route.Skip(1), PassageBetween).Where(passage => passage >= 0)];

    public double SecondsThrough(int passage) =>
        passage >= 0 && Layout.Passages[passage].Diverges ? DivergingSeconds : 0;

    private static double Seconds(Track track, int dart, double from, double to)
    {
        (from, to) = dart % 2 == 0 ? (from, to) : (track.Metres - to, track.Metres - from);
        return track
            .LimitsAlong(dart)
            .Sum(limit => 3.6 * Math.Max(0, Math.Min(to, limit.To) - Math.Max(from, limit.From)) / limit.Kmh);
    }

    private static void LinkTracks(Layout layout, List<LayoutVertex> vertices, int[] firsts, int[] lasts)
    {
        foreach (int dart in Enumerable.Range(0, firsts.Length).Where(dart => layout.TrackOf(dart).Permits(dart)))
        {
            vertices[lasts[dart]]
                .Next.AddRange(
                    from passage in layout.PassagesFrom(dart ^ 1)
                    let next = passage.Beyond(dart ^ 1)
                    where layout.TrackOf(next).Permits(next)
                    orderby passage.Diverges
                    select new LayoutArc(firsts[next], passage.Index)
                );
        }
    }

    /// <summary>A main signal that stands at the very end takes its place.</summary>
    private static void AddEnd(
        Layout layout,
        List<LayoutVertex> vertices,
        int leg,
        int terminal,
        int[] firsts,
        int[] lasts
    )
    {
        if (layout.TrackOf(leg).Permits(leg) && vertices[firsts[leg]] is not { Dart: < 0, Ends: >= 0 })
        {
            vertices.Add(new(-1) { Starts = terminal, Next = [new(firsts[leg])] });
        }

        if (layout.TrackOf(leg).Permits(leg ^ 1) && vertices[lasts[leg ^ 1]] is not { Dart: < 0, Ends: >= 0 })
        {
            vertices[lasts[leg ^ 1]].Next.Add(new(vertices.Count));
            vertices.Add(new(-1) { Ends = terminal });
        }
    }

    private static int[][] Exclusions(Layout layout)
    {
        ILookup<int, Passage> byNode = layout.Passages.ToLookup(passage => passage.Node);
        ILookup<string?, Passage> byCoupling = layout
            .Passages.Where(passage => layout.Nodes[passage.Node].Coupling is not null)
            .ToLookup(passage => layout.Nodes[passage.Node].Coupling);
        return Array.ConvertAll(layout.Passages, own =>
            byNode[own.Node]
                .Union(byCoupling[layout.Nodes[own.Node].Coupling].Where(other => other.Diverges != own.Diverges))
                .Select(other => other.Index)
                .ToArray()
        );
    }
}
