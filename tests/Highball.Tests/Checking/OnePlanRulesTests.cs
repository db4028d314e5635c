using Highball.Checking;

namespace Highball.Tests.Checking;

/// <summary>
/// Plans whose stages disagree are refused under the operating rules, and warned of under the basic ones.
/// </summary>
public class OnePlanRulesTests
{
    private const string Train = "F,A,,8:00 / F,B,8:11,";
    private const string Routes = "station,train,movement,from,to,time,route";
    private const string Rosters = "locomotive,activity,train,from,start,to,end";
    private const string Hauled = " / L,haul,F,A,8:00,B,8:11";
    private const string OnTime = " / B,F,1,A,1,8:11:00,w|1";

    [Theory]
    [InlineData(OnTime, Hauled, "", "")]
    [InlineData(" / B,F,1,A,1,8:11:01,w|1", Hauled, "", "one-time")]
    [InlineData("", Hauled, " / G", "unrouted-train")]
    [InlineData("", Hauled, "", "unrouted-train wagons-unrouted")]
    [InlineData(OnTime, "", "", "wagons-unhauled")]
    [InlineData(OnTime, "", " / G", "")]
    public void The_stages_agree(string route, string duty, string undelivered, string rules)
    {
        (string, string)[] planTables =
        [
            ("station_routes", Routes + route),
            ("unrouted", "station,train,movement" + (route == "" ? " / B,F,1" : "")),
            ("rosters", Rosters + duty),
            ("unhauled", "train" + (duty == "" ? " / F" : "")),
            ("connections", "group,station,from_train,to_train,arrival,departure"),
            ("undelivered", "group" + undelivered),
        ];
        Scenario basic = Terminus().Read();
        Plan plan = OperatingScenario.ReadPlan(basic, Train, planTables);

        Assert.Equal(rules, Terminus().Setting("rules,operating").RulesBrokenBy(Train, planTables));
        Assert.Empty(Checker.Check(basic, plan));
        Assert.Equal(rules, string.Join(' ', BasicRulesWarnings.Of(basic, plan).Select(warning => warning.Code)));
    }

    private static OperatingScenario Terminus() =>
        new()
        {
            ["stations"] = "id / A / B",
            ["sections"] = "from,to,length_km,speed_kmh / A,B,10,60",
            ["requests"] = "id,origin,destination,ready,due / F,A,B,8:00,9:00",
            ["groups"] = "id,wagons,origin,destination,trains / G,5,A,B,F",
            ["layouts"] = "station,file / B,yard",
            ["yard/nodes"] = "id,kind / A,exit / j,joint / e,buffer_stop",
            ["yard/tracks"] = "id,from,to,length_m,kind,speed_kmh / w,A,j,300,,60 / 1,j,e,300,platform,40",
        };
}
