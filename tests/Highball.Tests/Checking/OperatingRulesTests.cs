using Highball.Checking;

namespace Highball.Tests.Checking;

/// <summary>Each operating rule on its own, just kept and just broken.</summary>
public class OperatingRulesTests
{
    private const string Requests = "id,origin,destination,ready,due";
    private const string Sections = "from,to,length_km,speed_kmh";
    private const string Through = "F,A,,8:00 / F,B,8:10, / F,C,8:20,";
    private const string Standing = "F,A,,8:00 / F,B,8:10,8:20 / F,C,8:30,";

    [Theory]
    [InlineData("min_stand_s,60", Through, "")]
    [InlineData("min_stand_s,600", Standing, "")]
    [InlineData("min_stand_s,601", Standing, "min-stand")]
    [InlineData("min_stand_s,60", Through + " / L,A,,9:00,,light / L,B,9:10,9:10:59 / L,C,9:21,", "min-stand")]
    [InlineData("round_s,30", "F,A,,8:00:30 / F,B,8:10:31, / F,C,8:20:32,8:20:33", "")]
    [InlineData("round_s,30", "F,A,,8:00:01 / F,B,8:11, / F,C,8:21,", "rounding")]
    [InlineData("round_s,30", "F,A,,8:00 / F,B,8:10,8:10:29 / F,C,8:21,", "rounding")]
    [InlineData("round_s,30", Through + " / L,A,,9:00:01,,light / L,B,9:11,", "rounding")]
    [InlineData("supplement_pct,5.1", "F,A,,8:00 / F,B,8:10:31, / F,C,8:26:02,", "")]
    [InlineData("supplement_pct,5.1", "F,A,,8:00 / F,B,8:10:30, / F,C,8:22,", "supplement")]
    [InlineData("supplement_pct,5.1", "F,A,,8:00 / F,B,8:10:31, / F,C,8:26:03,", "running-time")]
    [InlineData("light_speed_kmh,50", Through + " / L,A,,9:00,,light / L,B,9:12,", "")]
    [InlineData("light_speed_kmh,50", Through + " / L,A,,9:00,,light / L,B,9:11:59,", "light-speed")]
    [InlineData("run_round_min,20", Through + " / L,A,,9:00,,light / L,B,9:10,9:12 / L,A,9:22,", "")]
    [InlineData("run_round_min,20", Through + " / L,A,,9:00,,light / L,B,9:10,9:11:59 / L,A,9:22,", "run-round")]
    public void A_train_keeps_the_settings_for_its_own_times(string setting, string rows, string rules) =>
        Assert.Equal(rules, new OperatingScenario().Setting(setting).RulesBrokenBy(rows));

    [Theory]
    [InlineData("F,A,,8:00 / F,B,8:11:40, / F,C,8:21:40,", "")]
    [InlineData("F,A,,8:00 / F,B,8:11:39, / F,C,8:21:40,", "running-time")]
    [InlineData("F,A,,8:00 / F,B,8:15:50, / F,C,8:26,", "")]
    [InlineData("F,A,,8:00 / F,B,8:15:51, / F,C,8:26,", "running-time")]
    [InlineData("F,A,,8:00 / F,B,8:12:20,8:13 / F,C,8:23,", "")]
    [InlineData("F,A,,8:00 / F,B,8:12:19,8:13 / F,C,8:23,", "running-time")]
    public void A_row_of_running_times_holds_for_its_type_its_direction_and_its_stands(string rows, string rules)
    {
        OperatingScenario tables = new()
        {
            ["requests"] = $"{Requests},type / F,A,C,0:00,24:00,ore",
            ["running_times"] =
                OperatingScenario.RunningTimesHeader
                + " / ore,A,B,500,700,650,740 / ore,C,B,900,900,900,900 / light_engine,B,C,900,900,900,900",
        };

        Assert.Equal(rules, tables.RulesBrokenBy(rows));
    }

