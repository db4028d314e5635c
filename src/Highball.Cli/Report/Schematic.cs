using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>
/// Places the nodes of a layout that has no coordinates. Tracks run from left to right, in columns that leave each
/// track its room. Each straight line of tracks has a row, as near to the line that it branches from as others allow.
/// A dart is a track in one direction; <c>dart / 2</c> is its track, and <c>dart ^ 1</c> is its opposite.
/// </summary>
internal sealed class Schematic
{
    private const double RowHeight = 30;

    /// <summary>
    /// A track's width grows with the root of its length, so that long tracks don't crowd out the throats.
    /// </summary>
    private const double WidthPerRootMetre = 8;
    private const double MostMetresDrawn = 1500;
    private const int MostTracksInLine = 200;

    /// <summary>A part of the layout that is not joined to the rest starts this many rows below it.</summary>
    private const int RowsBetweenParts = 2;
    private const int Unoriented = -1;

    private readonly Layout layout;

    /// <summary>For each track, the dart that runs to the right.</summary>
    private readonly int[] rightward;
    private readonly double[] nodeX;
    private readonly int?[] nodeRows;
    private readonly int?[] trackRows;
    private readonly List<RowSpan> taken = [];

    public Schematic(Layout layout)
    {
        this.layout = layout;
        rightward = [.. Enumerable.Repeat(Unoriented, layout.Tracks.Length)];
        nodeX = new double[layout.Nodes.Length];
        nodeRows = new int?[layout.Nodes.Length];
        trackRows = new int?[layout.Tracks.Length];
        OrientTracks();
        SpreadNodes();
        AssignRows();
    }

    public Point At(int node) => new(nodeX[node], -RowHeight * (nodeRows[node] ?? 0));

    /// <summary>The bends by which a track gets from its nodes' rows to its own row.</summary>
    public Point[] Bends(Track track)
    {
        Point from = At(layout.NodeAt(2 * track.Index));
        Point to = At(layout.NodeAt((2 * track.Index) + 1));
        double y = -RowHeight * trackRows[track.Index]!.Value;
        double bend = Math.CopySign(Math.Min(RowHeight, Math.Abs(to.X - from.X) / 2), to.X - from.X);
        return [new Point(from.X + bend, y), new Point(to.X - bend, y)];
    }

    /// <summary>
    /// Orients the tracks breadth first, so that a train which runs through a node keeps its direction.
    /// </summary>
    private void OrientTracks()
    {
        Queue<int> open = [];
        foreach (Track first in layout.Tracks)
        {
            open.Enqueue(2 * first.Index);
            while (open.TryDequeue(out int dart))
            {
                if (rightward[dart / 2] == Unoriented)
                {
                    rightward[dart / 2] = dart;
                    OrientNeighbours(dart, leavesRightward: true, open);
                    OrientNeighbours(dart ^ 1, leavesRightward: false, open);
                }
            }
        }
    }

    /// <summary>
    /// Tracks on the same side of a node leave it in the same direction, and the others in the opposite.
    /// </summary>
    private void OrientNeighbours(int trackEnd, bool leavesRightward, Queue<int> open)
    {
        LayoutNode node = layout.Nodes[layout.NodeAt(trackEnd)];
        foreach (int other in node.Legs)
        {
            bool isOnSameSide = node.SideA.Contains(other) == node.SideA.Contains(trackEnd);
            open.Enqueue(isOnSameSide == leavesRightward ? other : other ^ 1);
        }
    }

    /// <summary>Places the nodes by longest paths from the left. Then each dead end draws up to its switch.</summary>
    private void SpreadNodes()
    {
        ILookup<int, int> leaving = rightward.ToLookup(layout.NodeAt);
        List<int> order = PlaceByLongestPaths(leaving);
        order.Reverse();
        foreach (int node in order)
        {
            bool mostTracksLeaveRightward = 2 * leaving[node].Count() > layout.Nodes[node].Legs.Count();
            if (mostTracksLeaveRightward)
            {
                double furthestRight = leaving[node].Min(dart => nodeX[layout.NodeAt(dart ^ 1)] - Width(dart));
                nodeX[node] = Math.Max(nodeX[node], furthestRight);
            }
        }
    }

