using Highball.Checking;
using Highball.Formats;
using Highball.Optimization;
using Highball.Planning;

namespace Highball.Tests.Dispatching;

public class DispatchTests
{
    [Fact]
    public void The_optimum_lies_between_the_bound_and_the_solution_which_mostly_reaches_it()
    {
        const int Seeds = 600;
        int solvable = 0;
        int reached = 0;
        int refuted = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            DispatchProblem problem = RandomDispatch.Make(seed);
            long? optimum = RandomDispatch.Optimum(problem);
            DispatchResult result = Solve(problem, 400);

            Assert.True(
                optimum is null
                    ? result.Solution is null
                    : result.Bound <= optimum && !(result.Solution?.Cost < optimum),
                $"seed {seed}"
            );
            solvable += optimum is null ? 0 : 1;
            reached += optimum is not null && result.Solution?.Cost == optimum ? 1 : 0;
            refuted += result.Bound is null ? 1 : 0;
        }

        Assert.InRange(solvable, 0.6 * Seeds, 0.95 * Seeds);
        Assert.InRange(reached, 0.98 * solvable, solvable);
        Assert.InRange(refuted, 0.8 * (Seeds - solvable), Seeds - solvable);
    }

    [Fact]
    public void Tightly_limited_trains_nearly_always_get_a_solution_where_there_is_one()
    {
        DispatchProblem[] solvable =
        [
            .. Enumerable
                .Range(0, 1500)
                .Select(seed => RandomDispatch.Make(seed, mostOperations: 3, resources: 2))
                .Where(problem => RandomDispatch.Optimum(problem) is not null),
        ];

        Assert.InRange(solvable.Length, 500, 1400);
        Assert.InRange(solvable.Count(problem => Solve(problem, 0).Solution is null), 0, 6);
    }

    [Fact]
    public void Crowded_problems_get_valid_solutions_that_the_threads_do_not_change()
    {
        int solved = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            DispatchProblem problem = RandomDispatch.Make(seed, trains: 10, mostOperations: 12, resources: 16);
            DispatchResult result = Solve(problem, 500);

            Assert.Equal(result.Solution?.Events, Solve(problem, 500, threads: 3).Solution?.Events);
            if (result.Solution is not null)
            {
                Assert.Empty(DispatchRules.Check(problem, result.Solution));
                solved++;
            }
        }

        Assert.InRange(solved, 20, 60);
    }

    [Fact]
    public void Trains_that_face_each_other_pass_at_a_loop_and_without_one_there_is_no_solution()
    {
        DispatchResult withLoop = Solve(FaceToFace(loopTracks: 2), 200);

        Assert.Equal((100, 100), (withLoop.Solution?.Cost, withLoop.Bound));
        Assert.Equal(new DispatchResult(null, null, 0), Solve(FaceToFace(loopTracks: 1), 200));
    }

    [Theory]
    [InlineData("nor1_critical_4", 1506)]
    [InlineData("smi_close_4", 24225)]
    [InlineData("smi_headway_4", 24797)]
    [InlineData("swi_1", 0)]
    public void The_published_solutions_pass_at_their_listed_values_which_the_search_reaches(string name, long cost)
    {
        DispatchProblem problem = DisplibFiles
            .ReadProblem(Surroundings.SharedData("displib", $"{name}.json.gz"))
            .Problem;
        DispatchSolution published = DisplibFiles
            .ReadSolution(Surroundings.SharedData("displib", $"{name}.solution.json.gz"), problem)
            .Solution;

        Assert.Empty(DispatchRules.Check(problem, published));
        Assert.Equal((cost, cost), (published.Cost, Solve(problem, 4000).Solution?.Cost));
    }

    private static DispatchResult Solve(DispatchProblem problem, long iterations, int threads = 1) =>
        DispatchPlanner.Solve(problem, new SearchBudget(Deadline.Never, iterations, 1, threads));

    /// <summary>
    /// Two trains on the ends of a line of five blocks, of which the middle one may have a second track.
    /// </summary>
    private static DispatchProblem FaceToFace(int loopTracks)
    {
        return new DispatchProblem([Train(0, 1, 3, 4), Train(4, 3, 1, 0)], ["west", "a", "main", "b", "east", "loop"]);

        Operation[] Train(params int[] blocks) =>
            [
                new Operation(10, [new Claim(blocks[0], 0)], [1]) { Latest = 0 },
                new Operation(10, [new Claim(blocks[1], 0)], [2, 3]),
                new Operation(10, [new Claim(2, 0)], [4]),
                new Operation(10, [new Claim(loopTracks == 2 ? 5 : 2, 0)], [4]),
                new Operation(10, [new Claim(blocks[2], 0)], [5]),
                new Operation(10, [new Claim(blocks[3], 0)], [6]),
                new Operation(0, [], []) { Costs = [new DelayCost(0, 1)] },
            ];
    }
}
