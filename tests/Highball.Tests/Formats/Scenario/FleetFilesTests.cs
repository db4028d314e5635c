using Highball.Checking;
using Highball.Formats;

namespace Highball.Tests.Formats;

public sealed class FleetFilesTests : IDisposable
{
    private static readonly Tables OneTrain = new()
    {
        Timetable = "=T,A,,8:00,,freight / =T,B,8:10,",
        Locomotives = "@L,B",
    };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Faults_in_the_fleets_tables_come_together_with_their_places()
    {
        Tables tables = new()
        {
            Stations = "A,,,,maybe / B / C",
            Hauls = "north,A,B / north,A,C",
            Locomotives = "L1,A,0,,nroth / L1,B / L2,A,soon / L3,A,0,x|y",
            Timetable = "T,A,,8:00,,freight,x,0 / T,B,8:10,,,,y",
            Settings = "maintenance_interval_h,0",
        };

        Assert.Equal(
            [
                "settings 2 value out-of-range",
                "stations 2 depot bad-choice",
                "hauls 3 to no-section",
                "locomotives 2 haul unknown-haul",
                "locomotives 3 id duplicate-id",
                "locomotives 4 since_maintenance_h bad-number",
                "locomotives 5 class bad-id",
                "timetable 2 locomotives out-of-range",
                "timetable 3 classes mixed-values",
            ],
            Assert
                .Throws<InputException>(tables.Read)
                .Faults.Select(f => $"{Path.GetFileNameWithoutExtension(f.File)} {f.Row} {f.Column} {f.Code}")
        );
    }

    [Fact]
    public void A_misspelt_class_and_a_locomotive_off_its_haul_are_warned_of()
    {
        Scenario scenario = new Tables
        {
            Hauls = "west,A,B",
            Locomotives = "L,C,0,Vectron,west",
            Requests = "F,A,B,8:00,9:00,,,,,vectron",
        }.Read();

        Assert.Equal(["off-haul", "unknown-class"], scenario.Warnings.Select(warning => warning.Code));
        Assert.Equal("Did you mean Vectron?", scenario.Warnings[1].Remedy);
    }

    [Fact]
    public void Fleets_and_rosters_read_back_as_they_were_written()
    {
        foreach (
            Scenario made in Enumerable.Range(0, 12).Select(seed => RandomFleet.Crowded(seed)).Append(OneTrain.Read())
        )
        {
            using TempFolder roundTrip = new();
            Scenario scenario = ScenarioFiles.Read(roundTrip.Save("scenario", made));
            PlanResult result = scenario.Roster(10);
            PlanFiles.Write(roundTrip["plan"], result);
            Plan read = PlanFiles.Read(roundTrip["plan"], scenario);

            Assert.Equal(made.Roster(10).Rosters(), result.Rosters());
            Assert.Empty(Checker.Check(scenario, read));
            Assert.Equal(
                result.Plan.Rosters.Select(roster => (roster.Locomotive, roster.Duties.Count)),
                read.Rosters.Select(roster => (roster.Locomotive, roster.Duties.Count))
            );
        }
    }

    [Fact]
    public void A_plan_that_has_lost_its_rosters_is_not_taken_for_one_of_paths()
    {
        Scenario scenario = OneTrain.Read();
        PlanFiles.Write(folder["plan"], scenario.Roster());
        File.Delete(folder["plan/rosters.csv"]);

        Assert.Equal(
            "missing-table",
            Assert.Single(Assert.Throws<InputException>(() => PlanFiles.Read(folder["plan"], scenario)).Faults).Code
        );
    }

    [Fact]
    public void A_stages_files_go_with_it_but_a_users_file_of_the_same_name_stays()
    {
        PlanFiles.Write(folder["plan"], OneTrain.Read().Roster());
        PlanFiles.Write(folder["plan"], OneTrain.Plan());
        Assert.False(File.Exists(folder["plan/fleet.csv"]) || File.Exists(folder["plan/rosters.csv"]));

        folder.Write("plan/fleet.csv", "mine");
        PlanFiles.Write(folder["plan"], OneTrain.Plan());
        InputException refusal = Assert.Throws<InputException>(() =>
            PlanFiles.Write(folder["plan"], OneTrain.Read().Roster())
        );

        Assert.Equal(("output-occupied", "mine"), (refusal.Faults[0].Code, File.ReadAllText(folder["plan/fleet.csv"])));
    }

    [Fact]
    public void The_command_takes_a_method_for_each_stage()
    {
        string scenario = OneTrain.WriteTo(folder);

        Command run = Command.Run(
            "plan",
            scenario,
            "--out",
            folder["plan"],
            "--json",
            "--stages",
            "paths",
            "--method",
            "fcfs,route-tree",
            "--depth",
            "2"
        );

        Assert.Equal("fcfs", run.Json.GetProperty("paths").GetProperty("method").GetString());
        Assert.Equal("route-tree", run.Json.GetProperty("locomotives").GetProperty("method").GetString());
        Assert.Equal(10, run.Json.GetProperty("locomotives").GetProperty("empty_km").GetProperty("light").GetInt32());
        Assert.Equal(2, Command.Run("plan", scenario, "--out", folder["plan"], "--method", "fcfs,tree").Exit);
    }
}
