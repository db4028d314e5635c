using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class TimeSimplexTests
{
    [Fact]
    public void The_times_keep_their_limits_and_cost_what_the_dual_flow_does()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Rng rng = new(seed);
            int count = rng.Between(2, 40);
            Precedences system = new(1000);
            for (int node = 1; node < count; node++)
            {
                system.TryAdd(new Precedence(0, system.NewEvent(), 0), new Precedence(node, 0, -rng.Between(20, 60)));
            }

            for (int limit = 0; limit < 4 * count; limit++)
            {
                system.TryAdd(new Precedence(rng.Next(count), rng.Next(count), rng.Between(-6, 6)));
            }

            long[] prices = [.. Enumerable.Range(0, count).Select(_ => (long)rng.Between(-3, 3))];
            int[] times = system.Near([.. prices.Select(_ => rng.Next(60))]);
            MinCostFlowProblem dual = new(count);
            foreach (Precedence limit in system.Limits)
            {
                dual.Add(limit.From, limit.To, 1000, -limit.Least);
            }

            foreach ((int node, long price) in prices.Index())
            {
                dual.Send(Precedences.Zero, node, price);
            }

            Assert.True(TimeSimplex.Improve(system.Limits, prices, times, Deadline.Never));
            Assert.All(system.Limits, limit => Assert.True(times[limit.To] - times[limit.From] >= limit.Least));
            Assert.Equal(
                -dual.Solve(Deadline.Never)!.Value.Cost,
                prices.Zip(times, (price, time) => price * time).Sum()
            );
        }
    }
}
