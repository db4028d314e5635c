using Highball.Formats;

namespace Highball.Tests.Paths;

/// <summary>
/// Small railways on which a plan that ignores an operating rule would be absurd. Each section takes ten minutes, and
/// starting and stopping take one each.
/// </summary>
public class OperatingCaseTests
{
    private const string Line = "from,to,length_km,tracks,speed_kmh / A,B,10,1,60 / B,C,10,1,60";
    private const string Requests = "id,origin,destination,ready,due";
    private const string Timetable = "train,station,arrival,departure";

    [Fact]
    public void No_train_starts_from_a_station_whose_one_track_is_taken()
    {
        string requests = string.Join(" / ", Enumerable.Range(0, 20).Select(i => $"F{i},B,{"AC"[i % 2]},8:00,9:00"));

        PlanResult result = Plan(
            "rules,operating",
            ("stations", "id,tracks / A, / B,1 / C,"),
            ("sections", "from,to,length_km,tracks,speed_kmh / A,B,10,2,60 / B,C,10,2,60"),
            ("timetable", $"{Timetable} / P,A,,7:40 / P,B,7:50,9:30 / P,C,9:40,"),
            ("requests", $"{Requests} / {requests}")
        );

        Assert.Equal((0, 0), (result.Paths.Weight.Value, result.Paths.Weight.Bound));
        Assert.All(result.Paths.Rejections, rejection => Assert.Equal(["P"], rejection.TrainsInTheWay));
    }

    [Fact]
    public void A_train_makes_its_commercial_stop()
    {
        PlanResult result = Plan(
            "rules,basic",
            ("stations", "id / A / B / C"),
            ("sections", Line),
            ("requests", $"{Requests} / F,A,C,8:00,10:00"),
            ("stops", "request,station,stand_min / F,B,30")
        );

        Assert.Equal("A 08:00:00, B 08:12:00-08:42:00, C 08:54:00", Assert.Single(result.Plan.Trains).Times());
        Assert.True(result.Paths.JourneySeconds.IsOptimal);
    }

    [Theory]
    [InlineData("yes", "1", 2)]
    [InlineData("yes", "2", 1)]
    [InlineData("no", "1", null)]
    public void A_train_takes_the_other_line_only_where_it_may_and_must(string bothWays, string closed, int? track)
    {
        PlanResult result = Plan(
            "rules,operating",
            ("stations", "id / A / B"),
            ("sections", $"from,to,length_km,tracks,both_ways / A,B,10,2,{bothWays}"),
            ("closures", $"from,to,start,end,track / A,B,22:00,29:00,{closed}"),
            ("requests", $"{Requests} / X,A,B,23:00,27:00")
        );

        Assert.Equal(track, result.Plan.Trains.SingleOrDefault()?.Visits[0].Track);
    }

    [Fact]
    public void A_train_does_not_overtake_on_the_other_line_only_to_wait_further_on()
    {
        // F could leave A after P on the other line, and still reach B first. But the line beyond is closed until 8:40.
        PlanResult result = Plan(
            "shift_cost,1 / start_s,0 / stop_s,0",
            ("stations", "id / A / B / C"),
            ("sections", "from,to,length_km,tracks,speed_kmh,both_ways / A,B,10,2,60,yes / B,C,10,1,60,no"),
            ("closures", "from,to,start,end / B,C,8:00,8:40"),
            ("timetable", $"{Timetable} / P,A,,8:20 / P,B,8:50,"),
            ("requests", $"{Requests} / F,A,C,8:00,9:00")
        );

        Train train = Assert.Single(result.Plan.Trains);
        Assert.Equal((1, "08:50:00"), (train.Visits[0].Track, $"{train.Visits[^1].Arrival}"));
    }

    [Fact]
    public void Two_trains_pass_a_one_track_junction_more_than_the_margin_apart()
    {
        PlanResult result = Plan(
            "rules,operating",
            ("stations", "id,tracks / A, / B, / J,1 / C, / D,"),
            ("sections", "from,to,length_km,speed_kmh / A,J,10,60 / B,J,10,60 / J,C,10,60 / J,D,10,60"),
            ("requests", $"{Requests} / F1,A,C,8:00,9:00 / F2,D,B,8:00,9:00")
        );

        int[] passes = [.. result.Plan.Trains.Select(train => train.Visits[1].Arrival.Seconds)];
        Assert.Equal(61, Math.Abs(passes[0] - passes[1]));
    }

