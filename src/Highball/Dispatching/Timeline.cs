using Highball.Model;

namespace Highball.Dispatching;

/// <summary>
/// Some trains' ways, free of conflicts at all times, with each resource's queue. Times can be moved either way while
/// the queues keep their order, and every change since the last <see cref="Keep"/> can be undone.
/// </summary>
internal sealed class Timeline(int trains, int resources)
{
    private readonly ScheduledOperation[][] ways = [.. Enumerable.Repeat<ScheduledOperation[]>([], trains)];
    private readonly long[] costs = new long[trains];
    private readonly List<ResourceHold>[] queues =
    [
        .. Enumerable.Range(0, resources).Select(_ => new List<ResourceHold>()),
    ];
    private readonly List<(int Train, ScheduledOperation[]? Way, ScheduledOperation? Step, long Time)> undo = [];
    private readonly List<ScheduledOperation> loose = [];
    private readonly PriorityQueue<ScheduledOperation, long> pending = new();

    public long Cost { get; private set; }

    /// <summary>Empty for a train that has none.</summary>
    public ScheduledOperation[] this[int train] => ways[train];

    /// <summary>The same steps at the same times, but of these trains' operations, which may cost otherwise.</summary>
    public static Timeline Of(OperationNode[][] trains, ScheduledOperation[][] ways, int resources)
    {
        Timeline timeline = new(trains.Length, resources);
        foreach ((int train, ScheduledOperation[] way) in ways.Index())
        {
            timeline.Set(
                train,
                ScheduledOperation.Chain(
                    train,
                    Array.ConvertAll(way, step => (trains[train][step.Node.Index], step.Time))
                )
            );
        }

        timeline.loose.Clear();
        timeline.Keep();
        return timeline;
    }

    public long CostOf(int train) => costs[train];

    /// <summary>
    /// The first start, from a time on, at which an operation fits, and when it must then have ended. The start is
    /// beyond <paramref name="latest"/> if there is none by then.
    /// </summary>
    public (long Start, long Limit) Window(OperationNode node, long from, long latest)
    {
        (Claim[] claims, long limit) = (node.Claims, Ticks.Never);
        for (int i = 0, fitting = 0; fitting < claims.Length && from <= latest; i = i + 1 == claims.Length ? 0 : i + 1)
        {
            (List<ResourceHold> queue, long start) = (queues[claims[i].Resource], from);
            int next = FirstAfter(queue, start);
            start = next > 0 ? Math.Max(start, queue[next - 1].Free) : start;
            while (
                next < queue.Count
                && start <= latest
                && (node.Successors.Length == 0 || start + node.Duration + claims[i].Release > queue[next].Step.Time)
            )
            {
                start = queue[next++].Free;
            }

            long own = next < queue.Count ? queue[next].Step.Time - claims[i].Release : Ticks.Never;
            (limit, fitting) = start > from ? (own, 1) : (Math.Min(limit, own), fitting + 1);
            from = start;
        }

        return (from, limit);
    }

    /// <summary>The last step to take a resource by some time.</summary>
    public ScheduledOperation? LastOn(int resource, long time) =>
        FirstAfter(queues[resource], time) is int next and > 0 ? queues[resource][next - 1].Step : null;

    /// <summary>Gives a train a way that fits, or none. No other train moves.</summary>
    public void Set(int train, ScheduledOperation[] way)
    {
        undo.Add((train, ways[train], null, 0));
        foreach (ScheduledOperation step in ways[train])
        {
            foreach (ResourceHold hold in step.Holds)
            {
                if (hold.Behind is ResourceHold behind)
                {
                    loose.Add(behind.Step);
                }
            }
        }

        Swap(train, way);
        loose.AddRange(way);
    }

    /// <summary>Gives a train that has no way this one, unless it does not fit.</summary>
    public bool TrySet(int train, (OperationNode Node, long Time)[] way)
    {
        ScheduledOperation[] steps = ScheduledOperation.Chain(train, way);
        bool fits = Array.TrueForAll(steps, step =>
            step.Time >= step.Ready
            && step.Time <= step.Node.Latest
            && Window(step.Node, step.Time, step.Time) is (long start, long limit)
            && start == step.Time
            && limit >= step.End
        );
        Set(train, fits ? steps : []);
        return fits;
    }

