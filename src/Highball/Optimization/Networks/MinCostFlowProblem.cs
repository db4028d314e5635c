using Google.OrTools.Graph;

namespace Highball.Optimization;

/// <summary>A minimum-cost flow problem with whole numbers, solved by OR-Tools' cost scaling.</summary>
internal sealed class MinCostFlowProblem(int nodes)
{
    /// <summary>A problem with fewer arcs is solved so quickly that the deadline need not be watched.</summary>
    private const int LeastArcsToWatchDeadline = 5000;

    private const int MillisecondsBetweenDeadlineChecks = 20;

    private readonly List<(int Tail, int Head, long Capacity, long Cost)> arcs = [];
    private readonly long[] supplies = new long[nodes];

    /// <summary>Adds an arc with a cost for each unit of flow, and returns the arc's number.</summary>
    public int Add(int tail, int head, long capacity, long cost)
    {
        arcs.Add((tail, head, capacity, cost));
        return arcs.Count - 1;
    }

    /// <summary>Requires so many more units to go from one node to the other.</summary>
    public void Send(int from, int to, long units)
    {
        supplies[from] += units;
        supplies[to] -= units;
    }

    /// <summary>
    /// The least cost, and each arc's flow. Returns null if no flow is feasible, or if the deadline passes first. The
    /// solver can't be stopped, so after the deadline it runs to its end in the background.
    /// </summary>
    public (long Cost, long[] Flows)? Solve(Deadline deadline)
    {
        if (deadline.HasPassed)
        {
            return null;
        }

        if (arcs.Count < LeastArcsToWatchDeadline)
        {
            return SolveToEnd();
        }

        Task<(long Cost, long[] Flows)?> solving = Task.Factory.StartNew(
            SolveToEnd,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        while (!solving.Wait(MillisecondsBetweenDeadlineChecks))
        {
            if (deadline.HasPassed)
            {
                return null;
            }
        }

        return solving.Result;
    }

    private (long Cost, long[] Flows)? SolveToEnd()
    {
        using MinCostFlow solver = new(nodes, arcs.Count);
        foreach ((int tail, int head, long capacity, long cost) in arcs)
        {
            solver.AddArcWithCapacityAndUnitCost(tail, head, capacity, cost);
        }

        for (int node = 0; node < nodes; node++)
        {
            solver.SetNodeSupply(node, supplies[node]);
        }

        if (solver.Solve() != MinCostFlowBase.Status.OPTIMAL)
        {
            return null;
        }

        long[] flows = [.. Enumerable.Range(0, arcs.Count).Select(solver.Flow)];
        return (solver.OptimalCost(), flows);
    }
}
