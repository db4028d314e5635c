using Highball.Model;

namespace Highball.Dispatching;

/// <summary>An operation may start at <paramref name="Start"/>, and must end by <paramref name="Limit"/>.</summary>
internal readonly record struct SafeInterval(long Start, long Limit);

/// <summary>The holds on each resource of a <see cref="Timeline"/>, in the order of their starts.</summary>
internal sealed class ResourceQueues(int resourceCount)
{
    private readonly List<ResourceHold>[] queues =
    [
        .. Enumerable.Range(0, resourceCount).Select(_ => new List<ResourceHold>()),
    ];

    /// <summary>
    /// The first interval, from a time on, in which all of an operation's resources are free for long enough. Its start
    /// is beyond <paramref name="latest"/> if there is none by then.
    /// </summary>
    public SafeInterval FirstSafeInterval(OperationNode node, long from, long latest)
    {
        Claim[] claims = node.Claims;
        long limit = Ticks.Never;

        // The claims are tried in a circle. Each may put the start off, and then the others must be tried again.
        int index = 0;
        int claimsThatFit = 0;
        while (claimsThatFit < claims.Length && from <= latest)
        {
            List<ResourceHold> queue = queues[claims[index].Resource];
            long release = claims[index].Release;
            int next = FirstAfter(queue, from);
            long start = next > 0 ? Math.Max(from, queue[next - 1].FreeFrom) : from;

            // An exit never ends, so it fits only behind the last hold.
            while (
                next < queue.Count
                && start <= latest
                && (node.IsExit || start + node.Duration + release > queue[next].Step.Time)
            )
            {
                start = queue[next].FreeFrom;
                next++;
            }

            long claimLimit = next < queue.Count ? queue[next].Step.Time - release : Ticks.Never;
            if (start > from)
            {
                from = start;
                limit = claimLimit;
                claimsThatFit = 1;
            }
            else
            {
                limit = Math.Min(limit, claimLimit);
                claimsThatFit++;
            }

            index = index + 1 == claims.Length ? 0 : index + 1;
        }

        return new SafeInterval(from, limit);
    }

    /// <summary>The last step to take a resource by some time; null if none does.</summary>
    public ScheduledOperation? LastOn(int resource, long time)
    {
        int next = FirstAfter(queues[resource], time);
        return next > 0 ? queues[resource][next - 1].Step : null;
    }

    public void Add(ScheduledOperation step)
    {
        foreach (ResourceHold hold in step.Holds)
        {
            List<ResourceHold> queue = queues[hold.Resource];
            int position = FirstAfter(queue, step.Time);
            hold.Previous = position > 0 ? queue[position - 1] : null;
            hold.Next = position < queue.Count ? queue[position] : null;
            hold.Previous?.Next = hold;
            hold.Next?.Previous = hold;
            queue.Insert(position, hold);
        }
    }

    public void Remove(ScheduledOperation step)
    {
        foreach (ResourceHold hold in step.Holds)
        {
            List<ResourceHold> queue = queues[hold.Resource];
            queue.RemoveAt(queue.LastIndexOf(hold, FirstAfter(queue, step.Time) - 1));
            hold.Previous?.Next = hold.Next;
            hold.Next?.Previous = hold.Previous;
        }
    }

    /// <summary>The position of the first hold that starts after a time.</summary>
    private static int FirstAfter(List<ResourceHold> queue, long time)
    {
        int low = 0;
        int high = queue.Count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (queue[middle].Step.Time <= time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
