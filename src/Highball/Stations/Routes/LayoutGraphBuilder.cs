using Highball.Model;

namespace Highball.Stations;

/// <summary>
/// Builds the vertices and arcs of a <see cref="LayoutGraph"/>. Each directed track becomes a row of vertices. The rows
/// are then linked through the nodes' passages, and points are added at the ends of the layout.
/// </summary>
internal sealed class LayoutGraphBuilder(Layout layout)
{
    private readonly List<LayoutVertex> vertices = [];

    // By directed track: the first and the last vertex of its row.
    private readonly int[] firstVertices = new int[layout.DirectedTrackCount];
    private readonly int[] lastVertices = new int[layout.DirectedTrackCount];

    /// <summary>Each directed track is a single vertex.</summary>
    public static LayoutVertex[] BetweenTracks(Layout layout)
    {
        LayoutGraphBuilder builder = new(layout);
        for (int directedTrack = 0; directedTrack < layout.DirectedTrackCount; directedTrack++)
        {
            builder.AddWholeTrack(directedTrack);
        }

        builder.LinkTracks();
        foreach (Place exit in layout.Places.Where(place => place.Track is null))
        {
            builder.AddEnd(layout.InboundFrom(exit), terminal: exit.Index);
        }

        return [.. builder.vertices];
    }

    /// <summary>
    /// Each track is cut at the signals of both directions, so that the two directions share elements.
    /// </summary>
    /// <param name="layout">The layout.</param>
    /// <param name="ends">The exits and buffer stops, which are numbered as terminals after the signals.</param>
    public static LayoutVertex[] BetweenSignals(Layout layout, LayoutNode[] ends)
    {
        LayoutGraphBuilder builder = new(layout);
        ILookup<int, int> signalsByTrack = Enumerable
            .Range(0, layout.Signals.Length)
            .ToLookup(signal => Track.IndexOf(layout.Signals[signal].Dart));
        int elementCount = 0;
        foreach (Track track in layout.Tracks)
        {
            int[] signals = [.. signalsByTrack[track.Index]];
            IEnumerable<double> positions = signals.Select(signal => layout.Signals[signal].At);
            double[] marks =
            [
                0,
                .. positions.Where(at => at > 0 && at < track.Metres).Distinct().Order(),
                track.Metres,
            ];
            builder.AddTrackInPieces(track.Forward, marks, signals, firstElement: elementCount);
            builder.AddTrackInPieces(track.Backward, marks, signals, firstElement: elementCount);
            elementCount += marks.Length - 1;
        }

        builder.LinkTracks();
        foreach ((int index, LayoutNode end) in ends.Index())
        {
            builder.AddEnd(end.SideA[0], terminal: layout.Signals.Length + index);
        }

        return [.. builder.vertices];
    }

    private void AddWholeTrack(int directedTrack)
    {
        Track track = layout.TrackOf(directedTrack);
        Place? place = track.Permits(directedTrack) ? layout.PlaceOf(track) : null;
        int terminal = place?.Index ?? LayoutGraph.None;
        double seconds = SecondsOver(directedTrack, 0, track.Metres);
        firstVertices[directedTrack] = vertices.Count;
        lastVertices[directedTrack] = vertices.Count;
        vertices.Add(
            new LayoutVertex(directedTrack, track.Index, track.Metres, seconds) { Starts = terminal, Ends = terminal }
        );
    }

