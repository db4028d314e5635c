using Highball.Checking;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Tests.Paths;

public class ScheduleCrossoverTests
{
    [Fact]
    public void A_mixture_of_two_plans_is_valid_and_no_worse_than_either()
    {
        int better = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            PathProblem problem = new(
                new OperatingModel(
                    RandomRailway.Make(seed, requests: 25, horizon: 250, mostFixed: 25, operating: seed % 2 == 1)
                )
            );
            problem.FindRoutes(1, Deadline.Never);
            Schedule one = Construction.InRandomOrder(problem, new(1), Deadline.Never);
            Schedule other = Construction.InRandomOrder(problem, new(2), Deadline.Never);

            (TimedPath?[] paths, PathScore score) = new ScheduleCrossover(problem.Candidates).Mix(
                one,
                other.Snapshot()
            );

            Plan plan = new(
                [
                    .. problem
                        .Candidates.Where(train => paths[train.Index] is not null)
                        .Select(train => paths[train.Index]!.ToTrain(train.Request.Id, problem.Model)),
                ],
                [.. problem.Candidates.Where(train => paths[train.Index] is null).Select(train => train.Request.Id)]
            );
            Assert.Empty(Checker.Check(problem.Scenario, plan));
            Assert.Equal(new Schedule(problem, paths).Score, score);
            Assert.False(one.Score.IsBetterThan(score) || other.Score.IsBetterThan(score));
            better += score.IsBetterThan(one.Score) && score.IsBetterThan(other.Score) ? 1 : 0;
        }

        Assert.True(better > 50, $"Only {better} mixtures beat both plans.");
    }
}
