using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// Bounds the cost by splitting the trains into groups, each of which is bounded on its own. Groups start as single
/// trains, and two are joined where one waits for the other in a good solution and their bound together is higher.
/// </summary>
internal static class DispatchBound
{
    /// <param name="trains">Each train's operations.</param>
    /// <param name="alone">What each costs on an empty line.</param>
    /// <param name="best">A good solution.</param>
    /// <param name="budget">What may be spent.</param>
    /// <param name="rivals">More pairs of trains that are in each other's way.</param>
    public static long Of(
        OperationNode[][] trains,
        long[] alone,
        Timeline best,
        SearchBudget budget,
        params (int, int)[] rivals
    )
    {
        Party[] parties = [.. alone.Select((cost, train) => new Party([train], cost))];
        (int Own, int Other)[] waits =
        [
            .. from step in Enumerable.Range(0, trains.Length).SelectMany(train => best[train])
            let awaited = step.Awaited
            where awaited is not null
            orderby step.Time - step.Ready descending
            select (step.Train, awaited.Train),
            .. rivals,
        ];
        long work = 20 * Math.Min(budget.Iterations ?? int.MaxValue, int.MaxValue);
        for (int size = 2; size <= 32 && size < 2 * trains.Length; size *= 2)
        {
            HashSet<(Party, Party)> tried = [];
            foreach ((int own, int other) in waits.TakeWhile(_ => !budget.Deadline.HasPassed))
            {
                (Party one, Party two) = (parties[own], parties[other]);
                int[] both = [.. one.Trains, .. two.Trains];
                if (
                    one != two
                    && both.Length <= size
                    && tried.Add((one, two))
                    && Bound(both, Math.Min(work, 20_000 * size)) is long bound
                    && bound > one.Bound + two.Bound
                )
                {
                    Party joined = new(both, bound);
                    Array.ForEach(both, train => parties[train] = joined);
                }
            }
        }

        long sum = parties.Distinct().Sum(party => party.Bound);
        return trains.Length > 32 || sum == best.Cost
            ? sum
            : Math.Max(sum, Bound([.. Enumerable.Range(0, trains.Length)], Math.Min(10 * work, 500_000_000)));

        long Bound(int[] members, long most) =>
            new OrderTree(members.Select(train => trains[train])).Bound(
                members.Sum(best.CostOf),
                most,
                budget.Deadline
            );
    }

    private sealed record Party(int[] Trains, long Bound);
}
