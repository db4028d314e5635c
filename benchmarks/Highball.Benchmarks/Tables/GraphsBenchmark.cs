using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>
/// The independent-set solver on public graphs, beside their best known values, the CHILS heuristic's values and the
/// published algorithm B.
/// </summary>
internal static class GraphsBenchmark
{
    public static void Run(BenchmarkSetup setup)
    {
        PrintHeader("Graph", "Best known", "CHILS in 5 s", "Highball in 5 s", "Bound", "Seconds", "Algorithm B");
        List<GraphFigures> graphs = [];
        foreach (Dictionary<string, string> known in setup.ReadTable("graphs", "known.csv"))
        {
            graphs.Add(Measure(setup, known));
        }

        Console.WriteLine();
        Console.WriteLine(
            $"Below CHILS on {graphs.Count(graph => graph.Value < graph.Chils)}. "
                + $"Best known value on {graphs.Count(graph => graph.Value >= graph.BestKnown)} of {graphs.Count}. "
                + $"Proved optimal on {graphs.Count(graph => graph.Value == graph.Bound)}."
        );
    }

    private static GraphFigures Measure(BenchmarkSetup setup, Dictionary<string, string> known)
    {
        List<string> args = ["graph", setup.DataFile("graphs", known["file"]), "--time-limit", "5"];
        if (known["complement"] == "y")
        {
            args.Add("--complement");
        }

        Measurement run = setup.Command.Run([.. args]);
        Measurement baseline = setup.Command.Run([.. args, "--method", "algorithm-b"]);
        GraphFigures figures = new(
            Value: run.Json("value").GetInt64(),
            Bound: run.Json("bound").GetInt64(),
            BestKnown: long.Parse(known["best_known"], null),
            Chils: long.Parse(known["chils_5s"], null)
        );
        PrintRow(
            known["file"],
            $"{figures.BestKnown:N0}",
            $"{figures.Chils:N0}",
            $"{figures.Value:N0}",
            figures.Value == figures.Bound ? "optimal" : $"{figures.Bound:N0}",
            $"{run.Seconds:0.00}",
            $"{baseline.Json("value").GetInt64():N0}"
        );
        return figures;
    }

    private sealed record GraphFigures(long Value, long Bound, long BestKnown, long Chils);
}
