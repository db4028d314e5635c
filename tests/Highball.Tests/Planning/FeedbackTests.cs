using Highball.Formats;
using Highball.Optimization;

namespace Highball.Tests.Planning;

public class FeedbackTests
{
    private static readonly Tables OutAndBack = new()
    {
        Sections = "A,B,10,2,60 / B,C,10,2,60",
        Requests = "Out,A,C,8:00,8:20 / Back,C,A,8:00,10:00",
    };

    [Fact]
    public void A_train_waits_for_a_locomotive_where_that_costs_no_journey_time()
    {
        PlanResult result = OutAndBack.Read().Together();

        Assert.Equal(2, OutAndBack.Read().Together(feedback: false).Plan.Rosters.Count);
        Assert.Equal(
            (1, 1, 0L, new LocomotivesOutcome(UnhauledLoad.None, Used: 2)),
            (
                result.Plan.Rosters.Count,
                result.Feedback!.Moved,
                result.Feedback.AddedSeconds,
                result.Feedback.FleetBefore
            )
        );
        Assert.Equal(1, result.AnyTimetableBound);
    }

    [Theory]
    [InlineData("0", 2, 40)]
    [InlineData("0.1", 2, 40)]
    [InlineData("0.2", 1, 50)]
    public void Journey_time_is_spent_on_a_locomotive_only_up_to_its_worth(string hours, int locomotives, int minutes)
    {
        // A locomotive is ready at 8:50, and then the only path stands at B for ten minutes.
        Tables tables = OutAndBack with
        {
            Requests = "Out,A,C,8:00,8:20 / Back,C,A,8:00,9:20",
            Closures = "A,B,8:30,9:10 / B,C,9:00,10:00",
            Settings = $"start_s,0 / stop_s,0 / locomotive_worth_h,{hours}",
        };

        PlanResult result = tables.Read().Together();

        Assert.Equal((locomotives, 60m * minutes), (result.Plan.Rosters.Count, result.Paths.JourneySeconds.Value));
    }

    [Fact]
    public void A_train_that_cannot_be_hauled_is_retimed_whatever_that_costs()
    {
        Tables tables = OutAndBack with
        {
            Requests = "Back,C,A,8:00,9:20",
            Closures = "A,B,8:30,9:10 / B,C,9:00,10:00",
            Locomotives = "L,C,,,,8:50",
        };

        Assert.Equal(["Back"], tables.Read().Together(feedback: false).Plan.UnhauledTrains);
        Assert.Equal(["L: haul Back C 08:50:00 A 09:20:00"], tables.Read().Together().Rosters());
    }

    [Fact]
    public void A_train_is_stopped_where_its_hauls_meet()
    {
        Tables tables = OutAndBack with
        {
            Stations = "A / B,,,,,yes / C",
            Requests = "Out,A,C,8:00,9:00",
            Hauls = "west,A,B / east,B,C",
        };

        Assert.Equal(["Out"], tables.Read().Together(feedback: false).Plan.UnhauledTrains);
        Assert.Equal(2, tables.Read().Together().Plan.Rosters.Count);
    }

    [Theory]
    [InlineData("G,5,C,A,Back,,,8:45", null)]
    [InlineData(null, "S,0,10")]
    public void No_locomotive_is_saved_at_the_cost_of_a_group_or_a_service(string? groups, string? services)
    {
        string service = services is null ? "" : ",,,,,,,,S";
        Tables tables = OutAndBack with
        {
            Requests = $"Out,A,C,8:00,8:20{service} / Back,C,A,8:00,10:00{service}",
            Groups = groups,
            Services = services,
        };

        PlanResult result = tables.Read().Together();

        Assert.Equal(
            (2, 2, 0),
            (result.Plan.Trains.Count, result.Plan.Rosters.Count, result.Plan.UndeliveredGroups.Count)
        );
    }

    /// <summary>
    /// The planner also checks each plan, and that its fleet is not below the bound for any timetable.
    /// </summary>
    [Fact]
    public void Feedback_gives_up_no_train_or_wagon_and_its_bound_holds_for_other_timetables()
    {
        int gains = 0;
        for (int seed = 0; seed < 160; seed++)
        {
            Scenario scenario = (seed % 2 == 0 ? RandomFleet.Crowded(seed) : RandomWagons.Crowded(seed)).WithClosures(
                new Rng(seed, 7),
                150
            );
            (PlanResult apart, PlanResult together) = (
                scenario.Together(20, feedback: false),
                scenario.Together(20, worth: seed % 3 * 10)
            );

            Assert.True(
                together.Paths.Weight.Value >= apart.Paths.Weight.Value
                    && together.Wagons!.Delivered.Value >= apart.Wagons!.Delivered.Value,
                $"{seed}"
            );
            if (
                together.Paths.Weight.Value == apart.Paths.Weight.Value
                && together.Plan.UnhauledTrains.SequenceEqual(apart.Plan.UnhauledTrains)
            )
            {
                Assert.Equal((seed, true), (seed, apart.AnyTimetableBound <= together.Plan.Rosters.Count));
            }

            gains += LocomotivesOutcome
                .Of(together.Locomotives!)
                .IsBetterThan(LocomotivesOutcome.Of(apart.Locomotives!))
                ? 1
                : 0;
        }

        Assert.InRange(gains, 4, 160);
    }

    [Fact]
    public void Under_an_iteration_limit_the_threads_decide_nothing()
    {
        Scenario scenario = ScenarioFiles.Read(Surroundings.Example);

        (PlanResult one, PlanResult two) = (
            scenario.Together(30, worth: 3600),
            scenario.Together(30, worth: 3600, threads: 2)
        );

        Assert.Equal(one.Timetable(), two.Timetable());
        Assert.Equal(one.Rosters(), two.Rosters());
    }
}
