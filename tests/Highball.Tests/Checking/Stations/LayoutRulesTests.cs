using Highball.Checking;

namespace Highball.Tests.Checking;

public class LayoutRulesTests
{
    private const string Two = "A,W,1,8:00,100,,1 / A,,E,8:02 / B,W,2,8:00,100";
    private const string First = "A,1,W,1,8:00:00,w|1 / A,2,1,E,8:02:00,1|e";

    [Theory]
    [InlineData(Two, First + " / B,1,W,2,8:00:55,w|2", null)]
    [InlineData(Two, First + " / B,1,W,2,8:00:54,w|2", "station-conflict")]
    [InlineData(Two, First + " / B,1,W,1,8:04:00,w|1", null)]
    [InlineData(Two, First + " / B,1,W,1,8:03:59,w|1", "station-conflict")]
    [InlineData(Two, First + " / B,1,W,2,8:15:01,w|2", "station-time")]
    [InlineData(Two, First + " / B,1,W,2,7:40:00,w|2", "station-time")]
    [InlineData(Two, First, "station-movement")]
    [InlineData(Two, First + " / B,1,W,2,8:05:00,w|2 / B,2,2,E,8:20:00,2|e", "station-movement")]
    [InlineData(Two, First + " / B,1,E,2,8:05:00,e|2", "station-track")]
    [InlineData(Two, First + " / B,1,W,2,8:05:00,w|9", "station-route")]
    [InlineData(Two, First + " / B,1,W,2,8:05:00,w|1", "station-route")]
    [InlineData("A,W,1,8:00,100 / A,,E,8:01", "A,1,W,1,8:00:01,w|1 / A,2,1,E,8:01:00,1|e", "station-time")]
    [InlineData("A,W,1,8:00,100 / A,,E,8:02", "A,1,W,1,8:00:00,w|1 / A,2,2,E,8:02:00,2|e", "station-track")]
    [InlineData("A,W,1,8:00,100,yes", "A,1,W,2,8:00:00,w|2", "station-track")]
    [InlineData("A,W,1,8:00,301", "A,1,W,2,8:00:00,w|2", "station-track")]
    [InlineData("A,W,E,8:00,100,yes,,1", "A,1,W,E,8:00:00,w|2|e", "station-track")]
    [InlineData("A,W,E,8:00,100,,,,w|1|e", "A,1,W,E,8:00:00,w|2|e", "station-track")]
    [InlineData("A,1,2,8:00,300", "A,1,1,2,8:00:00,1|w|w|2", null)]
    [InlineData("A,1,2,8:00,100", "A,1,1,2,8:00:00,1|2", "station-route")]
    [InlineData("A,1,2,8:00,100,,,,,,,no", "A,1,1,2,8:00:00,1|w|w|2", "station-route")]
    public void A_breach_of_each_rule_is_found(string movements, string routes, string? rule) =>
        Assert.Equal(rule, Check(new Tracks(), movements, routes).SingleOrDefault()?.Rule);

    [Theory]
    [InlineData("w,W,a,99,,36", "tail has cleared")]
    [InlineData("w,W,a,300,,36,forward", "direction")]
    [InlineData("w,W,a,300,,36,,freight", "not for its kind")]
    public void A_reversal_needs_room_and_permission(string lead, string cause)
    {
        Tracks layout = new() { Rows = new Tracks().Rows.Replace("w,W,a,300,,36", lead) };

        Assert.Contains(
            cause,
            Check(layout, "A,1,2,8:00,100,,,,,passenger", "A,1,1,2,8:00:00,1|w|w|2").Single().Message
        );
    }

    [Fact]
    public void No_route_turns_at_a_crossing_or_splits_coupled_switches()
    {
        Tracks crossing = new()
        {
            Nodes = "W,exit / N,exit / E,exit / S,exit / x,crossing,w|n,e|s",
            Rows = "w,W,x,100 / n,N,x,100 / e,x,E,100 / s,x,S,100",
        };
        Tracks coupled = new() { Nodes = "W,exit / E,exit / a,,w,1|2,c / b,,e,2|1,c" };

        Assert.Empty(Check(crossing, "A,W,E,8:00", "A,1,W,E,8:00:00,w|e"));
        Assert.Contains("does not lead into s", Check(crossing, "A,W,S,8:00", "A,1,W,S,8:00:00,w|s").Single().Message);
        Assert.Contains("different positions", Check(coupled, "A,W,E,8:00", "A,1,W,E,8:00:00,w|1|e").Single().Message);
    }

    private static List<Violation> Check(Tracks layout, string movements, string routes) =>
        LayoutRules.Check([layout.Work(movements)], [.. routes.Split(" / ").Select(ParseRoute)], unrouted: []);

    /// <summary>A row gives the train, the movement, the two places, the time and the tracks.</summary>
    private static StationRoute ParseRoute(string row)
    {
        string[] cells = row.Split(',');
        Time time = new((int)TimeSpan.Parse(cells[4], null).TotalSeconds);
        return new StationRoute("", cells[0], int.Parse(cells[1], null), cells[2], cells[3], time, cells[5].Split('|'));
    }
}
