using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class MaximumClosureTests
{
    [Fact]
    public void It_finds_the_best_closed_set()
    {
        Rng rng = new(1);
        MaximumClosure closure = new();
        for (int round = 0; round < 2000; round++)
        {
            long[] gains = [.. Enumerable.Range(0, rng.Between(1, 9)).Select(_ => (long)rng.Between(-9, 9))];
            (int Item, int Needs)[] needs =
            [
                .. Enumerable.Range(0, rng.Next(15)).Select(_ => (rng.Next(gains.Length), rng.Next(gains.Length))),
            ];
            bool IsClosed(int set) => needs.All(need => (set >> need.Item & 1) <= (set >> need.Needs & 1));
            long Value(int set) => gains.Where((_, item) => (set >> item & 1) == 1).Sum();
            closure.Clear();
            Array.ForEach(gains, gain => closure.Add(gain));
            Array.ForEach(needs, need => closure.Require(need.Item, need.Needs));

            int found = closure.Solve().Sum(item => 1 << item);

            Assert.True(IsClosed(found));
            Assert.Equal(Enumerable.Range(0, 1 << gains.Length).Where(IsClosed).Max(Value), Value(found));
        }
    }
}
