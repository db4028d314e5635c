using System.Text.Json;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Occupancy, flows, probabilities and upgrades, on Finland and on a large grid.</summary>
internal static class CapacityBenchmark
{
    public static void Run(BenchmarkSetup setup)
    {
        string finland = setup.Scenario("finland");
        CapacityScenarios scenarios = new(finland, setup.Scratch);
        PrintHeader("Input", "Question", "Answer", "Method", "Seconds", "MB");
        MeasureOccupancy(setup.Command, finland);
        MeasureProbability(setup.Command, scenarios.UncertainSections);
        MeasureUpgrades(setup.Command, scenarios.DemandsAndUpgrades);
        MeasureMaximumFlow(setup.Command, scenarios.LargeGrid);
    }

    private static void MeasureOccupancy(PublishedCommand highball, string scenario)
    {
        Measurement run = highball.Run("capacity", scenario);
        Print(
            "finland",
            "occupancy",
            $"{run.Count("bottlenecks")} of {run.Count("sections")} sections beyond a limit",
            run
        );
    }

    private static void MeasureProbability(PublishedCommand highball, string scenario)
    {
        Measurement run = highball.Run("capacity", scenario, "--from", "HKI", "--to", "OL", "--at-least", "55");
        JsonElement interval = run.Json("interval");
        double halfWidth = (interval[1].GetDouble() - interval[0].GetDouble()) / 2;
        string answer = $"{run.Number("probability"):0.0000} ± {halfWidth:0.0000}";
        Print("finland, all sections uncertain", "at least 55, HKI to OL", answer, run);
    }

    private static void MeasureUpgrades(PublishedCommand highball, string scenario)
    {
        Measurement run = highball.Run("capacity", scenario, "--budget", "300");
        string answer =
            $"from {run.Number("value"):N1} to {run.Number("upgrades", "value"):N1} pairs, "
            + $"and at most {run.Number("upgrades", "bound"):N1}";
        Print("finland, 200 demands", "upgrades of any single track, for 300 km", answer, run);
    }

    private static void MeasureMaximumFlow(PublishedCommand highball, string scenario)
    {
        Measurement run = highball.Run(
            "capacity",
            scenario,
            "--from",
            "S0",
            "--to",
            $"S{CapacityScenarios.LastGridStation}"
        );
        string answer =
            $"{run.Number("capacity"):N0} pairs, {run.Count("bottlenecks")} bottlenecks, {run.Count("routes")} routes";
        Print("10,000 stations", "maximum flow", answer, run);
    }

    private static void Print(string input, string question, string answer, Measurement run) =>
        PrintRow(input, question, answer, $"{run.Json("method")}", $"{run.Seconds:0.00}", $"{run.Megabytes:N0}");
}
