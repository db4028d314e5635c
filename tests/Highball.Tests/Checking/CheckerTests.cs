using Highball.Checking;
using Highball.Formats;

namespace Highball.Tests.Checking;

/// <summary>Valid plans, broken one rule at a time and by as little as possible.</summary>
public class CheckerTests
{
    private static readonly Tables Line = new() { Requests = "F,A,C,8:00,9:00,,B,600" };

    [Theory]
    [InlineData("F,A,,8:00 / F,B,8:10,8:10 / F,C,8:20,", "")]
    [InlineData("F,A,,8:30 / F,B,8:45,8:45 / F,C,9:00,", "")]
    [InlineData("F,A,,8:00 / F,B,8:10, / F,B,,8:12 / F,C,8:22,", "")]
    [InlineData("F,A,,7:59:59 / F,B,8:10,8:10 / F,C,8:20,", "ready")]
    [InlineData("F,A,,8:40 / F,B,8:50,8:50 / F,C,9:00:01,", "due")]
    [InlineData("F,A,,8:00:01 / F,B,8:10,8:10 / F,C,8:20,", "running-time")]
    [InlineData("F,A,,8:00 / F,B,8:10,8:10 / F,C,8:25:01,", "running-time")]
    [InlineData("F,B,,8:10 / F,C,8:20,", "origin")]
    [InlineData("F,A,,8:00 / F,B,8:10,", "destination")]
    [InlineData("F,A,,8:00 / F,C,8:20,", "route via")]
    [InlineData("F,A,,8:00", "destination route via")]
    [InlineData("F,A,,8:00 / F,B,8:10,8:09 / F,C,8:19,", "time-order")]
    [InlineData("F,A,,8:00 / F,B,8:10,8:20 / F,B,8:15,8:15 / F,C,8:25,", "time-order")]
    [InlineData("F,A,,8:30 / F,B,8:10,8:10 / F,C,8:20,", "time-order")]
    [InlineData("F,A,,8:00,2 / F,B,8:10,8:10 / F,C,8:20,", "track")]
    [InlineData("F,A,,8:00,0 / F,B,8:10,8:10 / F,C,8:20,", "track")]
    [InlineData("", "unaccounted")]
    [InlineData("G,A,,8:00 / G,B,8:10,", "unaccounted unknown-train")]
    [InlineData("F,A,,8:00,,light / F,B,8:10,", "unknown-train")]
    public void A_request_runs_as_it_was_asked_for(string rows, string rules) =>
        Assert.Equal(rules, Rules(Line.Check(rows)));

    [Theory]
    [InlineData("", "F", "")]
    [InlineData("", "F / F", "unaccounted")]
    [InlineData("", "F / X", "unknown-train")]
    [InlineData("F,A,,8:00 / F,B,8:10,8:10 / F,C,8:20,", "F", "unaccounted")]
    [InlineData("L,A,,8:00,,light / L,B,8:10,", "F", "")]
    [InlineData("L,A,,8:00,,light / L,B,8:09:59,", "F", "running-time")]
    public void A_declared_rejection_is_no_violation(string rows, string rejected, string rules) =>
        Assert.Equal(rules, Rules(Line.Check(rows, rejected)));

    [Theory]
    [InlineData("P,A,,7:56 / P,B,8:06,", "")]
    [InlineData("P,A,,7:56:01 / P,B,8:06,", "headway")]
    [InlineData("P,A,,7:56 / P,B,8:06:01,", "headway")]
    [InlineData("P,A,,8:04 / P,B,8:14,", "")]
    [InlineData("P,A,,8:04 / P,B,8:13:59,", "headway")]
    [InlineData("P,A,,7:00 / P,B,9:00,", "headway")]
    [InlineData("P,B,,7:50 / P,A,7:58,", "")]
    [InlineData("P,B,,7:50 / P,A,7:58:01,", "clearance")]
    [InlineData("P,B,,8:12 / P,A,8:20,", "")]
    [InlineData("P,B,,8:11:59 / P,A,8:20,", "clearance")]
    [InlineData("P,B,,5:00 / P,A,11:00, / Q,A,,6:00 / Q,B,6:10,", "clearance")]
    public void Trains_on_one_track_keep_headway_and_clearance(string timetable, string rules)
    {
        Tables tables = new() { Timetable = timetable, Requests = "F,A,B,0:00,24:00" };

        Assert.Equal(rules, Rules(tables.Check("F,A,,8:00 / F,B,8:10,")));
    }

    [Theory]
    [InlineData("A,B,10,2,60", "", "P,B,,8:00 / P,A,8:10,", "")]
    [InlineData("A,B,10,2,60", "", "P,B,,8:00,1 / P,A,8:10,", "clearance")]
    [InlineData("A,B,10,2,60", "2", "", "track")]
    [InlineData("B,A,10,2,60", "2", "", "")]
    [InlineData("A,B,10,4,60", "3", "P,A,,8:00 / P,B,8:10,", "")]
    [InlineData("A,B,10,4,60", "", "P,A,,8:00 / P,B,8:10,", "headway")]
    [InlineData("A,B,10,1,60,1", "", "P,A,,8:01 / P,B,8:11,", "")]
    [InlineData("A,B,10,1,60,10", "", "P,A,,8:09 / P,B,8:19,", "headway")]
    public void Tracks_and_headways_are_the_sections_own(string section, string track, string timetable, string rules)
    {
        Tables tables = new()
        {
            Sections = section,
            Timetable = timetable,
            Requests = "F,A,B,0:00,24:00",
        };

        Assert.Equal(rules, Rules(tables.Check($"F,A,,8:00,{track} / F,B,8:10,")));
    }

