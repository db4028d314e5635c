using Highball.Optimization;

namespace Highball.Tests.Support;

/// <summary>Small dispatching problems of every oddity, and their optima by trying every order of events.</summary>
internal static class RandomDispatch
{
    public static DispatchProblem Make(int seed, int trains = 3, int mostOperations = 5, int resources = 4)
    {
        Rng rng = new(seed);
        Operation[][] graphs =
        [
            .. Enumerable.Range(0, trains).Select(_ => RandomTrain(rng.Between(1, mostOperations))),
        ];
        return new DispatchProblem(graphs, [.. Enumerable.Range(0, resources).Select(i => $"r{i}")]);

        Operation[] RandomTrain(int count) =>
            [.. Enumerable.Range(0, count).Select(index => RandomOperation(index, laterCount: count - 1 - index))];

        Operation RandomOperation(int index, int laterCount)
        {
            bool isExit = laterCount == 0;
            int claimCount = isExit ? (rng.Chance(0.05) ? 1 : 0) : rng.Next(3);
            int earliest = rng.Chance(0.3) ? rng.Next(8) : 0;
            int leastSeconds = rng.Next(4);
            Claim[] claims =
            [
                .. Enumerable.Range(0, claimCount).Select(_ => RandomClaim()).DistinctBy(claim => claim.Resource),
            ];
            return new Operation(leastSeconds, claims, RandomSuccessors(index, laterCount))
            {
                Earliest = earliest,
                Latest = RandomLatest(isEntry: index == 0, earliest),
                Costs = [.. Enumerable.Range(0, rng.Next(isExit ? 3 : 2)).Select(_ => RandomCost())],
            };
        }

        int[] RandomSuccessors(int index, int laterCount)
        {
            if (laterCount == 0)
            {
                return [];
            }

            return laterCount > 1 && rng.Chance(0.5) ? [index + 1, index + rng.Between(2, laterCount)] : [index + 1];
        }

        long? RandomLatest(bool isEntry, int earliest)
        {
            if (isEntry && rng.Chance(0.4))
            {
                return earliest;
            }

            return rng.Chance(0.2 / trains) ? earliest + rng.Next(15) : null;
        }

        Claim RandomClaim() => new(rng.Next(resources), rng.Chance(0.6) ? 0 : rng.Next(6));

        DelayCost RandomCost() => new(rng.Next(8), rng.Next(3), rng.Chance(0.3) ? rng.Next(9) : 0);
    }

    /// <summary>The least cost of any solution; null if there is none.</summary>
    public static long? Optimum(DispatchProblem problem)
    {
        long? best = null;
        List<PlayedOperation> played = [];

        // By train: the operation that it is in; null before its entry.
        PlayedOperation?[] current = new PlayedOperation?[problem.Trains.Length];
        PlayOn(now: 0, cost: 0);
        return best;

        void PlayOn(long now, long cost)
        {
            if (cost >= best)
            {
                return;
            }

            if (Array.TrueForAll(current, step => step?.Operation.Successors.Length == 0))
            {
                best = cost;
            }

            for (int train = 0; train < current.Length; train++)
            {
                foreach (int next in current[train]?.Operation.Successors ?? [0])
                {
                    TryStart(train, problem.Trains[train][next], now, cost);
                }
            }
        }

        void TryStart(int train, Operation operation, long now, long cost)
        {
            // A release is null while the other train is still in its operation.
            long?[] releases =
            [
                .. from other in played
                from claim in other.Operation.Claims
                where other.Train != train && operation.Claims.Any(wanted => wanted.Resource == claim.Resource)
                select other.End + claim.Release,
            ];
            PlayedOperation? previous = current[train];
            long ready = previous is null ? 0 : previous.Start + previous.Operation.LeastSeconds;
            long time = Math.Max(Math.Max(now, operation.Earliest), Math.Max(ready, releases.Max() ?? 0));
            if (releases.Contains(null) || time > operation.Latest)
            {
                return;
            }

            PlayedOperation started = new(train, operation, time);
            previous?.End = time;
            current[train] = started;
            played.Add(started);
            PlayOn(time, cost + CostAt(operation, time));
            played.RemoveAt(played.Count - 1);
            current[train] = previous;
            previous?.End = null;
        }
    }

    private static long CostAt(Operation operation, long time) =>
        operation
            .Costs.Where(cost => time >= cost.Threshold)
            .Sum(cost => cost.Once + (cost.PerSecond * (time - cost.Threshold)));

    private sealed record PlayedOperation(int Train, Operation Operation, long Start)
    {
        public long? End { get; set; }
    }
}
