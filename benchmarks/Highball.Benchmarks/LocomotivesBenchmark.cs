using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>
/// Rosters against their targets and beside the published route tree, and on harder variants of the data.
/// </summary>
internal static class LocomotivesBenchmark
{
    public static void Run(PublishedCommand highball, string data)
    {
        string fleet = Path.Combine(data, "scenarios", "fleet");
        (string Name, string Folder, int Limit, int Seeds, string Target)[] cases =
        [
            ("fleet", fleet, 30, 3, "172, bound 170"),
            ("fleet-10x", fleet + "-10x", 300, 1, "1,750 in 4 GB"),
            ("poland-fleet", Path.Combine(data, "scenarios", "poland-fleet"), 30, 3, "56, bound within 5%"),
            (
                "fleet, 13 h maintenance",
                Variant(highball, fleet, "settings.csv", ["key,value", "maintenance_h,13"]),
                30,
                1,
                ""
            ),
            (
                "fleet, first 150 locomotives",
                Variant(
                    highball,
                    fleet,
                    "locomotives.csv",
                    File.ReadLines(Path.Combine(fleet, "locomotives.csv")).Take(151)
                ),
                30,
                1,
                ""
            ),
        ];
        Header(
            "Scenario",
            "Limit",
            "Target",
            "Unhauled (bound)",
            "Locomotives (bound)",
            "Empty km (bound)",
            "Seconds",
            "MB",
            "Route tree: unhauled",
            "Locomotives",
            "Empty km",
            "Seconds"
        );
        foreach ((string name, string folder, int limit, int seeds, string target) in cases)
        {
            // The baseline is timed with the least work on its bounds.
            Outcome tree = highball.Plan(folder, "locomotives", "--method", "route-tree", "--iterations", "0");
            Outcome[] runs =
            [
                .. Enumerable
                    .Range(1, seeds)
                    .Select(seed =>
                        highball.Plan(folder, "locomotives", "--time-limit", $"{limit}", "--seed", $"{seed}")
                    ),
            ];
            Row(
                name,
                $"{limit} s",
                target,
                WithBound(runs, "locomotives", "unhauled"),
                WithBound(runs, "locomotives"),
                WithBound(runs, "locomotives", "empty_km"),
                $"{runs.Max(run => run.Seconds):0.0}",
                $"{runs.Max(run => run.Megabytes):N0}",
                $"{tree.Number("locomotives", "unhauled", "value"):N0}",
                $"{tree.Number("locomotives", "value"):N0}",
                $"{tree.Number("locomotives", "empty_km", "value"):N0}",
                $"{tree.Seconds:0.0}"
            );
        }
    }

    private static string WithBound(Outcome[] runs, params string[] figure) =>
        $"{Range(runs.Select(run => run.Number([.. figure, "value"])), "N0")} ({Range(runs.Select(run => run.Number([.. figure, "bound"])), "N0")})";

    /// <summary>A copy of a scenario with one table replaced.</summary>
    private static string Variant(PublishedCommand highball, string scenario, string table, IEnumerable<string> lines)
    {
        string copy = Directory
            .CreateDirectory(highball.Scratch($"other-{Path.GetFileNameWithoutExtension(table)}"))
            .FullName;
        Array.ForEach(Directory.GetFiles(scenario), file =>
            File.WriteAllBytes(Path.Combine(copy, Path.GetFileName(file)), File.ReadAllBytes(file))
        );
        File.WriteAllLines(Path.Combine(copy, table), lines);
        return copy;
    }
}
