using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class BipartiteMatchingTests
{
    [Fact]
    public void The_matching_stays_largest_as_edges_come_and_go()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            Rng rng = new(seed);
            int lefts = rng.Between(1, 7);
            int rights = seed % 2 == 0 ? rng.Between(1, 7) : 70;
            BipartiteMatching matching = new(lefts, rights);
            bool[,] edges = new bool[lefts, rights];
            for (int step = 0; step < 150; step++)
            {
                for (int changes = rng.Between(1, 3); changes > 0; changes--)
                {
                    int left = rng.Next(lefts);
                    int right = rights - 1 - rng.Next(Math.Min(rights, 8));
                    edges[left, right] = rng.Chance(0.25);
                    matching.Set(left, right, edges[left, right]);
                }

                Assert.Equal((seed, step, LargestFrom(0, [])), (seed, step, matching.Largest()));
            }

            int LargestFrom(int left, int[] taken) =>
                left == lefts
                    ? 0
                    : Enumerable
                        .Range(0, rights)
                        .Where(right => edges[left, right] && !taken.Contains(right))
                        .Select(right => 1 + LargestFrom(left + 1, [.. taken, right]))
                        .Append(LargestFrom(left + 1, taken))
                        .Max();
        }
    }
}
