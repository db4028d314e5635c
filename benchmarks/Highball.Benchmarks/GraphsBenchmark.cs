using System.Text.Json;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>
/// The independent-set engine on public graphs, beside their best known values and the published algorithm B.
/// </summary>
internal static class GraphsBenchmark
{
    public static void Run(PublishedCommand highball, string data)
    {
        Header("Graph", "Best known", "CHILS in 5 s", "Highball in 5 s", "Bound", "Seconds", "Algorithm B");
        string[][] rows =
        [
            .. File.ReadLines(Path.Combine(data, "graphs", "known.csv")).Select(line => line.Split(',')),
        ];
        (int belowPeer, int bestKnown, int proved) = (0, 0, 0);
        foreach (Dictionary<string, string> known in rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary()))
        {
            string[] args =
            [
                "graph",
                Path.Combine(data, "graphs", known["file"]),
                "--time-limit",
                "5",
                .. known["complement"] == "y" ? ["--complement"] : Array.Empty<string>(),
            ];
            Outcome outcome = highball.Run(args);
            JsonElement baseline = highball.Run([.. args, "--method", "algorithm-b"]).Json;
            long value = outcome.Json.GetProperty("value").GetInt64();
            long bound = outcome.Json.GetProperty("bound").GetInt64();
            (long best, long peer) = (long.Parse(known["best_known"], null), long.Parse(known["chils_5s"], null));
            belowPeer = belowPeer + (value < peer ? 1 : 0);
            bestKnown = bestKnown + (value >= best ? 1 : 0);
            proved = proved + (value == bound ? 1 : 0);
            Row(
                known["file"],
                $"{best:N0}",
                $"{peer:N0}",
                $"{value:N0}",
                value == bound ? "optimal" : $"{bound:N0}",
                $"{outcome.Seconds:0.00}",
                $"{baseline.GetProperty("value").GetInt64():N0}"
            );
        }

        Console.WriteLine(
            $"\nBelow CHILS on {belowPeer} (target 0). Best known value on {bestKnown} of {rows.Length - 1} (target 14). Proved optimal on {proved} (target 8)."
        );
    }
}
