using Highball.Model;
using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>Routes and times trains that share resources, at the least cost of delay, and bounds that cost.</summary>
/// <param name="problem">The trains and their resources.</param>
/// <param name="budget">What may be spent.</param>
/// <param name="onProgress">Is told the best cost and the bound.</param>
internal sealed class DispatchSolver(DispatchProblem problem, SearchBudget budget, Action<long, long>? onProgress)
{
    /// <summary>The bound of a problem that is proved to have no solution.</summary>
    private const long Infeasible = long.MaxValue;

    private readonly OperationNode[][] trains = Array.ConvertAll(problem.Trains, OperationNode.GraphOf);
    private readonly int resourceCount = problem.Resources.Length;
    private long bound;

    public DispatchParameters Parameters { get; init; } = DispatchParameters.Default;

    public DispatchResult Solve()
    {
        Rng rng = new(budget.Seed);
        long[] costsAlone = SafeIntervalSearch.CostsAlone(trains, resourceCount, rng);
        bound = costsAlone.Contains(SafeIntervalSearch.NoPath) ? Infeasible : costsAlone.Sum();

        Timeline? first = bound == Infeasible ? null : FindFirstSchedule(rng);
        if (first is null)
        {
            return new DispatchResult(Solution: null, bound == Infeasible ? null : bound, Iterations: 0);
        }

        DispatchAnnealing annealing = new(trains, resourceCount, costsAlone, first, budget, Parameters.Annealing)
        {
            OnProgress = onProgress,
        };
        annealing.Improve(budget.Share(Parameters.FirstAnnealingShare), bound);
        RaiseBound(costsAlone, annealing.Best);
        annealing.Improve(budget.After(annealing.Moves), bound);
        return new DispatchResult(SolutionOf(annealing.Best), bound, annealing.Moves);
    }

    /// <summary>
    /// Lists the starts in the order of their ticks, which is the order of the events within a second.
    /// </summary>
    private static DispatchSolution SolutionOf(TimelineSnapshot schedule)
    {
        IEnumerable<OperationStart> events =
            from train in Enumerable.Range(0, schedule.Paths.Length)
            from step in schedule.Paths[train]
            orderby step.Time, train, step.Node.Index
            select new OperationStart(Ticks.Seconds(step.Time), train, step.Node.Index);
        return new DispatchSolution([.. events], schedule.Cost);
    }

    /// <summary>
    /// Tries some orders of the trains, then branching, and then more orders. The branching raises the bound, and may
    /// prove that there is no solution. Returns null if no schedule is found.
    /// </summary>
    private Timeline? FindFirstSchedule(Rng rng)
    {
        FirstSchedule builder = new(trains, resourceCount, Parameters.FirstSchedule, rng);
        Deadline deadline = budget.Deadline.WithGrace(Parameters.FirstAttemptsGraceSeconds);
        if (builder.Build(Parameters.FirstAttempts, deadline) is Timeline built)
        {
            return built;
        }

        OrderTree tree = new(trains);
        Deadline branchingDeadline = budget.ForProof(Parameters.FeasibilityShare);
        bound = Math.Max(bound, tree.Bound(knownCost: Infeasible, Parameters.FeasibilityWork, branchingDeadline));
        if (bound == Infeasible)
        {
            return null;
        }

        return builder.Adopt(tree.CheapestPaths())
            ?? builder.Build(budget.Iterations ?? long.MaxValue, budget.Deadline);
    }

    private void RaiseBound(long[] costsAlone, TimelineSnapshot best)
    {
        if (best.Cost == bound)
        {
            return;
        }

        Timeline timeline = best.Restore(resourceCount);
        SearchBudget boundBudget = budget with { Deadline = budget.ForProof(Parameters.BoundShare) };
        DispatchBound groupBound = new(trains, timeline, boundBudget, Parameters.Bound);
        bound = Math.Max(bound, groupBound.Compute(costsAlone, rivals: []));
    }
}