    /// <summary>Starts every step as early as its train and its queues allow.</summary>
    public void Compact()
    {
        foreach (ScheduledOperation step in loose)
        {
            if (!step.IsQueued && Soonest(step) < step.Time && IsPlaced(step))
            {
                Enqueue(step);
            }
        }

        while (pending.TryDequeue(out ScheduledOperation? step, out _))
        {
            step.IsQueued = false;
            Move(step, Math.Min(step.Time, Soonest(step)));
        }

        loose.Clear();
    }

    /// <summary>
    /// Puts a step off, and all that waits for it. If that breaks a latest start, the caller must go back.
    /// </summary>
    public bool TryDelay(ScheduledOperation first, long ticks)
    {
        bool holds = true;
        Enqueue(first);
        while (pending.TryDequeue(out ScheduledOperation? step, out _))
        {
            step.IsQueued = false;
            long time = Math.Max(step.Time + (step == first ? ticks : 0), Soonest(step));
            holds &= time <= step.Node.Latest;
            if (holds && time > step.Time)
            {
                loose.Add(step);
                Move(step, time);
            }
        }

        return holds;
    }

    public void Keep() => undo.Clear();

    public void GoBack()
    {
        for (int i = undo.Count - 1; i >= 0; i--)
        {
            if (undo[i].Step is ScheduledOperation step)
            {
                SetTime(step, undo[i].Time);
            }
            else
            {
                Swap(undo[i].Train, undo[i].Way!);
            }
        }

        undo.Clear();
        loose.Clear();
    }

    private static long Soonest(ScheduledOperation step)
    {
        long time = step.Ready;
        foreach (ResourceHold hold in step.Holds)
        {
            time = Math.Max(time, hold.Ahead?.Free ?? 0);
        }

        return time;
    }

    private static int FirstAfter(List<ResourceHold> queue, long time)
    {
        (int low, int high) = (0, queue.Count);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = queue[middle].Step.Time <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private bool IsPlaced(ScheduledOperation step) => Array.IndexOf(ways[step.Train], step) >= 0;

    /// <summary>
    /// Steps are taken in the order of their old times, so each comes after those that it waits for. Steps of one train
    /// at one time may come in any order, and one that comes too soon is queued again.
    /// </summary>
    private void Enqueue(ScheduledOperation? step)
    {
        if (step is { IsQueued: false })
        {
            step.IsQueued = true;
            pending.Enqueue(step, step.Time);
        }
    }

    private void Move(ScheduledOperation step, long time)
    {
        if (time == step.Time)
        {
            return;
        }

        undo.Add((step.Train, null, step, step.Time));
        SetTime(step, time);
        Enqueue(step.After);
        EnqueueBehind(step.Before);
        EnqueueBehind(step.After is null ? step : null);
    }

    private void EnqueueBehind(ScheduledOperation? ended)
    {
        foreach (ResourceHold hold in ended?.Holds ?? [])
        {
            Enqueue(hold.Behind?.Step);
        }
    }

    private void SetTime(ScheduledOperation step, long time)
    {
        Charge(step.Train, step.Node.CostAt(time) - step.Node.CostAt(step.Time));
        step.Time = time;
    }

    private void Charge(int train, long cost) => (costs[train], Cost) = (costs[train] + cost, Cost + cost);

    private void Swap(int train, ScheduledOperation[] way)
    {
        foreach (ScheduledOperation step in ways[train])
        {
            foreach (ResourceHold hold in step.Holds)
            {
                List<ResourceHold> queue = queues[hold.Resource];
                queue.RemoveAt(queue.LastIndexOf(hold, FirstAfter(queue, step.Time) - 1));
                hold.Before?.After = hold.After;
                hold.After?.Before = hold.Before;
            }
        }

        Charge(train, -costs[train]);
        ways[train] = way;
        foreach (ScheduledOperation step in way)
        {
            Charge(train, step.Node.CostAt(step.Time));
            foreach (ResourceHold hold in step.Holds)
            {
                List<ResourceHold> queue = queues[hold.Resource];
                int at = FirstAfter(queue, step.Time);
                (hold.Before, hold.After) = (at > 0 ? queue[at - 1] : null, at < queue.Count ? queue[at] : null);
                hold.Before?.After = hold;
                hold.After?.Before = hold;
                queue.Insert(at, hold);
            }
        }
    }
}
