using System.Diagnostics;
using Google.OrTools.Sat;
using Highball.Formats;
using Highball.Operations;
using Highball.Optimization;
using Highball.Paths;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>
/// The independent-set solver beside CP-SAT with a clause for each conflict, on the catalogue's conflict graph. Both
/// run in this process with the same threads. Neither time includes building the graph or the model.
/// </summary>
internal static class CpSatBenchmark
{
    private const int LimitSeconds = 60;
    private const int Seeds = 9;

    public static void Run(BenchmarkSetup setup)
    {
        WeightedGraph graph = ReadConflictGraph(setup.Scenario("catalogue"));
        CpSatResult cpSat = SolveWithCpSat(graph);
        double[] seconds =
        [
            .. Enumerable.Range(1, Seeds).Select(seed => SecondsToReach(cpSat.Value, graph, seed)).Order(),
        ];
        double median = seconds[Seeds / 2];
        PrintHeader(
            $"CP-SAT's best in {LimitSeconds} s",
            "Its bound",
            "Reached after",
            $"Highball reaches it after (median of {Seeds})",
            "Ratio"
        );
        PrintRow(
            $"{cpSat.Value:N0}",
            $"{cpSat.Bound:N0}",
            $"{cpSat.Seconds:0.0} s",
            $"{median:0.000} s",
            $"{cpSat.Seconds / median:N0}"
        );
    }

    private static WeightedGraph ReadConflictGraph(string scenario)
    {
        PathProblem problem = new(new OperatingModel(ScenarioFiles.Read(scenario)));
        CandidateTrain[] candidates = [.. problem.Runnable().OrderBy(candidate => candidate.Window.From)];
        return ConflictGraph.Of(
            problem,
            [.. candidates.Select(candidate => candidate.PathAlone!)],
            [.. candidates.Select(candidate => (long)candidate.Weight)],
            [],
            Environment.ProcessorCount
        );
    }

    private static CpSatResult SolveWithCpSat(WeightedGraph graph)
    {
        CpModel model = new();
        BoolVar[] isChosen = [.. graph.Weights.Select(_ => model.NewBoolVar(""))];
        foreach ((int vertex, int[] neighbours) in graph.Neighbours.Index())
        {
            foreach (int neighbour in neighbours.Where(neighbour => neighbour > vertex))
            {
                model.AddBoolOr([isChosen[vertex].Not(), isChosen[neighbour].Not()]);
            }
        }

        model.Maximize(LinearExpr.WeightedSum(isChosen, graph.Weights));
        using CpSolver solver = new()
        {
            StringParameters = $"max_time_in_seconds:{LimitSeconds} num_workers:{Environment.ProcessorCount}",
        };
        using LastImprovement lastImprovement = new();
        solver.Solve(model, lastImprovement);
        return new CpSatResult((long)solver.ObjectiveValue, solver.BestObjectiveBound, lastImprovement.Seconds);
    }

    /// <summary>Infinite if Highball does not reach the value within the limit.</summary>
    private static double SecondsToReach(long wantedValue, WeightedGraph graph, int seed)
    {
        using CancellationTokenSource reached = new();
        Stopwatch clock = Stopwatch.StartNew();
        Deadline deadline = Deadline.After(TimeSpan.FromSeconds(LimitSeconds), reached.Token);
        SearchBudget budget = new(deadline, null, seed, Environment.ProcessorCount);
        SetResult result = IndependentSetSolver.Solve(graph, budget, (value, _) =>
        {
            if (value >= wantedValue)
            {
                reached.Cancel();
            }
        });
        return result.Value >= wantedValue ? clock.Elapsed.TotalSeconds : double.PositiveInfinity;
    }

    /// <summary>CP-SAT's best value, its bound, and when it found that value.</summary>
    private sealed record CpSatResult(long Value, double Bound, double Seconds);

    private sealed class LastImprovement : CpSolverSolutionCallback
    {
        public double Seconds { get; private set; }

        public override void OnSolutionCallback() => Seconds = WallTime();
    }
}
