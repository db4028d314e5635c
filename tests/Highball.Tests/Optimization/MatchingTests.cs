using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class MatchingTests
{
    [Fact]
    public void The_matching_stays_largest_as_edges_come_and_go()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            Rng rng = new(seed);
            (int lefts, int rights) = (rng.Between(1, 7), seed % 2 == 0 ? rng.Between(1, 7) : 70);
            (Matching matching, bool[,] edges) = (new(lefts, rights), new bool[lefts, rights]);
            for (int step = 0; step < 150; step++)
            {
                for (int changes = rng.Between(1, 3); changes > 0; changes--)
                {
                    (int left, int right) = (rng.Next(lefts), rights - 1 - rng.Next(Math.Min(rights, 8)));
                    matching.Set(left, right, edges[left, right] = rng.Chance(0.25));
                }

                Assert.Equal((seed, step, Most(0, [])), (seed, step, matching.Largest()));
            }

            int Most(int left, int[] taken) =>
                left == lefts
                    ? 0
                    : Enumerable
                        .Range(0, rights)
                        .Where(right => edges[left, right] && !taken.Contains(right))
                        .Select(right => 1 + Most(left + 1, [.. taken, right]))
                        .Append(Most(left + 1, taken))
                        .Max();
        }
    }
}
