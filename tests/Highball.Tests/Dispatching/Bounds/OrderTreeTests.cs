using Highball.Dispatching;
using Highball.Optimization;

namespace Highball.Tests.Dispatching;

public class OrderTreeTests
{
    [Fact]
    public void The_tree_gives_a_true_bound_wherever_its_work_is_stopped()
    {
        int raised = 0;
        for (int seed = 1000; seed < 1400; seed++)
        {
            DispatchProblem problem = RandomDispatch.Make(seed, resources: 3);
            OrderTree tree = new(problem.Trains.Select(OperationNode.GraphOf));
            long[] workLimits = [0, 30, 100, 100_000];
            long[] bounds = Array.ConvertAll(workLimits, work => tree.Bound(long.MaxValue, work, Deadline.Never));

            Assert.Equal(bounds.Order(), bounds);
            Assert.False(bounds[^1] > RandomDispatch.Optimum(problem), $"seed {seed}");
            raised += bounds[^1] > bounds[0] ? 1 : 0;
        }

        Assert.InRange(raised, 50, 400);
    }
}
