using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>The dispatching engine on DISPLIB problems, beside their best known values.</summary>
internal static class DispatchBenchmark
{
    public static void Run(PublishedCommand highball, string data)
    {
        Header("Problem", "Trains", "Best known", "Highball in 60 s", "Gap", "Bound", "Seconds", "MB");
        string[][] rows =
        [
            .. File.ReadLines(Path.Combine(data, "displib", "best_known.csv")).Select(line => line.Split(',')),
        ];
        List<double> gaps = [];
        foreach (Dictionary<string, string> known in rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary()))
        {
            (string problem, string solution) = (
                Path.Combine(data, "displib", known["instance"] + ".json.gz"),
                highball.Scratch("solution.json")
            );
            Outcome outcome = highball.Run("dispatch", problem, "--out", solution, "--time-limit", "60");
            (double value, double bound) = (
                highball.Run("dispatch", problem, "--check", solution).Number("value"),
                outcome.Number("bound")
            );
            double best = double.Parse(known["best_known"], null);
            gaps.Add(100 * (value - best) / Math.Max(1, best));
            Row(
                known["instance"],
                known["trains"],
                $"{best:N0}",
                $"{value:N0}",
                $"{gaps[^1]:0.0}%",
                value == bound ? "optimal" : $"{bound:N0}",
                $"{outcome.Seconds:0.0}",
                $"{outcome.Megabytes:N0}"
            );
        }

        Console.WriteLine(
            $"\nAll {gaps.Count} are solved. Best known value on {gaps.Count(gap => gap <= 0)} (target 12). Median gap {gaps.Order().ElementAt(gaps.Count / 2):0.0}% (target 2%)."
        );
    }
}
