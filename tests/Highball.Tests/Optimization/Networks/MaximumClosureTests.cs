using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class MaximumClosureTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1L << 56)]
    public void It_finds_the_smallest_best_closed_set_exactly(long scale)
    {
        Rng rng = new(1);
        MaximumClosure closure = new();
        for (int round = 0; round < 2000; round++)
        {
            // At the large scale, the last unit of a gain is beyond a double's precision.
            int count = rng.Between(1, 9);
            long[] gains = [.. Enumerable.Range(0, count).Select(_ => (rng.Between(-9, 9) * scale) + rng.Next(2))];
            (int Item, int Required)[] requirements =
            [
                .. Enumerable.Range(0, rng.Next(15)).Select(_ => (rng.Next(count), rng.Next(count))),
            ];
            closure.Clear();
            foreach (long gain in gains)
            {
                closure.Add(gain);
            }

            foreach ((int item, int required) in requirements)
            {
                closure.Require(item, required);
            }

            int found = closure.Solve().Sum(item => 1 << item);

            int[] closedSets = [.. Enumerable.Range(0, 1 << count).Where(IsClosed)];
            long bestValue = closedSets.Max(Value);
            Assert.True(IsClosed(found));
            Assert.Equal(bestValue, Value(found));
            Assert.Equal(closedSets.Where(set => Value(set) == bestValue).MinBy(int.PopCount), found);

            bool IsClosed(int set) => requirements.All(pair => !Holds(set, pair.Item) || Holds(set, pair.Required));

            long Value(int set) => gains.Where((_, item) => Holds(set, item)).Sum();
        }
    }

    private static bool Holds(int set, int item) => (set & (1 << item)) != 0;
}
