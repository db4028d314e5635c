using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Choosing paths from catalogues, beside the published algorithm B.</summary>
internal static class CatalogueBenchmark
{
    public static void Run(BenchmarkSetup setup)
    {
        PrintHeader("Input", "Limit", "Seeds", "Weight", "Bound", "Conflicts", "Found in, s", "Seconds", "MB");
        string catalogue = setup.Scenario("catalogue");
        Measure(setup, "catalogue", catalogue, limitSeconds: 1, seeds: 10);
        Measure(setup, "catalogue", catalogue, limitSeconds: 30, seeds: 1);
        Measure(setup, "catalogue, algorithm B", catalogue, limitSeconds: 30, seeds: 1, "--method", "algorithm-b");
        string national = NationalCatalogue.Write(setup.Scratch.EmptyFolder("national"));
        Measure(setup, "200,000 paths", national, limitSeconds: 60, seeds: 1);
    }

    private static void Measure(
        BenchmarkSetup setup,
        string name,
        string scenario,
        int limitSeconds,
        int seeds,
        params string[] options
    )
    {
        Measurement[] runs = setup.Command.PlanWithSeeds(scenario, "paths", limitSeconds, seeds, options);
        PrintRow(
            name,
            $"{limitSeconds} s",
            $"{seeds}",
            Range(runs, run => run.Number("paths", "value"), "N0"),
            Range(runs, run => run.Number("paths", "bound"), "N0"),
            $"{runs[0].Number("paths", "catalogue", "conflicts"):N0}",
            $"{runs.Max(run => run.Number("paths", "catalogue", "conflict_seconds")):0.00}",
            $"{runs.Max(run => run.Seconds):0.00}",
            $"{runs.Max(run => run.Megabytes):N0}"
        );
    }
}
