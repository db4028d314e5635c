using Highball.Planning;

namespace Highball.Tests.Paths;

/// <summary>Cases that planning tools get wrong.</summary>
public class HardCaseTests
{
    private const string Opposing = "P,C,,8:05 / P,B,8:15,8:15 / P,A,8:25,";

    // F must be off A–B by 8:13 and can't enter B–C until 8:17, so it has to stand at B while P passes.
    private static readonly Tables Meet = new() { Timetable = Opposing, Requests = "F,A,C,8:00,8:30,,,600" };

    [Fact]
    public void A_run_crosses_midnight()
    {
        PlanResult result = new Tables { Requests = "F,A,C,23:55,24:15" }.Plan();

        Assert.Equal("A 23:55:00, B 24:05:00, C 24:15:00", Assert.Single(result.Plan.Trains).Times());
    }

    [Fact]
    public void A_stand_crosses_midnight_to_let_a_train_by()
    {
        PlanResult result = new Tables
        {
            Timetable = "P,C,,23:50 / P,B,24:00,24:00 / P,A,24:10,",
            Requests = "F,A,C,23:40,24:15",
        }.Plan();

        Assert.Equal("A 23:48:00, B 23:58:00-24:02:00, C 24:12:00", Assert.Single(result.Plan.Trains).Times());
    }

    [Fact]
    public void The_same_hour_on_another_day_is_no_conflict()
    {
        PlanResult result = new Tables { Timetable = Opposing, Requests = "F,A,C,32:05,32:25" }.Plan();

        Assert.Single(result.Plan.Trains);
    }

    [Theory]
    [InlineData("F,A,B,8:00,8:30,,C", "A B C B")]
    [InlineData("F,A,A,8:00,8:40,,C", "A B C B A")]
    [InlineData("F,A,C,8:00,8:40,,B|A", "A B A B C")]
    [InlineData("F,A,C,8:00,8:20,,A|B|B|C", "A B C")]
    public void A_train_reverses_or_passes_a_station_twice_and_is_not_in_its_own_way(string request, string route)
    {
        PlanResult result = new Tables { Stations = "A,1 / B,1 / C,1", Requests = request }.Plan();

        Assert.Equal(route, Assert.Single(result.Plan.Trains).Route());
    }