    [Theory]
    [InlineData("", "P,A,,7:55 / P,B,8:05,", "")]
    [InlineData("", "P,A,,7:55:01 / P,B,8:05,", "headway-buffer")]
    [InlineData("", "P,A,,8:05 / P,B,8:14:59,", "headway-buffer")]
    [InlineData("", "P,A,,7:56:01 / P,B,8:05,", "headway")]
    [InlineData("", "P,B,,7:50 / P,A,7:57,", "")]
    [InlineData("", "P,B,,7:50 / P,A,7:57:01,", "clearance-buffer")]
    [InlineData("yes", "P,A,,7:47 / P,B,7:57,", "")]
    [InlineData("yes", "P,A,,7:47 / P,B,7:57:01,", "one-train")]
    [InlineData("yes", "P,A,,8:12:59 / P,B,8:23,", "one-train")]
    [InlineData("", "P,A,,7:29,slow / P,B,7:39, / Q,A,,7:45 / Q,B,7:55,", "")]
    [InlineData("", "P,A,,7:30:01,slow / P,B,7:39, / Q,A,,7:45 / Q,B,7:55,", "headway")]
    [InlineData("", "P,A,,8:05,slow / P,B,8:15,", "")]
    public void Trains_keep_buffers_one_train_sections_and_the_headway_of_the_first(
        string oneTrain,
        string timetable,
        string rules
    )
    {
        OperatingScenario tables = new()
        {
            ["sections"] = $"{Sections},one_train / A,B,10,60,{oneTrain} / B,C,10,60",
            ["timetable"] = $"train,station,arrival,departure,type / {timetable}",
            ["headways"] = "type,from,to,headway_min / slow,A,B,30",
        };

        Assert.Equal(rules, tables.Setting("buffer_s,60").RulesBrokenBy(Through));
    }

    [Fact]
    public void Fixed_trains_need_no_buffer_and_no_junction_margin_among_themselves()
    {
        OperatingScenario tables = new()
        {
            ["timetable"] = "train,station,arrival,departure / P,A,,6:00 / P,B,6:10, / Q,B,,6:12 / Q,A,6:22,",
            ["junction_margins"] = "station,move,other_move,margin_s / B,from A,to A,600",
        };

        Assert.Empty(Checker.Check(tables.Setting("buffer_s,60").Read()));
        Assert.Equal("", tables.RulesBrokenBy(Through));
    }

    [Theory]
    [InlineData("no", "", "track")]
    [InlineData("yes", "", "")]
    [InlineData("yes", " / P,B,,8:05 / P,A,8:15,", "clearance")]
    public void A_train_takes_the_other_track_only_where_it_is_signalled_both_ways(
        string bothWays,
        string timetable,
        string rules
    )
    {
        OperatingScenario tables = new()
        {
            ["sections"] = $"{Sections},tracks,both_ways / A,B,10,60,2,{bothWays} / B,C,10,60",
            ["timetable"] = $"train,station,arrival,departure{timetable}",
        };

        Assert.Equal(rules, tables.RulesBrokenBy("F,A,,8:00,2 / F,B,8:10, / F,C,8:20,"));
    }

    [Theory]
    [InlineData("off", "P,D,,7:00 / P,B,8:08:59, / P,E,9:00,", "")]
    [InlineData("off", "P,D,,7:00 / P,B,8:09, / P,E,9:00,", "station-margin")]
    [InlineData("off", "P,D,,7:00 / P,B,8:11, / P,E,9:00,", "station-margin")]
    [InlineData("off", "P,D,,7:00 / P,B,8:11:01, / P,E,9:00,", "")]
    [InlineData("off", "P,D,,7:00 / P,B,8:00,9:00", "")]
    [InlineData("0", "P,D,,7:00 / P,B,8:00,9:00", "terminal-stand")]
    [InlineData("15", "P,D,,7:00 / P,B,8:08:59,", "")]
    [InlineData("15", "P,D,,7:00 / P,A,7:43:59,", "")]
    [InlineData("15", "P,D,,7:00 / P,A,7:44,", "terminal-stand")]
    [InlineData("15", "P,D,,7:00 / P,A,7:45,", "terminal-stand")]
    [InlineData("15", "P,C,,8:35 / P,E,9:00,", "terminal-stand")]
    [InlineData("15", "P,C,,8:36 / P,E,9:00,", "terminal-stand")]
    [InlineData("15", "P,C,,8:36:01 / P,E,9:00,", "")]
    public void A_train_takes_up_a_track_for_the_margin_and_at_its_ends(string stand, string timetable, string rules)
    {
        OperatingScenario tables = new()
        {
            ["stations"] = "id,tracks / A,1 / B,1 / C,1 / D / E",
            ["sections"] = $"{Sections} / A,B,10,60 / B,C,10,60 / D,A,9 / D,B,9 / B,E,9 / C,E,9",
            ["timetable"] = $"train,station,arrival,departure / {timetable}",
        };

        Assert.Equal(rules, tables.Setting($"station_margin_s,60 / terminal_stand_min,{stand}").RulesBrokenBy(Through));
    }

