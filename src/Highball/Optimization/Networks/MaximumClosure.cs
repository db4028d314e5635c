namespace Highball.Optimization;

/// <summary>
/// The most valuable set of items, where taking one may require taking others. It is the source's side of a minimum
/// cut (Picard, Management Science 22, 1976), found by Dinic's method. Searches solve thousands of small ones, so an
/// instance keeps its arrays between uses.
/// </summary>
internal sealed class MaximumClosure
{
    private const long Unlimited = long.MaxValue / 4;
    private const int None = -1;

    // Arcs come in pairs, so that arc ^ 1 is an arc's reverse. What is left of a gain stands for an arc from the
    // source if it is positive, and for one to the sink if it is negative.
    private readonly List<(int To, int Next)> arcs = [];
    private readonly List<long> room = [];
    private readonly List<int> firstArc = [];
    private readonly List<long> gains = [];
    private readonly List<int> queue = [];
    private readonly List<int> route = [];
    private int[] level = [];
    private int[] nextArc = [];

    public void Clear()
    {
        arcs.Clear();
        room.Clear();
        firstArc.Clear();
        gains.Clear();
    }

    /// <summary>Adds an item, and returns its number.</summary>
    public int Add(long gain)
    {
        gains.Add(gain);
        firstArc.Add(None);
        return gains.Count - 1;
    }

    public void Require(int item, int required)
    {
        AddArc(item, required, Unlimited);
        AddArc(required, item, 0);
    }

    /// <summary>The items of the smallest best set. The list is valid until the next use.</summary>
    public List<int> Solve()
    {
        if (level.Length < gains.Count)
        {
            (level, nextArc) = (new int[2 * gains.Count], new int[2 * gains.Count]);
        }

        while (Layer())
        {
            for (int item = 0; item < gains.Count; item++)
            {
                Drain(item);
            }
        }

        return queue;
    }

    private void AddArc(int from, int to, long capacity)
    {
        arcs.Add((to, firstArc[from]));
        room.Add(capacity);
        firstArc[from] = arcs.Count - 1;
    }

    /// <summary>
    /// Queues all that unspent gains reach, by distance, and says whether an unpaid cost is among them.
    /// </summary>
    private bool Layer()
    {
        queue.Clear();
        for (int item = 0; item < gains.Count; item++)
        {
            (level[item], nextArc[item]) = (gains[item] > 0 ? 0 : None, firstArc[item]);
            if (gains[item] > 0)
            {
                queue.Add(item);
            }
        }

        bool reachesCost = false;
        for (int head = 0; head < queue.Count; head++)
        {
            int item = queue[head];
            reachesCost |= gains[item] < 0;
            for (int arc = firstArc[item]; arc != None; arc = arcs[arc].Next)
            {
                if (room[arc] > 0 && level[arcs[arc].To] == None)
                {
                    level[arcs[arc].To] = level[item] + 1;
                    queue.Add(arcs[arc].To);
                }
            }
        }

        return reachesCost;
    }

    /// <summary>Spends an item's gain on the costs that it reaches, level by level.</summary>
    private void Drain(int source)
    {
        route.Clear();
        for (int item = source; gains[source] > 0; )
        {
            if (gains[item] < 0)
            {
                Pay(source, item);
                item = source;
            }
            else if (nextArc[item] is int arc and not None)
            {
                if (room[arc] > 0 && level[arcs[arc].To] == level[item] + 1)
                {
                    route.Add(arc);
                    item = arcs[arc].To;
                }
                else
                {
                    nextArc[item] = arcs[arc].Next;
                }
            }
            else if (route.Count > 0)
            {
                level[item] = None;
                item = arcs[route[^1] ^ 1].To;
                route.RemoveAt(route.Count - 1);
            }
            else
            {
                return;
            }
        }
    }

    private void Pay(int source, int sink)
    {
        long amount = Math.Min(gains[source], -gains[sink]);
        foreach (int arc in route)
        {
            amount = Math.Min(amount, room[arc]);
        }

        foreach (int arc in route)
        {
            room[arc] -= amount;
            room[arc ^ 1] += amount;
        }

        gains[source] -= amount;
        gains[sink] += amount;
        route.Clear();
    }
}
