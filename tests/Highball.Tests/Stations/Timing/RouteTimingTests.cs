using Highball.Stations;

namespace Highball.Tests.Stations;

public class RouteTimingTests
{
    private static readonly Tracks Passing = new();

    [Fact]
    public void Times_follow_the_speed_profile_and_each_part_is_released_behind_the_tail()
    {
        // The head stops 550 m in: 450 m at 10 m/s, and 20 s of braking. The tail clears the switch when the head is at
        // 400 m.
        StationWork work = Passing.Work("A,W,1,8:00,100");
        Movement arrival = work.Calls[0].Movements[0];
        RouteStore store = new(work.Layout, work.Settings, CandidateParameters.Default);
        TimedRoute route = store.Direct(arrival.From[0], arrival.To[0], new TrainProfile(100, null, null)).Single();

        Assert.Equal((65, 65), (route.Seconds, route.LeadSeconds));
        Assert.Equal([10, 40], route.NodeClearedAt.Values);
        Assert.Equal("07:58:55", Passing.Assign("A,W,1,8:00,100").Movements[0].Route.Start.ToString());
    }

    [Fact]
    public void A_limit_holds_until_the_tail_has_passed_it()
    {
        // 150 m of braking from 10 to 5 m/s and back, 100 m at 5 m/s, and the other 750 m at 10 m/s.
        Tracks slow = Passing with { Nodes = "W,exit / E,exit / a,,,,,18 / b" };

        StationRoute route = slow.Assign("A,W,E,8:00,100,yes,,2").Movements[0].Route;

        Assert.Equal(20 + 20 + 75, route.End!.Value.Seconds - route.Start!.Value.Seconds);
    }

    [Fact]
    public void A_follower_waits_only_for_the_switch_and_the_interval()
    {
        StationsResult result = Passing.Assign("A,W,1,8:00,100,yes,0 / B,W,2,8:00,100,yes");

        // A starts at 7:58:55 and clears the switch 40 s later. After 20 s more, B takes 60 s.
        Assert.Equal((55m, 55m), (result.DelaySeconds.Value, result.DelaySeconds.Bound));
        Assert.Equal("Is 55 s late, behind A.", result.Movements[1].Explanation);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("x", 60)]
    public void Coupled_switches_make_routes_hostile_that_share_nothing(string coupling, int delay)
    {
        Tracks apart = new()
        {
            Nodes = $"W,exit / V,exit / a,,,,{coupling} / b,,,,{coupling} / e1 / e2 / e3 / e4",
            Rows =
                "w,W,a,300,,36 / 1,a,e1,300,platform,36 / 2,a,e2,300,platform,36 / "
                + "v,V,b,300,,36 / 3,b,e3,300,platform,36 / 4,b,e4,300,platform,36",
        };

        Assert.Equal(delay, apart.Assign("A,W,1,8:00,100,yes / B,V,4,8:00,100,yes").DelaySeconds.Value);
        Assert.Equal(0, apart.Assign("A,W,1,8:00,100,yes / B,V,3,8:00,100,yes").DelaySeconds.Value);
    }

    [Fact]
    public void A_shunting_move_reverses_once_its_tail_has_cleared_the_switch()
    {
        // At 5 m/s, with 10 s for each start and stop together: 150 + 100 m out, two minutes, and 200 m back.
        RoutedMovement move = (Passing with { Settings = "shunting_kmh,18" })
            .Assign("A,1,2,8:00,100")
            .Movements.Single();

        Assert.Equal(["1", "w", "w", "2"], move.Route.Tracks);
        Assert.Equal(
            ("Reverses on w.", 60 + 120 + 50),
            (move.Explanation, move.Route.End!.Value.Seconds - move.Route.Start!.Value.Seconds)
        );
    }
}