    [Fact]
    public void A_fixed_train_with_two_rows_at_a_station_holds_it_in_between()
    {
        PlanResult result = new Tables
        {
            Stations = "A / B,1 / C",
            Timetable = "P,A,,6:00 / P,B,6:10,6:10 / P,B,9:00,9:00 / P,A,9:10,",
            Requests = "F,A,C,7:00,8:00",
        }.Plan();

        Rejection rejection = Assert.Single(result.Paths.Rejections);
        Assert.Equal(
            (RejectionReason.Blocked, "P", "B"),
            (rejection.Reason, rejection.TrainsInTheWay.Single(), rejection.Obstacles.Single().Place)
        );
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    public void Two_trains_cannot_count_on_one_loop(int tracks, int running)
    {
        PlanResult result = (
            Meet with
            {
                Stations = $"A / B,{tracks} / C",
                Requests = "F,A,C,7:55,8:35 / G,A,C,7:55,8:35,2",
            }
        ).Plan();

        Assert.Equal(running, result.Plan.Trains.Count);
        Assert.Contains(result.Plan.Trains, train => train.Id == "G");
        Assert.All(result.Paths.Rejections, r =>
            Assert.Equal((RejectionReason.Outbid, "G"), (r.Reason, r.TrainsInTheWay.Single()))
        );
    }

    [Theory]
    [InlineData(600, true)]
    [InlineData(599, false)]
    public void A_train_stands_only_in_a_loop_that_is_long_enough(int loop, bool runs)
    {
        PlanResult result = (Meet with { Stations = $"A / B,2,{loop} / C" }).Plan();

        Assert.Equal(
            runs ? ["A 08:03:00, B 08:13:00-08:17:00, C 08:27:00"] : [],
            result.Plan.Trains.Select(train => train.Times())
        );
    }

    [Theory]
    [InlineData(PathMethod.Search)]
    [InlineData(PathMethod.FirstComeFirstServed)]
    public void A_path_is_found_that_exists_only_if_the_departure_is_put_off(PathMethod method)
    {
        // Leaving at once reaches B, but the train may not wait there.
        PlanResult result = (Meet with { Stations = "A / B,1 / C", Requests = "F,A,C,8:00,9:00" }).Plan(method);

        Assert.Equal("A 08:27:00, B 08:37:00, C 08:47:00", Assert.Single(result.Plan.Trains).Times());
    }

    [Fact]
    public void A_train_that_may_not_stand_runs_slowly()
    {
        PlanResult result = new Tables
        {
            Stations = "A / B,,100 / C",
            Timetable = "P,C,,8:01 / P,B,8:11, / Q,A,,8:04 / Q,B,9:00,",
            Requests = "F,A,C,8:00,8:30,,,600",
        }.Plan();

        Assert.Equal("A 08:00:00, B 08:13:00, C 08:23:00", Assert.Single(result.Plan.Trains).Times());
    }

    [Theory]
    [InlineData("F,A,D,8:00,12:00", "No sections connect A with D")]
    [InlineData("F,A,C,8:00,12:00,,D", "No sections connect A with D")]
    [InlineData("F,A,A,8:00,12:00", "origin is its destination")]
    [InlineData("F,A,A,8:00,12:00,,A", "origin is its destination")]
    public void A_request_with_no_route_is_rejected_and_the_rest_are_planned(string request, string why)
    {
        PlanResult result = new Tables { Stations = "A / B / C / D", Requests = $"{request} / G,A,C,8:00,9:00" }.Plan();

        Rejection rejection = Assert.Single(result.Paths.Rejections);
        Assert.Equal((RejectionReason.Impossible, null), (rejection.Reason, rejection.NearestDue));
        Assert.Contains(why, rejection.Explanation, StringComparison.Ordinal);
        Assert.Equal((1, 1), (result.Paths.Weight.Value, result.Paths.Weight.Bound));
    }

    [Fact]
    public void No_requests_make_an_empty_optimal_plan()
    {
        PlanResult result = new Tables { Timetable = Opposing }.Plan();

        Assert.Empty(result.Plan.Trains);
        Assert.True(
            result.Paths.Weight is { Value: 0, IsOptimal: true }
                && result.Paths.JourneySeconds is { Value: 0, IsOptimal: true }
        );
    }

    [Theory]
    [InlineData("P,A,,8:00 / P,B,8:10,", "8:14:00", "8:13:59")]
    [InlineData("P,A,,8:00 / P,B,8:20,", "8:24:00", "8:23:59")]
    [InlineData("P,B,,8:00 / P,A,8:10,", "8:22:00", "8:21:59")]
    [InlineData("", "8:10:00", "8:09:59")]
    public void One_second_decides_at_each_boundary(string timetable, string enough, string tooSoon)
    {
        Assert.Single(
            new Tables { Timetable = timetable, Requests = $"F,A,B,8:00,{enough}" }
                .Plan()
                .Plan.Trains
        );
        Assert.Empty(
            new Tables { Timetable = timetable, Requests = $"F,A,B,8:00,{tooSoon}" }
                .Plan()
                .Plan.Trains
        );
    }

    [Theory]
    [InlineData("1.1", "60", 66)]
    [InlineData("8.3", "83", 360)]
    [InlineData("0.30000000000000004", "60", 19)]
    [InlineData("10", "70", 515)]
    public void The_base_running_time_is_rounded_up_exactly(string km, string speed, int seconds)
    {
        PlanResult result = new Tables
        {
            Sections = $"A,B,{km},1,200",
            Requests = $"F,A,B,0:00,9:00,,,,{speed}",
        }.Plan();

        Assert.Equal(seconds, result.Paths.JourneySeconds.Value);
    }

    [Fact]
    public void Starting_and_stopping_take_their_time()
    {
        PlanResult result = (Meet with { Settings = "start_s,45 / stop_s,20" }).Plan();

        Assert.Equal("A 08:01:55, B 08:13:00-08:17:00, C 08:28:05", Assert.Single(result.Plan.Trains).Times());
    }

    [Fact]
    public void A_longer_route_is_taken_when_the_short_one_is_held()
    {
        PlanResult result = new Tables
        {
            Stations = "A / B / C / D",
            Sections = "A,B,10,1,60 / B,C,10,1,60 / A,D,30,1,60 / D,C,30,1,60",
            Timetable = "P,C,,7:00 / P,B,12:00,",
            Requests = "F,A,C,8:00,9:00",
        }.Plan();

        Assert.Equal("A D C", Assert.Single(result.Plan.Trains).Route());
    }

    [Fact]
    public void Four_tracks_carry_two_trains_each_way_at_once()
    {
        string requests = string.Join(
            " / ",
            Enumerable.Range(0, 3).Select(i => $"F{i},A,B,8:00,8:10 / G{i},B,A,8:00,8:10")
        );

        PlanResult result = new Tables { Sections = "A,B,10,4,60", Requests = requests }.Plan();

        Assert.Equal([1, 2, 3, 4], result.Plan.Trains.Select(train => train.Visits[0].Track!.Value).Order());
        Assert.True(result.Paths.Weight.IsOptimal);
    }

    [Fact]
    public void The_distance_rule_holds_a_follower_back_beyond_the_headway()
    {
        PlanResult result = new Tables
        {
            Timetable = "P,A,,8:00 / P,B,8:10,",
            Requests = "F,A,B,8:00,9:00",
            Settings = "start_s,0 / stop_s,0 / min_distance_km,6",
        }.Plan();

        Assert.Equal("A 08:06:01, B 08:16:01", Assert.Single(result.Plan.Trains).Times());
    }

    [Fact]
    public void Extreme_but_legal_figures_give_answers_and_no_overflow()
    {
        PlanResult result = new Tables
        {
            Stations = "A / B / C / D",
            Sections = "A,B,20000,1,1 / B,C,20000,1,1 / C,D,0.001,1,1000,1440",
            Timetable = "P,D,,9999:00 / P,C,9999:59:59,",
            Requests =
                "F,A,C,0:00,9999:59:59,1000000000 / G,C,D,0:00,9999:59:59,0.000001 / H,C,D,9999:30,9999:59:59,3 / I,C,D,0:00,3:00,1000000000 / J,C,D,0:00,3:00,0.333333333333333",
            Settings = "stretch,1000 / start_s,3600 / clearance_min,1440",
        }.Plan();

        Assert.Equal(["G", "I"], result.Plan.Trains.Select(train => train.Id));
    }
}
