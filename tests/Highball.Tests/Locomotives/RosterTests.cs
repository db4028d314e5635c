using Highball.Checking;
using Highball.Formats;
using Highball.Planning;

namespace Highball.Tests.Locomotives;

public class RosterTests
{
    private const string DepotAtA = "A,,,,yes / B / C";

    [Fact]
    public void A_locomotive_in_maintenance_at_first_waits_for_its_end_and_is_then_fresh()
    {
        PlanResult result = Roster(
            new()
            {
                Stations = DepotAtA,
                Locomotives = "L,A,-6",
                Timetable = Trains("A 5:59 B", "A 6:00 B", "B 53:50 A"),
            }
        );

        Assert.Equal(["L: haul T2 A 06:00:00 B 06:10:00, haul T3 B 53:50:00 A 54:00:00"], result.Rosters());
        Assert.Equal(("T1", UnhauledReason.Unreachable), Shortfall(result));
        Assert.Contains(
            "ready there at 06:00:00",
            result.Locomotives!.Unhauled[0].Explanation,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_overdue_locomotive_is_maintained_if_it_is_at_a_depot_and_otherwise_never_moves()
    {
        PlanResult result = Roster(
            new()
            {
                Stations = DepotAtA,
                Locomotives = "Stuck,B,60 / L,A,60",
                Timetable = Trains("B 8:39 C", "B 8:40 A"),
            }
        );

        Assert.Equal(
            [
                "L: maintenance A 00:00:00 A 08:00:00, light light-1 A 08:00:00 B 08:10:00, "
                    + "haul T2 B 08:40:00 A 08:50:00",
            ],
            result.Rosters()
        );
        Assert.Equal(("T1", UnhauledReason.Maintenance), Shortfall(result));
        Assert.True(result.Locomotives!.UnhauledCount.IsOptimal);
    }

    [Fact]
    public void On_a_haul_with_no_depot_a_locomotive_works_until_it_is_due()
    {
        Tables tables = new()
        {
            Stations = DepotAtA,
            Hauls = "east,B,C",
            Locomotives = "L,B,0,,east",
            Timetable = Trains("B 47:50 C", "C 60:00 B"),
        };

        Assert.Equal(("T2", UnhauledReason.Maintenance), Shortfall(Roster(tables)));
        Assert.Contains("no depot", Roster(tables).Locomotives!.Unhauled[0].Explanation, StringComparison.Ordinal);
        Assert.Equal(
            (2m, 2m),
            Fleet(Roster(tables with { Locomotives = null, Timetable = Trains("B 11:59 C", "C 59:50 B") }))
        );
        Assert.Equal((1m, 1m), Fleet(Roster(tables with { Stations = "A / B / C" })));
    }

    [Fact]
    public void A_train_longer_than_the_interval_needs_a_change_on_the_way()
    {
        Tables tables = new() { Stations = DepotAtA, Timetable = "T,A,,0:00,,freight / T,B,30:00,30:05 / T,C,60:00," };

        Assert.Equal(("T", UnhauledReason.Maintenance), Shortfall(Roster(tables)));
        Assert.Equal(
            ["L1: haul T A 00:00:00 B 30:00:00", "L2: haul T B 30:05:00 C 60:00:00"],
            Roster(tables with { Stations = "A,,,,yes / B,,,,,yes / C" }).Rosters()
        );
    }

    [Fact]
    public void The_bound_knows_that_a_shuttle_with_no_break_needs_a_relief()
    {
        string shuttle = Trains([
            .. Enumerable.Range(0, 100).Select(hour => hour % 2 == 0 ? $"A {hour}:00 B" : $"B {hour}:00 A"),
        ]);

        Assert.Equal((1m, 1m), Fleet(Roster(new() { Timetable = shuttle })));
        Assert.Equal((2m, 2m), Fleet(Roster(new() { Timetable = shuttle, Stations = DepotAtA })));
    }

    [Fact]
    public void A_locomotive_rides_where_a_train_is_quicker_than_a_light_engine()
    {
        PlanResult result = Roster(
            new()
            {
                Timetable =
                    "Out,A,,8:00,,freight,x / Out,B,8:10, / Fast,B,,8:40,,freight,y / Fast,A,8:45, / "
                    + "Again,A,,9:15,,freight,x / Again,B,9:25,",
            }
        );

        Assert.Equal(
            "L1: haul Out A 08:00:00 B 08:10:00, ride Fast B 08:40:00 A 08:45:00, haul Again A 09:15:00 B 09:25:00",
            result.Rosters()[0]
        );
        Assert.Equal((2m, 2m), Fleet(result));
        Assert.Equal((10m, 10m), (result.Locomotives!.EmptyKm.Value, result.Locomotives.EmptyKm.Bound));
    }

    [Theory]
    [InlineData("8:46", 1)]
    [InlineData("8:46:01", 2)]
    public void A_light_engine_needs_a_free_path_and_the_bound_knows_it(string passengerArrives, int needed)
    {
        PlanResult result = Roster(
            new() { Timetable = Trains("A 8:00 B", "A 9:28 B") + $" / P,A,,8:30 / P,B,{passengerArrives}," }
        );

        Assert.Equal((needed, needed), Fleet(result));
        Assert.Equal(needed == 1 ? ["B 08:48:00, A 08:58:00"] : [], result.Plan.Trains.Select(train => train.Times()));
    }

    [Fact]
    public void Light_engines_share_the_one_leg_that_the_requests_leave()
    {
        PlanResult result = Roster(
            new()
            {
                Settings = "paths_from,catalogue",
                Catalogue = "K1,A,,8:00 / K1,B,8:20, / K2,B,,10:00 / K2,A,10:25, / K3,A,,12:00 / K3,B,12:20,",
                Requests = "light-1,A,B,8:00,9:00,,,,,,2 / G,A,B,12:00,13:00,,,,,,2",
            }
        );

        Assert.Equal(
            "B 10:00:00, A 10:25:00",
            Assert.Single(result.Plan.Trains, train => train.Id == "light-2").Times()
        );
        Assert.Equal([Activity.Light, Activity.Ride], result.Plan.Rosters.Select(roster => roster.Duties[1].Activity));
    }

    [Fact]
    public void A_through_train_changes_locomotives_where_hauls_meet_and_nowhere_else()
    {
        Tables tables = new()
        {
            Stations = "A / B,,,,,yes / C",
            Timetable = "T,A,,8:00,,freight / T,B,8:10,8:15 / T,C,8:25,",
            Hauls = "west,A,B / east,B,C",
        };

        Assert.Equal((2m, 2m), Fleet(Roster(tables)));
        Assert.Equal(["L1: haul T A 08:00:00 C 08:25:00"], Roster(tables with { Hauls = null }).Rosters());
        Assert.Equal(("T", UnhauledReason.Haul), Shortfall(Roster(tables with { Stations = "A / B / C" })));
    }

    [Fact]
    public void Too_few_locomotives_haul_the_most_trains_and_say_what_they_do_instead()
    {
        PlanResult result = Roster(
            new()
            {
                Locomotives = "L,A,0,x",
                Timetable =
                    Trains("A 8:00 B", "B 9:00 A")
                    + " / Long,A,,7:00,,freight / Long,B,10:00, / Pair,A,,20:00,,freight,,2 / Pair,B,20:10,",
                Sections = "A,B,10,2,60",
            }
        );

        Assert.Equal(
            [("Long", UnhauledReason.Busy), ("Pair", UnhauledReason.Class)],
            result.Locomotives!.Unhauled.Select(train => (train.Train, train.Reason))
        );
        Assert.Contains("L for T1", result.Locomotives.Unhauled[0].Explanation, StringComparison.Ordinal);
        Assert.True(result.Locomotives.UnhauledCount.IsOptimal && result.Locomotives.Used.IsOptimal);
    }

    [Fact]
    public void The_route_tree_takes_the_most_legs_that_it_can_see()
    {
        // The first train to end leaves no time for the two from A.
        Tables tables = new()
        {
            Locomotives = "L1,A / L2,A",
            Timetable = "Far,A,,8:00,,freight / Far,B,8:05,8:05 / Far,C,8:10, / " + Trains("A 8:10 B", "B 8:50 A"),
            Sections = "A,B,10,2,60 / B,C,90,2,60",
        };

        Assert.Equal(["T1 T2", "Far"], Hauled(2));
        Assert.Equal(["Far", "T1 T2"], Hauled(1));

        IEnumerable<string> Hauled(int depth) =>
            Planner
                .Plan(
                    tables.Read(),
                    new()
                    {
                        Stages = Stages.Locomotives,
                        LocomotiveMethod = LocomotiveMethod.RouteTree,
                        TreeDepth = depth,
                        Iterations = 1,
                    },
                    TestContext.Current.CancellationToken
                )
                .Plan.Rosters.Select(roster => string.Join(' ', roster.Duties.Select(duty => duty.Train)));
    }

    [Fact]
    public void The_same_iterations_give_the_same_rosters_on_any_threads()
    {
        Scenario scenario = ScenarioFiles.Read(Surroundings.Example);

        Assert.Equal(scenario.Roster(200, threads: 1).Rosters(), scenario.Roster(200, threads: 2).Rosters());
    }

    [Fact]
    public void A_run_that_is_stopped_at_once_still_has_valid_rosters()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            Scenario scenario = RandomFleet.Crowded(seed, operating: seed % 2 == 0);
            PlanResult result = Planner.Plan(
                scenario,
                new() { Stages = Stages.Locomotives, TimeLimit = TimeSpan.Zero },
                new(canceled: true)
            );

            Assert.Empty(Checker.Check(scenario, result.Plan));
        }
    }

