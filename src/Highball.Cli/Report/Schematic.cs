using Highball.Formats;
using Highball.Model;

namespace Highball.Cli.Report;

/// <summary>
/// Places the nodes of a layout that has no coordinates. Tracks run from left to right, in columns that leave each its
/// room. Each straight run has a row, as near to the run that it branches from as others allow.
/// </summary>
internal sealed class Schematic
{
    private const double Row = 30;

    private readonly Layout layout;

    /// <summary>By track: its dart that runs to the right.</summary>
    private readonly int[] rightward;
    private readonly double[] x;
    private readonly int?[] rows;
    private readonly int?[] trackRows;
    private readonly List<(int Row, double From, double To)> taken = [];

    public Schematic(Layout layout)
    {
        (this.layout, rightward, x) = (layout, [.. layout.Tracks.Select(_ => -1)], new double[layout.Nodes.Length]);
        (rows, trackRows) = (new int?[layout.Nodes.Length], new int?[layout.Tracks.Length]);
        Orient();
        Spread();
        foreach (Track first in layout.Tracks.OrderByDescending(track => Run(rightward[track.Index]).Count))
        {
            for (Queue<Track> open = new([first]); open.TryDequeue(out Track? track); )
            {
                Array.ForEach(trackRows[track.Index] is null ? Lay(Run(rightward[track.Index])) : [], open.Enqueue);
            }
        }
    }

    public Point At(int node) => new(x[node], -Row * (rows[node] ?? 0));

    /// <summary>The bends by which a track gets from its nodes' rows to its own.</summary>
    public Point[] Shape(Track track)
    {
        (Point from, Point to, double y) = (
            At(layout.NodeAt(2 * track.Index)),
            At(layout.NodeAt((2 * track.Index) + 1)),
            -Row * trackRows[track.Index]!.Value
        );
        double bend = Math.CopySign(Math.Min(Row, Math.Abs(to.X - from.X) / 2), to.X - from.X);
        return [new(from.X + bend, y), new(to.X - bend, y)];
    }

    private void Orient()
    {
        foreach (Track first in layout.Tracks)
        {
            for (Queue<int> open = new([2 * first.Index]); open.TryDequeue(out int dart); )
            {
                if (rightward[dart / 2] < 0)
                {
                    rightward[dart / 2] = dart;
                    foreach (int leg in (int[])[dart, dart ^ 1])
                    {
                        LayoutNode node = layout.Nodes[layout.NodeAt(leg)];
                        Array.ForEach([.. node.Legs], other =>
                            open.Enqueue(
                                (node.SideA.Contains(other) == node.SideA.Contains(leg)) == (leg == dart)
                                    ? other
                                    : other ^ 1
                            )
                        );
                    }
                }
            }
        }
    }

    /// <summary>
    /// Longest paths from the left, where a loop is broken; then each dead end draws up to its switch.
    /// </summary>
    private void Spread()
    {
        ILookup<int, int> leaving = rightward.ToLookup(layout.NodeAt);
        int[] waiting = new int[x.Length];
        Array.ForEach(rightward, dart => waiting[layout.NodeAt(dart ^ 1)]++);
        List<int> order = [];
        foreach (
            int first in Enumerable
                .Range(0, x.Length)
                .OrderBy(node => waiting[node] > 0)
                .ToArray()
                .Where(node => waiting[node] >= 0)
        )
        {
            waiting[first] = -1;
            for (Queue<int> open = new([first]); open.TryDequeue(out int node); order.Add(node))
            {
                foreach (int dart in leaving[node].Where(dart => waiting[layout.NodeAt(dart ^ 1)] > 0))
                {
                    int next = layout.NodeAt(dart ^ 1);
                    x[next] = Math.Max(x[next], x[node] + Width(dart));
                    if (--waiting[next] == 0)
                    {
                        waiting[next] = -1;
                        open.Enqueue(next);
                    }
                }
            }
        }

        foreach (
            int node in order
                .AsEnumerable()
                .Reverse()
                .Where(node => 2 * leaving[node].Count() > layout.Nodes[node].Legs.Count())
        )
        {
            x[node] = Math.Max(x[node], leaving[node].Min(dart => x[layout.NodeAt(dart ^ 1)] - Width(dart)));
        }
    }

    private double Width(int dart) => Row + (8 * Math.Sqrt(Math.Min(layout.TrackOf(dart).Metres, 1500)));

    /// <summary>The rightward darts in line with this one that have no row yet.</summary>
    private List<int> Run(int dart)
    {
        List<int> run = [dart];
        foreach (int back in (int[])[1, 0])
        {
            while (
                Array
                    .Find(layout.PassagesFrom(run[^1] ^ 1 ^ back), passage =>
                        !passage.Diverges && rows[passage.Node] is null
                    )
                    ?.Beyond(run[^1] ^ 1 ^ back)
                    is int next
                && rightward[next / 2] == (next ^ back)
                && trackRows[next / 2] is null
                && !run.Contains(next ^ back)
                && run.Count < 200
            )
            {
                run.Add(next ^ back);
            }

            run.Reverse();
        }

        return run;
    }

    /// <summary>Gives a run its row, and returns the tracks that branch from it.</summary>
    private Track[] Lay(List<int> run)
    {
        int[] nodes = [.. run.SelectMany(dart => new[] { layout.NodeAt(dart), layout.NodeAt(dart ^ 1) }).Distinct()];
        (double from, double to) = (nodes.Min(node => x[node]), nodes.Max(node => x[node]));
        int[] placed = [.. nodes.Select(node => rows[node]).OfType<int>()];
        bool isCrossover =
            run.Count == 1 && placed.Distinct().Count() == 2 && layout.TrackOf(run[0]).Kind == TrackKind.Plain;
        int near = placed.Length > 0 ? placed[0] : taken.Max(other => (int?)other.Row + 2) ?? 0;
        HashSet<int> busy = [.. taken.Where(other => other.From < to && from < other.To).Select(other => other.Row)];
        int row = isCrossover
            ? near
            : Enumerable
                .Range(0, int.MaxValue)
                .Select(step => near + ((step + 1) / 2 * (step % 2 == 1 ? 1 : -1)))
                .First(own => !busy.Contains(own));
        taken.Add((row, from, to));
        run.ForEach(dart => trackRows[dart / 2] = row);
        Array.ForEach(nodes, node => rows[node] ??= row);
        return [.. nodes.SelectMany(node => layout.Nodes[node].Legs).Select(layout.TrackOf)];
    }
}
