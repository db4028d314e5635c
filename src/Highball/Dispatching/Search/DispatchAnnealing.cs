using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// Simulated annealing of a whole schedule by <see cref="Reinsertion"/>. Each worker has a schedule of its own, and
/// reheats it in rounds that grow longer. The workers share the best schedule only between rounds, so that the threads'
/// speeds don't affect the result.
/// </summary>
internal sealed class DispatchAnnealing
{
    private readonly OperationNode[][] trains;
    private readonly int resourceCount;
    private readonly long[] costsAlone;
    private readonly SearchBudget budget;
    private readonly DispatchAnnealingParameters parameters;

    /// <summary>By worker: the schedule with which its last round ended.</summary>
    private readonly TimelineSnapshot[] workerSchedules;
    private int round;

    public DispatchAnnealing(
        OperationNode[][] trains,
        int resourceCount,
        long[] costsAlone,
        Timeline first,
        SearchBudget budget,
        DispatchAnnealingParameters parameters
    )
    {
        this.trains = trains;
        this.resourceCount = resourceCount;
        this.costsAlone = costsAlone;
        this.budget = budget;
        this.parameters = parameters;
        Best = TimelineSnapshot.Of(first, trains.Length);
        int workerCount = budget.IsRepeatable ? parameters.RepeatableWorkers : budget.Threads;
        workerSchedules = [.. Enumerable.Repeat(Best, workerCount)];
    }

    public TimelineSnapshot Best { get; private set; }

    /// <summary>The moves that have been tried so far.</summary>
    public long Moves { get; private set; }

    /// <summary>Is told the best cost and the bound after each round.</summary>
    public Action<long, long>? OnProgress { get; init; }

    /// <summary>Runs further rounds, until a part of the budget is spent or the best cost meets the bound.</summary>
    public void Improve(SearchBudget part, long bound)
    {
        int workerCount = workerSchedules.Length;
        long movesLeft = part.Iterations ?? long.MaxValue;
        while (movesLeft >= workerCount && Best.Cost > bound && !part.Deadline.HasPassed)
        {
            double growth = Math.Min(Math.Pow(parameters.RoundGrowth, round), parameters.LongestRound);
            long fullLength = (long)(parameters.FirstMovesPerTrain * trains.Length * growth);
            DispatchRound[] results = RunRound(Math.Min(movesLeft / workerCount, fullLength), bound, part.Deadline);
            foreach ((int worker, DispatchRound result) in results.Index())
            {
                workerSchedules[worker] = result.Last;
                if (result.Best.Cost < Best.Cost)
                {
                    Best = result.Best;
                }

                Moves += result.Moves;
                movesLeft -= result.Moves;
            }

            OnProgress?.Invoke(Best.Cost, bound);
            round++;
        }
    }

    /// <summary>Each worker's result. A worker that the deadline keeps from starting returns its schedule.</summary>
    private DispatchRound[] RunRound(long length, long bound, Deadline deadline)
    {
        int workerCount = workerSchedules.Length;
        double restartChance = trains.Length > parameters.LargeProblemTrains ? 1 : parameters.RestartFromBestChance;
        DispatchRound[] results = Array.ConvertAll(workerSchedules, schedule => new DispatchRound(
            schedule,
            schedule,
            Moves: 0
        ));
        Cores.ForEach([.. Enumerable.Range(0, workerCount)], budget.Threads, deadline, worker =>
        {
            Rng rng = new(budget.Seed, stream: 1 + worker + ((long)round * workerCount));
            TimelineSnapshot start = rng.Chance(restartChance) ? Best : workerSchedules[worker];
            results[worker] = Anneal(start, length, bound, deadline, rng);
        });
        return results;
    }

    /// <summary>
    /// Cools from a temperature near the mean cost of a delayed train. Where the time will run out before the moves do,
    /// it cools faster.
    /// </summary>
    private DispatchRound Anneal(TimelineSnapshot start, long length, long bound, Deadline deadline, Rng rng)
    {
        Timeline timeline = start.Restore(resourceCount);
        Reinsertion reinsertion = new(trains, costsAlone, parameters.Reinsertion, rng);
        long conflictCost = UsualConflictCost(timeline);
        double hottest = parameters.HighestStartingTemperature * conflictCost;
        double hot = hottest * Math.Pow(parameters.LowestStartingTemperature, rng.NextDouble());
        double secondsAtStart = deadline.SecondsLeft;
        bool coolsByClock = !budget.IsRepeatable && !double.IsInfinity(secondsAtStart);

        TimelineSnapshot best = start;
        long moves = 0;
        while (moves < length && best.Cost > bound)
        {
            double secondsLeft = deadline.SecondsLeft;
            if (secondsLeft <= 0)
            {
                break;
            }

            double timeSpent = coolsByClock ? 1 - (secondsLeft / secondsAtStart) : 0;
            double progress = Math.Max((double)moves / length, timeSpent);
            double temperature = hot * Annealing.GeometricTemperature(1, parameters.FinalTemperature, progress);
            reinsertion.TryMove(timeline, (long)Annealing.DrawAllowedLoss(temperature, rng), conflictCost);
            moves++;
            if (timeline.Cost < best.Cost)
            {
                best = TimelineSnapshot.Of(timeline, trains.Length);
            }
        }

        return new DispatchRound(TimelineSnapshot.Of(timeline, trains.Length), best, moves);
    }

    /// <summary>The best schedule's excess cost, shared among the trains that are delayed in a timeline.</summary>
    private long UsualConflictCost(Timeline timeline)
    {
        int delayedCount = Enumerable
            .Range(0, trains.Length)
            .Count(train => timeline.CostOf(train) > costsAlone[train]);
        return 1 + ((Best.Cost - costsAlone.Sum()) / Math.Max(1, delayedCount));
    }

    /// <summary>What one worker did in one round.</summary>
    private sealed record DispatchRound(TimelineSnapshot Last, TimelineSnapshot Best, long Moves);
}