    [Fact]
    public void The_library_plans_locomotives_only_when_asked_and_the_command_when_the_tables_speak_of_them()
    {
        Tables plain = new() { Requests = "F,A,C,8:00,9:00" };
        Scenario depot = (plain with { Stations = DepotAtA }).Read();

        Assert.Null(depot.Plan(10).Locomotives);
        Assert.Equal(["paths", "locomotives"], new StageShares(depot, null).Names);
        Assert.Equal(["paths"], new StageShares(plain.Read(), null).Names);
        Assert.Equal((0m, 0m), Fleet(Roster(new())));
    }

    [Fact]
    public void The_polish_month_needs_56_locomotives()
    {
        PlanResult result = ScenarioFiles.Read(Surroundings.SharedData("scenarios/poland-fleet")).Roster(threads: 2);

        Assert.Equal((56m, 56m), Fleet(result));
        Assert.Empty(result.Plan.UnhauledTrains);
    }

    /// <summary>Freight trains T1, T2 and so on, each over one section in ten minutes, such as "A 8:00 B".</summary>
    private static string Trains(params string[] runs) => string.Join(" / ", runs.Select(RowsOfTrain));

    private static string RowsOfTrain(string run, int index)
    {
        string[] words = run.Split(' ', ':');
        int departure = (int.Parse(words[1], null) * 3600) + (int.Parse(words[2], null) * 60);
        string id = $"T{index + 1}";
        return $"{id},{words[0]},,{new Time(departure)},,freight / {id},{words[3]},{new Time(departure + 600)},";
    }

    private static PlanResult Roster(Tables tables) => tables.Read().Roster();

    private static (decimal Used, decimal Bound) Fleet(PlanResult result) =>
        (result.Locomotives!.Used.Value, result.Locomotives.Used.Bound);

    private static (string, UnhauledReason) Shortfall(PlanResult result) =>
        Assert.Single(result.Locomotives!.Unhauled.Select(train => (train.Train, train.Reason)));
}