    /// <summary>Adds, in running order, the signals at each mark and the piece of track up to the next mark.</summary>
    private void AddTrackInPieces(int directedTrack, double[] marks, int[] signals, int firstElement)
    {
        Track track = layout.TrackOf(directedTrack);
        bool isForward = Track.DirectionOf(directedTrack) == Direction.Forward;
        int pieceCount = marks.Length - 1;
        firstVertices[directedTrack] = vertices.Count;
        for (int step = 0; step <= pieceCount; step++)
        {
            int mark = isForward ? step : pieceCount - step;

            // Both marks of a track with no length are at 0, and its signals must be added only once.
            if (track.Permits(directedTrack) && (step == 0 || track.Metres > 0))
            {
                AddSignalsAt(directedTrack, marks[mark], signals);
            }

            if (step < pieceCount)
            {
                int piece = isForward ? mark : mark - 1;
                AddPiece(directedTrack, firstElement + piece, marks[piece], marks[piece + 1]);
            }
        }

        lastVertices[directedTrack] = vertices.Count - 1;
        for (int vertex = firstVertices[directedTrack]; vertex < lastVertices[directedTrack]; vertex++)
        {
            vertices[vertex].Next.Add(new LayoutArc(vertex + 1));
        }
    }

    private void AddSignalsAt(int directedTrack, double position, int[] signals)
    {
        foreach (int index in signals)
        {
            Signal signal = layout.Signals[index];
            if (signal.Dart == directedTrack && signal.At == position)
            {
                int ends = signal.Kind == SignalKind.Main ? index : LayoutGraph.None;
                vertices.Add(new LayoutVertex(LayoutGraph.None) { Starts = index, Ends = ends });
            }
        }
    }

    private void AddPiece(int directedTrack, int element, double from, double to) =>
        vertices.Add(
            new LayoutVertex(directedTrack, element, to - from, SecondsOver(directedTrack, from, to)) { At = from }
        );

    /// <summary>The time at the speed limits between two positions, measured from the track's first node.</summary>
    private double SecondsOver(int directedTrack, double from, double to)
    {
        Track track = layout.TrackOf(directedTrack);
        bool isForward = Track.DirectionOf(directedTrack) == Direction.Forward;
        double start = isForward ? from : track.Metres - to;
        double end = isForward ? to : track.Metres - from;
        double seconds = 0;
        foreach (SpeedLimit limit in track.LimitsAlong(directedTrack))
        {
            double metres = Math.Max(0, Math.Min(end, limit.To) - Math.Max(start, limit.From));
            seconds += SpeedLimit.KmhPerMetrePerSecond * metres / limit.Kmh;
        }

        return seconds;
    }

    /// <summary>Links each directed track to those that may follow it, the straight passage first.</summary>
    private void LinkTracks()
    {
        foreach (int directedTrack in Enumerable.Range(0, layout.DirectedTrackCount).Where(IsPermitted))
        {
            int farEnd = Track.FarEnd(directedTrack);
            foreach (Passage passage in layout.PassagesFrom(farEnd).OrderBy(passage => passage.Diverges))
            {
                int next = passage.Beyond(farEnd);
                if (IsPermitted(next))
                {
                    vertices[lastVertices[directedTrack]].Next.Add(new LayoutArc(firstVertices[next], passage.Index));
                }
            }
        }
    }

    /// <summary>
    /// Adds the points at which routes start and end at an end of the layout. A main signal that stands at the very end
    /// takes the place of such a point.
    /// </summary>
    private void AddEnd(int inbound, int terminal)
    {
        if (IsPermitted(inbound) && !IsMainSignal(firstVertices[inbound]))
        {
            LayoutArc inwards = new(firstVertices[inbound]);
            vertices.Add(new LayoutVertex(LayoutGraph.None) { Starts = terminal, Next = [inwards] });
        }

        int outbound = Track.Reverse(inbound);
        if (IsPermitted(outbound) && !IsMainSignal(lastVertices[outbound]))
        {
            vertices[lastVertices[outbound]].Next.Add(new LayoutArc(vertices.Count));
            vertices.Add(new LayoutVertex(LayoutGraph.None) { Ends = terminal });
        }
    }

    private bool IsPermitted(int directedTrack) => layout.TrackOf(directedTrack).Permits(directedTrack);

    private bool IsMainSignal(int vertex) => !vertices[vertex].IsTrack && vertices[vertex].EndsRoutes;
}
