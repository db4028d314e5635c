using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using Highball.Formats;
using Highball.Model;
using static Highball.Benchmarks.MarkdownTable;

namespace Highball.Benchmarks;

/// <summary>
/// How soon the workbench answers when a request is added. Each new request is a copy of one of the day's requests, two
/// hours later.
/// </summary>
internal static class WorkbenchBenchmark
{
    /// <summary>One request in so many is copied.</summary>
    private const int RequestsPerCopy = 12;

    private const int CopyDelaySeconds = 7200;

    public static void Run(BenchmarkSetup setup)
    {
        string scenario = setup.Scenario("finland");
        using Process server = setup.Command.Start("serve", scenario, "--port", "0");
        try
        {
            // The server's first line ends with its address.
            Uri address = new(server.StandardOutput.ReadLine()!.Split(' ')[^1]);
            using HttpClient client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
            Measure(client, ScenarioFiles.Read(scenario).Requests.Where((_, index) => index % RequestsPerCopy == 0));
        }
        finally
        {
            server.Kill();
        }
    }

    private static void Measure(HttpClient client, IEnumerable<Request> requests)
    {
        Plan(client);
        List<double> seconds = [];
        List<string> changes = [];
        foreach (Request request in requests)
        {
            Stopwatch clock = Stopwatch.StartNew();
            AddLaterCopy(client, request);
            JsonElement planChanges = Plan(client).GetProperty("plan").GetProperty("changes");
            changes.AddRange(planChanges.EnumerateArray().Select(change => $"{change.GetProperty("what")}"));
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        seconds.Sort();
        int added = changes.Count(change => change == "added");
        PrintHeader("finland, in the workbench", "Added", "Other trains moved", "Median seconds", "Most");
        PrintRow(
            $"{seconds.Count} more requests, one at a time",
            $"{added}",
            $"{changes.Count - added}",
            $"{seconds[seconds.Count / 2]:0.00}",
            $"{seconds[^1]:0.00}"
        );
    }

    private static void AddLaterCopy(HttpClient client, Request request)
    {
        Dictionary<string, string> cells = new()
        {
            ["id"] = $"{request.Id}+",
            ["origin"] = request.Origin.Id,
            ["destination"] = request.Destination.Id,
            ["ready"] = $"{new Time(request.Ready.Seconds + CopyDelaySeconds)}",
            ["due"] = $"{new Time(request.Due.Seconds + CopyDelaySeconds)}",
            ["speed_kmh"] = $"{request.SpeedKmh}",
        };
        Post(client, "api/tables/requests/rows", new { cells });
    }

    private static JsonElement Plan(HttpClient client) => Post(client, "api/run?wait=60", new { });

    private static JsonElement Post(HttpClient client, string route, object body)
    {
        using HttpResponseMessage response = client.PostAsJsonAsync(route, body).Result;
        response.EnsureSuccessStatusCode();
        return JsonElement.Parse(response.Content.ReadAsStringAsync().Result);
    }
}
