using Highball.Checking;
using Highball.Formats;

namespace Highball.Tests.Checking;

/// <summary>A valid plan with no slack at any limit, broken one rule at a time.</summary>
public class WagonRulesTests
{
    private const string Trains = "F1,A,,8:00 / F1,B,8:10,8:40 / F1,C,8:50, / F2,B,,9:40 / F2,A,9:50,";
    private const string Change = "G,B,F1,F2,8:10,9:40";

    private static readonly Tables Line = new()
    {
        Requests = "F1,A,C,8:00,9:00,,,,,,,12,V / F2,B,A,9:00,10:00,,,,,,,,V",
        Services = "V,100,100",
        Groups = "G,5,A,A,F1|F2,,8:00,9:50 / H,7,A,C,F1",
        Settings = "start_s,0 / stop_s,0 / max_exchange_min,90",
    };

    [Theory]
    [InlineData("", "")]
    [InlineData("min_exchange_min,90.01 / max_exchange_min,off", "exchange-time")]
    [InlineData("min_exchange_min,60 / max_exchange_min,89.99", "exchange-time")]
    [InlineData("shunt_min,30.01", "shunt")]
    public void Changed_settings_break_one_rule(string settings, string rule) =>
        Assert.Equal(rule, Rules(Line with { Settings = $"start_s,0 / stop_s,0 / {settings}" }));

    [Theory]
    [InlineData("G,5,A,A,F1|F2,,8:00:01", "group-ready")]
    [InlineData("G,5,A,A,F1|F2,,,9:49:59", "group-due")]
    [InlineData("G,5,A,A,F1|F2,C", "exchange")]
    [InlineData("G,5,A,C,F1|F2", "itinerary")]
    [InlineData("G,5,A,A,F1|F2 / H,8,A,C,F1", "max-wagons")]
    [InlineData("G,5,A,A,F1|F2 / H,12,B,C,F1", "")]
    [InlineData("G,5,A,A", "")]
    [InlineData("G,5,A,A / H,1,A,C", "itinerary")]
    [InlineData("H,7,A,C,F1", "unknown-group")]
    public void Changed_groups_break_one_rule(string groups, string rule) =>
        Assert.Equal(rule, Rules(Line with { Groups = groups }));

    [Fact]
    public void Connections_agree_with_the_timetable_and_services_with_their_intervals()
    {
        Assert.Equal("", Rules(Line));
        Assert.Equal("itinerary", Rules(Line, "G,B,F1,F2,8:10,9:40:01"));
        Assert.Equal("itinerary", Rules(Line, ""));
        Assert.Equal("itinerary", Rules(Line, undelivered: "G"));
        Assert.Equal("", Rules(Line, "", undelivered: "G"));
        Assert.Equal("service", Rules(Line with { Services = "V,100.01" }));
        Assert.Equal("service", Rules(Line with { Services = "V,,99.99" }));
        Assert.Empty((Line with { Services = "V,200" }).Check(Trains));
    }

    [Fact]
    public void With_no_exchanges_given_a_group_changes_at_the_last_common_station()
    {
        Tables tables = Line with { Requests = "F1,A,C,8:00,9:00 / F2,C,A,9:00,11:00", Groups = "G,5,A,A,F1|F2" };

        Assert.Equal(
            "exchange",
            Rules(tables, trains: Trains.Replace("F2,B,,9:40", "F2,C,,9:00 / F2,B,9:10,9:40", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Faults_in_the_wagons_tables_come_together()
    {
        Tables tables = new()
        {
            Timetable = "P,A,,6:00 / P,B,6:10,",
            Services = "V,60,30",
            Requests = "F,A,C,8:00,9:00,,,,,,,,W",
            Groups = "G1,0,A,C,F / G2,1,A,C,F|X / G3,1,A,C,P|F / G4,1,A,C,F,B / G5,1,A,C,F|F",
        };

        Assert.Equal(
            [
                "out-of-range",
                "unknown-service",
                "out-of-range",
                "unknown-train",
                "bad-itinerary",
                "bad-itinerary",
                "bad-itinerary",
            ],
            Assert.Throws<InputException>(tables.Read).Faults.Select(fault => fault.Code)
        );
    }

    [Fact]
    public void Groups_and_connections_read_back_as_they_were_written()
    {
        foreach (Scenario made in Enumerable.Range(0, 12).Select(seed => RandomWagons.Crowded(seed, operating: false)))
        {
            using TempFolder folder = new();
            Scenario scenario = ScenarioFiles.Read(folder.Save("scenario", made));
            PlanResult result = scenario.Connect(40);
            PlanFiles.Write(folder["plan"], result);
            Plan read = PlanFiles.Read(folder["plan"], scenario);

            Assert.Equal(made.Connect(40).Timetable(), result.Timetable());
            Assert.Equal(result.Plan.Carriages, read.Carriages);
            Assert.Empty(Checker.Check(scenario, read));
        }
    }

    private static string Rules(
        Tables tables,
        string connections = Change,
        string undelivered = "",
        string trains = Trains
    )
    {
        using TempFolder folder = new();
        Scenario scenario = tables.Read();
        folder.Write("timetable.csv", Tables.Csv(Tables.TrainHeader, trains));
        folder.Write("connections.csv", Tables.Csv("group,station,from_train,to_train,arrival,departure", connections));
        folder.Write("undelivered.csv", Tables.Csv("group", undelivered));
        return string.Join(
            ' ',
            Checker
                .Check(scenario, PlanFiles.Read(folder.Root, scenario))
                .Select(violation => violation.Rule)
                .Distinct()
        );
    }
}
