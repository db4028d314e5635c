using System.Runtime.InteropServices;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// The search's move: it lifts a few trains that are in each other's way, whole or from some time on, perhaps holds
/// back another, gives the lifted ones new ways in a random order, and closes up the gaps. One thread uses one of
/// these.
/// </summary>
internal sealed class Reinsertion(OperationNode[][] trains, long[] alone, Rng rng)
{
    private readonly SafeIntervalSearch search = new(trains, rng);
    private readonly List<int> lifted = [];
    private readonly List<(ScheduledOperation Own, ScheduledOperation Other)> waits = [];

    /// <summary>Moves start from one of the first so many trains.</summary>
    public int Firsts { get; init; } = trains.Length;

    /// <summary>Makes a move that costs at most so much more, or leaves the timeline as it was.</summary>
    /// <param name="timeline">A way for every train.</param>
    /// <param name="tolerance">The cost that may be added.</param>
    /// <param name="scale">The usual cost of a conflict.</param>
    public void Try(Timeline timeline, long tolerance, long scale)
    {
        long most = timeline.Cost + tolerance;
        int first = Delayed(timeline);
        (ScheduledOperation Own, ScheduledOperation Other)? wait = (rng.Chance(0.9) ? Wait(timeline[first]) : null)
            ?? Diversion(timeline, timeline[first]);
        (ScheduledOperation, long)? holding =
            wait is (ScheduledOperation own, ScheduledOperation other) && rng.Chance(0.7) ? Holding(own, other) : null;
        long from = rng.Chance(0.75)
            ? Back(wait?.Own ?? rng.Pick(timeline[first]), 1 + rng.Next(rng.Chance(0.5) ? 4 : 20)).Time
            : -1;
        Choose(
            timeline,
            first,
            from,
            holding is not null && rng.Chance(0.5) ? 1 : 1 + rng.Next(rng.Chance(0.8) ? 4 : 10)
        );

        // What the trains that stay will gain when the gaps are closed up is not known yet, so this has a guess at it.
        long spare =
            tolerance
            + (long)(2 * scale * rng.NextDouble())
            + lifted.Sum(train => timeline.CostOf(train) - alone[train]);
        if (
            MakeRoom(timeline, from, holding) is long gained
            && PutBack(timeline, spare + gained, scale)
            && timeline.Cost <= most
        )
        {
            timeline.Keep();
        }

        timeline.GoBack();
    }

    /// <summary>Where, and for how long, to hold back a train so that one that waits for it might go first.</summary>
    private (ScheduledOperation Step, long Ticks) Holding(ScheduledOperation own, ScheduledOperation other)
    {
        long passed = own.Ready + own.Node.Duration + other.Holds.Max(hold => hold.Release);
        double seconds = (0.5 + (2 * rng.NextDouble())) * Ticks.Seconds(Math.Abs(passed - other.Time));
        return (Back(other, rng.Chance(0.75) ? 0 : rng.Next(8)), Ticks.Of(1 + (long)seconds));
    }

    /// <summary>
    /// Lifts the chosen trains from a time on. A train is mostly held back before that, so that they move along with it
    /// and keep their later turns. Returns what the others have gained so far; null if a latest start is broken.
    /// </summary>
    private long? MakeRoom(Timeline timeline, long from, (ScheduledOperation Step, long Ticks)? holding)
    {
        int[] kept =
        [
            .. lifted.Select(train => timeline[train].Count(step => step.Time <= from && step.After is not null)),
        ];
        bool holdsFirst = holding is not null && rng.Chance(0.85);
        if (holdsFirst && !timeline.TryDelay(holding!.Value.Step, holding.Value.Ticks))
        {
            return null;
        }

        foreach ((int train, int count) in lifted.Zip(kept))
        {
            Lift(timeline, train, Math.Max(count, FirstSchedule.IsOnLine(trains[train]) ? 1 : 0));
        }

        long before = timeline.Cost;
        if (!holdsFirst && rng.Chance(0.5))
        {
            timeline.Compact();
        }

        long gained = before - timeline.Cost;
        return
            holdsFirst
            || holding is not (ScheduledOperation held, long ticks)
            || lifted.Contains(held.Train)
            || timeline.TryDelay(held, ticks)
            ? gained
            : null;
    }

