using Highball.Checking;
using Highball.Formats;
using Highball.Planning;

namespace Highball.Tests.Wagons;

public class ConnectionTests
{
    private static readonly string TwelveGroups = Path.Combine(Surroundings.Repository, "examples", "twelve-groups");

    [Fact]
    public void The_papers_groups_stand_345_wagon_hours_and_its_algorithm_comes_close()
    {
        Scenario scenario = ScenarioFiles.Read(TwelveGroups);
        PlanResult result = scenario.Connect();
        WagonsResult genetic = scenario.Connect(400, method: WagonMethod.Genetic).Wagons!;

        Assert.Equal((345m, 345m), (result.Wagons!.StandingHours.Value, result.Wagons.StandingHours.Bound));
        Assert.Equal((9, 13.5), (result.Plan.Connections.Count, result.Plan.Connections.Sum(c => c.Seconds) / 3600.0));
        Assert.Empty(genetic.Undelivered);
        Assert.InRange(genetic.StandingHours.Value, 345, 360);
    }

    [Fact]
    public void The_finnish_day_is_proved_optimal()
    {
        WagonsResult result = ScenarioFiles
            .Read(Surroundings.SharedData("scenarios", "finland-wagons"))
            .Connect()
            .Wagons!;

        Assert.Equal(
            (761m, 4197.3333m, 4197.3333m),
            (result.Delivered.Value, result.StandingHours.Value, result.StandingHours.Bound)
        );
        Assert.True(result.TransitHours.IsOptimal);
    }

    [Fact]
    public void A_feeder_that_a_passenger_train_shuts_out_arrives_as_late_as_it_can_before_it()
    {
        PlanResult result = Connect(
            new()
            {
                Timetable = "Main,B,,12:00,,freight / Main,C,12:10, / P,B,,10:15 / P,A,10:25,",
                Requests = "F,A,B,8:00,11:00",
                Groups = "G,10,A,C,F|Main",
            }
        );

        Assert.Equal("A 10:03:00, B 10:13:00", result.Plan.Trains[0].Times());
        Assert.Equal((21.1666m, 18.3333m), (result.Wagons!.TransitHours.Value, result.Wagons.TransitHours.Bound));
    }

    [Fact]
    public void A_train_stands_to_shunt_and_leaves_its_quickest_route_for_a_group()
    {
        PlanResult result = Connect(
            new()
            {
                Sections = "A,B,10,1,60 / B,C,10,1,60 / A,C,12,1,60",
                Requests = "F,A,C,8:00,9:00",
                Groups = "G,10,B,C,F",
            }
        );

        Assert.Equal("A 08:00:00, B 08:10:00-08:40:00, C 08:50:00", result.Plan.Trains[0].Times());
    }

    [Fact]
    public void The_bound_allows_for_a_group_that_only_a_detour_for_another_would_make_late()
    {
        WagonsResult result = Connect(
            new()
            {
                Sections = "A,B,10,1,60 / B,C,10,1,60 / A,C,12,1,60",
                Requests = "F,A,C,8:00,10:00",
                Groups = "Local,1,B,C,F / Through,20,A,C,F,,9:45",
            }
        ).Wagons!;

        Assert.Equal((20m, 20m), (result.Delivered.Value, result.Delivered.Bound));
    }

    [Fact]
    public void The_default_exchange_is_the_last_station_that_both_trains_share()
    {
        Tables tables = new()
        {
            Stations = "A / B / C / D",
            Sections = "A,B,10,2,60 / B,C,10,2,60 / C,D,10,2,60",
            Requests = "F1,A,C,8:00,9:00 / F2,B,D,8:00,14:00",
            Groups = "G,1,A,D,F1|F2",
        };

        Assert.Equal("C", Connect(tables).Plan.Connections[0].Station.Id);
        Assert.Equal("B", Connect(tables with { Groups = "G,1,A,D,F1|F2,B" }).Plan.Connections[0].Station.Id);
    }

    [Fact]
    public void Two_small_groups_outweigh_the_one_that_contradicts_each_and_the_fewest_demands_are_named()
    {
        WagonsResult result = Connect(
            new()
            {
                Sections = "A,B,10,2,60",
                Requests = "Out,A,B,0:00,24:00 / Back,B,A,0:00,24:00",
                Groups = "Big,10,A,A,Out|Back / Small,6,B,B,Back|Out / Other,6,B,B,Back|Out",
            }
        ).Wagons!;

        UndeliveredGroup left = Assert.Single(result.Undelivered);
        Assert.Equal((12m, 12m), (result.Delivered.Value, result.Delivered.Bound));
        Assert.Equal(("Big", UndeliveredReason.Contradiction, 1), (left.Group, left.Reason, left.Rivals.Count));
        Assert.StartsWith(
            "These miss each other by 3 h 20 min: Big needs 1 h 30 min at B from Out to Back; "
                + "Back runs 10 min from B to A;",
            left.Explanation,
            StringComparison.Ordinal
        );
        Assert.Equal(4, left.Explanation.Split(';').Length);
    }

