using Highball.Formats;

namespace Highball.Tests.Wagons;

public class OperatingRulesForWagonsTests
{
    private static readonly Tables Feeder = new()
    {
        Requests = "In,A,B,8:00,8:10 / On,B,C,8:00,12:00",
        Groups = "G,10,A,C,In|On",
    };

    [Fact]
    public void An_onward_train_leaves_at_the_first_rounded_time_after_the_exchange()
    {
        Tables tables = Feeder with { Settings = "start_s,0 / stop_s,0 / round_s,300 / min_exchange_min,61" };

        Assert.Equal("B 09:15:00, C 09:25:00", tables.Read().Connect().Plan.Trains[1].Times());
    }

    [Fact]
    public void A_train_leaves_its_preferred_time_for_wagons_and_no_further()
    {
        Tables tables = Feeder with
        {
            Requests = "In,A,B,8:00,12:00 / On,B,C,8:00,14:00",
            Settings = "start_s,0 / stop_s,0 / shift_cost,0.25",
        };

        IEnumerable<string> times = tables.Read().Connect().Plan.Trains.Select(train => train.Times());

        Assert.Equal(["A 08:00:00, B 08:10:00", "B 09:40:00, C 09:50:00"], times);
    }

    [Fact]
    public void Wagons_are_shunted_during_a_commercial_stop_and_the_bound_counts_it()
    {
        PlanResult result = WithStop("Through,10,A,C,F / Local,5,B,C,F", stop: "F,B,45,9:00,");

        Assert.Equal("A 08:50:00, B 09:00:00-09:45:00, C 09:55:00", result.Plan.Trains[0].Times());
        Assert.True(result.Wagons!.TransitHours.IsOptimal);
    }

    [Fact]
    public void A_stop_that_makes_a_group_late_is_named_with_its_figures()
    {
        WagonsResult wagons = WithStop("G,10,A,C,F,,,9:50", stop: "F,B,45,9:00,").Wagons!;

        Assert.Equal(0, wagons.Delivered.Bound);
        Assert.StartsWith(
            "These miss each other by 5 min: F may reach its stop at B no earlier than 09:00:00; "
                + "F stands 45 min at B for its stop; F runs 10 min from B to C; G is due at 09:50:00.",
            Assert.Single(wagons.Undelivered).Explanation,
            StringComparison.Ordinal
        );
    }

    private static PlanResult WithStop(string groups, string stop)
    {
        using TempFolder folder = new();
        Tables tables = new()
        {
            Requests = "F,A,C,8:00,12:00",
            Groups = groups,
            Settings = "start_s,0 / stop_s,0 / stretch,1",
        };
        string path = tables.WriteTo(folder);
        folder.Write("scenario/stops.csv", Tables.Csv("request,station,stand_min,earliest,latest", stop));
        return ScenarioFiles.Read(path).Connect();
    }
}