    [Theory]
    [InlineData("west", "east", "no", "10", "")]
    [InlineData("", "", "no", "10", "")]
    [InlineData("west", "west", "no", "10", "reversing")]
    [InlineData("west", "West", "yes", "10", "")]
    [InlineData("west", "West", "yes", "10.01", "run-round")]
    public void A_train_that_leaves_by_the_side_it_came_by_reverses(
        string comesBy,
        string leavesBy,
        string reversing,
        string runRound,
        string rules
    )
    {
        OperatingScenario tables = new()
        {
            ["stations"] = $"id,reversing / A / B,{reversing} / C",
            ["sections"] = $"{Sections},to_side / A,B,10,60,{comesBy} / C,B,10,60,{leavesBy}",
        };

        Assert.Equal(rules, tables.Setting($"run_round_min,{runRound}").RulesBrokenBy(Standing));
    }

    [Theory]
    [InlineData("700|500", "8:20", "")]
    [InlineData("700|499", "8:20", "loops")]
    [InlineData("700|499", "8:20:01", "")]
    [InlineData("700|", "8:20", "loops")]
    [InlineData("700", "8:20", "")]
    [InlineData("699|699", "8:20", "loop-length")]
    public void Trains_that_stand_together_each_fit_a_listed_loop(string loops, string secondArrives, string rules)
    {
        OperatingScenario tables = new()
        {
            ["stations"] = $"id,loop_length_m / A / B,{loops} / C",
            ["requests"] = $"{Requests},length_m / F,A,C,0:00,24:00,500 / G,A,C,0:00,24:00,700",
        };

        Assert.Equal(rules, tables.RulesBrokenBy($"{Standing} / G,A,,8:10 / G,B,{secondArrives},8:30 / G,C,8:40,"));
    }

    [Theory]
    [InlineData("tall|wired,500,900", "")]
    [InlineData("wired,500,900", "features")]
    [InlineData("tall|wired,499.9,900", "max-length")]
    [InlineData("tall|wired,,899", "max-tonnes")]
    public void A_request_uses_only_sections_that_take_it(string section, string rules)
    {
        OperatingScenario tables = new()
        {
            ["sections"] = $"{Sections},features,max_length_m,max_tonnes / A,B,10,60,wired|tall / B,C,10,60,{section}",
            ["train_types"] = "id,length_m,tonnes,needs / box,500,900,wired|tall",
            ["requests"] = $"{Requests},type / F,A,C,0:00,24:00,box",
        };

        Assert.Equal(rules, tables.RulesBrokenBy(Through));
    }

    [Theory]
    [InlineData("F,B,10,8:10,8:20", "")]
    [InlineData("F,B,10.01", "stop")]
    [InlineData("F,B,5,8:10:01", "stop-earliest")]
    [InlineData("F,B,5,,8:19:59", "stop-latest")]
    [InlineData("F,B,2,8:40", "")]
    [InlineData("F,C,5 / F,B,2", "")]
    [InlineData("F,C,5 / F,B,10", "stop")]
    [InlineData("F,D,0", "stop")]
    public void A_request_makes_its_stops_in_order_and_in_time(string stops, string rules)
    {
        OperatingScenario tables = new()
        {
            ["stations"] = "id / A / B / C / D",
            ["sections"] = $"{Sections} / A,B,10,60 / B,C,10,60 / C,D,10",
            ["requests"] = $"{Requests} / F,A,A,0:00,24:00",
            ["stops"] = $"request,station,stand_min,earliest,latest / {stops}",
        };

        Assert.Equal(
            rules,
            tables.RulesBrokenBy("F,A,,8:00 / F,B,8:10,8:20 / F,C,8:30,8:35 / F,B,8:45,8:47 / F,A,8:57,")
        );
    }

