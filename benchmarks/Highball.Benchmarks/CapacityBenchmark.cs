using Highball.Optimization;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>Occupancy, flows, probabilities and upgrades, on Finland and on a large grid.</summary>
internal static class CapacityBenchmark
{
    private const int Side = 100;

    public static void Run(PublishedCommand highball, string data)
    {
        (string finland, Rng rng) = (Path.Combine(data, "scenarios", "finland"), new(1));
        (string[] stations, string[] sections) = (
            File.ReadAllLines(Path.Combine(finland, "stations.csv")),
            File.ReadAllLines(Path.Combine(finland, "sections.csv"))
        );
        string[] ids = [.. stations.Skip(1).Select(row => row.Split(',')[0])];
        string uncertain = highball.Tables(
            "uncertain",
            ("stations", stations),
            (
                "sections",
                sections.Select(
                    (row, at) =>
                        $"{row},{(at == 0 ? "capacity" : Uncertain(row.Split(',')[3] == "1" ? rng.Between(25, 45) : rng.Between(100, 150)))}"
                )
            )
        );
        string wanted = highball.Tables(
            "wanted",
            ("stations", stations),
            ("sections", sections),
            (
                "demands",
                [
                    "origin,destination,pairs",
                    .. Enumerable
                        .Range(0, 200)
                        .Select(at => $"{ids[2 * at]},{ids[401 + rng.Next(ids.Length - 401)]},{rng.Between(1, 20)}"),
                ]
            ),
            (
                "upgrades",
                [
                    "id,element,capacity,cost",
                    .. sections
                        .Skip(1)
                        .Select(row => row.Split(','))
                        .Where(cells => cells[3] == "1")
                        .Select(
                            (cells, at) => $"u{at},{cells[0]}|{cells[1]},216,{1 + (int)double.Parse(cells[2], null)}"
                        ),
                ]
            )
        );
        string grid = highball.Tables(
            "grid",
            (
                "stations",
                [
                    "id,capacity",
                    .. Enumerable
                        .Range(0, Side * Side)
                        .Select(id => $"S{id},{(id is 0 or (Side * Side) - 1 ? "" : rng.Between(100, 400))}"),
                ]
            ),
            ("sections", ["from,to,length_km,capacity", .. GridSections(rng)])
        );

        Header("Input", "Question", "Target", "Answer", "Method", "Seconds", "MB");
        Show("finland", "occupancy", "2 s", [finland], json =>
            $"{json.Json.GetProperty("bottlenecks").GetArrayLength()} of {json.Json.GetProperty("sections").GetArrayLength()} sections beyond a limit"
        );
        Show(
            "finland, all sections uncertain",
            "at least 55, HKI to OL",
            "±0.002 in 5 s",
            [uncertain, "--from", "HKI", "--to", "OL", "--at-least", "55"],
            json =>
                $"{json.Number("probability"):0.0000} ± {(json.Json.GetProperty("interval")[1].GetDouble() - json.Json.GetProperty("interval")[0].GetDouble()) / 2:0.0000}"
        );
        Show(
            "finland, 200 demands",
            "upgrades of any single track, for 300 km",
            "",
            [wanted, "--budget", "300"],
            json =>
                $"from {json.Number("value"):N1} to {json.Number("upgrades", "value"):N1} pairs, and at most {json.Number("upgrades", "bound"):N1}"
        );
        Show(
            "10,000 stations",
            "maximum flow",
            "2 s, 1 GB",
            [grid, "--from", "S0", "--to", $"S{(Side * Side) - 1}"],
            json =>
                $"{json.Number("capacity"):N0} pairs, {json.Json.GetProperty("bottlenecks").GetArrayLength()} bottlenecks, {json.Json.GetProperty("routes").GetArrayLength()} routes"
        );

        void Show(string input, string question, string target, string[] args, Func<Outcome, string> answer)
        {
            Outcome outcome = highball.Run(["capacity", .. args]);
            Row(
                input,
                question,
                target,
                answer(outcome),
                $"{outcome.Json.GetProperty("method")}",
                $"{outcome.Seconds:0.00}",
                $"{outcome.Megabytes:N0}"
            );
        }
    }

    private static string Uncertain(int pairs) => $"0:0.002|{pairs * 7 / 10}:0.028|{pairs}:0.67|{pairs * 12 / 10}:0.3";

    /// <summary>
    /// The first and the last station are joined to a whole side each, so that the flow crosses all of the grid.
    /// </summary>
    private static IEnumerable<string> GridSections(Rng rng) =>
        Enumerable
            .Range(0, Side * Side)
            .SelectMany(id => new[] { (From: id, To: id % Side < Side - 1 ? id + 1 : -1), (From: id, To: id + Side) })
            .Where(ends => ends.To is >= 0 and < Side * Side)
            .Concat(
                Enumerable
                    .Range(2, Side - 2)
                    .SelectMany(at =>
                        new[] { (From: 0, To: at), (From: (Side * Side) - 1 - at, To: (Side * Side) - 1) }
                    )
            )
            .Select(ends => $"S{ends.From},S{ends.To},{rng.Between(5, 30)},{rng.Between(20, 200)}");
}
