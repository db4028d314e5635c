using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Tests.Pathfinding;

public class CostProfileTests
{
    [Fact]
    public void A_profile_holds_the_least_cost_at_each_second()
    {
        Rng rng = new(1);
        for (int round = 0; round < 3000; round++)
        {
            CostProfile profile = new();
            int?[] least = new int?[30];
            for (int step = 0; step < 8; step++)
            {
                int from = rng.Next(30);
                PathLabel label = new(from, rng.Between(from, 29), rng.Next(12), rng.Between(-5, 30), step);
                int[] gains =
                [
                    .. Enumerable.Range(from, label.To - from + 1).Where(time => !(least[time] <= label.CostAt(time))),
                ];
                foreach (int time in gains)
                {
                    least[time] = label.CostAt(time);
                }

                Assert.Equal(
                    gains.Length > 0,
                    profile.Offer(label.From, label.To, label.LeastCost, label.ClockStart, step)
                );
            }

            Assert.Equal(
                Enumerable
                    .Range(0, 30)
                    .Where(time => least[time] is not null)
                    .Select(time => (time, least[time]!.Value)),
                profile
                    .Labels.ToArray()
                    .SelectMany(label =>
                        Enumerable
                            .Range(label.From, label.To - label.From + 1)
                            .Select(time => (time, label.CostAt(time)))
                    )
            );
        }
    }
}
