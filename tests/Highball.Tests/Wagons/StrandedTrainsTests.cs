using Highball.Checking;
using Highball.Formats;

namespace Highball.Tests.Wagons;

public class StrandedTrainsTests
{
    /// <summary>
    /// The only locomotive stands at A, and can haul just one of the trains that leave there together.
    /// </summary>
    private static readonly Tables OneLocomotive = new()
    {
        Sections = "A,B,10,2,60 / A,C,10,2,60",
        Requests = "Light,A,B,8:00,8:10,1 / Heavy,A,C,8:00,8:10,100",
        Locomotives = "L1,A",
    };

    [Theory]
    [InlineData("Light")]
    [InlineData("")]
    public void Wagons_are_not_delivered_on_an_unhauled_train(string trains)
    {
        Tables tables = OneLocomotive with { Groups = $"Left,40,A,B,{trains} / Taken,5,A,C" };

        WagonsResult wagons = tables.Read().Together().Wagons!;

        UndeliveredGroup left = Assert.Single(wagons.Undelivered);
        Assert.Equal(("Left", UndeliveredReason.Unhauled), (left.Group, left.Reason));
        Assert.Contains("Light has no locomotive", left.Explanation, StringComparison.Ordinal);
        Assert.Equal((5m, 5m), (wagons.Delivered.Value, wagons.Delivered.Bound));
        Assert.Contains("hauled and routed", wagons.Delivered.BoundOver, StringComparison.Ordinal);
    }

    [Fact]
    public void A_group_with_blank_trains_takes_slower_trains_that_are_hauled()
    {
        Tables tables = OneLocomotive with
        {
            Requests = OneLocomotive.Requests + " / Later,C,B,12:00,13:00,1,,,30",
            Groups = "G,40,A,B",
        };

        PlanResult result = tables.Read().Together();

        Assert.Equal(["Light"], result.Plan.UnhauledTrains);
        Assert.Equal(["Heavy", "Later"], result.Plan.Carriages.Select(ride => ride.Train));
    }

    /// <summary>Three trains stand at a station that has two tracks.</summary>
    [Fact]
    public void Wagons_are_not_delivered_on_a_fixed_train_that_a_station_cannot_route()
    {
        Tables tables = new()
        {
            Timetable =
                "P,A,,7:00,,freight / P,B,7:10,12:30 / P,C,12:40, / Q,A,,7:10,,freight / Q,B,7:20,12:40 / Q,C,12:50, / "
                + "R,A,,7:20,,freight / R,B,7:30,12:50 / R,C,13:00,",
            Groups = "OnP,10,A,C,P / OnQ,10,A,C,Q / OnR,10,A,C,R",
        };

        PlanResult result = WithLayoutAtB(tables).Together();

        UndeliveredGroup left = Assert.Single(result.Wagons!.Undelivered);
        string unrouted = Assert.Single(result.Plan.UnroutedCalls).Train;
        Assert.Equal(($"On{unrouted}", UndeliveredReason.Unrouted), (left.Group, left.Reason));
        Assert.Contains($"{unrouted} has no route through B", left.Explanation, StringComparison.Ordinal);
        Assert.Equal(20, result.Wagons.Delivered.Bound);
    }

    /// <summary>
    /// Two passenger trains take both tracks of B until 8:30, so the ore train must leave after that.
    /// </summary>
    [Theory]
    [InlineData("Ore", null)]
    [InlineData("", "Slow")]
    public void A_group_whose_train_a_station_retimes_takes_another_or_is_told_so(string trains, string? other)
    {
        Tables tables = new()
        {
            Sections = "A,B,10,2,60 / B,C,10,2,60 / A,C,50,2,60",
            Timetable =
                "P,A,,7:00 / P,B,7:10,8:30 / P,C,8:40, / Q,C,,7:02 / Q,B,7:12,8:30 / Q,A,8:40, / "
                + "Slow,A,,7:30,,freight / Slow,C,8:25,",
            Requests = "Ore,A,C,8:00,10:00,1,B",
            Groups = $"G,10,A,C,{trains},,,8:25",
        };

        PlanResult result = WithLayoutAtB(tables).Together();

        Assert.Empty(result.Plan.RejectedRequests);
        Assert.Equal(other, result.Plan.Carriages.SingleOrDefault()?.Train);
        Assert.All(result.Wagons!.Undelivered, left =>
            Assert.StartsWith("A station had no route for Ore", left.Explanation, StringComparison.Ordinal)
        );
    }

    /// <summary>The planner itself checks that no figure is beyond its bound.</summary>
    [Fact]
    public void With_one_locomotive_on_a_crowded_line_the_stages_agree()
    {
        int stranded = 0;
        for (int seed = 1; seed < 80; seed += 2)
        {
            Scenario crowded = RandomWagons.Crowded(seed);
            Scenario scenario = new(crowded.Network, crowded.FixedTrains, crowded.Requests, crowded.Settings)
            {
                Groups = crowded.Groups,
                Fleet = [new Locomotive("L1", crowded.Requests[0].Origin, default, 0)],
            };

            PlanResult result = scenario.Together(20);

            Assert.Empty(OnePlanRules.Check(scenario, result.Plan));
            stranded += result.Wagons!.Undelivered.Count(group => group.Reason == UndeliveredReason.Unhauled);
        }

        Assert.InRange(stranded, 20, int.MaxValue);
    }

    private static Scenario WithLayoutAtB(Tables tables)
    {
        using TempFolder folder = new();
        string path = tables.WriteTo(folder);
        new Tracks().WriteTo(folder, "scenario/layout");
        folder.Write("scenario/layouts.csv", "station,file\nB,layout");
        folder.Write("scenario/exits.csv", "station,towards,exits\nB,A,W\nB,C,E");
        return ScenarioFiles.Read(path);
    }
}