    /// <summary>
    /// Gives the lifted trains ways that cost at most so much more, between them, than they would alone.
    /// </summary>
    private bool PutBack(Timeline timeline, long spare, long scale)
    {
        rng.Shuffle(CollectionsMarshal.AsSpan(lifted)[rng.Next(2)..]);
        foreach (int train in lifted)
        {
            ScheduledOperation[] kept = timeline[train];
            timeline.Set(train, []);
            long whim = rng.Chance(0.1) ? 1 + (long)(scale * Math.Pow(rng.NextDouble(), 4)) : 0;
            if (
                search.Find(train, timeline, alone[train] + spare, whim, rng.Chance(0.3), kept)
                is not ScheduledOperation[] way
            )
            {
                return false;
            }

            timeline.Set(train, way);
            spare -= timeline.CostOf(train) - alone[train];
        }

        timeline.Compact();
        return true;
    }

    /// <summary>
    /// Leaves a train its first steps, and parks it at the last of those for as long as it was there, or as it must be.
    /// </summary>
    private void Lift(Timeline timeline, int train, int steps)
    {
        ScheduledOperation[] kept = timeline[train][..steps];
        timeline.Set(
            train,
            kept is [.., ScheduledOperation last]
                ? ScheduledOperation.Chain(
                    train,
                    Array.ConvertAll(kept, step => (step.Node, step.Time)),
                    rng.Chance(0.5) ? last.End - last.Time : last.Node.Duration
                )
                : []
        );
    }

    /// <summary>So many steps earlier, but not the train's entry.</summary>
    private static ScheduledOperation Back(ScheduledOperation step, int steps) =>
        steps > 0 && step.Before is { Before: not null } before ? Back(before, steps - 1) : step;

    /// <summary>A train, more often a delayed one.</summary>
    private int Delayed(Timeline timeline)
    {
        int train = rng.Next(Firsts);
        for (int tries = rng.Next(4); tries > 0; tries--)
        {
            int rival = rng.Next(Firsts);
            train = timeline.CostOf(rival) - alone[rival] > timeline.CostOf(train) - alone[train] ? rival : train;
        }

        return train;
    }

    /// <summary>A train with some of its neighbours in the queues after a time, and of theirs.</summary>
    private void Choose(Timeline timeline, int first, long from, int count)
    {
        lifted.Clear();
        lifted.Add(first);
        for (int tries = 0; lifted.Count < count && tries < 4 * count; tries++)
        {
            ScheduledOperation[] way = timeline[rng.Pick(lifted)];
            if (
                (
                    (
                        rng.Chance(0.5) ? Wait(way)
                        : rng.Chance(0.3) ? Diversion(timeline, way)
                        : null
                    )?.Other
                    ?? Neighbour(way)
                )
                    is ScheduledOperation other
                && other.End > from
                && !lifted.Contains(other.Train)
            )
            {
                lifted.Add(other.Train);
            }
        }
    }

    /// <summary>One of the places where the train waits for another.</summary>
    private (ScheduledOperation Own, ScheduledOperation Other)? Wait(ScheduledOperation[] way)
    {
        waits.Clear();
        foreach (ScheduledOperation step in way)
        {
            if (step.Awaited is ScheduledOperation other)
            {
                waits.Add((step, other));
            }
        }

        return waits.Count > 0 ? rng.Pick(waits) : null;
    }

    /// <summary>
    /// A place where another train is on an operation that this one could have made, or follows close behind.
    /// </summary>
    private (ScheduledOperation Own, ScheduledOperation Other)? Diversion(Timeline timeline, ScheduledOperation[] way)
    {
        ScheduledOperation own = rng.Pick(way);
        OperationNode node = own.Before is null ? own.Node : rng.Pick(own.Before.Node.Successors);
        Claim? claim = node.Claims.Length == 0 ? null : rng.Pick(node.Claims);
        return
            claim is (int resource, long release)
            && timeline.LastOn(resource, own.Time + node.Duration + release) is ScheduledOperation other
            && other.Train != own.Train
            ? (own, other)
            : null;
    }

    /// <summary>The nearest in time of a few steps that come just before or after the train's.</summary>
    private ScheduledOperation? Neighbour(ScheduledOperation[] way)
    {
        (ScheduledOperation? nearest, long least) = (null, long.MaxValue);
        for (int tries = 1 + rng.Next(6); tries > 0; tries--)
        {
            ScheduledOperation own = rng.Pick(way);
            ResourceHold? hold = own.Holds.Length == 0 ? null : rng.Pick(own.Holds);
            if (
                (rng.Chance(0.5) ? hold?.Ahead : hold?.Behind)?.Step is ScheduledOperation other
                && Math.Abs(other.Time - own.Time) < least
            )
            {
                (nearest, least) = (other, Math.Abs(other.Time - own.Time));
            }
        }

        return nearest;
    }
}
