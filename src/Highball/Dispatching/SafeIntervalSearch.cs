using System.Runtime.InteropServices;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// Finds one train's cheapest way through the gaps that the others leave, by A* over its operations and their free
/// intervals (Phillips and Likhachev, ICRA 2011). Chance decides between ways that cost the same and end together.
/// </summary>
internal sealed class SafeIntervalSearch(OperationNode[][] trains, Rng rng)
{
    private const long Unknown = -1;

    private readonly PriorityQueue<IntervalVisit, Rank> queue = new();
    private readonly List<IntervalVisit> settled = [];
    private readonly List<(OperationNode Node, long Time)> way = [];
    private readonly int[] lastSettled = new int[trains.Select(train => train.Length).DefaultIfEmpty().Max()];
    private long mostCost;
    private long noise;
    private ulong salt;
    private int queued;

    /// <param name="train">A train that has no way.</param>
    /// <param name="timeline">The others.</param>
    /// <param name="most">No dearer way is wanted.</param>
    /// <param name="whim">A cost that some operations are given at random, to try other routes.</param>
    /// <param name="waitsEarly">
    /// Whether to wait as near to the start as it can, and not right behind each obstacle.
    /// </param>
    /// <param name="kept">Steps that still fit, which the way starts with.</param>
    public ScheduledOperation[]? Find(
        int train,
        Timeline timeline,
        long most,
        long whim = 0,
        bool waitsEarly = false,
        ReadOnlySpan<ScheduledOperation> kept = default
    )
    {
        (mostCost, noise, salt, queued) = (most, whim, rng.NextBits(), 0);
        queue.Clear();
        settled.Clear();
        Array.Fill(lastSettled, -1, 0, trains[train].Length);
        long spent = 0;
        for (int i = 1; i < kept.Length; i++)
        {
            spent += kept[i - 1].Node.CostAt(kept[i - 1].Time);
            settled.Add(new(kept[i - 1].Node, i - 2, kept[i - 1].Time, kept[i].Time, spent, 0));
        }

        Enqueue(
            kept.Length > 1
                ? new(kept[^1].Node, kept.Length - 2, kept[^1].Time, Unknown, spent, 0)
                : new(trains[train][0], -1, trains[train][0].Earliest, Unknown, 0, 0)
        );
        while (queue.TryDequeue(out IntervalVisit visit, out _))
        {
            if (visit.Limit == Unknown && !Resolve(ref visit, timeline))
            {
                continue;
            }

            OperationNode node = visit.Node;
            visit = visit with { Cost = visit.Cost + node.CostAt(visit.Time), Sibling = lastSettled[node.Index] };
            if (IsBeaten(visit))
            {
                continue;
            }

            lastSettled[node.Index] = settled.Count;
            settled.Add(visit);
            if (node.Successors.Length == 0)
            {
                return Trace(train, waitsEarly);
            }

            for (int i = 0, first = rng.Next(node.Successors.Length); i < node.Successors.Length; i++)
            {
                OperationNode next = node.Successors[(first + i) % node.Successors.Length];
                long extra =
                    noise > 0 && node.Successors.Length > 1 && Rng.Mix(salt ^ (ulong)next.Index) % 4 == 0 ? noise : 0;
                Enqueue(
                    new(
                        next,
                        settled.Count - 1,
                        Math.Max(visit.Time + node.Duration, next.Earliest),
                        Unknown,
                        visit.Cost,
                        visit.Whims + extra
                    )
                );
            }
        }

        return null;
    }

    /// <summary>
    /// Finds the visit's interval, and queues the next. False if it has none, or must wait its turn again.
    /// </summary>
    private bool Resolve(ref IntervalVisit visit, Timeline timeline)
    {
        (long start, long limit) = timeline.Window(visit.Node, visit.Time, Latest(visit));
        if (start > Latest(visit))
        {
            return false;
        }

        Enqueue(visit with { Time = limit + 1 });
        bool waits = start > visit.Time;
        visit = visit with { Time = start, Limit = limit };
        if (waits)
        {
            Enqueue(visit);
        }

        return !waits;
    }

    private long Latest(in IntervalVisit visit) =>
        visit.Before < 0 ? visit.Node.Latest : Math.Min(visit.Node.Latest, settled[visit.Before].Limit);

    private void Enqueue(in IntervalVisit visit)
    {
        if (
            visit.Time <= Latest(visit)
            && visit.Cost + visit.Node.LeastCostFrom(visit.Time) is long least
            && least <= mostCost
        )
        {
            queue.Enqueue(
                visit,
                new(least + visit.Whims, Ticks.Seconds(visit.Node.SoonestExitFrom(visit.Time)), queued--)
            );
        }
    }

    private bool IsBeaten(in IntervalVisit visit)
    {
        for (int at = visit.Sibling; at >= 0; at = settled[at].Sibling)
        {
            IntervalVisit other = settled[at];
            if (
                other.Time <= visit.Time
                && other.Limit >= visit.Limit
                && other.Cost + other.Whims <= visit.Cost + visit.Whims
            )
            {
                return true;
            }
        }

        return false;
    }

    private ScheduledOperation[] Trace(int train, bool waitsEarly)
    {
        way.Clear();
        for (int at = settled.Count - 1; at >= 0; at = settled[at].Before)
        {
            IntervalVisit visit = settled[at];
            long late =
                waitsEarly && way.Count > 0 ? Math.Min(way[^1].Time - visit.Node.Duration, Latest(visit)) : visit.Time;
            way.Add((visit.Node, visit.Node.CostAt(late) > visit.Node.CostAt(visit.Time) ? visit.Time : late));
        }

        way.Reverse();
        return ScheduledOperation.Chain(train, CollectionsMarshal.AsSpan(way));
    }

    /// <summary>
    /// An operation that starts at a time and must end by a limit. Its sibling is the one settled before it there.
    /// </summary>
    private readonly record struct IntervalVisit(
        OperationNode Node,
        int Before,
        long Time,
        long Limit,
        long Cost,
        long Whims,
        int Sibling = -1
    );

    /// <summary>The cheapest first, then the soonest to finish, then the newest.</summary>
    private readonly record struct Rank(long Cost, long Exit, int Age) : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Cost != other.Cost ? Cost.CompareTo(other.Cost)
            : Exit != other.Exit ? Exit.CompareTo(other.Exit)
            : Age.CompareTo(other.Age);
    }
}
