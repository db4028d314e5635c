using Highball.Checking;

namespace Highball.Tests.Locomotives;

public class OperatingRosterTests
{
    private static readonly Tables TwoHauls = new()
    {
        Stations = "A / B,,,,,yes / C",
        Hauls = "west,A,B / east,B,C",
        Locomotives = "L1,A,,,west / L2,B,,,east",
        Settings = "start_s,0 / stop_s,0 / loco_change_min,15",
    };

    private static readonly Tables WiredDetour = new()
    {
        Stations = "A / D / E / C",
        Sections = "A,D,10,1,60 / D,C,10,1,60 / A,E,12,2,60 / E,C,12,2,60",
        Hauls = "wires,A,E / wires,E,C",
        Locomotives = "E1,A,,el,wires",
        Requests = "F,A,C,8:00,12:00,,,,,el",
        Settings = "",
    };

    [Fact]
    public void A_light_engine_keeps_its_top_speed_and_the_reason_says_so()
    {
        Tables tables = new()
        {
            Stations = "A / B",
            Sections = "A,B,100,2,250",
            Locomotives = "L1,A,,,,7:00",
            Timetable = "F,B,,8:00,,freight / F,A,9:30,",
            Settings = "rules,operating",
        };

        UnhauledTrain train = Assert.Single(tables.Read().Roster().Locomotives!.Unhauled);

        // The run takes an hour, a minute to start and one to stop, and 5% on top. The turnaround follows.
        Assert.Equal(UnhauledReason.Unreachable, train.Reason);
        Assert.Contains("ready there at 08:35:06", train.Explanation, StringComparison.Ordinal);
        Assert.Contains("100 km/h (light_speed_kmh)", train.Explanation, StringComparison.Ordinal);
        Assert.Empty(
            (tables with { Settings = "rules,operating / light_speed_kmh,250" }).Read().Roster().Plan.UnhauledTrains
        );
    }

    [Fact]
    public void A_fixed_train_changes_locomotives_only_in_a_stand_that_is_long_enough()
    {
        Assert.Empty(Unhauled("8:25:00"));
        UnhauledTrain train = Assert.Single(Unhauled("8:24:59"));

        Assert.Equal(UnhauledReason.Haul, train.Reason);
        Assert.Contains("a stand of 15 min (loco_change_min)", train.Explanation, StringComparison.Ordinal);
        Assert.Contains("at B, where it stands 14 min 59 s", train.Explanation, StringComparison.Ordinal);

        static IReadOnlyList<UnhauledTrain> Unhauled(string departure)
        {
            Tables tables = TwoHauls with { Timetable = $"T,A,,8:00,,freight / T,B,8:10,{departure} / T,C,8:40," };
            return tables.Read().Roster().Locomotives!.Unhauled;
        }
    }

    [Fact]
    public void A_request_stands_for_a_change_where_it_must_and_nowhere_else()
    {
        Tables tables = TwoHauls with
        {
            Stations = "A / B,,,,,yes / C,,,,,yes / D",
            Sections = "A,B,10,1,60 / B,C,10,1,60 / C,D,10,1,60",
            Hauls = "west,A,B / east,B,C / east,C,D",
            Requests = "F,A,D,8:00,12:00",
        };

        PlanResult result = tables.Read().Together();

        Assert.Empty(result.Plan.UnhauledTrains);
        Assert.Equal(
            "A 08:00:00, B 08:10:00-08:25:00, C 08:35:00, D 08:45:00",
            Assert.Single(result.Plan.Trains).Times()
        );
    }

    [Fact]
    public void A_request_takes_the_slower_route_on_which_it_can_be_hauled()
    {
        PlanResult result = WiredDetour.Read().Roster();

        Assert.Equal("A 08:00:00, E 08:13:00, C 08:26:00", Assert.Single(result.Plan.Trains).Times());
        Assert.Empty(result.Plan.UnhauledTrains);
        Assert.Equal(22 * 60, result.Paths.JourneySeconds.Bound);
    }

    [Fact]
    public void A_request_whose_window_is_too_short_for_the_hauled_route_keeps_a_path()
    {
        PlanResult result = (WiredDetour with { Requests = "F,A,C,8:00,8:25,,,,,el" }).Read().Roster();

        Assert.Equal("A D C", RouteOf(result));
        Assert.Equal(UnhauledReason.Haul, Assert.Single(result.Locomotives!.Unhauled).Reason);
    }

    [Fact]
    public void A_request_does_not_double_back_to_stay_on_a_haul()
    {
        Tables tables = WiredDetour with
        {
            Hauls = "wires,A,E / wires,E,C / wires,C,D",
            Requests = "F,A,C,8:00,12:00,,D,,,el",
        };

        Assert.Equal("A D C", RouteOf(tables.Read().Roster()));
    }

    [Fact]
    public void A_request_passes_from_haul_to_haul_only_where_locomotives_can_change()
    {
        Tables tables = WiredDetour with
        {
            Stations = "A / D / E,,,,,yes / C",
            Hauls = "west,A,D / west,A,E / east,D,C / east,E,C",
            Locomotives = null,
        };

        PlanResult result = tables.Read().Together();

        Assert.Equal("A E C", RouteOf(result));
        Assert.Empty(result.Plan.UnhauledTrains);
    }

    [Fact]
    public void A_request_that_makes_a_detour_for_wagons_keeps_to_its_haul()
    {
        Tables tables = WiredDetour with
        {
            Stations = "A / D / E / C / Y",
            Sections = $"{WiredDetour.Sections} / A,C,15,2,60 / D,Y,1,1,60 / E,Y,2,1,60 / Y,C,9,1,60",
            Hauls = "wires,A,C / wires,A,E / wires,E,Y / wires,Y,C",
            Groups = "g,10,Y,C,F",
        };

        PlanResult result = tables.Read().Together();

        Assert.Equal("A E Y C", RouteOf(result));
        Assert.Equal(10, result.Wagons!.Delivered.Value);
    }

    [Fact]
    public void Moving_trains_for_the_locomotives_keeps_every_rule_and_hauls_no_less()
    {
        int moved = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            Scenario scenario = RandomFleet.Crowded(seed, operating: true, mostSlack: 120);

            PlanResult result = scenario.Together(iterations: 20, worth: 10);

            Assert.Empty(Checker.Check(scenario, result.Plan));
            UnhauledLoad? before = result.Feedback?.FleetBefore?.Unhauled;
            bool runsSameTrains = result.Paths.Weight.Value == scenario.Roster(20).Paths.Weight.Value;
            Assert.False(
                runsSameTrains && before?.IsLessThan(result.Locomotives!.UnhauledLoad) == true,
                $"seed {seed}"
            );
            moved += result.Feedback?.Moved ?? 0;
        }

        Assert.InRange(moved, 10, int.MaxValue);
    }

    private static string RouteOf(PlanResult result) =>
        string.Join(' ', result.Paths.Trains.Single().Visits.Select(visit => visit.Station.Id));
}
