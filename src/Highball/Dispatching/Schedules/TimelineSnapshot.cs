namespace Highball.Dispatching;

/// <summary>A copy of every train's path in a <see cref="Timeline"/>. Threads may share it.</summary>
internal sealed record TimelineSnapshot(TimedOperation[][] Paths, long Cost)
{
    public static TimelineSnapshot Of(Timeline timeline, int trainCount)
    {
        TimedOperation[][] paths = new TimedOperation[trainCount][];
        for (int train = 0; train < trainCount; train++)
        {
            paths[train] = ScheduledOperation.Copy(timeline[train]);
        }

        return new TimelineSnapshot(paths, timeline.Cost);
    }

    /// <summary>A timeline of these paths, in which every step starts as early as it can.</summary>
    public Timeline Restore(int resourceCount)
    {
        Timeline timeline = new(Paths.Length, resourceCount);
        foreach ((int train, TimedOperation[] path) in Paths.Index())
        {
            timeline.SetPath(train, ScheduledOperation.Link(train, path));
        }

        timeline.Compact();
        timeline.Commit();
        return timeline;
    }
}
