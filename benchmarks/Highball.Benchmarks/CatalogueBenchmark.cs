using System.Text.Json;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Choosing from catalogues, against the targets and beside the published baseline.</summary>
internal static class CatalogueBenchmark
{
    public static void Run(PublishedCommand highball, string data)
    {
        string catalogue = Path.Combine(data, "scenarios", "catalogue");
        Header(
            "Input",
            "Limit",
            "Target",
            "Runs that meet it",
            "Weight",
            "Bound",
            "Conflicts",
            "Found in, s",
            "Seconds",
            "MB"
        );
        Show("catalogue", 1, "6,052", seeds: 10, run => Get(run, "value") >= 6052);
        Show("catalogue", 30, "a bound within 5%", seeds: 1, run => Get(run, "bound") <= 1.05 * Get(run, "value"));
        Show("catalogue, algorithm B", 30, "", seeds: 1, null, "--method", "algorithm-b");
        catalogue = NationalCatalogue.Write(highball.Scratch("national"));
        Show("200,000 paths", 60, "conflicts in 5 s, 4 GB", seeds: 1, run =>
            Get(run, "catalogue", "conflict_seconds") < 5 && run.Megabytes < 4096
        );

        void Show(string name, int limit, string target, int seeds, Func<Outcome, bool>? isMet, params string[] options)
        {
            Outcome[] runs =
            [
                .. Enumerable
                    .Range(1, seeds)
                    .Select(seed =>
                        highball.Plan(catalogue, "paths", ["--time-limit", $"{limit}", "--seed", $"{seed}", .. options])
                    ),
            ];
            Row(
                name,
                $"{limit} s",
                target,
                isMet is null ? "" : $"{runs.Count(isMet)} of {seeds}",
                Range(runs.Select(run => Get(run, "value")), "N0"),
                Range(runs.Select(run => Get(run, "bound")), "N0"),
                $"{Get(runs[0], "catalogue", "conflicts"):N0}",
                $"{runs.Max(run => Get(run, "catalogue", "conflict_seconds")):0.00}",
                $"{runs.Max(run => run.Seconds):0.00}",
                $"{runs.Max(run => run.Megabytes):N0}"
            );
        }
    }

    private static double Get(Outcome run, params string[] keys) =>
        keys.Aggregate(run.Json.GetProperty("paths"), (JsonElement json, string key) => json.GetProperty(key))
            .GetDouble();
}
