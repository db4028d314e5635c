namespace Highball.Dispatching;

/// <summary>An operation that a train makes, with its start and its places in the resources' queues.</summary>
internal sealed class ScheduledOperation
{
    private ScheduledOperation(int train, OperationNode node, long time)
    {
        (Train, Node, Time, Holds) = (train, node, time, new ResourceHold[node.Claims.Length]);
        for (int i = 0; i < Holds.Length; i++)
        {
            Holds[i] = new(this, node.Claims[i].Resource, node.Claims[i].Release);
        }
    }

    public int Train { get; }

    public OperationNode Node { get; }

    public ResourceHold[] Holds { get; }

    public long Time { get; set; }

    public ScheduledOperation? Before { get; private set; }

    public ScheduledOperation? After { get; private set; }

    /// <summary>How long it lasts if nothing follows.</summary>
    public long Stay { get; private set; } = Ticks.Never;

    /// <summary>Whether it waits in <see cref="Timeline"/> to have its time worked out again.</summary>
    public bool IsQueued { get; set; }

    public long End => After?.Time ?? Math.Min(Time + Stay, Ticks.Never);

    /// <summary>When the train itself could start it.</summary>
    public long Ready => Math.Max(Node.Earliest, Before is null ? 0 : Before.Time + Before.Node.Duration);

    /// <summary>The step of another train that this one waits for; null if it does not wait.</summary>
    public ScheduledOperation? Awaited =>
        Time > Ready ? Holds.Select(hold => hold.Ahead).FirstOrDefault(ahead => ahead?.Free == Time)?.Step : null;

    /// <summary>A train's way; or the start of one, at whose last step it is parked for a stay.</summary>
    public static ScheduledOperation[] Chain(
        int train,
        ReadOnlySpan<(OperationNode Node, long Time)> way,
        long stay = Ticks.Never
    )
    {
        ScheduledOperation[] steps = new ScheduledOperation[way.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = new(train, way[i].Node, way[i].Time) { Before = i > 0 ? steps[i - 1] : null };
            steps[i].Before?.After = steps[i];
        }

        steps[^1].Stay = stay;
        return steps;
    }
}

/// <summary>A step's turn on one resource.</summary>
internal sealed class ResourceHold(ScheduledOperation step, int resource, long release)
{
    public ScheduledOperation Step { get; } = step;

    public int Resource { get; } = resource;

    public long Release { get; } = release;

    public ResourceHold? Before { get; set; }

    public ResourceHold? After { get; set; }

    /// <summary>
    /// When another train may follow. An earlier step of the same train may be the last to release it.
    /// </summary>
    public long Free
    {
        get
        {
            long free = Step.End + Release;
            for (ResourceHold? own = Before; own is not null && own.Step.Train == Step.Train; own = own.Before)
            {
                free = Math.Max(free, own.Step.End + own.Release);
            }

            return free;
        }
    }

    /// <summary>The turn that this one must wait for; null if it follows its own train, or none.</summary>
    public ResourceHold? Ahead => Before?.Step.Train == Step.Train ? null : Before;

    /// <summary>The next turn of another train.</summary>
    public ResourceHold? Behind
    {
        get
        {
            ResourceHold? next = After;
            while (next is not null && next.Step.Train == Step.Train)
            {
                next = next.After;
            }

            return next;
        }
    }
}