    [Fact]
    public void No_train_stands_for_a_second()
    {
        PlanResult result = Plan(
            "min_stand_s,60",
            ("stations", "id,tracks / A, / B,2 / C,"),
            ("sections", Line),
            ("timetable", $"{Timetable} / P,B,,8:14 / P,A,8:24, / Q,C,,8:00 / Q,B,8:10:01,"),
            ("requests", $"{Requests} / F,A,C,8:00,8:35")
        );

        Visit atB = Assert.Single(result.Plan.Trains).Visits[1];
        Assert.True(atB.Departure.Seconds - atB.Arrival.Seconds >= 60);
    }

    [Fact]
    public void A_train_does_not_run_through_its_destination_to_dodge_another()
    {
        PlanResult result = Plan(
            "rules,basic",
            ("stations", "id / A / B / C"),
            ("sections", "from,to,length_km,speed_kmh / A,B,10,60 / B,C,5,60"),
            ("timetable", $"{Timetable} / P,B,,8:13 / P,A,8:23,"),
            ("requests", $"{Requests} / F,A,B,8:00,8:35")
        );

        Rejection rejection = Assert.Single(result.Paths.Rejections);
        Assert.Equal((RejectionReason.Blocked, "07:59:00"), (rejection.Reason, $"{rejection.NearestReady}"));
        Assert.Equal(["P"], rejection.TrainsInTheWay);
        Assert.True(result.Paths.Weight.IsOptimal);
    }

    [Fact]
    public void A_train_does_not_go_round_a_ring_to_lose_time()
    {
        // F is too long to stand at B. It must leave A at once, and finds the line to C closed for half an hour.
        PlanResult result = Plan(
            "stretch,1",
            ("stations", "id,loop_length_m / A, / B,100 / C, / X, / Y,"),
            ("sections", $"{Line} / B,X,10,1,60 / X,Y,10,1,60 / Y,B,10,1,60"),
            ("closures", "from,to,start,end / A,B,8:12,12:00 / B,C,8:00,8:40"),
            ("requests", $"{Requests},length_m / F,A,C,8:00,10:00,700")
        );

        Assert.Equal(RejectionReason.Blocked, Assert.Single(result.Paths.Rejections).Reason);
    }

    [Theory]
    [InlineData(700, "A 08:00:00, J 08:11:00, S 08:22:00-08:42:00, J 08:53:00, C 09:04:00")]
    [InlineData(100, null)]
    public void A_train_that_reverses_stands_for_the_run_round_in_a_loop_that_fits(int loop, string? times)
    {
        PlanResult result = Plan(
            "run_round_min,20",
            ("stations", $"id,tracks,loop_length_m / A,, / J,2, / S,1,{loop} / C,,"),
            ("sections", "from,to,length_km,tracks,speed_kmh / A,J,10,2,60 / J,S,10,2,60 / J,C,10,2,60"),
            ("requests", $"{Requests},via,length_m / F,A,C,8:00,12:00,S,700")
        );

        Assert.Equal(times, result.Plan.Trains.SingleOrDefault()?.Times());
    }

    [Fact]
    public void A_stop_makes_a_round_trip_of_a_request_that_ends_where_it_begins()
    {
        PlanResult result = Plan(
            "rules,operating",
            ("stations", "id / A / B / C"),
            ("sections", Line),
            ("requests", $"{Requests} / F,A,A,8:00,12:00"),
            ("stops", "request,station,stand_min / F,B,5")
        );

        Assert.Equal("A B A", Assert.Single(result.Plan.Trains).Route());
    }

    [Fact]
    public void Two_trains_leave_on_time_and_cross_rather_than_wait_hours_at_an_origin()
    {
        PlanResult result = Plan(
            "shift_cost,0.25",
            ("stations", "id,tracks / A, / B,2 / C,"),
            ("sections", "from,to,length_km,speed_kmh / A,B,100,50 / B,C,100,50"),
            ("requests", $"{Requests} / F,A,C,0:00,24:00 / G,C,A,0:00,24:00")
        );

        Assert.Equal(2, result.Plan.Trains.Count);
        Assert.All(result.Plan.Trains, train => Assert.InRange(train.Visits[0].Departure.Seconds, 0, 5 * 60));
        Assert.Equal(result.Plan.Trains.Sum(train => train.Visits[0].Departure.Seconds), result.Paths.ShiftSeconds);
    }

    private static PlanResult Plan(string settings, params (string Table, string Rows)[] tables)
    {
        using TempFolder folder = new();
        folder.Write("settings.csv", Tables.Csv("key,value", settings));
        foreach ((string table, string rows) in tables)
        {
            folder.Write($"{table}.csv", rows.Replace(" / ", "\n", StringComparison.Ordinal));
        }

        return ScenarioFiles.Read(folder.Root).Plan(iterations: 300);
    }
}
