using Highball.Model;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>A train's step, and the step of another train that is in its way.</summary>
internal readonly record struct Hindrance(ScheduledOperation Hindered, ScheduledOperation Obstacle);

/// <summary>Draws, at random, the steps of other trains that are in a train's way or run close to it.</summary>
internal sealed class ObstacleSampler(ReinsertionParameters parameters, Rng rng)
{
    private readonly List<Hindrance> waits = [];

    /// <summary>One of the places where a train waits for another; null if it never waits.</summary>
    public Hindrance? DrawWait(ScheduledOperation[] path)
    {
        waits.Clear();
        foreach (ScheduledOperation step in path)
        {
            if (step.Awaited() is ScheduledOperation awaited)
            {
                waits.Add(new Hindrance(step, awaited));
            }
        }

        return waits.Count > 0 ? rng.Pick(waits) : null;
    }

    /// <summary>
    /// A place where another train holds a resource of an operation that this train could have chosen, or takes it soon
    /// afterwards. Null if the draw meets no other train.
    /// </summary>
    public Hindrance? DrawDiversion(Timeline timeline, ScheduledOperation[] path)
    {
        if (Array.TrueForAll(path, taken => taken.Holds.Length == 0))
        {
            return DrawCauseOfBypass(timeline, path);
        }

        ScheduledOperation step = rng.Pick(path);
        OperationNode alternative = step.Previous is null ? step.Node : rng.Pick(step.Previous.Node.Successors);
        if (alternative.Claims.Length == 0)
        {
            return null;
        }

        Claim claim = rng.Pick(alternative.Claims);
        long neededUntil = step.Time + alternative.Duration + claim.Release;
        ScheduledOperation? other = timeline.Queues.LastOn(claim.Resource, neededUntil);
        return other is null || other.Train == step.Train ? null : new Hindrance(step, other);
    }

    /// <summary>A step of a train that this train waits for, is diverted by, or runs close to.</summary>
    public ScheduledOperation? DrawRelated(Timeline timeline, ScheduledOperation[] path)
    {
        Hindrance? hindrance = null;
        if (rng.Chance(parameters.FollowWaitChance))
        {
            hindrance = DrawWait(path);
        }
        else if (rng.Chance(parameters.FollowDiversionChance))
        {
            hindrance = DrawDiversion(timeline, path);
        }

        return hindrance?.Obstacle ?? DrawNeighbour(path);
    }

    /// <summary>
    /// A train that holds nothing has been left out, as an unrouted call is. What shuts it out may lie anywhere along
    /// the ways that it could have taken, so one of those is walked at random.
    /// </summary>
    private Hindrance? DrawCauseOfBypass(Timeline timeline, ScheduledOperation[] path)
    {
        List<(int Resource, long NeededUntil)> needs = [];
        OperationNode node = path[0].Node;
        long time = path[0].Time;
        while (!node.IsExit)
        {
            OperationNode next = rng.Pick(node.Successors);
            long end = Math.Max(time + node.Duration, next.Earliest);
            if (node.Claims.Length > 0)
            {
                Claim claim = rng.Pick(node.Claims);
                needs.Add((claim.Resource, end + claim.Release));
            }

            node = next;
            time = end;
        }

        if (needs.Count == 0)
        {
            return null;
        }

        (int resource, long neededUntil) = rng.Pick(needs);
        ScheduledOperation? other = timeline.Queues.LastOn(resource, neededUntil);
        return other is null ? null : new Hindrance(path[0], other);
    }

    /// <summary>The nearest in time of a few steps that use a resource just before or just after the train.</summary>
    private ScheduledOperation? DrawNeighbour(ScheduledOperation[] path)
    {
        ScheduledOperation? nearest = null;
        long leastGap = long.MaxValue;
        int draws = rng.Between(1, parameters.MostNeighboursDrawn);
        for (int draw = 0; draw < draws; draw++)
        {
            ScheduledOperation step = rng.Pick(path);
            ResourceHold? hold = step.Holds.Length == 0 ? null : rng.Pick(step.Holds);
            ResourceHold? neighbour = rng.Chance(parameters.NeighbourAheadChance) ? hold?.Ahead : hold?.Behind;
            if (neighbour is null)
            {
                continue;
            }

            long gap = Math.Abs(neighbour.Step.Time - step.Time);
            if (gap < leastGap)
            {
                nearest = neighbour.Step;
                leastGap = gap;
            }
        }

        return nearest;
    }
}
