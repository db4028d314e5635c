using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Wagon connections, beside the published genetic algorithm.</summary>
internal static class WagonsBenchmark
{
    public static void Run(BenchmarkSetup setup)
    {
        string trainsGiven = WagonloadNetwork.Write(setup.Scratch.EmptyFolder("given"), freeShare: 0);
        string trainsFree = WagonloadNetwork.Write(setup.Scratch.EmptyFolder("free"), freeShare: 1);
        PrintHeader(
            "Scenario",
            "Limit",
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
        Measure(setup.Command, "twelve-groups", Path.Combine("examples", "twelve-groups"), limitSeconds: 2);
        Measure(setup.Command, "finland-wagons", setup.Scenario("finland-wagons"), limitSeconds: 2);
        Measure(setup.Command, "1,000 trains, 5,000 groups", trainsGiven, limitSeconds: 60);
        Measure(setup.Command, "the same, trains to be chosen", trainsFree, limitSeconds: 60);
    }

    private static void Measure(PublishedCommand highball, string name, string scenario, int limitSeconds)
    {
        Measurement search = highball.Plan(scenario, "wagons", "--time-limit", $"{limitSeconds}", "--method", "search");
        PrintRow([name, $"{limitSeconds} s", "search", .. FiguresOf(search)]);
        Measurement genetic = highball.Plan(
            scenario,
            "wagons",
            "--time-limit",
            $"{limitSeconds}",
            "--method",
            "genetic"
        );
        PrintRow(["", "", "genetic", .. FiguresOf(genetic)]);
    }

    private static string[] FiguresOf(Measurement run)
    {
        double transitHours = run.Number("wagons", "transit_hours", "value");
        double transitBound = run.Number("wagons", "transit_hours", "bound");
        return
        [
            $"{run.Number("paths", "planned"):N0}",
            $"{run.Number("wagons", "delivered", "value"):N0} ({run.Number("wagons", "delivered", "bound"):N0})",
            $"{transitHours:N2} ({transitBound:N2})",
            $"{(transitHours / transitBound) - 1:0.0%}",
            $"{run.Number("wagons", "value"):N2} ({run.Number("wagons", "bound"):N2})",
            $"{run.Number("wagons", "group_hours"):N2}",
            $"{run.Seconds:0.00}",
            $"{run.Megabytes}",
        ];
    }
}
