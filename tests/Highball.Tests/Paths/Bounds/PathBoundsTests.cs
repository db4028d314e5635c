using Highball.Optimization;
using Highball.Paths;

namespace Highball.Tests.Paths;

public class PathBoundsTests
{
    /// <summary>Whole weights take the exact knapsack, and weights with many decimals the fractional one.</summary>
    [Theory]
    [InlineData(1, true)]
    [InlineData(1_000_000_000, false)]
    public void No_set_of_at_least_the_weight_has_less_journey_time_than_the_bound(int parts, bool isExact)
    {
        Rng rng = new(1);
        Station station = new(0, "A");
        int below = 0;
        for (int round = 0; round < 300; round++)
        {
            CandidateTrain[] candidates = [.. Enumerable.Range(0, 7).Select(NewCandidate)];
            CandidateTrain[][] sets =
            [
                .. Enumerable
                    .Range(0, 128)
                    .Select(set => Array.FindAll(candidates, train => (set >> train.Index & 1) == 1)),
            ];
            decimal weight = rng.Pick(sets).Sum(train => train.Weight);
            long least = sets.Where(set => set.Sum(train => train.Weight) >= weight)
                .Min(set => set.Sum(train => train.LeastCost));

            long bound = new PathBounds(candidates, 0).Journey(weight);

            Assert.InRange(bound, isExact ? least : 0, least);
            below += bound < least ? 1 : 0;
        }

        Assert.Equal(isExact, below == 0);

        CandidateTrain NewCandidate(int index) =>
            new(
                index,
                new($"F{index}", station, station, default, default)
                {
                    Weight = rng.Between(1, 5) + ((decimal)rng.Next(parts) / parts),
                }
            )
            {
                LeastCost = rng.Between(1, 5000),
            };
    }
}
