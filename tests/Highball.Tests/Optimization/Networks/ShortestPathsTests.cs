using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class ShortestPathsTests
{
    private const int NodeCount = 12;
    private const int Unreached = int.MaxValue;

    [Fact]
    public void The_costs_are_Bellman_and_Fords_and_each_path_costs_what_is_claimed()
    {
        // One instance serves every graph, so that whatever Clear forgets to forget shows.
        ShortestPaths<int> paths = new(NodeCount, Unreached);
        for (int seed = 0; seed < 500; seed++)
        {
            Rng rng = new(seed);
            CostedArc[] arcs = [.. Enumerable.Range(0, rng.Next(40)).Select(_ => RandomArc(rng))];
            int[] startCosts =
            [
                .. Enumerable.Range(0, NodeCount).Select(_ => rng.Chance(0.2) ? rng.Next(9) : Unreached),
            ];
            int[] expected = BellmanFord(arcs, startCosts);

            List<int> settled = Search(paths, arcs, startCosts);

            int[] nodes = [.. Enumerable.Range(0, NodeCount)];
            Assert.Equal(expected, nodes.Select(node => paths[node]));
            Assert.Equal(nodes.Where(node => expected[node] != Unreached), settled.Order());
            Assert.Equal(settled.OrderBy(node => expected[node]), settled);
            Assert.All(settled, node =>
                Assert.Equal(expected[node], CostOf(paths.PathToSource(node), arcs, startCosts))
            );
        }
    }

    private static CostedArc RandomArc(Rng rng) => new(rng.Next(NodeCount), rng.Next(NodeCount), rng.Next(6));

    /// <summary>Returns the nodes in the order in which they were settled.</summary>
    private static List<int> Search(ShortestPaths<int> paths, CostedArc[] arcs, int[] startCosts)
    {
        paths.Clear();
        foreach ((int source, int cost) in startCosts.Index())
        {
            paths.AddSource(source, cost);
        }

        List<int> settled = [];
        while (paths.TrySettleNext(out int node))
        {
            settled.Add(node);
            foreach (CostedArc arc in arcs.Where(arc => arc.Tail == node))
            {
                paths.Offer(arc.Head, paths[node] + arc.Cost, node);
            }
        }

        return settled;
    }

    private static int[] BellmanFord(CostedArc[] arcs, int[] startCosts)
    {
        int[] costs = [.. startCosts];
        for (int pass = 0; pass < NodeCount; pass++)
        {
            foreach (CostedArc arc in arcs.Where(arc => costs[arc.Tail] != Unreached))
            {
                costs[arc.Head] = Math.Min(costs[arc.Head], costs[arc.Tail] + arc.Cost);
            }
        }

        return costs;
    }

    private static int CostOf(List<int> pathToSource, CostedArc[] arcs, int[] startCosts)
    {
        int cost = startCosts[pathToSource[^1]];
        foreach ((int head, int tail) in pathToSource.Zip(pathToSource.Skip(1)))
        {
            cost += arcs.Where(arc => arc.Tail == tail && arc.Head == head).Min(arc => arc.Cost);
        }

        return cost;
    }

    private sealed record CostedArc(int Tail, int Head, int Cost);
}
