using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Wagon connections against their targets, and beside the published genetic algorithm.</summary>
internal static class WagonsBenchmark
{
    public static void Run(PublishedCommand highball, string data)
    {
        (string Name, string Folder, int Limit, string Target)[] cases =
        [
            ("twelve-groups", Path.Combine("examples", "twelve-groups"), 2, "345 at exchanges, proved"),
            ("finland-wagons", Path.Combine(data, "scenarios", "finland-wagons"), 2, "4,197.33 at exchanges, proved"),
            (
                "1,000 trains, 5,000 groups",
                WagonloadNetwork.Write(highball.Scratch("given"), freeShare: 0),
                60,
                "transit within 10%, 2 GB"
            ),
            ("the same, trains to be chosen", WagonloadNetwork.Write(highball.Scratch("free"), freeShare: 1), 60, ""),
        ];
        Header(
            "Scenario",
            "Limit",
            "Target",
            "Method",
            "Trains",
            "Wagons delivered (bound)",
            "Wagon-hours in transit (bound)",
            "Gap",
            "At exchanges (bound)",
            "Group-hours",
            "Seconds",
            "MB"
        );
        foreach ((string name, string folder, int limit, string target) in cases)
        {
            foreach (string method in (string[])["search", "genetic"])
            {
                Outcome run = highball.Plan(folder, "wagons", "--time-limit", $"{limit}", "--method", method);
                (double transit, double least) = (
                    run.Number("wagons", "transit_hours", "value"),
                    run.Number("wagons", "transit_hours", "bound")
                );
                Row([
                    .. method == "search" ? [name, $"{limit} s", target] : (string[])["", "", ""],
                    method,
                    $"{run.Number("paths", "planned"):N0}",
                    $"{run.Number("wagons", "delivered", "value"):N0} ({run.Number("wagons", "delivered", "bound"):N0})",
                    $"{transit:N2} ({least:N2})",
                    $"{(transit / least) - 1:0.0%}",
                    $"{run.Number("wagons", "value"):N2} ({run.Number("wagons", "bound"):N2})",
                    $"{run.Number("wagons", "group_hours"):N2}",
                    $"{run.Seconds:0.00}",
                    $"{run.Megabytes}",
                ]);
            }
        }
    }
}
