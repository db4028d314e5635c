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
            CandidateTrain[] demands = [.. Enumerable.Range(0, 7).Select(NewDemand)];
            CandidateTrain[][] sets =
            [
                .. Enumerable.Range(0, 128).Select(set => Array.FindAll(demands, d => (set >> d.Index & 1) == 1)),
            ];
            decimal weight = rng.Pick(sets).Sum(d => d.Weight);
            long least = sets.Where(set => set.Sum(d => d.Weight) >= weight).Min(set => set.Sum(d => d.LeastJourney));

            long bound = new PathBounds(demands, 0).Journey(weight);

            Assert.InRange(bound, isExact ? least : 0, least);
            below += bound < least ? 1 : 0;
        }

        Assert.Equal(isExact, below == 0);

        CandidateTrain NewDemand(int index) =>
            new(
                index,
                new($"F{index}", station, station, default, default)
                {
                    Weight = rng.Between(1, 5) + ((decimal)rng.Next(parts) / parts),
                }
            )
            {
                LeastJourney = rng.Between(1, 5000),
            };
    }
}
