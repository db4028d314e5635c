using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>How many locomotives are saved when their rosters may retime the paths. All stages run.</summary>
internal static class FeedbackBenchmark
{
    private const int LimitSeconds = 60;
    private const int Seeds = 3;
    private const string NoFeedback = "--no-feedback";

    public static void Run(BenchmarkSetup setup)
    {
        PrintHeader(
            $"finland, {LimitSeconds} s",
            "Run and hauled",
            "Locomotives",
            "Bound, any timetable",
            "Journey hours",
            "Trains retimed",
            "Seconds",
            "MB"
        );
        Measure(setup, NoFeedback);
        Measure(setup, "--locomotive-worth", "0");
        Measure(setup, "--locomotive-worth", "1");
        Measure(setup, "--locomotive-worth", "3");
    }

    private static void Measure(BenchmarkSetup setup, params string[] options)
    {
        string scenario = setup.Scenario("finland");
        Measurement[] runs = setup.Command.PlanWithSeeds(
            scenario,
            PublishedCommand.AllStages,
            LimitSeconds,
            Seeds,
            options
        );
        PrintRow(
            $"`{string.Join(' ', options)}`",
            Range(runs, run => run.Number("paths", "planned") - run.Number("locomotives", "unhauled", "value"), "0"),
            Range(runs, run => run.Number("locomotives", "value"), "0"),
            Range(runs, run => run.Number("locomotives", "bound_any_timetable"), "0"),
            Range(runs, run => run.Number("paths", "journey_seconds", "value") / TimeSpan.SecondsPerHour, "0.0"),
            options.Contains(NoFeedback) ? "" : Range(runs, run => run.Number("feedback", "moved"), "0"),
            $"{runs.Max(run => run.Seconds):0.0}",
            $"{runs.Max(run => run.Megabytes)}"
        );
    }
}