    /// <summary>Returns the nodes in the topological order that was used. A loop is broken at its first node.</summary>
    private List<int> PlaceByLongestPaths(ILookup<int, int> leaving)
    {
        const int Placed = -1;
        int[] tracksAwaited = new int[nodeX.Length];
        foreach (int dart in rightward)
        {
            tracksAwaited[layout.NodeAt(dart ^ 1)]++;
        }

        int[] sourcesFirst = [.. Enumerable.Range(0, nodeX.Length).OrderBy(node => tracksAwaited[node] > 0)];
        List<int> order = [];
        Queue<int> open = [];
        foreach (int first in sourcesFirst)
        {
            if (tracksAwaited[first] == Placed)
            {
                continue;
            }

            tracksAwaited[first] = Placed;
            open.Enqueue(first);
            while (open.TryDequeue(out int node))
            {
                order.Add(node);
                foreach (int dart in leaving[node])
                {
                    int next = layout.NodeAt(dart ^ 1);
                    if (tracksAwaited[next] == Placed)
                    {
                        continue;
                    }

                    nodeX[next] = Math.Max(nodeX[next], nodeX[node] + Width(dart));
                    tracksAwaited[next]--;
                    if (tracksAwaited[next] == 0)
                    {
                        tracksAwaited[next] = Placed;
                        open.Enqueue(next);
                    }
                }
            }
        }

        return order;
    }

    private double Width(int dart) =>
        RowHeight + (WidthPerRootMetre * Math.Sqrt(Math.Min(layout.TrackOf(dart).Metres, MostMetresDrawn)));

    /// <summary>
    /// Starts from the longest straight line, and goes on breadth first to those that branch from it.
    /// </summary>
    private void AssignRows()
    {
        Queue<Track> open = [];
        foreach (Track first in layout.Tracks.OrderByDescending(track => StraightLineThrough(track).Count))
        {
            open.Enqueue(first);
            while (open.TryDequeue(out Track? track))
            {
                if (trackRows[track.Index] is not null)
                {
                    continue;
                }

                foreach (Track branch in AssignRow(StraightLineThrough(track)))
                {
                    open.Enqueue(branch);
                }
            }
        }
    }

    /// <summary>The rightward darts that are in line with a track and have no row yet.</summary>
    private List<int> StraightLineThrough(Track track)
    {
        List<int> line = [rightward[track.Index]];
        Extend(line, toTheLeft: true);
        line.Reverse();
        Extend(line, toTheLeft: false);
        line.Reverse();
        return line;
    }

    private void Extend(List<int> line, bool toTheLeft)
    {
        while (line.Count < MostTracksInLine)
        {
            int trackEnd = toTheLeft ? line[^1] : line[^1] ^ 1;
            var straightOn = Array.Find(layout.PassagesFrom(trackEnd), passage =>
                !passage.Diverges && nodeRows[passage.Node] is null
            );
            if (straightOn is null)
            {
                return;
            }

            int beyond = straightOn.Beyond(trackEnd);
            int dart = toTheLeft ? beyond ^ 1 : beyond;
            if (rightward[dart / 2] != dart || trackRows[dart / 2] is not null || line.Contains(dart))
            {
                return;
            }

            line.Add(dart);
        }
    }

    /// <summary>Gives a straight line its row, and returns the tracks that meet it.</summary>
    private Track[] AssignRow(List<int> line)
    {
        int[] nodes = [.. line.SelectMany(dart => new[] { layout.NodeAt(dart), layout.NodeAt(dart ^ 1) }).Distinct()];
        double left = nodes.Min(node => nodeX[node]);
        double right = nodes.Max(node => nodeX[node]);
        int[] rowsMet = [.. nodes.Select(node => nodeRows[node]).OfType<int>()];
        bool isCrossover =
            line.Count == 1 && rowsMet.Distinct().Count() == 2 && layout.TrackOf(line[0]).Kind == TrackKind.Plain;
        int wantedRow = rowsMet.Length > 0 ? rowsMet[0] : RowOfNewPart();
        int row = isCrossover ? wantedRow : NearestFreeRow(wantedRow, left, right);

        taken.Add(new RowSpan(row, left, right));
        foreach (int dart in line)
        {
            trackRows[dart / 2] = row;
        }

        foreach (int node in nodes)
        {
            nodeRows[node] ??= row;
        }

        return [.. nodes.SelectMany(node => layout.Nodes[node].Legs).Select(layout.TrackOf)];
    }

    private int RowOfNewPart() => taken.Count == 0 ? 0 : taken.Max(span => span.Row) + RowsBetweenParts;

    private int NearestFreeRow(int wantedRow, double left, double right)
    {
        HashSet<int> busy = [.. taken.Where(span => span.Left < right && left < span.Right).Select(span => span.Row)];
        int distance = 0;
        while (busy.Contains(wantedRow + distance) && busy.Contains(wantedRow - distance))
        {
            distance++;
        }

        return busy.Contains(wantedRow + distance) ? wantedRow - distance : wantedRow + distance;
    }

    private readonly record struct RowSpan(int Row, double Left, double Right);
}
