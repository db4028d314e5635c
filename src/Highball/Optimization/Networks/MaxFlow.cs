namespace Highball.Optimization;

/// <summary>
/// Maximum flows by Dinitz's algorithm. OR-Tools' solver takes whole numbers only, and crossing into it costs more than
/// a small flow does, where one network is solved thousands of times with other capacities.
/// </summary>
internal sealed class MaxFlow(int nodes)
{
    private readonly int[] firstArc = [.. Enumerable.Repeat(-1, nodes)];
    private readonly int[] levels = new int[nodes];
    private readonly int[] cursors = new int[nodes];
    private readonly int[] queue = new int[nodes];
    private (int Head, int Next)[] arcs = new (int, int)[16];
    private double[] capacities = new double[16];
    private double[] room = [];
    private int count;

    /// <summary>Adds an arc, and returns its number. The way back is the next number.</summary>
    public int Add(int tail, int head, double capacity, double back = 0)
    {
        if (count == arcs.Length)
        {
            Array.Resize(ref arcs, 2 * count);
            Array.Resize(ref capacities, 2 * count);
        }

        (arcs[count], capacities[count], firstArc[tail]) = ((head, firstArc[tail]), capacity, count);
        (arcs[count + 1], capacities[count + 1], firstArc[head]) = ((tail, firstArc[head]), back, count + 1);
        count += 2;
        return count - 2;
    }

    public void SetCapacity(int arc, double capacity) => capacities[arc] = capacity;

    /// <summary>The greatest flow. Some arc on every path must have a finite capacity.</summary>
    public double Solve(int source, int sink)
    {
        room = room.Length == capacities.Length ? room : new double[capacities.Length];
        capacities.CopyTo(room, 0);
        double total = 0;
        while (Level(source, sink))
        {
            total += Saturate(source, sink);
        }

        return total;
    }

    /// <summary>Whether the last flow's least cut that is nearest to the source has the node on that side.</summary>
    public bool IsBeforeCut(int node) => levels[node] >= 0;

    /// <summary>The last flow on an arc whose way back has no capacity.</summary>
    public double FlowOn(int arc) => room[arc ^ 1];

    /// <summary>
    /// By node: its strong component among the arcs that have room left, by Kosaraju's algorithm. A full arc is in some
    /// least cut just if its ends are in different ones.
    /// </summary>
    public int[] Components()
    {
        (Stack<int> finished, int[] parts) = ([], new int[nodes]);
        foreach (int back in (int[])[0, 1])
        {
            Array.Fill(parts, -1);
            firstArc.CopyTo(cursors, 0);
            foreach (
                int root in (back == 0 ? Enumerable.Range(0, nodes) : finished.ToArray()).Where(node => parts[node] < 0)
            )
            {
                for (Stack<int> path = new([parts[root] = root]); path.TryPeek(out int node); )
                {
                    if (cursors[node] is not (>= 0 and int arc))
                    {
                        finished.Push(path.Pop());
                        continue;
                    }

                    cursors[node] = arcs[arc].Next;
                    if (room[arc ^ back] > 0 && parts[arcs[arc].Head] < 0)
                    {
                        parts[arcs[arc].Head] = root;
                        path.Push(arcs[arc].Head);
                    }
                }
            }
        }

        return parts;
    }

    private bool Level(int source, int sink)
    {
        Array.Fill(levels, -1);
        (levels[source], queue[0]) = (0, source);
        for (int next = 0, end = 1; next < end && levels[sink] < 0; next++)
        {
            for (int arc = firstArc[queue[next]]; arc >= 0; arc = arcs[arc].Next)
            {
                if (room[arc] > 0 && levels[arcs[arc].Head] < 0)
                {
                    (levels[arcs[arc].Head], queue[end++]) = (levels[queue[next]] + 1, arcs[arc].Head);
                }
            }
        }

        return levels[sink] >= 0;
    }

    /// <summary>
    /// Fills the shortest paths. The queue serves as the path, since a line can be too long for the stack.
    /// </summary>
    private double Saturate(int source, int sink)
    {
        firstArc.CopyTo(cursors, 0);
        (double total, int depth, int[] path) = (0, 0, queue);
        while (true)
        {
            int node = depth == 0 ? source : arcs[path[depth - 1]].Head;
            if (node == sink)
            {
                int tightest = 0;
                for (int i = 1; i < depth; i++)
                {
                    tightest = room[path[i]] < room[path[tightest]] ? i : tightest;
                }

                double more = room[path[tightest]];
                for (int i = 0; i < depth; i++)
                {
                    (room[path[i]], room[path[i] ^ 1]) = (room[path[i]] - more, room[path[i] ^ 1] + more);
                }

                (total, depth) = (total + more, tightest);
                continue;
            }

            ref int arc = ref cursors[node];
            while (arc >= 0 && (room[arc] <= 0 || levels[arcs[arc].Head] != levels[node] + 1))
            {
                arc = arcs[arc].Next;
            }

            if (arc >= 0)
            {
                path[depth++] = arc;
            }
            else if (depth-- == 0)
            {
                return total;
            }
            else
            {
                levels[node] = -1;
            }
        }
    }
}
