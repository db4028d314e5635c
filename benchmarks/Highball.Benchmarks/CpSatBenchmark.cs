using System.Diagnostics;
using Google.OrTools.Sat;
using Highball.Formats;
using Highball.Optimization;
using Highball.Paths;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>
/// The engine beside CP-SAT with a clause for each conflict, on the catalogue's graph, with the same threads in one
/// process. Neither's time includes building the graph or the model.
/// </summary>
internal static class CpSatBenchmark
{
    private const int Seconds = 60;

    public static void Run(string data)
    {
        PathProblem problem = new(ScenarioFiles.Read(Path.Combine(data, "scenarios", "catalogue")));
        CandidateTrain[] offers = [.. problem.Runnable().OrderBy(offer => offer.Window.From)];
        WeightedGraph graph = ConflictGraph.Of(
            problem,
            [.. offers.Select(offer => offer.PathAlone!)],
            [.. offers.Select(offer => (long)offer.Weight)],
            [],
            Environment.ProcessorCount
        );
        (long value, double seconds, double bound) = CpSat(graph);
        double[] times = [.. Enumerable.Range(1, 9).Select(seed => TimeToReach(value, graph, seed)).Order()];
        Header(
            $"CP-SAT's best in {Seconds} s",
            "Its bound",
            "Reached after",
            "Highball reaches it after (median of 9)",
            "Ratio"
        );
        Row($"{value:N0}", $"{bound:N0}", $"{seconds:0.0} s", $"{times[4]:0.000} s", $"{seconds / times[4]:N0}");
    }

    private static (long Value, double Seconds, double Bound) CpSat(WeightedGraph graph)
    {
        CpModel model = new();
        BoolVar[] chosen = [.. graph.Weights.Select(_ => model.NewBoolVar(""))];
        foreach ((int vertex, int[] neighbours) in graph.Neighbours.Index())
        {
            Array.ForEach(Array.FindAll(neighbours, other => other > vertex), other =>
                model.AddBoolOr([chosen[vertex].Not(), chosen[other].Not()])
            );
        }

        model.Maximize(LinearExpr.WeightedSum(chosen, graph.Weights));
        using CpSolver solver = new()
        {
            StringParameters = $"max_time_in_seconds:{Seconds} num_workers:{Environment.ProcessorCount}",
        };
        using LastImprovement last = new();
        solver.Solve(model, last);
        return ((long)solver.ObjectiveValue, last.Seconds, solver.BestObjectiveBound);
    }

    private static double TimeToReach(long target, WeightedGraph graph, int seed)
    {
        using CancellationTokenSource reached = new();
        Stopwatch clock = Stopwatch.StartNew();
        SearchBudget budget = new(
            Deadline.After(TimeSpan.FromSeconds(Seconds), reached.Token),
            null,
            seed,
            Environment.ProcessorCount
        );
        SetResult choice = IndependentSetSolver.Solve(graph, budget, (value, _) =>
        {
            if (value >= target)
            {
                reached.Cancel();
            }
        });
        return choice.Value >= target ? clock.Elapsed.TotalSeconds : double.PositiveInfinity;
    }

    private sealed class LastImprovement : CpSolverSolutionCallback
    {
        public double Seconds { get; private set; }

        public override void OnSolutionCallback() => Seconds = WallTime();
    }
}
