using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>All stages on a national week, and on a tenth of it, to show how time and memory grow.</summary>
internal static class WeekBenchmark
{
    private const int LimitSecondsAtFullSize = 290;
    private const double TrainsPerThousand = 1000;

    private static readonly double[] Sizes = [0.1, 1];

    public static void Run(BenchmarkSetup setup)
    {
        PrintHeader(
            "Week",
            "Limit",
            "Requests run",
            "Wagons",
            "Unhauled",
            "Locomotives (bound)",
            "Unrouted calls",
            "Seconds",
            "MB",
            "ms a train",
            "kB a train"
        );
        foreach (double size in Sizes)
        {
            Measure(setup, size, "no search", "--iterations", "0", "--no-feedback");
        }

        foreach (double size in Sizes)
        {
            string limit = $"{LimitSecondsAtFullSize * size:0}";
            Measure(setup, size, $"{limit} s", "--time-limit", limit);
        }
    }

    private static void Measure(BenchmarkSetup setup, double size, string limit, params string[] options)
    {
        string scenario = new NationalWeek(size).Save(setup.Scratch.EmptyFolder("week"));
        Measurement run = setup.Command.Plan(scenario, PublishedCommand.AllStages, options);
        double trains = (NationalWeek.FixedTrainsAtFullSize + NationalFreight.RequestsAtFullSize) * size;
        double thousandTrains = trains / TrainsPerThousand;
        double requests = run.Number("paths", "requests");
        PrintRow(
            $"{NationalNetwork.StationsAtFullSize * size:N0} stations, {trains:N0} trains",
            limit,
            $"{requests - run.Number("paths", "rejected"):N0} of {requests:N0}",
            $"{run.Number("wagons", "delivered", "value"):N0} of {run.Number("wagons", "wagons"):N0}",
            $"{run.Number("locomotives", "unhauled", "value")}",
            $"{run.Number("locomotives", "value")} ({run.Number("locomotives", "bound")})",
            $"{run.Number("stations", "unrouted", "value")} of {run.Number("stations", "calls"):N0}",
            $"{run.Seconds:0}",
            $"{run.Megabytes:N0}",
            $"{run.Seconds / thousandTrains:0.0}",
            $"{run.Megabytes / thousandTrains:0}"
        );
    }
}
