namespace Highball.Optimization;

/// <summary>
/// The time of <c>To</c> is at least <c>Least</c> after that of <c>From</c>; before it, if that is negative.
/// </summary>
internal readonly record struct Precedence(int From, int To, int Least);

/// <summary>
/// Events, and limits on the differences of their times. Event 0 is at time zero, and every other lies between zero and
/// a horizon. The limits can always hold together, and each event's earliest and latest time is kept up to date.
/// </summary>
internal sealed class Precedences(int horizon)
{
    public const int Zero = 0;

    private readonly List<Precedence> limits = [];
    private readonly Side earliest = new(backwards: false);
    private readonly Side latest = new(backwards: true);

    public int Count => earliest.Times.Count;

    public IReadOnlyList<Precedence> Limits => limits;

    public int Earliest(int node) => earliest.Times[node];

    public int Latest(int node) => -latest.Times[node];

    /// <summary>The positions of the limits that lead from an event.</summary>
    public List<int> From(int node) => earliest.Ways[node];

    public int NewEvent()
    {
        earliest.Add(0);
        latest.Add(-horizon);
        return Count - 1;
    }

    /// <summary>Adds all the limits, or none if they can't hold with the others.</summary>
    public bool TryAdd(params ReadOnlySpan<Precedence> more) => Try(more, keeps: true);

    /// <summary>Whether the limits could be added.</summary>
    public bool Admits(ReadOnlySpan<Precedence> more) => Try(more, keeps: false);

    /// <summary>
    /// Adds to some limits each further set that can hold with them, and moves times that keep the first no further
    /// than those sets need. Here time zero may give way too, which amounts to moving other events earlier.
    /// </summary>
    public static void Extend(List<Precedence> limits, int[] times, IEnumerable<Precedence[]> sets)
    {
        Side? side = null;
        foreach (Precedence[] set in sets)
        {
            side ??= new(times, limits);
            int before = limits.Count;
            bool holds = Array.TrueForAll(set, limit =>
            {
                limits.Add(limit);
                return side.Take(limits, most: null);
            });
            side.End(holds, limits, before);
            limits.RemoveRange(before, holds ? 0 : limits.Count - before);
        }

        for (int node = 0; side is not null && node < times.Length; node++)
        {
            times[node] = side.Times[node] - side.Times[Zero];
        }
    }

    private bool Try(ReadOnlySpan<Precedence> more, bool keeps)
    {
        int before = limits.Count;
        bool holds = true;
        for (int i = 0; holds && i < more.Length; i++)
        {
            limits.Add(more[i]);
            holds = earliest.Take(limits, horizon) && latest.Take(limits, 0);
        }

        keeps &= holds;
        earliest.End(keeps, limits, before);
        latest.End(keeps, limits, before);
        limits.RemoveRange(before, keeps ? 0 : limits.Count - before);
        return holds;
    }

    /// <summary>Times that keep the limits: those wished for where they can be, and otherwise later.</summary>
    public int[] Near(IReadOnlyList<int> wished)
    {
        int[] times = [.. wished.Select((time, node) => Math.Clamp(time, Earliest(node), Latest(node)))];
        Queue<(int Node, int Time)> open = new(times.Index());
        while (open.TryDequeue(out (int Node, int Time) next))
        {
            foreach (int index in next.Time == times[next.Node] ? From(next.Node) : [])
            {
                if (next.Time + limits[index].Least > times[limits[index].To])
                {
                    open.Enqueue((limits[index].To, times[limits[index].To] = next.Time + limits[index].Least));
                }
            }
        }

        return times;
    }

    /// <summary>The earliest times or, backwards, the latest ones negated. Both only ever rise.</summary>
    private sealed class Side(bool backwards)
    {
        private readonly Stack<(int Node, int Time)> changes = [];
        private readonly Queue<(int Node, int Time)> open = [];

        /// <summary>Forwards, from any times that keep the limits.</summary>
        public Side(int[] times, List<Precedence> limits)
            : this(backwards: false)
        {
            Array.ForEach(times[1..], Add);
            foreach ((int index, Precedence limit) in limits.Index())
            {
                Ways[limit.From].Add(index);
            }
        }

        public List<int> Times { get; } = [0];

        public List<List<int>> Ways { get; } =
        [
            [],
        ];

        public void Add(int time)
        {
            Times.Add(time);
            Ways.Add([]);
        }

        /// <summary>
        /// Carries on the effect of the last limit. It fails if that comes back to the limit or, given a horizon,
        /// passes that or moves time zero.
        /// </summary>
        public bool Take(List<Precedence> limits, int? most)
        {
            (Precedence added, int source) = (limits[^1], Source(limits[^1]));
            Ways[source].Add(limits.Count - 1);
            open.Clear();
            bool holds = Raise(added, Times[source]);
            while (holds && open.TryDequeue(out (int Node, int Time) next))
            {
                for (int i = 0; holds && next.Time == Times[next.Node] && i < Ways[next.Node].Count; i++)
                {
                    holds = Raise(limits[Ways[next.Node][i]], next.Time);
                }
            }

            return holds;

            bool Raise(Precedence limit, int from)
            {
                (int node, int time) = (backwards ? limit.From : limit.To, from + limit.Least);
                if (time <= Times[node])
                {
                    return true;
                }

                changes.Push((node, Times[node]));
                open.Enqueue((node, Times[node] = time));
                return node != source && (most is null ? time < int.MaxValue / 2 : node != Zero && time <= most);
            }
        }

        /// <summary>Keeps or undoes what the limits from a position on have done.</summary>
        public void End(bool keeps, List<Precedence> limits, int first)
        {
            for (int i = limits.Count - 1; !keeps && i >= first; i--)
            {
                List<int> ways = Ways[Source(limits[i])];
                ways.RemoveRange(Math.Max(0, ways.Count - 1), ways is [.., int last] && last == i ? 1 : 0);
            }

            while (changes.TryPop(out (int Node, int Time) change))
            {
                Times[change.Node] = keeps ? Times[change.Node] : change.Time;
            }
        }

        private int Source(Precedence limit) => backwards ? limit.To : limit.From;
    }
}