    [Theory]
    [InlineData("to C,from D", "P,D,,7:00 / P,B,8:17,8:30", "")]
    [InlineData("to C,from D", "P,D,,7:00 / P,B,8:17:01,8:30", "junction")]
    [InlineData("from D,to C", "P,D,,7:00 / P,B,8:22:59,", "junction")]
    [InlineData("from D,to C", "P,D,,7:00 / P,B,8:23,", "")]
    [InlineData("to C,from D", "P,B,,8:20 / P,D,9:00,", "")]
    [InlineData("from A,to D", "P,B,7:00,8:12:59 / P,D,9:00,", "junction")]
    public void Crossing_moves_keep_the_junctions_margin_in_either_order(string moves, string timetable, string rules)
    {
        OperatingScenario tables = new()
        {
            ["stations"] = "id / A / B / C / D",
            ["sections"] = $"{Sections} / A,B,10,60 / B,C,10,60 / B,D,10",
            ["timetable"] = $"train,station,arrival,departure / {timetable}",
            ["junction_margins"] = $"station,move,other_move,margin_s / B,{moves},180 / B,from A,to C,900",
        };

        Assert.Equal(rules, tables.RulesBrokenBy(Standing));
    }

    [Theory]
    [InlineData("10", "")]
    [InlineData("10.01", "loco-change-time")]
    public void A_change_of_locomotives_takes_its_time(string minutes, string rules)
    {
        OperatingScenario tables = new() { ["stations"] = "id,loco_change / A / B,yes / C" };
        const string Rosters =
            "locomotive,activity,train,from,start,to,end / L1,haul,F,A,8:00,B,8:10 / L2,haul,F,B,8:20,C,8:30";

        Assert.Equal(rules, tables.Setting($"loco_change_min,{minutes}").RulesBrokenBy(Standing, ("rosters", Rosters)));
    }

    [Theory]
    [InlineData(12, "")]
    [InlineData(11, "max-wagons")]
    public void A_fixed_train_takes_only_so_many_wagons(int most, string rules)
    {
        OperatingScenario tables = new()
        {
            ["timetable"] = $"train,station,arrival,departure,kind,max_wagons / P,A,,6:00,freight,{most} / P,B,6:10,",
            ["groups"] = "id,wagons,origin,destination,trains / G,5,A,B,P / H,7,A,B,P",
        };
        const string NoConnections = "group,station,from_train,to_train,arrival,departure";

        Assert.Equal(rules, tables.RulesBrokenBy(Through, ("connections", NoConnections)));
    }

    [Fact]
    public void A_run_under_the_basic_rules_warns_of_a_reversal_in_no_time()
    {
        OperatingScenario tables = new() { ["requests"] = $"{Requests},via / F,A,B,8:00,9:00,C" };

        InputFault warning = Assert.Single(tables.Read().Plan(iterations: 5).Warnings);

        Assert.Equal("basic-rules", warning.Code);
        Assert.Contains("F reverses at C at 08:20:00 in 0 s", warning.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", Through, "")]
    [InlineData(
        "",
        "F,A,,8:00 / F,B,8:10, / F,C,8:20, / F,B,8:30,8:30:01 / F,C,8:41,",
        "2 reversals with no time to run round and 1 stand of"
    )]
    [InlineData("min_stand_s,5", "F,A,,8:00 / F,B,8:10,8:10:05 / F,C,8:21,", "")]
    [InlineData("rules,operating", "F,A,,8:00 / F,B,8:10,8:10:05 / F,C,8:21,", "")]
    public void One_warning_says_what_only_the_basic_rules_allow(string setting, string rows, string expected)
    {
        Scenario scenario = new OperatingScenario().Setting(setting).Read();

        IReadOnlyList<InputFault> warnings = BasicRulesWarnings.Of(
            scenario,
            OperatingScenario.ReadPlan(scenario, rows)
        );

        Assert.Equal(expected == "" ? [] : ["basic-rules"], warnings.Select(warning => warning.Code));
        Assert.All(warnings, warning => Assert.Contains(expected, warning.Message, StringComparison.Ordinal));
    }
}
