using Highball.Optimization;

namespace Highball.Tests.Optimization;

/// <summary>
/// The 22-vertex example of Frontiers of Engineering Management 5(4), 2018, 499–506, numbered as it is there.
/// </summary>
public class PublishedMethodTests
{
    // Each vertex's neighbours with higher numbers.
    private static readonly int[][] Higher =
    [
        [2, 3, 4, 6, 8, 9],
        [3, 4, 6, 12],
        [4, 7, 12],
        [5, 6, 8, 9, 10, 12],
        [6, 7, 9, 10],
        [7, 8, 9, 12],
        [],
        [9],
        [10],
        [11, 18, 20],
        [12, 13, 14, 15],
        [17],
        [14, 15],
        [15],
        [16],
        [17],
        [18, 19, 21, 22],
        [19, 21, 22],
        [21, 22],
        [21, 22],
        [],
        [],
    ];

    private static readonly WeightedGraph Example = Unweighted(
        22,
        [.. Higher.SelectMany((list, vertex) => list.Select(other => (vertex, other - 1)))]
    );

    [Fact]
    public void The_example_has_53_edges_and_an_optimum_of_8()
    {
        SetResult result = IndependentSetSolver.Solve(Example, IndependentSetTests.Budget(10));

        Assert.Equal(53, Example.Edges);
        Assert.Equal(8, result.Value);
        Assert.True(result.IsOptimal);
    }

    [Fact]
    public void Algorithm_B_picks_seven_with_an_estimate_of_one()
    {
        GreedyResult picks = PublishedGreedyMethods.FewestMissingEdges(Example, Deadline.Never);

        Assert.Equal([8, 13, 2, 7, 16, 19, 10], picks.Vertices.Select(vertex => vertex + 1));
        Assert.Equal((1, 8), (picks.Estimate, picks.Bound));
    }

    [Fact]
    public void The_levels_give_8_from_below_and_13_from_above()
    {
        TwoSidedEstimate[] byRoot =
        [
            .. Enumerable.Range(0, 22).Select(root => LevelEstimate.FromRoot(Example, root, Deadline.Never)),
        ];
        GreedyResult best = LevelEstimate.OverAllRoots(Example, Deadline.Never);

        Assert.Equal((8, 8), (byRoot[0].Set.Count, byRoot[7].Set.Count));
        Assert.Equal((15, 17), (byRoot[0].Bound, byRoot[3].Bound));
        Assert.Equal([17, 19, 21, 22], Enumerable.Range(1, 22).Where(root => byRoot[root - 1].Bound == 13));
        Assert.Equal((8, 13), (best.Vertices.Count, best.Bound));
    }

    [Fact]
    public void Algorithm_A_stops_where_no_vertex_is_simplicial_and_claims_no_more()
    {
        GreedyResult picks = PublishedGreedyMethods.Simplicial(Example, Deadline.Never);

        Assert.Equal((5, 11), (picks.Vertices.Count, picks.Bound));
    }

    [Fact]
    public void Algorithm_A_and_the_tree_algorithm_are_exact_on_forests()
    {
        Rng rng = new(1);
        for (int round = 0; round < 300; round++)
        {
            WeightedGraph forest = Unweighted(
                30,
                [.. Enumerable.Range(1, 29).Where(_ => rng.Chance(0.9)).Select(vertex => (vertex, rng.Next(vertex)))]
            );
            long optimum = IndependentSetSolver.Solve(forest, IndependentSetTests.Budget(10)).Value;

            Assert.All(
                [
                    PublishedGreedyMethods.Leaves(forest, Deadline.Never),
                    PublishedGreedyMethods.Simplicial(forest, Deadline.Never),
                ],
                picks => Assert.Equal((optimum, optimum), (picks.Vertices.Count, picks.Bound))
            );
        }
    }

    private static WeightedGraph Unweighted(int vertices, (int, int)[] edges) =>
        WeightedGraph.FromEdges([.. Enumerable.Repeat(1L, vertices)], edges);
}
