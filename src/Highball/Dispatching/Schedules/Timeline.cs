namespace Highball.Dispatching;

/// <summary>
/// A schedule under search: the trains' paths, which are free of conflicts at all times, and each resource's queue.
/// Steps can be made earlier or later while the queues keep their order. Every change since the last
/// <see cref="Commit"/> can be undone by <see cref="RollBack"/>.
/// </summary>
internal sealed class Timeline(int trainCount, int resourceCount)
{
    private readonly ScheduledOperation[][] paths = [.. Enumerable.Repeat<ScheduledOperation[]>([], trainCount)];
    private readonly long[] costs = new long[trainCount];
    private readonly List<TimelineChange> undoLog = [];

    /// <summary>The steps that <see cref="Compact"/> may be able to start earlier.</summary>
    private readonly List<ScheduledOperation> looseSteps = [];
    private readonly PriorityQueue<ScheduledOperation, long> stepsToRetime = new();

    /// <summary>The queues are for looking at. Only the timeline changes them.</summary>
    public ResourceQueues Queues { get; } = new(resourceCount);

    public long Cost { get; private set; }

    /// <summary>A train's path; empty if it has none.</summary>
    public ScheduledOperation[] this[int train] => paths[train];

    /// <summary>
    /// A timeline with the same steps at the same times as some paths. The steps take their operations from the given
    /// trains, which may have other costs.
    /// </summary>
    public static Timeline Of(OperationNode[][] trains, ScheduledOperation[][] paths, int resourceCount)
    {
        Timeline timeline = new(trains.Length, resourceCount);
        foreach ((int train, ScheduledOperation[] path) in paths.Index())
        {
            TimedOperation[] copy = Array.ConvertAll(path, step => new TimedOperation(
                trains[train][step.Node.Index],
                step.Time
            ));
            timeline.SetPath(train, ScheduledOperation.Link(train, copy));
        }

        timeline.looseSteps.Clear();
        timeline.Commit();
        return timeline;
    }

    public long CostOf(int train) => costs[train];

    /// <summary>Gives a train a path that is known to fit. No other train moves.</summary>
    public void SetPath(int train, ScheduledOperation[] path)
    {
        undoLog.Add(new TimelineChange(train, paths[train], Step: null, OldTime: 0));
        foreach (ScheduledOperation step in paths[train])
        {
            foreach (ResourceHold hold in step.Holds)
            {
                if (hold.Behind is ResourceHold behind)
                {
                    looseSteps.Add(behind.Step);
                }
            }
        }

        ReplacePath(train, path);
        looseSteps.AddRange(path);
    }

    public void RemovePath(int train) => SetPath(train, []);

    /// <summary>Gives a path to a train that has none, unless the path does not fit.</summary>
    public bool TrySetPath(int train, TimedOperation[] path)
    {
        ScheduledOperation[] steps = ScheduledOperation.Link(train, path);
        if (!Array.TrueForAll(steps, Fits))
        {
            return false;
        }

        SetPath(train, steps);
        return true;
    }

    /// <summary>Starts every step as early as its train and its queues allow.</summary>
    public void Compact()
    {
        foreach (ScheduledOperation step in looseSteps)
        {
            if (!step.IsQueued && SoonestStart(step) < step.Time && IsInPath(step))
            {
                Enqueue(step);
            }
        }

        while (stepsToRetime.TryDequeue(out ScheduledOperation? step, out _))
        {
            step.IsQueued = false;
            Move(step, Math.Min(step.Time, SoonestStart(step)));
        }

        looseSteps.Clear();
    }

    /// <summary>
    /// Puts a step off, and every step that waits for it. Returns false if that breaks a latest start, and the caller
    /// must then roll back.
    /// </summary>
    public bool TryDelay(ScheduledOperation first, long ticks)
    {
        bool keepsLimits = true;
        Enqueue(first);
        while (stepsToRetime.TryDequeue(out ScheduledOperation? step, out _))
        {
            step.IsQueued = false;
            long time = Math.Max(step.Time + (step == first ? ticks : 0), SoonestStart(step));
            keepsLimits &= time <= step.Node.Latest;
            if (keepsLimits && time > step.Time)
            {
                looseSteps.Add(step);
                Move(step, time);
            }
        }

        return keepsLimits;
    }

    public void Commit() => undoLog.Clear();

    public void RollBack()
    {
        for (int i = undoLog.Count - 1; i >= 0; i--)
        {
            TimelineChange change = undoLog[i];
            if (change.Step is not null)
            {
                SetTime(change.Step, change.OldTime);
            }
            else
            {
                ReplacePath(change.Train, change.OldPath!);
            }
        }

        undoLog.Clear();
        looseSteps.Clear();
    }

    private static long SoonestStart(ScheduledOperation step)
    {
        long time = step.Ready;
        foreach (ResourceHold hold in step.Holds)
        {
            time = Math.Max(time, hold.Ahead?.FreeFrom ?? 0);
        }

        return time;
    }

    private bool Fits(ScheduledOperation step)
    {
        if (step.Time < step.Ready || step.Time > step.Node.Latest)
        {
            return false;
        }

        SafeInterval interval = Queues.FirstSafeInterval(step.Node, step.Time, latest: step.Time);
        return interval.Start == step.Time && interval.Limit >= step.End;
    }

    private bool IsInPath(ScheduledOperation step) => Array.IndexOf(paths[step.Train], step) >= 0;

    /// <summary>
    /// Steps are retimed in the order of their old times, so each comes after the steps that it waits for. Steps of one
    /// train at one time may come in any order, and a step that comes too soon is queued again.
    /// </summary>
    private void Enqueue(ScheduledOperation? step)
    {
        if (step is { IsQueued: false })
        {
            step.IsQueued = true;
            stepsToRetime.Enqueue(step, step.Time);
        }
    }

    /// <summary>Changes a step's start, and queues the steps whose starts depend on it.</summary>
    private void Move(ScheduledOperation step, long time)
    {
        if (time == step.Time)
        {
            return;
        }

        undoLog.Add(new TimelineChange(step.Train, OldPath: null, step, step.Time));
        SetTime(step, time);
        Enqueue(step.Next);

        // A step's start is the end of the step before it. The last step of a path moves its own end too.
        if (step.Previous is not null)
        {
            EnqueueTrainsBehind(step.Previous);
        }

        if (step.Next is null)
        {
            EnqueueTrainsBehind(step);
        }
    }

    private void EnqueueTrainsBehind(ScheduledOperation step)
    {
        foreach (ResourceHold hold in step.Holds)
        {
            Enqueue(hold.Behind?.Step);
        }
    }

    private void SetTime(ScheduledOperation step, long time)
    {
        AddCost(step.Train, step.Node.CostAt(time) - step.Node.CostAt(step.Time));
        step.Time = time;
    }

    private void AddCost(int train, long cost)
    {
        costs[train] += cost;
        Cost += cost;
    }

    private void ReplacePath(int train, ScheduledOperation[] path)
    {
        foreach (ScheduledOperation step in paths[train])
        {
            Queues.Remove(step);
        }

        AddCost(train, -costs[train]);
        paths[train] = path;
        foreach (ScheduledOperation step in path)
        {
            AddCost(train, step.Node.CostAt(step.Time));
            Queues.Add(step);
        }
    }

    /// <summary>Either a step and the time that it had, or else a train and the path that it had.</summary>
    private readonly record struct TimelineChange(
        int Train,
        ScheduledOperation[]? OldPath,
        ScheduledOperation? Step,
        long OldTime
    );
}
