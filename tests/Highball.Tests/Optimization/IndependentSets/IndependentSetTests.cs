using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class IndependentSetTests
{
    [Fact]
    public void The_solver_proves_the_optimum_of_small_graphs()
    {
        for (int seed = 0; seed < 4000; seed++)
        {
            WeightedGraph graph = RandomGraph(seed);

            SetResult result = IndependentSetSolver.Solve(graph, Budget(50));

            Assert.True(graph.IsFeasible(result.Vertices), $"Seed {seed}");
            Assert.Equal(
                (seed, Optimum(graph), result.Value, result.Value),
                (seed, result.Value, result.Bound, graph.WeightOf(result.Vertices))
            );
        }
    }

    [Fact]
    public void The_kernel_keeps_the_optimum_and_lifts_every_set()
    {
        int shrunk = 0;
        for (int seed = 0; seed < 4000; seed++)
        {
            WeightedGraph graph = RandomGraph(seed);
            GraphKernel kernel = new(graph, Deadline.Never);
            int[] some = new LocalSearchWorker(kernel.Graph).Complete([]).Skip(seed % 2).ToArray();

            int[] lifted = kernel.Lift(some);

            Assert.Equal((seed, Optimum(graph)), (seed, kernel.Offset + Optimum(kernel.Graph)));
            Assert.True(
                graph.IsFeasible(lifted) && graph.WeightOf(lifted) == kernel.Offset + kernel.Graph.WeightOf(some),
                $"Seed {seed}"
            );
            shrunk += kernel.Graph.Count > 0 && kernel.Graph.Count < graph.Count ? 1 : 0;
        }

        Assert.True(shrunk > 500, $"Only {shrunk} graphs were partly reduced.");
    }

    [Fact]
    public void Every_bound_holds_wherever_its_work_is_stopped()
    {
        for (int seed = 0; seed < 1500; seed++)
        {
            WeightedGraph graph = RandomGraph(seed);
            long optimum = Optimum(graph);
            BranchAndBound exact = new(graph);
            CliqueRelaxation relaxation = new(graph, Deadline.Never);
            for (int step = 0; step < 4; step++)
            {
                Assert.True(relaxation.Bound >= optimum, $"Seed {seed}, round {step}");
                relaxation.RunRound(Deadline.Never);
            }

            while (exact.Bound > exact.Value)
            {
                Assert.True(exact.Bound >= optimum, $"Seed {seed}");
                exact.Run(1, Deadline.Never);
            }

            Assert.Equal((seed, optimum, optimum), (seed, exact.Value, graph.WeightOf(exact.Best)));
            Assert.True(graph.IsFeasible(exact.Best));
            Assert.All(SetMethods.Published.Select(method => SetMethods.Choose(method, graph, Budget(0))), result =>
                Assert.True(graph.IsFeasible(result.Vertices) && result.Bound >= optimum, $"Seed {seed}")
            );
        }
    }

    [Fact]
    public void The_local_searches_keep_to_edges_and_quotas_and_mostly_find_the_optimum()
    {
        int found = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            WeightedGraph graph = RandomGraph(seed);
            LocalSearchWorker worker = new(graph);
            int[] start = worker.Complete([]);
            double typical = (double)graph.WeightOf(start) / start.Length;

            Offspring offspring = worker.GrowFreshSet(seed % 2 == 0, start, typical, Budget(100), new Rng(seed));

            Assert.All(
                [offspring.Fresh, offspring.Crossed, worker.Intensify(start, typical, Budget(50), new Rng(seed)).Fresh],
                set => Assert.True(graph.IsFeasible(set), $"Seed {seed}")
            );
            Assert.True(
                graph.WeightOf(offspring.Crossed) >= Math.Max(graph.WeightOf(start), graph.WeightOf(offspring.Fresh))
            );
            found += graph.WeightOf(offspring.Crossed) == Optimum(graph) ? 1 : 0;
        }

        Assert.True(found > 950, $"Only {found} were optimal.");
    }

    [Fact]
    public void The_relaxation_uses_cliques_and_not_pairs()
    {
        // On a ring of 90 vertices, each joined to the next nine, pairs would allow 45. Cliques of ten allow nine.
        WeightedGraph ring = WeightedGraph.FromEdges(
            [.. Enumerable.Repeat(1L, 90)],
            [
                .. from a in Enumerable.Range(0, 90)
                from step in Enumerable.Range(1, 9)
                select (a * 7 % 90, (a + step) * 7 % 90),
            ]
        );
        CliqueRelaxation relaxation = new(ring, Deadline.Never);

        while (!relaxation.HasStalled)
        {
            relaxation.RunRound(Deadline.Never);
        }

        Assert.Equal(9, relaxation.Bound);
    }

    [Fact]
    public void An_iteration_limit_gives_the_same_answer_on_any_number_of_threads()
    {
        Rng rng = new(1);
        WeightedGraph graph = WeightedGraph.FromEdges(
            [.. Enumerable.Range(0, 600).Select(_ => (long)rng.Between(1, 9))],
            [.. Enumerable.Range(0, 6000).Select(_ => (rng.Next(600), rng.Next(600)))]
        );

        SetResult alone = IndependentSetSolver.Solve(graph, Budget(12_000));
        SetResult together = IndependentSetSolver.Solve(graph, Budget(12_000) with { Threads = 3 });

        Assert.Equal(alone.Vertices, together.Vertices);
        Assert.Equal(alone.Bound, together.Bound);
    }

    internal static SearchBudget Budget(long iterations) => new(Deadline.Never, iterations, 1, 1);

    /// <summary>Sparse to dense, with equal, small or huge weights, and sometimes quotas.</summary>
    private static WeightedGraph RandomGraph(int seed)
    {
        Rng rng = new(seed);
        int count = rng.Between(1, 20);
        int heaviest = rng.Pick([1, 3, 100]);
        long scale = rng.Chance(0.1) ? 1L << 48 : 1;
        double density = rng.Pick([0.15, 0.25, 0.35, 0.5, 0.8]);
        int[] vertices = [.. Enumerable.Range(0, count)];
        return WeightedGraph.FromEdges(
            [.. vertices.Select(_ => (rng.Between(1, heaviest) * scale) + (scale > 1 ? rng.Next(3) : 0))],
            [.. from a in vertices from b in vertices where a < b && rng.Chance(density) select (a, b)],
            [
                .. Enumerable
                    .Range(0, rng.Chance(0.35) ? rng.Between(1, 4) : 0)
                    .Select(_ => new Quota([.. vertices.Where(_ => rng.Chance(0.3))], rng.Between(1, 3))),
            ]
        );
    }

    private static long Optimum(WeightedGraph graph)
    {
        int[] masks = Array.ConvertAll(graph.Neighbours, list => list.Sum(vertex => 1 << vertex));
        (int Mask, int Most)[] quotas = Array.ConvertAll(graph.Quotas, quota =>
            (quota.Members.Sum(vertex => 1 << vertex), quota.Most)
        );
        return BestFrom(0, 0);

        long BestFrom(int vertex, int set)
        {
            if (vertex == graph.Count)
            {
                return 0;
            }

            long without = BestFrom(vertex + 1, set);
            int larger = set | (1 << vertex);
            bool fits =
                (masks[vertex] & set) == 0 && quotas.All(quota => int.PopCount(larger & quota.Mask) <= quota.Most);
            return fits ? Math.Max(without, graph.Weights[vertex] + BestFrom(vertex + 1, larger)) : without;
        }
    }
}
