using Google.OrTools.Graph;

namespace Highball.Optimization;

/// <summary>A minimum-cost flow problem with whole numbers, solved by OR-Tools' cost scaling.</summary>
internal sealed class FlowProblem(int nodes)
{
    private const int QuickArcs = 5000;

    private readonly List<(int Tail, int Head, long Capacity, long Cost)> arcs = [];
    private readonly long[] supplies = new long[nodes];

    /// <summary>Adds an arc, and returns its position.</summary>
    public int Add(int tail, int head, long capacity, long cost)
    {
        arcs.Add((tail, head, capacity, cost));
        return arcs.Count - 1;
    }

    /// <summary>So many units more must go from one node to the other.</summary>
    public void Send(int from, int to, long units)
    {
        supplies[from] += units;
        supplies[to] -= units;
    }

    /// <summary>
    /// The least cost and each arc's flow; null if there is no flow, or none by the deadline. The solver can't be
    /// stopped, so it then runs to its end in the background.
    /// </summary>
    public (long Cost, long[] Flows)? Solve(Deadline deadline)
    {
        if (deadline.HasPassed)
        {
            return null;
        }

        if (arcs.Count < QuickArcs)
        {
            return Solve();
        }

        Task<(long, long[])?> solving = Task.Factory.StartNew(
            Solve,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        while (!solving.Wait(20))
        {
            if (deadline.HasPassed)
            {
                return null;
            }
        }

        return solving.Result;
    }

    private (long, long[])? Solve()
    {
        using MinCostFlow solver = new(nodes, arcs.Count);
        arcs.ForEach(arc => solver.AddArcWithCapacityAndUnitCost(arc.Tail, arc.Head, arc.Capacity, arc.Cost));
        for (int node = 0; node < nodes; node++)
        {
            solver.SetNodeSupply(node, supplies[node]);
        }

        return solver.Solve() == MinCostFlowBase.Status.OPTIMAL
            ? (solver.OptimalCost(), [.. Enumerable.Range(0, arcs.Count).Select(solver.Flow)])
            : null;
    }
}
