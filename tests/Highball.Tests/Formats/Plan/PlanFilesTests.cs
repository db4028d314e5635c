using Highball.Checking;
using Highball.Formats;

namespace Highball.Tests.Formats;

public sealed class PlanFilesTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly PlanResult result = new Tables { Requests = "F,A,C,8:00,9:00 / G,A,C,8:00,8:10" }.Plan();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_tables_have_their_documented_form()
    {
        PlanFiles.Write(folder["plan"], result);

        Assert.Equal(
            "train,kind,station,arrival,departure,track\nF,freight,A,08:00:00,08:00:00,1\nF,freight,B,08:10:00,08:10:00,1\nF,freight,C,08:20:00,08:20:00,\n",
            File.ReadAllText(folder["plan/timetable.csv"])
        );
        Assert.StartsWith(
            "request,reason,trains,sections,stations,nearest_ready,nearest_due,explanation\nG,impossible,,,,07:50:00,08:10:00,",
            File.ReadAllText(folder["plan/rejected.csv"]),
            StringComparison.Ordinal
        );
        Assert.Equal(["plan"], Directory.GetFileSystemEntries(folder.Root).Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-007", "'-007")]
    [InlineData("''+x", "''+x")]
    [InlineData("\"x;=1\"", "\"x;=1\"")]
    [InlineData("\"Товарный, \"\"1\"\"\"", "\"Товарный, \"\"1\"\"\"")]
    public void Text_stays_text_and_comes_back_the_same(string typed, string written)
    {
        PlanResult plan = new Tables { Requests = $"{typed},A,C,8:00,9:00" }.Plan();

        PlanFiles.Write(folder["plan"], plan);

        Assert.StartsWith(
            written + ",freight",
            File.ReadAllLines(folder["plan/timetable.csv"])[1],
            StringComparison.Ordinal
        );
        Assert.Empty(Checker.Check(plan.Scenario, PlanFiles.Read(folder["plan"], plan.Scenario)));
    }

    [Fact]
    public void A_new_plan_replaces_the_old_and_keeps_the_users_files()
    {
        Func<PlanResult, OutputFile[], InputFault[]> write = PlanFiles.Prepare(folder["plan"], stages: []);
        write(result, [new OutputFile(PlanFolder.ReportName, _ => { })]);
        folder.Write("plan/unchosen.csv", "mine, though a plan may have one");
        folder.Write("plan/notes.txt", "mine");
        folder.Write("plan/more/timetable.csv", "mine too");

        PlanFiles.Write(folder["plan"] + Path.DirectorySeparatorChar, new Tables().Plan());

        Assert.Single(File.ReadAllLines(folder["plan/timetable.csv"]));
        Assert.Equal(
            (false, true),
            (File.Exists(folder["plan/report.html"]), File.Exists(folder["plan/unchosen.csv"]))
        );
        Assert.Equal(
            ("mine", "mine too"),
            (File.ReadAllText(folder["plan/notes.txt"]), File.ReadAllText(folder["plan/more/timetable.csv"]))
        );
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void A_failure_while_writing_leaves_the_earlier_plan_whole()
    {
        PlanFiles.Write(folder["plan"], result);
        string[] before = Contents();
        PlanResult next = new Tables().Plan();
        OutputFile failing = new(PlanFolder.ReportName, _ => throw new IOException("No space left on device"));

        InputException e = Assert.Throws<InputException>(() =>
            new PlanFolder(folder["plan"]).Replace([.. PlanFiles.Of(next), failing], json =>
                PlanSummary.WriteProperties(json, next)
            )
        );

        Assert.Equal("unwritable", Assert.Single(e.Faults).Code);
        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("new")]
    [InlineData("old")]
    public void Files_that_a_killed_run_left_beside_the_plan_are_brought_back(string role)
    {
        PlanFiles.Write(folder["plan"], result);
        folder.Write($".plan.highball-{role}/timetable.csv", "half");
        folder.Write($".plan.highball-{role}/notes.txt", "mine");

        PlanFiles.Write(folder["plan"], result);

        Assert.Equal("mine", File.ReadAllText(folder["plan/notes.txt"]));
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData("plan/timetable.csv")]
    [InlineData("plan/Stations.csv")]
    [InlineData("plan/summary.json")]
    [InlineData("plan")]
    public void Nothing_else_is_ever_overwritten(string existing)
    {
        folder.Write(existing, "mine");

        InputException e = Assert.Throws<InputException>(() => PlanFiles.Write(folder["plan"], result));

        Assert.Equal("output-occupied", Assert.Single(e.Faults).Code);
        Assert.Equal([$"{Path.GetFileName(existing)}: mine"], Contents());
    }

    [Fact]
    public void A_plan_in_a_later_format_is_refused()
    {
        PlanFiles.Write(folder["plan"], result);
        folder.Write("plan/summary.json", """{"format": 2}""");

        Assert.Equal(
            "newer-format",
            Assert
                .Single(Assert.Throws<InputException>(() => PlanFiles.Read(folder["plan"], result.Scenario)).Faults)
                .Code
        );
    }

    /// <summary>The stored files are never regenerated: they stand for what users have kept.</summary>
    [Fact]
    public void A_scenario_and_plan_stored_in_format_1_open_whole()
    {
        Plan plan = OpenStored("format-1");

        Assert.Equal(["=Ore", "Box"], plan.Trains.Select(train => train.Id));
        Assert.Equal(["Late"], plan.RejectedRequests);
    }

    [Fact]
    public void Rosters_stored_in_format_1_open_whole()
    {
        Plan plan = OpenStored("format-1-locomotives");

        Assert.Equal(["=E1", "D1", "E2"], plan.Rosters.Select(roster => roster.Locomotive));
        Assert.Equal(["Steam"], plan.UnhauledTrains);
    }

    [Fact]
    public void Connections_stored_in_format_1_open_whole()
    {
        Plan plan = OpenStored("format-1-wagons");

        Assert.Equal(["=Coal", "Free"], plan.Connections.Select(change => change.Group));
        Assert.Equal(["Heavy"], plan.UndeliveredGroups);
    }

    [Fact]
    public void Station_routes_stored_in_format_1_open_whole()
    {
        Plan plan = OpenStored("format-1-stations");

        Assert.Equal(["Local", "Local", "=Ore"], plan.StationRoutes.Select(route => route.Train));
        Assert.Equal([new CallName("B", "Long", 1)], plan.UnroutedCalls);
    }

    [Fact]
    public void Workbooks_stored_in_format_1_open_whole()
    {
        string stored = Path.Combine(Surroundings.Repository, "tests", "stored", "format-1-workbooks");
        Scenario scenario = ScenarioFiles.Read(Path.Combine(stored, "scenario.xlsx"));

        Plan plan = PlanFiles.Read(Path.Combine(stored, "plan.xlsx"), scenario);

        Assert.Empty(scenario.Warnings.Concat(plan.Warnings));
        Assert.Empty(Checker.Check(scenario, plan));
        Assert.Equal(("closure Works", true), (Assert.Single(scenario.Closures).Id, scenario.Requests[0].IsPinned));
        Assert.Equal((4, 1), (plan.Trains.Count(train => train.Kind == TrainKind.Freight), plan.Carriages.Count));
    }

    /// <summary>Asserts that a stored scenario and its plan read with no warning, and that the plan is valid.</summary>
    private static Plan OpenStored(string name)
    {
        string stored = Path.Combine(Surroundings.Repository, "tests", "stored", name);
        Scenario scenario = ScenarioFiles.Read(Path.Combine(stored, "scenario"));
        Plan plan = PlanFiles.Read(Path.Combine(stored, "plan"), scenario);

        Assert.Empty(scenario.Warnings.Concat(plan.Warnings));
        Assert.Empty(Checker.Check(scenario, plan));
        return plan;
    }

    private string[] Contents() =>
        [
            .. Directory
                .GetFiles(folder.Root, "*", SearchOption.AllDirectories)
                .Order()
                .Select(file => $"{Path.GetFileName(file)}: {File.ReadAllText(file)}"),
        ];
}
