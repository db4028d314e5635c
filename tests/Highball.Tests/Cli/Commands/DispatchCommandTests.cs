using System.IO.Compression;
using System.Text;

namespace Highball.Tests.Cli;

public sealed class DispatchCommandTests : IDisposable
{
    /// <summary>
    /// Two trains want one bridge. The first shuts it for 3 s more, and a second's delay to the other costs 2.
    /// </summary>
    private const string Problem = """
        {"trains": [
          [{"start_ub": 0, "successors": [1]}, {"min_duration": 5, "resources": [{"resource": "bridge", "release_time": 3}], "successors": [2]}, {"successors": []}],
          [{"successors": [1]}, {"start_lb": 1, "min_duration": 4, "resources": [{"resource": "bridge"}], "successors": [2]}, {"successors": []}]],
         "objective": [{"type": "op_delay", "train": 0, "operation": 2, "threshold": 5, "coeff": 1}, {"type": "op_delay", "train": 1, "operation": 2, "threshold": 5, "coeff": 2}]}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_gzipped_problem_is_solved_and_its_solution_checked_and_replaced()
    {
        using (GZipStream packed = new(File.Create(folder["p.gz"]), CompressionLevel.Fastest))
        {
            packed.Write(Encoding.UTF8.GetBytes(Problem));
        }

        Command first = Command.Run("dispatch", folder["p.gz"], "--out", folder["s.json"]);
        Command again = Command.Run("dispatch", folder["p.gz"], "--out", folder["s.json"], "--json");

        Assert.StartsWith("Cost 5 (optimal among all solutions) for 2 trains.", first.Output);
        Assert.Equal(
            ["5", "5", "optimal"],
            ((string[])["value", "bound", "status"]).Select(key => again.Json.GetProperty(key).ToString())
        );
        Assert.StartsWith(
            "The solution is valid, and costs 5.",
            Command.Run("dispatch", folder["p.gz"], "--check", folder["s.json"]).Output
        );
    }

    [Theory]
    [InlineData("0 0 0 / 0 1 0 / 1 1 1 / 5 1 2 / 5 0 1 / 10 0 2", 5, "")]
    [InlineData("0 0 0 / 0 1 0 / 1 1 1 / 5 0 1 / 5 1 2 / 10 0 2", 5, "resource")]
    [InlineData("0 0 0 / 0 1 0 / 1 1 1 / 5 1 2 / 5 0 1 / 10 0 2", 4, "objective")]
    [InlineData("0 0 0 / 0 1 0 / 0 1 1 / 5 1 2 / 5 0 1 / 10 0 2", 5, "window")]
    [InlineData("0 1 0 / 1 0 0 / 1 1 1 / 5 1 2 / 5 0 1 / 10 0 2", 5, "window")]
    [InlineData("0 0 0 / 0 1 0 / 1 1 1 / 5 1 2 / 5 0 1 / 9 0 2", 4, "duration")]
    [InlineData("0 0 0 / 1 1 0 / 0 0 1 / 5 0 2 / 8 1 1 / 12 1 2", 14, "order")]
    [InlineData("0 0 0 / 0 1 0 / 0 0 1 / 5 0 2 / 7 1 1 / 11 1 2", 12, "release")]
    [InlineData("0 0 0 / 0 1 0 / 0 0 2 / 1 1 1 / 5 1 2", 0, "path")]
    [InlineData("0 0 0 / 1 1 1 / 5 1 2 / 5 0 1 / 10 0 2", 5, "path")]
    [InlineData("0 0 0 / 0 1 0 / 1 1 1 / 5 1 2 / 5 0 1", 0, "path")]
    public void The_check_names_the_rule_that_is_broken(string events, int cost, string rule)
    {
        IEnumerable<string> starts = events
            .Split(" / ")
            .Select(own => own.Split(' '))
            .Select(own => $$"""{"time": {{own[0]}}, "train": {{own[1]}}, "operation": {{own[2]}}}""");
        string solution = folder.Write(
            "s.json",
            $$"""{"objective_value": {{cost}}, "events": [{{string.Join(',', starts)}}]}"""
        );

        Command result = Command.Run("dispatch", folder.Write("p.json", Problem), "--check", solution, "--json");

        Assert.Equal(
            rule,
            string.Join(
                ' ',
                result
                    .Json.GetProperty("violations")
                    .EnumerateArray()
                    .Select(violation => violation.GetProperty("rule"))
            )
        );
        Assert.Equal(rule == "" ? 0 : 1, result.Exit);
    }

    [Theory]
    [InlineData("\"objective\":", "objective", "row 4", "bad-json")]
    [InlineData("\"start_lb\": 1,", "\"start_lb\": 1, \"start_lb\": 2,", "start_lb", "bad-json")]
    [InlineData("\"min_duration\": 4", "\"min_duration\": -4", "trains[1][1].min_duration", "out-of-range")]
    [InlineData("\"min_duration\": 4", "\"min_duration\": 4.5", "trains[1][1].min_duration", "out-of-range")]
    [InlineData("\"min_duration\": 4", "\"min_duration\": \"4\"", "trains[1][1].min_duration", "bad-type")]
    [InlineData("\"successors\": [2]", "\"successors\": [0]", "trains[0][1].successors[0]", "out-of-range")]
    [InlineData("\"successors\": [1]", "\"successors\": [2]", "trains[0][1]", "bad-graph")]
    [InlineData("{\"trains\": [", "{\"trains\": [[],", "trains[0]", "bad-graph")]
    [InlineData(
        "\"resource\": \"bridge\"}",
        "\"name\": \"bridge\"}",
        "trains[1][1].resources[0].resource",
        "missing-value"
    )]
    [InlineData("\"train\": 1", "\"train\": 2", "objective[1].train", "out-of-range")]
    [InlineData("op_delay", "energy", "objective[0].type", "bad-choice")]
    [InlineData("\"coeff\": 2", "\"coeff\": 70000000000000000", "2^56", "too-large")]
    public void A_fault_is_named_with_its_place(string good, string bad, string place, string code)
    {
        Command result = Command.Run(
            "dispatch",
            folder.Write("p.json", Problem.Replace(good, bad, StringComparison.Ordinal)),
            "--out",
            folder["s.json"]
        );

        Assert.Equal(2, result.Exit);
        Assert.Contains(result.Error.Split('\n'), line =>
            line.Contains(place, StringComparison.Ordinal) && line.Contains($"[{code}]", StringComparison.Ordinal)
        );
        Assert.False(File.Exists(folder["s.json"]));
    }

    [Fact]
    public void A_misspelt_key_is_warned_of() =>
        Assert.Contains(
            "Did you mean start_lb?",
            Command
                .Run(
                    "dispatch",
                    folder.Write("p.json", Problem.Replace("start_lb", "start_lbb", StringComparison.Ordinal)),
                    "--out",
                    folder["s.json"]
                )
                .Error
        );

    [Fact]
    public void Nothing_is_written_over_the_problem_or_when_there_is_no_solution()
    {
        string stuck = folder.Write(
            "stuck.json",
            Problem.Replace("\"min_duration\"", "\"start_ub\": 2, \"min_duration\"", StringComparison.Ordinal)
        );

        Command result = Command.Run("dispatch", stuck, "--out", folder["s.json"], "--json");

        Assert.Equal((1, "infeasible"), (result.Exit, result.Json.GetProperty("status").GetString()));
        Assert.Contains("[output-occupied]", Command.Run("dispatch", stuck, "--out", stuck).Error);
        Assert.Contains("either --out or --check", Command.Run("dispatch", stuck).Error);
        Assert.Equal([stuck], Directory.GetFiles(folder.Root));
    }
}
