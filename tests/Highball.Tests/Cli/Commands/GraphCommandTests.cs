using System.Text.Json;

namespace Highball.Tests.Cli;

public sealed class GraphCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("c a path / p edge 4 2 / e 1 2 / e 2 3", "dimacs", "3", "1 3 4")]
    [InlineData("\uFEFFp col 4 2\r / \r / e\t1\t2\r / e 3 2\r / e 2 1\r / e 2 3", "dimacs", "3", "1 3 4")]
    [InlineData("p td 4 2 / c note / 1 2 / 2 3", "pace", "3", "1 3 4")]
    [InlineData("% a path / 4 2 /  / 3 / 2 4 / 3", "metis", "3", "1 2 4")]
    [InlineData("4 2 0 / 2 / 1 3 / 2", "metis", "3", "1 3 4")]
    [InlineData("3 2 10 / 1 2 / 5 1 3 / 1 2", "metis", "5", "2")]
    [InlineData("3 2 011 / 1 2 9 / 5 1 9 3 9 / 1 2 9", "metis", "5", "2")]
    [InlineData("p edge 3 2 / n 1 0.1 / n 2 0.29 / n 3 0.2 / e 1 2 / e 2 3", "dimacs-weighted", "0.3", "1 3")]
    [InlineData(
        "p edge 3 1 / n 1 9007199254740993 / n 2 9007199254740992 / n 3 -4 / e 1 2",
        "dimacs-weighted",
        "9007199254740993",
        "1"
    )]
    [InlineData("p edge 2 1 / e 1 1", "dimacs", "1", "2")]
    [InlineData("5 4 / 1 2 / 1 3 / 1 4 / 1 5", "edge-list", "4", "2 3 4 5")]
    [InlineData("5 6 / 1 3 / 1 4 / 1 5 / 2 3 / 2 4 / 2 5", "edge-list", "3", "3 4 5")]
    [InlineData("4 3 / 2 3 4 /  /  /  / ", "metis", "3", "2 3 4")]
    [InlineData("p edge 0 0", "dimacs", "0", "")]
    public void A_format_is_told_by_its_content(string text, string format, string value, string vertices)
    {
        JsonElement answer = Solve(text).Json;

        Assert.Equal(
            [format, value, value, "optimal"],
            ((string[])["input_format", "value", "bound", "status"]).Select(key => answer.GetProperty(key).ToString())
        );
        Assert.Equal(vertices, string.Join(' ', answer.GetProperty("vertices").EnumerateArray()));
    }

    [Fact]
    public void The_complement_gives_a_clique() =>
        Assert.Equal(
            "2 3 4",
            string.Join(
                ' ',
                Solve("p edge 4 4 / e 1 2 / e 2 3 / e 3 4 / e 2 4", "--complement")
                    .Json.GetProperty("vertices")
                    .EnumerateArray()
            )
        );

    [Fact]
    public void A_published_method_gives_its_estimate()
    {
        JsonElement answer = Solve(
            "p edge 5 5 / e 1 2 / e 2 3 / e 3 4 / e 4 5 / e 5 1",
            "--method",
            "algorithm-b"
        ).Json;

        Assert.Equal(
            ["2", "1", "3", "feasible"],
            ((string[])["value", "estimate", "bound", "status"]).Select(key => answer.GetProperty(key).ToString())
        );
    }

    [Theory]
    [InlineData("", "unknown-format", 1)]
    [InlineData("from,to / 1,2", "unknown-format", 1)]
    [InlineData("p edge many 1", "bad-number", 1)]
    [InlineData("p edge 3 1 / e 0 1", "unknown-vertex", 2)]
    [InlineData("p edge 3 1 / c / e 1", "bad-line", 3)]
    [InlineData("p edge 3 0 / n 1 heavy", "bad-number", 2)]
    [InlineData("5 6 / 1 2 / 1 3 / 1 4 / 1 5 / 2 3", "asymmetric", 3)]
    [InlineData("3 2 / 2 3 / 1 / 2", "asymmetric", 2)]
    [InlineData("3 2 / 0 1 / 1 2", "unknown-vertex", 2)]
    [InlineData("3 2 / 2", "truncated", 2)]
    [InlineData("2 1 / 2 / 1 / 1", "bad-line", 4)]
    public void A_fault_names_its_line(string text, string code, int row)
    {
        Command run = Solve(text);

        JsonElement fault = run.Json.GetProperty("errors")[0];
        Assert.Equal(
            (2, code, row),
            (run.Exit, fault.GetProperty("code").GetString(), fault.GetProperty("row").GetInt32())
        );
    }

    [Theory]
    [InlineData("p edge 9 7 / e 1 2", true)]
    [InlineData("p edge 4 4 / e 1 2 / e 2 3", true)]
    [InlineData("p edge 4 1 / e 1 2 / e 2 3", true)]
    [InlineData("p edge 4 1 / e 1 2 / e 2 1", false)]
    public void A_wrong_count_of_edges_is_warned_of(string text, bool isWrong) =>
        Assert.Equal(isWrong, Solve(text).Error.Contains("[edge-count]", StringComparison.Ordinal));

    [Theory]
    [InlineData("keller4.gph", 11)]
    [InlineData("delaunay_n10.graph", 321)]
    [InlineData("vc-exact_017.gr", 11459)]
    [InlineData("in401.grf", 77417482, "--complement")]
    public void Public_graphs_are_solved_to_their_known_optimum(string file, long optimum, params string[] options)
    {
        JsonElement answer = Command
            .Run(["graph", Surroundings.SharedData("graphs", file), "--json", "--iterations", "500000", .. options])
            .Json;

        Assert.Equal(
            (optimum, optimum),
            (answer.GetProperty("value").GetInt64(), answer.GetProperty("bound").GetInt64())
        );
    }

    private Command Solve(string text, params string[] options) =>
        Command.Run([
            "graph",
            folder.Write("graph.txt", text.Replace(" / ", "\n", StringComparison.Ordinal)),
            "--json",
            .. options,
        ]);
}
