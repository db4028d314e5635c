using Highball.Optimization;

namespace Highball.Tests.Support;

/// <summary>Small dispatching problems of every oddity, and their optima by trying every order of events.</summary>
internal static class RandomDispatch
{
    public static DispatchProblem Make(int seed, int trains = 3, int mostOperations = 5, int resources = 4)
    {
        Rng rng = new(seed);
        return new(
            [.. Enumerable.Range(0, trains).Select(_ => Train(rng.Between(1, mostOperations)))],
            [.. Enumerable.Range(0, resources).Select(i => $"r{i}")]
        );

        Operation[] Train(int count) =>
            [.. Enumerable.Range(0, count).Select(index => Operation(index, count - 1 - index))];

        Operation Operation(int index, int left)
        {
            int claims = left == 0 ? (rng.Chance(0.05) ? 1 : 0) : rng.Next(3);
            int earliest = rng.Chance(0.3) ? rng.Next(8) : 0;
            return new(
                rng.Next(4),
                [
                    .. Enumerable
                        .Range(0, claims)
                        .Select(_ => new Claim(rng.Next(resources), rng.Chance(0.6) ? 0 : rng.Next(6)))
                        .DistinctBy(claim => claim.Resource),
                ],
                left == 0 ? []
                    : left > 1 && rng.Chance(0.5) ? [index + 1, index + rng.Between(2, left)]
                    : [index + 1]
            )
            {
                Earliest = earliest,
                Latest =
                    index == 0 && rng.Chance(0.4) ? earliest
                    : rng.Chance(0.2 / trains) ? earliest + rng.Next(15)
                    : null,
                Costs =
                [
                    .. Enumerable
                        .Range(0, rng.Next(left == 0 ? 3 : 2))
                        .Select(_ => new DelayCost(rng.Next(8), rng.Next(3), rng.Chance(0.3) ? rng.Next(9) : 0)),
                ],
            };
        }
    }

    /// <summary>Null if there is no solution.</summary>
    public static long? Optimum(DispatchProblem problem)
    {
        long? best = null;
        List<(int Train, Operation Operation, long Start, long? End)> played = [];
        Play([.. problem.Trains.Select(_ => -1)], 0, 0);
        return best;

        void Play(int[] at, long now, long cost)
        {
            if (cost >= best)
            {
                return;
            }

            best = at.All(index => index >= 0 && played[index].Operation.Successors.Length == 0) ? cost : best;
            foreach ((int train, int index) in at.Index())
            {
                foreach (
                    Operation next in (index < 0 ? [0] : played[index].Operation.Successors).Select(own =>
                        problem.Trains[train][own]
                    )
                )
                {
                    long?[] released =
                    [
                        .. from other in played
                        from claim in other.Operation.Claims
                        where other.Train != train && next.Claims.Any(own => own.Resource == claim.Resource)
                        select other.End + claim.Release,
                    ];
                    long time = released
                        .Concat([
                            now,
                            next.Earliest,
                            index < 0 ? 0 : played[index].Start + played[index].Operation.LeastSeconds,
                        ])
                        .Max()!
                        .Value;
                    if (!released.Contains(null) && !(time > next.Latest))
                    {
                        End(index, time);
                        played.Add((train, next, time, null));
                        Play(
                            [.. at[..train], played.Count - 1, .. at[(train + 1)..]],
                            time,
                            cost
                                + next.Costs.Where(own => time >= own.Threshold)
                                    .Sum(own => own.Once + (own.PerSecond * (time - own.Threshold)))
                        );
                        played.RemoveAt(played.Count - 1);
                        End(index, null);
                    }
                }
            }
        }

        void End(int index, long? time)
        {
            if (index >= 0)
            {
                played[index] = played[index] with { End = time };
            }
        }
    }
}
