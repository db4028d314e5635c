using System.Diagnostics;
using System.Text.Json;
using Highball.Cli;
using Highball.Cli.Commands;
using Highball.Cli.Output;
using Highball.Planning;

namespace Highball.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private const string Clashing = "P,A,,6:00 / P,B,6:10, / Q,B,,6:05 / Q,A,6:15, / R,A,,6:01 / R,B,6:11,";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_example_is_planned_and_its_plan_passes_the_check()
    {
        Command plan = Command.Run("plan", Surroundings.Example, "--out", folder["plan"], "--iterations", "300");
        Command check = Command.Run("check", Surroundings.Example, folder["plan"]);

        Assert.Equal((0, 0, ""), (plan.Exit, check.Exit, check.Error));
        Assert.Contains(
            $"The report is at {Path.Combine(folder["plan"], "report.html")}",
            plan.Output,
            StringComparison.Ordinal
        );
        Assert.StartsWith("The plan is valid", check.Output, StringComparison.Ordinal);
        Assert.Equal(
            [
                "connections.csv",
                "fleet.csv",
                "itineraries.csv",
                "plan.xlsx",
                "rejected.csv",
                "report.html",
                "rosters.csv",
                "stands.csv",
                "station_routes.csv",
                "summary.json",
                "timetable.csv",
                "unchosen.csv",
                "undelivered.csv",
                "unhauled.csv",
                "unrouted.csv",
            ],
            Directory.GetFiles(folder["plan"]).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void Json_is_one_object_and_the_fixed_conflicts_are_one_warning()
    {
        string scenario = new Tables
        {
            Timetable = Clashing,
            Requests = "F,A,C,8:00,9:00,2.50 / G,A,A,8:00,9:00",
        }.WriteTo(folder);

        Command run = Command.Run(
            "plan",
            scenario,
            "--out",
            folder["plan"],
            "--json",
            "--stages",
            "paths",
            "--seed",
            "7",
            "--time-limit",
            "60"
        );

        JsonElement summary = JsonElement.Parse(File.ReadAllText(folder["plan/summary.json"]));
        Assert.Equal(
            summary.GetProperty("paths").ToString(),
            run.Json.GetProperty("paths").ToString().ReplaceLineEndings("\n")
        );
        Assert.Equal(
            ["2.5", "2.5", "optimal"],
            ((string[])["value", "bound", "status"]).Select(name =>
                summary.GetProperty("paths").GetProperty(name).ToString()
            )
        );
        Assert.Equal(
            (0, 1, 7),
            (run.Exit, summary.GetProperty("format").GetInt32(), summary.GetProperty("seed").GetInt32())
        );
        Assert.Contains(
            "3 times",
            Assert.Single(run.Error.Split('\n'), line => line.StartsWith("warning", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_scenario_alone_has_its_conflicts_listed_and_fails_only_if_strict()
    {
        string scenario = new Tables { Timetable = Clashing }.WriteTo(folder);

        Command check = Command.Run("check", scenario, "--json");

        Assert.Equal((0, 1), (check.Exit, Command.Run("check", scenario, "--strict").Exit));
        Assert.Equal(
            ["headway", "clearance", "clearance"],
            check.Json.GetProperty("violations").EnumerateArray().Select(v => v.GetProperty("rule").GetString())
        );
    }

    [Fact]
    public void A_plan_is_judged_by_the_tables_as_they_are_now()
    {
        Tables tables = new() { Requests = "F,A,C,8:00,8:20" };
        Command.Run("plan", tables.WriteTo(folder), "--out", folder["plan"]);

        Command check = Command.Run(
            "check",
            (tables with { Timetable = "P,B,,8:00 / P,A,8:10," }).WriteTo(folder),
            folder["plan"]
        );

        Assert.Equal(1, check.Exit);
        Assert.Contains("meet head-on", check.Output, StringComparison.Ordinal);
        Assert.Contains("[other-inputs]", check.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("plan SCENARIO", "usage")]
    [InlineData("plan SCENARIO --out OUT --time-limit -1", "usage")]
    [InlineData("plan SCENARIO --out OUT --time-limit NaN", "usage")]
    [InlineData("plan SCENARIO --out OUT --threads 0", "usage")]
    [InlineData("plan SCENARIO --out OUT --iterations 1.5", "usage")]
    [InlineData("plan SCENARIO --out OUT --stages paths,boats", "usage")]
    [InlineData("plan SCENARIO --out OUT --method guess", "usage")]
    [InlineData("fly", "usage")]
    [InlineData("plan OUT --out OUT", "no-folder")]
    [InlineData("plan SCENARIO --out SCENARIO", "output-occupied")]
    [InlineData("plan SCENARIO --out SCENARIO/stations.csv/plan", "unwritable")]
    [InlineData("check SCENARIO OUT", "no-folder")]
    public void Bad_usage_or_input_exits_with_2_and_writes_nothing(string line, string code)
    {
        string scenario = new Tables().WriteTo(folder);
        string[] args =
        [
            .. line.Split(' ')
                .Select(word =>
                    word.Replace("SCENARIO", scenario, StringComparison.Ordinal)
                        .Replace("OUT", folder["plan"], StringComparison.Ordinal)
                ),
        ];

        Command run = Command.Run([.. args, "--json"]);

        Assert.Equal((2, code), (run.Exit, run.Json.GetProperty("errors")[0].GetProperty("code").GetString()));
        Assert.StartsWith("error: ", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", run.Error, StringComparison.Ordinal);
        Assert.Equal([scenario], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Every_method_but_the_search_has_one_name_as_a_baseline()
    {
        Type[] types = [typeof(PathMethod), typeof(WagonMethod), typeof(LocomotiveMethod), typeof(StationMethod)];
        IEnumerable<Enum> methods = types.SelectMany(type => Enum.GetValues(type).Cast<Enum>());

        Assert.Equal(
            methods.Where(method => method.ToString() != "Search"),
            BaselineName.All.Select(baseline => baseline.Method)
        );
    }

    [Fact]
    public void A_fault_of_our_own_exits_with_3()
    {
        StringWriter closed = new();
        closed.Dispose();
        using StringWriter error = new();

        int exit = HighballCommand.Run(
            ["check", Surroundings.Example],
            new(closed, error, Stopwatch.StartNew(), TestContext.Current.CancellationToken)
        );

        Assert.Equal(3, exit);
        Assert.Contains("[internal]", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Progress_is_shown_and_Ctrl_C_keeps_the_best_plan_so_far()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        using CancellationTokenSource patience = CancellationTokenSource.CreateLinkedTokenSource(
            TestContext.Current.CancellationToken
        );
        patience.CancelAfter(TimeSpan.FromMinutes(2));

        // A shell starts background jobs with SIGINT ignored, and children inherit that unless it is reset.
        string[] reset = OperatingSystem.IsLinux() ? ["--default-signal=INT"] : [];
        string[] args =
        [
            .. reset,
            "dotnet",
            typeof(Terminal).Assembly.Location,
            "plan",
            Surroundings.Example,
            "--out",
            folder["plan"],
            "--time-limit",
            "3600",
            "--json",
        ];
        using Process process = Process.Start(
            new ProcessStartInfo("env", args) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        using CancellationTokenRegistration cleanUp = patience.Token.Register(process.Kill);
        while (
            await process.StandardError.ReadLineAsync(patience.Token) is string line
            && !line.Contains("journeys", StringComparison.Ordinal)
        ) { }

        // Wrappers pass one Ctrl-C on as two signals.
        using Process signal = Process.Start("sh", ["-c", $"kill -INT {process.Id}; kill -TERM {process.Id}"]);
        JsonElement summary = JsonElement.Parse(await process.StandardOutput.ReadToEndAsync(patience.Token));
        await process.WaitForExitAsync(patience.Token);

        Assert.Equal((0, true), (process.ExitCode, summary.GetProperty("interrupted").GetBoolean()));
        Assert.True(summary.GetProperty("paths").GetProperty("planned").GetInt32() > 50);
        Assert.Equal(0, Command.Run("check", Surroundings.Example, folder["plan"]).Exit);
    }
}
