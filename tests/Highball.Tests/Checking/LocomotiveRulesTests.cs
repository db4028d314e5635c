namespace Highball.Tests.Checking;

/// <summary>A valid plan with no slack at any limit, broken one rule at a time.</summary>
public class LocomotiveRulesTests
{
    private const string Light = "E,C,,11:50,,light / E,B,12:00,,,light";
    private const string Rosters =
        "L1,haul,T1,A,8:00,B,8:10 / L1,ride,T1,B,8:20,C,8:30 / L1,maintenance,,C,8:30,C,10:30 / L1,haul,T2,C,10:30,B,10:40 / L1,ride,T3,B,11:10,C,11:20 / L1,ride,E,C,11:50,B,12:00"
        + " / L2,haul,T1,B,8:20,C,8:30 / L2,haul,T2,C,10:30,B,10:40 / L2,haul,T3,B,11:10,C,11:20 / L2,light,E,C,11:50,B,12:00";

    private static readonly Tables Line = new()
    {
        Stations = "A / B,,,,,yes / C,,,,yes",
        Timetable =
            "T1,A,,8:00,,freight,x|y / T1,B,8:10,8:20 / T1,C,8:30, / T2,C,,10:30,,freight,,2 / T2,B,10:40, / T3,B,,11:10,,freight,y / T3,C,11:20, / P,A,,5:00 / P,B,5:10,",
        Locomotives = "L1,A,3.5,x,,8:00 / L2,B,0,y,east",
        Hauls = "east,B,C",
        Settings = "start_s,0 / stop_s,0 / maintenance_h,2 / maintenance_interval_h,12",
    };

    [Fact]
    public void The_plan_is_valid_in_any_order_of_rows()
    {
        Assert.Empty(Line.Check(Light, rosters: Rosters));
        Assert.Empty(Line.Check(Light, rosters: string.Join(" / ", Rosters.Split(" / ").Reverse())));
    }

    [Theory]
    [InlineData("L2,haul,T3,B,11:10,C,11:20", "L2,ride,T3,B,11:10,C,11:20", "traction")]
    [InlineData("L1,haul,T2", "L1,ride,T2", "traction")]
    [InlineData("L2,light", "L2,ride", "traction")]
    [InlineData("L1,ride,T3", "L1,haul,T3", "class")]
    [InlineData("L1,ride,T3", "L1,ride,P", "duty")]
    [InlineData("L1,ride,T3", "L1,light,T3", "duty")]
    [InlineData("L1,ride,E", "L1,haul,E", "duty")]
    [InlineData("L1,ride,T3,B,11:10,C,11:20", "L1,ride,T3,B,11:10,C,11:19:59", "duty")]
    [InlineData("L1,ride,T3,B,11:10,C,11:20 / ", "", "position")]
    [InlineData("C,8:30,C,10:30", "C,8:30:01,C,10:30", "maintenance-time")]
    [InlineData("C,8:30,C,10:30", "C,8:29:59,C,10:30", "overlap")]
    [InlineData("L1,maintenance,,C,8:30,C,10:30 / ", "", "maintenance-interval")]
    [InlineData("L2,haul,T1", "L3,ride,T2,C,10:30,B,10:40 / L2,haul,T1", "unknown-locomotive")]
    public void A_changed_roster_breaks_one_rule(string from, string to, string rule) =>
        Assert.Equal([rule], Rules(Line, Rosters.Replace(from, to, StringComparison.Ordinal)));

    [Theory]
    [InlineData("L1,A,3.5,x,,8:00:01 / L2,B,0,y,east", "available")]
    [InlineData("L1,A,-8.001,x / L2,B,0,y,east", "available")]
    [InlineData("L1,A,3.501,x / L2,B,0,y,east", "maintenance-interval")]
    [InlineData("L1,A,3.5,x / L2,B,0.001,y,east", "maintenance-interval")]
    [InlineData("L1,B,3.5,x / L2,B,0,y,east", "position")]
    [InlineData("L1,A,3.5 / L2,B,0,y,east", "class")]
    [InlineData("L1,A,3.5,x,east / L2,B,0,y,east", "haul")]
    public void A_changed_fleet_breaks_one_rule(string fleet, string rule) =>
        Assert.Equal([rule], Rules(Line with { Locomotives = fleet }));

    [Fact]
    public void Changed_stations_and_settings_break_their_rules()
    {
        Assert.Equal(["loco-change"], Rules(Line with { Stations = "A / B / C,,,,yes" }));
        Assert.Equal(["depot"], Rules(Line with { Stations = "A,,,,yes / B,,,,,yes / C" }));
        Assert.Equal(["turnaround"], Rules(Line with { Settings = Line.Settings + " / turnaround_min,30.01" }));
    }

    [Fact]
    public void Locomotives_change_only_where_the_train_stands()
    {
        Tables passing = Line with
        {
            Timetable = Line.Timetable.Replace("8:10,8:20", "8:20,8:20", StringComparison.Ordinal),
        };

        Assert.Equal(["loco-change"], Rules(passing, Rosters.Replace("B,8:10", "B,8:20", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_sized_locomotive_starts_anywhere_but_has_one_class_and_one_haul()
    {
        Tables sized = Line with { Locomotives = null, Hauls = null };

        Assert.Empty(Rules(sized));
        Assert.Empty(Rules(sized, Rosters.Replace("L1,ride,T3", "L1,haul,T3", StringComparison.Ordinal)));
        Assert.Equal(
            ["class"],
            Rules(sized with { Timetable = Line.Timetable.Replace("x|y", "x", StringComparison.Ordinal) })
        );
        Assert.Equal(["haul"], Rules(sized with { Hauls = "west,A,B / east,B,C" }));
        Assert.Equal(
            ["maintenance-interval"],
            Rules(sized with { Settings = "start_s,0 / stop_s,0 / maintenance_h,2 / maintenance_interval_h,3.6" })
        );
    }

    [Fact]
    public void A_declared_train_is_a_shortfall_and_carries_no_locomotive()
    {
        Assert.Empty(Line.Check("", rosters: "", unhauled: "T1 / T2 / T3"));
        Assert.Empty(Line.Check(""));
        Assert.Equal("T3", Assert.Single(Assert.Single(Line.Check("", rosters: "", unhauled: "T1 / T2")).Trains));
        Assert.Equal(
            "duty",
            Assert.Single(Line.Check("", rosters: "L1,haul,T1,A,8:00,B,8:10", unhauled: "T1 / T2 / T3")).Rule
        );
        Assert.Equal("unknown-train", Assert.Single(Line.Check("", rosters: "", unhauled: "T1 / T2 / T3 / P")).Rule);
    }

    private static string[] Rules(Tables tables, string rosters = Rosters) =>
        [.. tables.Check(Light, rosters: rosters).Select(violation => violation.Rule).Distinct()];
}
