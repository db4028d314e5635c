using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>A train, and another train that is in its way.</summary>
internal readonly record struct RivalTrains(int Train, int Rival);

/// <summary>
/// A lower bound on the cost of all solutions. Leaving out trains can only make the rest cheaper, so the bounds of
/// separate groups of trains add up. Groups start as single trains. Two groups are joined where a train of one waits
/// for a train of the other in a good solution, and the bound of both together is higher than the sum of their bounds.
/// </summary>
/// <param name="trains">Each train's operations.</param>
/// <param name="solution">A good solution.</param>
/// <param name="budget">What may be spent.</param>
/// <param name="parameters">The tunables.</param>
internal sealed class DispatchBound(
    OperationNode[][] trains,
    Timeline solution,
    SearchBudget budget,
    DispatchBoundParameters parameters
)
{
    private readonly long iterations = Math.Min(budget.Iterations ?? int.MaxValue, int.MaxValue);

    /// <param name="costsAlone">What each train costs on an empty line.</param>
    /// <param name="rivals">Further pairs of trains that are worth bounding together.</param>
    public long Compute(long[] costsAlone, IEnumerable<RivalTrains> rivals)
    {
        BoundedGroup[] groupOfTrain = [.. costsAlone.Select((cost, train) => new BoundedGroup([train], cost))];
        RivalTrains[] pairs = [.. WaitsLongestFirst(), .. rivals];
        for (int size = 2; size <= parameters.LargestGroup && size < 2 * trains.Length; size *= 2)
        {
            JoinGroups(groupOfTrain, pairs, size);
        }

        long sum = groupOfTrain.Distinct().Sum(group => group.Bound);
        if (trains.Length > parameters.LargestGroup || sum == solution.Cost)
        {
            return sum;
        }

        long work = Math.Min(parameters.WholeProblemWorkPerIteration * iterations, parameters.MostWholeProblemWork);
        return Math.Max(sum, BoundTogether([.. Enumerable.Range(0, trains.Length)], work));
    }

    private IEnumerable<RivalTrains> WaitsLongestFirst() =>
        from train in Enumerable.Range(0, trains.Length)
        from step in solution[train]
        let awaited = step.Awaited()
        where awaited is not null
        orderby step.Time - step.Ready descending
        select new RivalTrains(train, awaited.Train);

    /// <summary>Joins the groups of each pair of trains, where that raises the bound and keeps within a size.</summary>
    private void JoinGroups(BoundedGroup[] groupOfTrain, RivalTrains[] pairs, int largestSize)
    {
        long work = Math.Min(parameters.WorkPerIteration * iterations, parameters.WorkPerTrain * largestSize);
        HashSet<(BoundedGroup, BoundedGroup)> tried = [];
        foreach (RivalTrains pair in pairs)
        {
            if (budget.Deadline.HasPassed)
            {
                return;
            }

            BoundedGroup first = groupOfTrain[pair.Train];
            BoundedGroup second = groupOfTrain[pair.Rival];
            int[] members = [.. first.Trains, .. second.Trains];
            if (first == second || members.Length > largestSize || !tried.Add((first, second)))
            {
                continue;
            }

            BoundedGroup joined = new(members, BoundTogether(members, work));
            if (joined.Bound > first.Bound + second.Bound)
            {
                foreach (int train in members)
                {
                    groupOfTrain[train] = joined;
                }
            }
        }
    }

    private long BoundTogether(int[] members, long work)
    {
        OrderTree tree = new(members.Select(train => trains[train]));
        return tree.Bound(knownCost: members.Sum(solution.CostOf), work, budget.Deadline);
    }

    /// <summary>Some trains, and the least that they cost together.</summary>
    private sealed record BoundedGroup(int[] Trains, long Bound);
}
