namespace Highball.Dispatching;

/// <summary>A step's turn on one resource. The holds of a resource are linked in the order of their starts.</summary>
internal sealed class ResourceHold(ScheduledOperation step, int resource, long release)
{
    public ScheduledOperation Step { get; } = step;

    public int Resource { get; } = resource;

    /// <summary>How long the resource stays shut after the step has ended.</summary>
    public long Release { get; } = release;

    /// <summary>The hold before this one on the resource, which may be the same train's.</summary>
    public ResourceHold? Previous { get; set; }

    /// <summary>The hold after this one on the resource, which may be the same train's.</summary>
    public ResourceHold? Next { get; set; }

    /// <summary>
    /// When another train may take the resource. An earlier step of the same train may be the last to release it.
    /// </summary>
    public long FreeFrom
    {
        get
        {
            long free = Step.End + Release;
            ResourceHold? earlier = Previous;
            while (earlier is not null && earlier.Step.Train == Step.Train)
            {
                free = Math.Max(free, earlier.Step.End + earlier.Release);
                earlier = earlier.Previous;
            }

            return free;
        }
    }

    /// <summary>The hold that this one must wait for; null if it comes first, or follows its own train.</summary>
    public ResourceHold? Ahead => Previous?.Step.Train == Step.Train ? null : Previous;

    /// <summary>The next hold that belongs to another train.</summary>
    public ResourceHold? Behind
    {
        get
        {
            ResourceHold? later = Next;
            while (later is not null && later.Step.Train == Step.Train)
            {
                later = later.Next;
            }

            return later;
        }
    }
}