    [Theory]
    [InlineData("P,A,,8:06:01 / P,B,8:16:01,", "")]
    [InlineData("P,A,,8:06 / P,B,8:30,", "distance")]
    [InlineData("P,A,,8:07 / P,B,8:14:30,", "distance")]
    [InlineData("P,B,,8:10 / P,A,8:20,", "distance")]
    [InlineData("P,B,,8:10:01 / P,A,8:20,", "")]
    public void Trains_stay_further_apart_than_the_least_distance(string timetable, string rules)
    {
        Tables tables = new()
        {
            Timetable = timetable,
            Requests = "F,A,B,0:00,24:00",
            Settings = "start_s,0 / stop_s,0 / clearance_min,0 / min_distance_km,6",
        };

        Assert.Equal(rules, Rules(tables.Check("F,A,,8:00 / F,B,8:10,")));
    }

    [Theory]
    [InlineData("P,D,,7:00 / P,B,7:10,8:09:59 / P,D,9:00,", "")]
    [InlineData("P,D,,7:00 / P,B,7:10,8:10 / P,D,9:00,", "station-tracks")]
    [InlineData("P,D,,7:00 / P,B,8:12,8:12 / P,D,9:00,", "station-tracks")]
    [InlineData("P,D,,7:00 / P,B,8:12:01,8:30 / P,D,9:00,", "")]
    [InlineData("P,D,,7:00 / P,B,8:11,8:30", "")]
    [InlineData("P,D,,5:00 / P,B,6:00,7:00 / P,D,7:30, / Q,D,,5:10 / Q,B,6:10,7:10 / Q,D,7:40,", "")]
    public void A_station_holds_only_so_many_trains_between_their_ends(string timetable, string rules)
    {
        Tables tables = Line with
        {
            Stations = "A,1 / B,1 / C,1 / D",
            Sections = Line.Sections + " / B,D,10",
            Timetable = timetable,
        };

        Assert.Equal(rules, Rules(tables.Check("F,A,,8:00 / F,B,8:10,8:12 / F,C,8:22,")));
    }

    [Theory]
    [InlineData("F,A,7:00,8:00 / F,B,8:10,8:10 / F,C,8:20,9:30", "")]
    [InlineData("F,A,,8:00 / F,B,8:10,8:10:01 / F,C,8:21,", "loop-length")]
    [InlineData("F,A,,8:00 / F,B,8:10,8:10 / F,B,8:11,8:11 / F,C,8:21,", "loop-length")]
    public void A_long_train_may_pass_a_short_loop_but_not_stand_in_it(string rows, string rules) =>
        Assert.Equal(rules, Rules((Line with { Stations = "A,,1 / B,,599 / C,,1" }).Check(rows)));

    [Theory]
    [InlineData("F,A,,8:00 / F,B,8:10:45,8:10:45 / F,C,8:21:05,", "")]
    [InlineData("F,A,,8:00 / F,B,8:10:44,8:10:44 / F,C,8:21:05,", "running-time")]
    [InlineData("F,A,,8:00 / F,B,8:11:05,8:12 / F,C,8:28:05,", "")]
    [InlineData("F,A,,8:00 / F,B,8:11:04,8:12 / F,C,8:23:05,", "running-time")]
    [InlineData("F,A,,8:00 / F,B,8:11:05,8:12 / F,C,8:28:06,", "running-time")]
    public void Starting_and_stopping_add_to_both_ends_of_the_running_time(string rows, string rules) =>
        Assert.Equal(rules, Rules((Line with { Settings = "start_s,45 / stop_s,20" }).Check(rows)));

    [Theory]
    [InlineData("F,A,B,8:00,9:00,,C|B", "")]
    [InlineData("F,A,B,8:00,9:00,,C|A", "via")]
    [InlineData("F,A,B,8:00,9:00,,C,,59", "running-time")]
    public void Via_stations_come_in_order_and_the_trains_own_speed_counts(string request, string rules) =>
        Assert.Equal(
            rules,
            Rules((Line with { Requests = request }).Check("F,A,,8:00 / F,B,8:10, / F,C,8:20, / F,B,8:30,"))
        );

    [Fact]
    public void A_violation_names_the_trains_the_place_the_times_and_the_rule()
    {
        Violation violation = Assert.Single(
            Checker.Check(new Tables { Timetable = "P,A,,8:00 / P,B,8:10, / Q,A,,8:01 / Q,B,8:20," }.Read())
        );

        Assert.Equal(["P", "Q"], violation.Trains);
        Assert.Equal(
            ("A–B", "08:00:00", "08:20:00"),
            (violation.Place, violation.Start.ToString(), violation.End.ToString())
        );
        Assert.Equal(
            "headway: On track 1 of A–B, P (A 08:00:00 to B 08:10:00) and Q (A 08:01:00 to B 08:20:00) enter 1 min apart; the headway is 4 min.",
            violation.ToString()
        );
    }

    [Fact]
    public void The_examples_own_timetable_is_free_of_conflicts() =>
        Assert.Empty(Checker.Check(ScenarioFiles.Read(Surroundings.Example)));

    [Fact]
    public void The_Finnish_timetable_has_its_reference_number_of_conflicts() =>
        Assert.Equal(5892, Checker.Check(ScenarioFiles.Read(Surroundings.SharedData("scenarios", "finland"))).Count);

    private static string Rules(IEnumerable<Violation> violations) =>
        string.Join(' ', violations.Select(violation => violation.Rule).Distinct().Order());
}
