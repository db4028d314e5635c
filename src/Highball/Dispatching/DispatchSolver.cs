using Highball.Model;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// Routes and times trains that share resources, at the least cost of delay. Each thread anneals a schedule of its own
/// by <see cref="Reinsertion"/>, in rounds that grow longer.
/// </summary>
internal sealed class DispatchSolver(DispatchProblem problem, SearchBudget budget, Action<long, long>? onProgress)
{
    /// <summary>Under an iteration limit, the threads must not decide how many schedules there are.</summary>
    private const int RepeatableWalkers = 2;

    private readonly OperationNode[][] trains = Array.ConvertAll(problem.Trains, OperationNode.Of);
    private long[] alone = [];
    private Snapshot best = null!;
    private long bound;
    private long moves;
    private int rounds;

    /// <summary>What each train costs on an empty line; -1 if it has no way even there.</summary>
    public static long[] Alone(OperationNode[][] trains, int resources, Rng rng)
    {
        (SafeIntervalSearch search, Timeline empty) = (new(trains, rng), new(trains.Length, resources));
        return
        [
            .. trains.Select(
                (_, train) => search.Find(train, empty, long.MaxValue)?.Sum(step => step.Node.CostAt(step.Time)) ?? -1
            ),
        ];
    }

    public DispatchResult Solve()
    {
        Rng rng = new(budget.Seed);
        alone = Alone(trains, problem.Resources.Length, rng);
        if (alone.Contains(-1))
        {
            return new(null, null, 0);
        }

        bound = alone.Sum();
        FirstSchedule first = new(trains, problem.Resources.Length, rng);
        Timeline? start = first.Build(100, budget.Deadline.WithGrace(0.5));
        if (start is null)
        {
            OrderTree tree = new(trains);
            bound = Math.Max(bound, tree.Bound(long.MaxValue, 20_000_000, budget.ForProof(0.2)));
            if (bound == long.MaxValue)
            {
                return new(null, null, 0);
            }

            start = first.Adopt(tree.Ways());
        }

        if ((start ?? first.Build(budget.Iterations ?? long.MaxValue, budget.Deadline)) is not Timeline found)
        {
            return new(null, bound, 0);
        }

        best = Take(found);
        Snapshot[] walkers = [.. Enumerable.Repeat(best, budget.IsRepeatable ? RepeatableWalkers : budget.Threads)];
        Improve(walkers, budget.Share(0.05));
        bound =
            best.Cost == bound
                ? bound
                : Math.Max(
                    bound,
                    DispatchBound.Of(trains, alone, Restore(best), budget with { Deadline = budget.ForProof(0.1) })
                );
        Improve(walkers, budget.After(moves));
        OperationStart[] events =
        [
            .. best
                .Ways.SelectMany((way, train) => way.Select(step => (step.Time, Train: train, step.Node.Index)))
                .Order()
                .Select(step => new OperationStart(Ticks.Seconds(step.Time), step.Train, step.Index)),
        ];
        return new(new(events, best.Cost), bound, moves);
    }

    private void Improve(Snapshot[] walkers, SearchBudget part)
    {
        for (
            long left = part.Iterations ?? long.MaxValue;
            left >= walkers.Length && best.Cost > bound && !part.Deadline.HasPassed;
            rounds++
        )
        {
            long length = Math.Min(
                left / walkers.Length,
                (long)(50 * trains.Length * Math.Min(Math.Pow(1.3, rounds), 60))
            );
            (Snapshot Last, Snapshot Best, long Moves)[] ends = Array.ConvertAll(walkers, walker =>
                (walker, walker, 0L)
            );
            Cores.ForEach([.. Enumerable.Range(0, walkers.Length)], budget.Threads, part.Deadline, walker =>
            {
                Rng rng = new(budget.Seed, 1 + walker + ((long)rounds * walkers.Length));
                ends[walker] = Anneal(
                    rng.Chance(trains.Length > 100 ? 1 : 0.25) ? best : walkers[walker],
                    length,
                    part.Deadline,
                    rng
                );
            });
            foreach ((int walker, (Snapshot last, Snapshot own, long made)) in ends.Index())
            {
                (walkers[walker], best) = (last, own.Cost < best.Cost ? own : best);
                (moves, left) = (moves + made, left - made);
            }

            onProgress?.Invoke(best.Cost, bound);
        }
    }

    /// <summary>
    /// Cools from a heat near the mean delay. Where time will run out before the moves do, it cools faster.
    /// </summary>
    private (Snapshot Last, Snapshot Best, long Moves) Anneal(Snapshot from, long length, Deadline deadline, Rng rng)
    {
        (Timeline timeline, Reinsertion reinsertion, Snapshot own) = (Restore(from), new(trains, alone, rng), from);
        int delayed = alone.Where((cost, train) => timeline.CostOf(train) > cost).Count();
        long scale = 1 + ((best.Cost - alone.Sum()) / Math.Max(1, delayed));
        (double heat, double seconds, long move) = (
            2 * scale * Math.Pow(0.1, rng.NextDouble()),
            deadline.SecondsLeft,
            0
        );
        for (; move < length && own.Cost > bound && deadline.SecondsLeft is double left and > 0; move++)
        {
            double spent = Math.Max(
                (double)move / length,
                budget.IsRepeatable || double.IsInfinity(seconds) ? 0 : 1 - (left / seconds)
            );
            reinsertion.Try(timeline, (long)(-heat * Math.Pow(0.02, spent) * Math.Log(1 - rng.NextDouble())), scale);
            own = timeline.Cost < own.Cost ? Take(timeline) : own;
        }

        return (Take(timeline), own, move);
    }

    private Snapshot Take(Timeline timeline) =>
        new(
            [.. trains.Select((_, train) => Array.ConvertAll(timeline[train], step => (step.Node, step.Time)))],
            timeline.Cost
        );

    private Timeline Restore(Snapshot snapshot)
    {
        Timeline timeline = new(trains.Length, problem.Resources.Length);
        foreach ((int train, (OperationNode, long)[] way) in snapshot.Ways.Index())
        {
            timeline.Set(train, ScheduledOperation.Chain(train, way));
        }

        timeline.Compact();
        timeline.Keep();
        return timeline;
    }

    private sealed record Snapshot((OperationNode Node, long Time)[][] Ways, long Cost);
}
