namespace Highball.Optimization;

/// <summary>
/// The cheapest times under limits on their differences, by the network simplex method on the times themselves (as in
/// Gansner, Koutsofios, North and Vo, IEEE Transactions on Software Engineering 19, 1993).
/// <para>
/// Limits that hold exactly tie events into trees. A subtree whose prices add up to more than nothing is better
/// earlier, and otherwise later. If its tie to its parent allows that, it moves until another limit stops it, and hangs
/// from that one. The times are valid after every step, and are the best once no subtree can move. Starting from good
/// times, this is many times quicker than solving the dual flow with OR-Tools, and leaves alone what need not move.
/// </para>
/// </summary>
internal sealed class TimeSimplex
{
    private const int None = -1;

    private readonly Precedence[] limits;
    private readonly int[] times;
    private readonly long[] sums;
    private readonly int[] firstLimit;
    private readonly int[] limitsAt;
    private readonly int[] ties;
    private readonly int[] marks;
    private readonly bool[] isOpen;
    private readonly Queue<int> open = [];
    private readonly List<int> moving = [];
    private readonly Rng rng = new(0);
    private int mark;

    private TimeSimplex(Precedence[] limits, long[] prices, int[] times)
    {
        (this.limits, this.times, sums) = (limits, times, [.. prices]);
        (firstLimit, limitsAt, ties) = (new int[times.Length + 1], new int[2 * limits.Length], new int[times.Length]);
        (marks, isOpen) = (new int[times.Length], new bool[times.Length]);
        foreach (Precedence limit in limits)
        {
            firstLimit[limit.From]++;
            firstLimit[limit.To]++;
        }

        for (int node = 0; node < times.Length; node++)
        {
            (firstLimit[node + 1], ties[node]) = (firstLimit[node + 1] + firstLimit[node], None);
            Open(node);
        }

        for (int i = 0; i < limits.Length; i++)
        {
            limitsAt[--firstLimit[limits[i].From]] = i;
            limitsAt[--firstLimit[limits[i].To]] = i;
        }
    }

    /// <summary>Improves the times in place, and returns whether they became the best by the deadline.</summary>
    /// <param name="limits">They must hold at first, and keep every event within some distance of event zero.</param>
    /// <param name="prices">By event: what each second later costs.</param>
    /// <param name="times">By event. That of event zero stays.</param>
    /// <param name="deadline">When to stop.</param>
    public static bool Improve(IEnumerable<Precedence> limits, long[] prices, int[] times, Deadline deadline)
    {
        TimeSimplex simplex = new([.. limits.Where(limit => limit.From != limit.To)], prices, times);
        for (int step = 1; simplex.open.TryDequeue(out int node); step++)
        {
            simplex.isOpen[node] = false;
            simplex.Move(node);
            if (step % 4096 == 0 && deadline.HasPassed)
            {
                return false;
            }
        }

        return true;
    }

    private int Other(int limit, int node) => limits[limit].From == node ? limits[limit].To : limits[limit].From;

    private int Parent(int node) => ties[node] == None ? None : Other(ties[node], node);

    private void Open(int node)
    {
        if (node != Precedences.Zero && !isOpen[node])
        {
            isOpen[node] = true;
            open.Enqueue(node);
        }
    }

    private void Move(int root)
    {
        long sum = sums[root];
        bool isLater = sum < 0;
        if (sum == 0 || (ties[root] != None && limits[ties[root]].From == root == isLater))
        {
            return;
        }

        (int limit, int slack) = Gather(root, isLater);
        foreach (int node in moving)
        {
            times[node] += isLater ? slack : -slack;
        }

        // The subtree hangs from the end of that limit which is inside it, so the ties up to the old root turn round.
        AddUpwards(Parent(root), -sum);
        int inside = isLater ? limits[limit].From : limits[limit].To;
        long below = 0;
        for ((int node, int tie) = (inside, limit); ; )
        {
            int parent = Parent(node);
            (ties[node], tie, sums[node], below) = (tie, ties[node], sum - below, sums[node]);
            Open(node);
            if (node == root)
            {
                break;
            }

            node = parent;
        }

        AddUpwards(Other(limit, inside), sum);
    }

    /// <summary>
    /// Lists a subtree, and finds the limit that stops it first. Chance breaks ties, so that no steps repeat.
    /// </summary>
    private (int Limit, int Slack) Gather(int root, bool isLater)
    {
        moving.Clear();
        moving.Add(root);
        marks[root] = ++mark;
        for (int next = 0; next < moving.Count; next++)
        {
            int node = moving[next];
            foreach (int limit in limitsAt.AsSpan(firstLimit[node]..firstLimit[node + 1]))
            {
                if (Other(limit, node) is int other && ties[other] == limit)
                {
                    marks[other] = mark;
                    moving.Add(other);
                }
            }
        }

        (int Limit, int Slack, int Ties) best = (None, int.MaxValue, 0);
        foreach (int node in moving)
        {
            foreach (int index in limitsAt.AsSpan(firstLimit[node]..firstLimit[node + 1]))
            {
                Precedence limit = limits[index];
                if (
                    marks[isLater ? limit.To : limit.From] != mark
                    && times[limit.To] - times[limit.From] - limit.Least is int slack
                    && slack <= best.Slack
                )
                {
                    int equals = slack < best.Slack ? 1 : best.Ties + 1;
                    best = (equals == 1 || rng.Next(equals) == 0 ? index : best.Limit, slack, equals);
                }
            }
        }

        return best.Limit != None && best.Slack >= 0
            ? (best.Limit, best.Slack)
            : throw new InvalidOperationException("The times are unlimited, or break a limit.");
    }

    private void AddUpwards(int node, long price)
    {
        for (; node != None; node = Parent(node))
        {
            sums[node] += price;
            Open(node);
        }
    }
}
