using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Plans under the operating rules: a railway that has every rule, and the Finnish day.</summary>
internal static class OperatingBenchmark
{
    private const int Seeds = 3;

    public static void Run(BenchmarkSetup setup)
    {
        string basicFinland = setup.Scenario("finland");
        IEnumerable<string> settings = File.ReadLines(Path.Combine(basicFinland, "settings.csv"));
        string finland = setup.Scratch.CopyWithTable(
            basicFinland,
            "settings",
            [.. settings, "rules,operating", "round_s,30"]
        );

        PrintHeader("Scenario", "Limit", "Seeds", "Requests run", "Weight (bound)", "Trains hauled", "Seconds", "MB");
        Measure(setup, "operating", setup.Scenario("operating"), limitSeconds: 30);
        Measure(setup, "finland, operating rules", finland, limitSeconds: 60);
    }

    private static void Measure(BenchmarkSetup setup, string name, string scenario, int limitSeconds)
    {
        Measurement[] runs = setup.Command.PlanWithSeeds(scenario, "paths,locomotives", limitSeconds, Seeds);
        string planned = Range(runs, run => run.Number("paths", "planned"), "N0");
        string weight = Range(runs, run => run.Number("paths", "value"), "N0");
        string freightTrains = Range(runs, run => run.Number("locomotives", "trains"), "N0");
        PrintRow(
            name,
            $"{limitSeconds} s",
            $"{Seeds}",
            $"{planned} of {runs[0].Number("paths", "requests"):N0}",
            $"{weight} ({runs.Max(run => run.Number("paths", "bound")):N0})",
            $"{Range(runs, Hauled, "N0")} of {freightTrains}",
            $"{runs.Max(run => run.Seconds):0.0}",
            $"{runs.Max(run => run.Megabytes):N0}"
        );
    }

    private static double Hauled(Measurement run) =>
        run.Number("locomotives", "trains") - run.Number("locomotives", "unhauled", "value");
}