    [Fact]
    public void Blank_trains_are_chosen_within_the_limits_and_the_window()
    {
        PlanResult result = Connect(
            new()
            {
                Sections = "A,B,10,2,60 / B,C,10,2,60",
                Requests = "Direct,A,C,8:00,8:20,,,,,,,10 / In,A,B,6:00,9:00 / On,B,C,10:00,13:00",
                Groups = "Big,9,A,C / Small,2,A,C / Late,1,A,C,,,9:00",
            }
        );

        Assert.Equal(
            ["Big Direct", "Small In", "Small On"],
            result.Plan.Carriages.Select(ride => $"{ride.Group} {ride.Train}")
        );
        Assert.Equal(5400, result.Plan.Connections[0].Seconds);
        Assert.Equal(
            ("Late", UndeliveredReason.Route),
            result.Wagons!.Undelivered.Select(group => (group.Group, group.Reason)).Single()
        );
    }

    [Fact]
    public void A_service_keeps_its_intervals_and_the_lightest_train_that_it_cannot_hold_is_rejected()
    {
        PlanResult result = Connect(
            new()
            {
                Services = "V,60,70",
                Requests = "F1,A,B,8:00,9:15,2,,,,,,,V / F2,A,B,8:00,9:15,1,,,,,,,V / F3,A,B,8:00,9:15,3,,,,,,,V",
            }
        );

        Assert.Equal(
            ("F2", RejectionReason.Service),
            result.Paths.Rejections.Select(r => (r.Request, r.Reason)).Single()
        );
        Assert.InRange(
            Math.Abs(
                result.Plan.Trains[0].Visits[0].Departure.Seconds - result.Plan.Trains[1].Visits[0].Departure.Seconds
            ),
            3600,
            4200
        );
    }

    [Fact]
    public void Of_two_trains_that_weigh_the_same_the_one_with_wagons_runs()
    {
        PlanResult result = Connect(
            new() { Requests = "Empty,A,B,8:00,8:10 / Loaded,B,A,8:00,8:10", Groups = "G,5,B,A,Loaded" }
        );

        Assert.Equal(["Empty"], result.Plan.RejectedRequests);
    }

    [Fact]
    public void The_same_iterations_give_the_same_plan_on_any_threads_and_a_stopped_run_is_valid()
    {
        Scenario scenario = ScenarioFiles.Read(Surroundings.Example);

        Assert.Equal(scenario.Connect(200, threads: 1).Timetable(), scenario.Connect(200, threads: 2).Timetable());
        Assert.Empty(
            Checker.Check(
                scenario,
                Planner.Plan(scenario, new() { Stages = null, TimeLimit = TimeSpan.Zero }, new(canceled: true)).Plan
            )
        );
    }

    [Fact]
    public void The_comparison_follows_its_formulas()
    {
        using TempFolder folder = new();
        string scenario = new Tables
        {
            Sections = "A,B,60,2,60 / B,C,60,2,60",
            Requests = "In,A,B,6:00,12:00 / On,B,C,6:00,12:00",
            Groups = "Thin,10,A,C,In|On / Near,30,A,B,In",
        }.WriteTo(folder);
        folder.Write(
            "scenario/costs.csv",
            "key,value\nlocomotive_hour,100\naccumulation,10\nraised_accumulation,12\ntrain_wagons,25\n"
        );

        Command run = Command.Run(
            "wagons",
            "compare",
            scenario,
            "--json",
            "--iterations",
            "50",
            "--out",
            folder["chart.html"]
        );

        // 2 × 10 × 25 + 50 + 200; 50 more; 400 + 50 + 10 × 23 + 200; and 10 × 1.5 in place of those 230.
        Assert.Equal(
            [750m, 800m, 880m, 665m],
            run.Json.GetProperty("options").EnumerateArray().Select(option => option.GetProperty("cost").GetDecimal())
        );
        Assert.Equal(6.6m, run.Json.GetProperty("break_even").GetDecimal());
        Assert.Equal(
            0,
            Command.Run("wagons", "compare", scenario, "--iterations", "1", "--out", folder["chart.html"]).Exit
        );
        Assert.Equal(2, Command.Run("wagons", "compare", scenario, "--out", folder["scenario/groups.csv"]).Exit);
    }

    private static PlanResult Connect(Tables tables) => tables.Read().Connect();
}
