using System.Text.Json;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Path planning for requests, against its targets and beside first come, first served.</summary>
internal static class PathsBenchmark
{
    private static readonly Case[] Cases =
    [
        new("finland", 1, Seeds: 10, "all 243 trains", run => run.Trains == 243),
        new("finland", 10, Seeds: 10, "all 243, at most 745 h", run => run.Trains == 243 && run.Hours <= 745),
        new("finland-5x", 30, Seeds: 3, "weight 2,650", run => run.Weight >= 2650),
        new("single-track", 30, Seeds: 3, "183 of 186", run => run.Trains >= 183),
    ];

    public static void Run(PublishedCommand highball, string data)
    {
        Header(
            "Scenario",
            "Limit",
            "Target",
            "Seeds that meet it",
            "Weight (bound)",
            "Journey hours (bound)",
            "First come, first served",
            "Seconds",
            "MB"
        );
        foreach (Case test in Cases)
        {
            string scenario = Path.Combine(data, "scenarios", test.Scenario);
            Figures baseline = new(highball.Plan(scenario, "paths", "--method", "fcfs"));
            Figures[] runs =
            [
                .. Enumerable
                    .Range(1, test.Seeds)
                    .Select(seed => new Figures(
                        highball.Plan(scenario, "paths", "--time-limit", $"{test.Limit}", "--seed", $"{seed}")
                    )),
            ];
            Row(
                test.Scenario,
                $"{test.Limit} s",
                test.Target,
                $"{runs.Count(test.IsMet)} of {test.Seeds}",
                $"{Range(runs.Select(run => run.Weight), "N0")} ({runs.Max(run => run.WeightBound):N0})",
                $"{Range(runs.Select(run => run.Hours), "N2")} ({runs.Min(run => run.HoursBound):N2})",
                $"{baseline.Weight:N0} in {baseline.Hours:N1} h",
                $"{runs.Max(run => run.Outcome.Seconds):0.00}",
                $"{runs.Max(run => run.Outcome.Megabytes)}"
            );
        }
    }

    private sealed record Case(string Scenario, int Limit, int Seeds, string Target, Func<Figures, bool> IsMet);

    private sealed record Figures(Outcome Outcome)
    {
        private readonly JsonElement paths = Outcome.Json.GetProperty("paths");

        public int Trains => paths.GetProperty("planned").GetInt32();

        public double Weight => paths.GetProperty("value").GetDouble();

        public double WeightBound => paths.GetProperty("bound").GetDouble();

        public double Hours => paths.GetProperty("journey_seconds").GetProperty("value").GetDouble() / 3600;

        public double HoursBound =>
            Math.Floor(paths.GetProperty("journey_seconds").GetProperty("bound").GetDouble() / 36) / 100;
    }
}
