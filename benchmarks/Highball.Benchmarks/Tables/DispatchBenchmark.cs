using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Dispatching on DISPLIB problems, beside their best known values.</summary>
internal static class DispatchBenchmark
{
    private const int LimitSeconds = 60;

    public static void Run(BenchmarkSetup setup)
    {
        PrintHeader(
            "Problem",
            "Trains",
            "Best known",
            $"Highball in {LimitSeconds} s",
            "Gap",
            "Bound",
            "Seconds",
            "MB"
        );
        List<double> gaps = [];
        foreach (Dictionary<string, string> known in setup.ReadTable("displib", "best_known.csv"))
        {
            gaps.Add(Measure(setup, known));
        }

        gaps.Sort();
        Console.WriteLine();
        Console.WriteLine(
            $"All {gaps.Count} are solved. Best known value on {gaps.Count(gap => gap <= 0)}. "
                + $"Median gap {gaps[gaps.Count / 2]:0.0%}."
        );
    }

    /// <summary>Prints a problem's row, and returns the gap to its best known value as a share of that value.</summary>
    private static double Measure(BenchmarkSetup setup, Dictionary<string, string> known)
    {
        string problem = setup.DataFile("displib", known["instance"] + ".json.gz");
        string solution = setup.Scratch.PathOf("solution.json");
        Measurement run = setup.Command.Run("dispatch", problem, "--out", solution, "--time-limit", $"{LimitSeconds}");
        double value = setup.Command.Run("dispatch", problem, "--check", solution).Number("value");
        double bound = run.Number("bound");
        double bestKnown = double.Parse(known["best_known"], null);
        double gap = (value - bestKnown) / Math.Max(1, bestKnown);
        PrintRow(
            known["instance"],
            known["trains"],
            $"{bestKnown:N0}",
            $"{value:N0}",
            $"{gap:0.0%}",
            value == bound ? "optimal" : $"{bound:N0}",
            $"{run.Seconds:0.0}",
            $"{run.Megabytes:N0}"
        );
        return gap;
    }
}
