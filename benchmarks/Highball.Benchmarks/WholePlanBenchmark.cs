using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>All stages together: what feedback gains, how soon the workbench answers, and a national week.</summary>
internal static class WholePlanBenchmark
{
    private const string All = "paths,wagons,locomotives,stations";

    public static void Feedback(PublishedCommand highball, string data)
    {
        Header(
            "finland, 60 s",
            "Run and hauled",
            "Locomotives",
            "Bound, any timetable",
            "Journey hours",
            "Trains retimed",
            "Seconds",
            "MB"
        );
        foreach (
            string option in (string[])
                ["--no-feedback", "--locomotive-worth 0", "--locomotive-worth 1", "--locomotive-worth 3"]
        )
        {
            Outcome[] runs =
            [
                .. Enumerable
                    .Range(1, 3)
                    .Select(seed =>
                        highball.Plan(
                            Path.Combine(data, "scenarios", "finland"),
                            All,
                            ["--time-limit", "60", "--seed", $"{seed}", .. option.Split(' ')]
                        )
                    ),
            ];
            Row(
                $"`{option}`",
                Range(
                    runs.Select(run => run.Number("paths", "planned") - run.Number("locomotives", "unhauled", "value")),
                    "0"
                ),
                Range(runs.Select(run => run.Number("locomotives", "value")), "0"),
                Range(runs.Select(run => run.Number("locomotives", "bound_any_timetable")), "0"),
                Range(runs.Select(run => run.Number("paths", "journey_seconds", "value") / 3600), "0.0"),
                option == "--no-feedback" ? "" : Range(runs.Select(run => run.Number("feedback", "moved")), "0"),
                $"{runs.Max(run => run.Seconds):0.0}",
                $"{runs.Max(run => run.Megabytes)}"
            );
        }
    }

    /// <summary>Each new request is a copy of one of the day's, two hours later.</summary>
    public static void Workbench(PublishedCommand highball, string data)
    {
        string scenario = Path.Combine(data, "scenarios", "finland");
        using Process server = highball.Start("serve", scenario, "--port", "0");
        try
        {
            using HttpClient client = new(new SocketsHttpHandler { UseProxy = false })
            {
                BaseAddress = new(server.StandardOutput.ReadLine()!.Split(' ')[^1]),
            };
            Post("api/run?wait=60", new { });
            (List<double> seconds, int added, int moved) = ([], 0, 0);
            foreach (
                Model.Request request in Formats
                    .ScenarioFiles.Read(scenario)
                    .Requests.Where((_, index) => index % 12 == 0)
            )
            {
                Stopwatch clock = Stopwatch.StartNew();
                (Model.Time ready, Model.Time due) = (
                    new(request.Ready.Seconds + 7200),
                    new(request.Due.Seconds + 7200)
                );
                Post(
                    "api/tables/requests/rows",
                    new
                    {
                        cells = new
                        {
                            id = $"{request.Id}+",
                            origin = request.Origin.Id,
                            destination = request.Destination.Id,
                            ready = $"{ready}",
                            due = $"{due}",
                            speed_kmh = $"{request.SpeedKmh}",
                        },
                    }
                );
                string[] changes =
                [
                    .. Post("api/run?wait=60", new { })
                        .GetProperty("plan")
                        .GetProperty("changes")
                        .EnumerateArray()
                        .Select(change => $"{change.GetProperty("what")}"),
                ];
                seconds.Add(clock.Elapsed.TotalSeconds);
                (added, moved) = (
                    added + changes.Count("added".Equals),
                    moved + changes.Count(what => what != "added")
                );
            }

            Header("finland, in the workbench", "Added", "Other trains moved", "Median seconds", "Most");
            Row(
                $"{seconds.Count} more requests, one at a time",
                $"{added}",
                $"{moved}",
                $"{seconds.Order().ElementAt(seconds.Count / 2):0.00}",
                $"{seconds.Max():0.00}"
            );

            JsonElement Post(string path, object body) =>
                JsonElement.Parse(
                    client
                        .PostAsJsonAsync(path, body)
                        .Result.EnsureSuccessStatusCode()
                        .Content.ReadAsStringAsync()
                        .Result
                );
        }
        finally
        {
            server.Kill();
        }
    }

    public static void Week(PublishedCommand highball)
    {
        Header(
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
        foreach (
            (bool searches, double size) in (ValueTuple<bool, double>[])
                [(false, 0.1), (false, 1), (true, 0.1), (true, 1)]
        )
        {
            string scenario = new NationalWeek(size).Save(highball.Emptied("week"));
            Outcome run = highball.Plan(
                scenario,
                All,
                searches ? ["--time-limit", $"{290 * size:0}"] : ["--iterations", "0", "--no-feedback"]
            );
            Row(
                $"{2000 * size:N0} stations, {25_000 * size:N0} trains",
                searches ? $"{290 * size:0} s" : "no search",
                $"{run.Number("paths", "requests") - run.Number("paths", "rejected"):N0} of {run.Number("paths", "requests"):N0}",
                $"{run.Number("wagons", "delivered", "value"):N0} of {run.Number("wagons", "wagons"):N0}",
                $"{run.Number("locomotives", "unhauled", "value")}",
                $"{run.Number("locomotives", "value")} ({run.Number("locomotives", "bound")})",
                $"{run.Number("stations", "unrouted", "value")} of {run.Number("stations", "calls"):N0}",
                $"{run.Seconds:0}",
                $"{run.Megabytes:N0}",
                $"{run.Seconds / (25 * size):0.0}",
                $"{run.Megabytes / (25 * size):0}"
            );
        }
    }
}
