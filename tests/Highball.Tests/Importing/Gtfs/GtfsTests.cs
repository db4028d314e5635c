using System.IO.Compression;
using Highball.Formats;
using Highball.Importing;

namespace Highball.Tests.Importing;

public sealed class GtfsTests : IDisposable
{
    private const string StoppingTrain = SmallFeed.StoppingTrain;

    private readonly TempFolder folder = new();
    private readonly SmallFeed small;

    public GtfsTests() => small = new SmallFeed(folder);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("romania.zip", "2025-12-24", 1600, 112)]
    [InlineData("germany-long-distance.zip", "2019-06-07", 757, 0)]
    [InlineData("caltrain.zip", "2017-10-17", 92, 0)]
    public void A_real_feed_gives_its_trains_and_freight_can_be_planned_among_them(
        string feed,
        string date,
        int trains,
        int nonRailTrips
    )
    {
        Command import = Command.Run(
            "import",
            "gtfs",
            Surroundings.SharedData("gtfs", feed),
            "--date",
            date,
            "--out",
            folder["out"],
            "--json"
        );

        Scenario scenario = ScenarioFiles.Read(folder["out"]);
        Assert.Equal(trains, Count(import, "trains"));
        Assert.Equal(nonRailTrips, Count(import, "not_rail"));
        int allTrains = trains + Count(import, "carried_over") + Count(import, "next_morning");
        int portions = File.ReadLines(folder["out/assumptions.csv"]).Count(row => row.Contains("coupled"));
        Assert.InRange(scenario.FixedTrains.Count, allTrains - portions, allTrains + portions);
        Assert.Empty(scenario.Warnings);
        Assert.InRange(scenario.Network.Sections.Count, 1, 1.2 * scenario.Network.Stations.Count);
        Train longest = scenario.FixedTrains.MaxBy(train => train.Visits.Count)!;
        folder.Write(
            "out/requests.csv",
            $"id,origin,destination,ready,due\nF,{longest.Visits[0].Station},{longest.Visits[^1].Station},0:00,72:00"
        );
        Assert.Single(ScenarioFiles.Read(folder["out"]).Plan(5).Plan.Trains);
    }

    [Theory]
    [InlineData("2026-03-02", "S X")]
    [InlineData("2026-03-03", "S")]
    [InlineData("2026-03-09", "S")]
    [InlineData("2026-03-10", "S X")]
    [InlineData("2026-03-01..2026-03-02", "S S@2026-03-02 X@2026-03-02")]
    public void Calendars_and_their_exceptions_choose_the_rail_trips(string date, string trains)
    {
        small.WriteTable("calendar_dates", "service_id,date,exception_type", "mon,20260309,2 / mon,20260310,1");
        small.WriteTrips(
            "S,rail,all / X,regional,mon / Bus,bus,all / T,tram,all",
            $"{StoppingTrain} / X,A,9:00:00 / X,C,9:15:00 / Bus,A,9:00:00 / Bus,C,9:30:00"
        );

        Scenario scenario = small.Import(date).Scenario;

        int nextMorning = scenario.Settings.TimetableEnd!.Value.Seconds - GtfsFeed.EndOfMorning;
        IEnumerable<Train> ofDays = scenario.FixedTrains.Where(train =>
            train.Visits[0].Departure.Seconds < nextMorning
        );
        Assert.Equal(trains, string.Join(' ', ofDays));
    }

    [Theory]
    [InlineData("50.1,8", "9:15:00", "A 09:00:00, B 09:05:00, C 09:15:00")]
    [InlineData("50.15,8.3", "9:16:00", "A 09:00:00, B 09:08:00, C 09:16:00")]
    [InlineData("50.15,9", "9:15:00", "A 09:00:00, C 09:15:00")]
    [InlineData("50.15,8.3", "9:07:00", "A 09:00:00, C 09:07:00")]
    [InlineData(",", "9:16:00", "A 09:00:00, B 09:08:00, C 09:16:00")]
    public void An_express_runs_over_the_stopping_trains_sections_if_it_could(
        string middle,
        string arrival,
        string times
    )
    {
        small.WriteTable("stops", "stop_id,stop_lat,stop_lon", $"A,50,8 / B,{middle} / C,50.3,8");
        small.WriteTrips("X,rail,all / S,rail,all", $"X,A,9:00:00 / X,C,{arrival} / {StoppingTrain}");

        Assert.Equal(times, small.Import("2026-03-02").Scenario.FixedTrains[0].Times());
    }

    [Fact]
    public void Platforms_blank_times_frequencies_and_stray_folders_are_understood()
    {
        small.WriteTrips(
            "S,rail,mon / Back,rail,mon",
            "S,A,0:00:00 / S,B1, / S,C,0:30:00 / Back,C,6:10:00 / Back,B,6:25:00"
        );
        small.WriteTable("frequencies", "trip_id,start_time,end_time,headway_secs", "S,6:00:00,7:00:00,1800");
        ZipFile.CreateFromDirectory(
            folder["feed"],
            folder["feed.zip"],
            CompressionLevel.Fastest,
            includeBaseDirectory: true
        );

        (Scenario scenario, Command command) = small.Import("2026-03-02", "feed.zip");

        Assert.Equal(["S@06:00", "S@06:30", "Back"], scenario.FixedTrains.Select(train => train.Id));
        Assert.Equal("A 06:30:00, B 06:40:00, C 07:00:00", scenario.FixedTrains[1].Times());
        Assert.Equal(
            [("A–B", 1), ("B–C", 2)],
            scenario.Network.Sections.Select(section => ($"{section}", section.Tracks))
        );
        IEnumerable<string> assumptions = command
            .Json.GetProperty("assumptions")
            .EnumerateArray()
            .Select(line => $"{line}");
        string aboutDoubleTrack = assumptions.Single(line => line.Contains("2 tracks"));
        Assert.Contains("have 2 tracks. (1: B", aboutDoubleTrack, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2026-03-02", "A 00:00:00, B 00:30:00, C 05:00:00")]
    [InlineData("2026-03-29", "A 00:00:00, B 01:30:00, C 06:00:00")]
    [InlineData("2026-10-25", "B 00:00:00, C 04:00:00")]
    public void A_night_train_is_carried_over_by_the_hours_that_really_pass(string date, string times)
    {
        small.WriteTrips("N,rail,all / S,rail,all", $"N,A,22:00:00 / N,B,24:30:00 / N,C,29:00:00 / {StoppingTrain}");

        (Scenario scenario, Command command) = small.Import(date);

        Assert.Equal(2, Count(command, "trains"));
        Assert.Equal(1, Count(command, "carried_over"));
        Assert.Equal(times, scenario.FixedTrains[0].Times());
        Assert.Equal("A 22:00:00, B 24:30:00, C 29:00:00", scenario.FixedTrains[1].Times());
    }

    [Fact]
    public void On_a_given_network_stops_are_matched_and_passing_times_filled_in()
    {
        small.WriteTable(
            "stops",
            "stop_id,stop_name,stop_lat,stop_lon",
            "A,,,  / 2,Far away,40,8 / 3,CAM,, / 4,,51.001,8"
        );
        small.WriteTrips(
            "S,rail,mon / Off,rail,mon",
            "S,2,7:00:00 / S,A,8:00:00 / S,3,8:30:00 / S,4,8:40:00 / Off,2,7:00:00 / Off,A,8:00:00"
        );
        string network = new Tables
        {
            Sections = "A,B,10,1,60 / B,C,10,1,30 / C,D,5",
            Timetable = "Mine,A,,5:00 / Mine,B,5:10,",
            Requests = "S,A,C,8:00,12:00",
        }.WriteTo(folder);
        folder.Write("scenario/stations.csv", "id;name;lat;lon;notes\nA\nB\nC;Cam\nD;;51,0;8;us");

        (Scenario scenario, Command command) = small.Import("2026-03-02", "feed", "--network", network);

        Assert.Equal(["Mine", "S (2)"], scenario.FixedTrains.Select(train => train.Id));
        Assert.Equal("A 08:00:00, B 08:10:00, C 08:30:00, D 08:40:00", scenario.FixedTrains[1].Times());
        Assert.Equal(1, Count(command, "trains"));
        Assert.Equal(1, Count(command, "left_out"));
        Assert.Equal("S", scenario.Requests[0].Id);
        Assert.Contains("D,,51.0,8,us", File.ReadAllText(folder["out/stations.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_new_scenario_has_the_operating_rules()
    {
        small.WriteMondayTrains(StoppingTrain);

        Settings settings = small.Import().Scenario.Settings;

        Assert.Equal((RuleSet.Operating, 30), (settings.Rules, settings.RoundSeconds));
    }

    [Fact]
    public void A_given_scenario_keeps_its_rules_and_its_trains_however_its_sheets_are_written()
    {
        small.WriteMondayTrains(StoppingTrain);
        folder.Write("network/stations.csv", "id\nA\nB\nC");
        folder.Write("network/sections.csv", "from,to,length_km\nA,B,10\nB,C,10");
        folder.Write(
            "network/Passenger trains.csv",
            Tables.Csv("Train No.,Station,Arr,Dep", "Mine,A,,5:00 / ,B,5:10, / S,C,,6:00 / ,B,6:10,6:11 / ,A,6:20,")
        );

        Assert.Equal(0, small.Run(more: ["--network", folder["network"]]).Exit);

        Scenario scenario = ScenarioFiles.Read(folder["out"]);
        Assert.Equal(RuleSet.Basic, scenario.Settings.Rules);
        Assert.Equal(
            ["Mine: A 05:00:00, B 05:10:00", "S: A 08:00:00, B 08:10:00, C 08:20:00"],
            scenario.FixedTrains.Select(train => $"{train.Id}: {train.Times()}")
        );
    }

    [Theory]
    [InlineData(StoppingTrain, "2027-01-05", "no-trains", "from 2026-01-01 to 2026-12-31")]
    [InlineData("S,A,8:00:00 / S,Z,8:10:00", "2026-03-02", "unknown-station", "stop_times.txt, row 3, column stop_id")]
    [InlineData("S,A,soon", "2026-03-02", "bad-time", "row 2, column arrival_time")]
    [InlineData(StoppingTrain, "2026-03-02..2026-03-01", "usage", "the earlier date first")]
    [InlineData(StoppingTrain, "2.3.2026", "usage", "2026-03-02")]
    public void A_fault_names_its_place_and_writes_nothing(string calls, string date, string code, string words)
    {
        small.WriteTrips("S,rail,all", calls);

        Command command = Command.Run("import", "gtfs", folder["feed"], "--date", date, "--out", folder["out"]);

        Assert.Equal(2, command.Exit);
        Assert.Contains($"[{code}]", command.Error, StringComparison.Ordinal);
        Assert.Contains(words, command.Error, StringComparison.Ordinal);
        Assert.False(Path.Exists(folder["out"]));
    }

    private static int Count(Command command, string key) => command.Json.GetProperty(key).GetInt32();
}
