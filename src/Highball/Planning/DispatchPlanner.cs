using Highball.Checking;
using Highball.Dispatching;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Planning;

/// <summary>Solves a dispatching problem, and returns no solution that has not passed the checker.</summary>
internal static class DispatchPlanner
{
    /// <exception cref="InvalidOperationException">
    /// The solution failed its check, which is a fault in Highball.
    /// </exception>
    public static DispatchResult Solve(
        DispatchProblem problem,
        SearchBudget budget,
        Action<long, long>? onProgress = null
    )
    {
        DispatchResult result = new DispatchSolver(problem, budget, onProgress).Solve();
        if (result.Solution is null)
        {
            return result;
        }

        if (DispatchRules.Check(problem, result.Solution) is [(_, string firstMessage), ..])
        {
            throw new InvalidOperationException($"The solution failed its check. {firstMessage}");
        }

        if (result.Bound > result.Solution.Cost)
        {
            throw new InvalidOperationException("The solution costs less than its bound.");
        }

        return result;
    }
}
