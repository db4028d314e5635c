using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Path planning for requests, beside first come, first served.</summary>
internal static class PathsBenchmark
{
    public static void Run(BenchmarkSetup setup)
    {
        PrintHeader(
            "Scenario",
            "Limit",
            "Seeds",
            "Trains",
            "Weight (bound)",
            "Journey hours (bound)",
            "First come, first served",
            "Seconds",
            "MB"
        );
        Measure(setup, "finland", limitSeconds: 1, seeds: 10);
        Measure(setup, "finland", limitSeconds: 10, seeds: 10);
        Measure(setup, "finland-5x", limitSeconds: 30, seeds: 3);
        Measure(setup, "single-track", limitSeconds: 30, seeds: 3);
    }

    private static void Measure(BenchmarkSetup setup, string name, int limitSeconds, int seeds)
    {
        string scenario = setup.Scenario(name);
        Measurement baseline = setup.Command.Plan(scenario, "paths", "--method", "fcfs");
        Measurement[] runs = setup.Command.PlanWithSeeds(scenario, "paths", limitSeconds, seeds);
        PrintRow(
            name,
            $"{limitSeconds} s",
            $"{seeds}",
            Range(runs, run => run.Number("paths", "planned"), "N0"),
            $"{Range(runs, Weight, "N0")} ({runs.Max(run => run.Number("paths", "bound")):N0})",
            $"{Range(runs, JourneyHours, "N2")} ({runs.Min(JourneyHoursBound):N2})",
            $"{Weight(baseline):N0} in {JourneyHours(baseline):N1} h",
            $"{runs.Max(run => run.Seconds):0.00}",
            $"{runs.Max(run => run.Megabytes)}"
        );
    }

    private static double Weight(Measurement run) => run.Number("paths", "value");

    private static double JourneyHours(Measurement run) =>
        run.Number("paths", "journey_seconds", "value") / TimeSpan.SecondsPerHour;

    /// <summary>
    /// The bound is rounded down to a hundredth of an hour, so that the printed figure is a bound too.
    /// </summary>
    private static double JourneyHoursBound(Measurement run)
    {
        const double Hundredths = 100;
        double seconds = run.Number("paths", "journey_seconds", "bound");
        return Math.Floor(seconds / (TimeSpan.SecondsPerHour / Hundredths)) / Hundredths;
    }
}
