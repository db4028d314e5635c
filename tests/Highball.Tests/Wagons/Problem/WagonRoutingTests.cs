namespace Highball.Tests.Wagons;

/// <summary>A request runs from A through B to C, and a group waits for it at D, on a branch from B.</summary>
public class WagonRoutingTests
{
    private const int TenMinutes = 600;

    [Fact]
    public void A_train_that_may_not_reverse_takes_a_longer_route_for_its_group()
    {
        PlanResult result = Branch(allowsReversing: false, hasSecondLine: true, dueSeconds: 9000).Connect();

        Assert.Equal("A B D C", result.Plan.Trains[0].Route());
        Assert.Empty(result.Wagons!.Undelivered);
    }

    [Fact]
    public void A_train_is_not_sent_into_a_branch_that_it_cannot_leave()
    {
        PlanResult result = Branch(allowsReversing: false, hasSecondLine: false, dueSeconds: 9000).Connect();

        Assert.Equal("A B C", result.Plan.Trains[0].Route());
        Assert.Equal(UndeliveredReason.Route, Assert.Single(result.Wagons!.Undelivered).Reason);
    }

    [Fact]
    public void A_train_doubles_back_for_a_group_only_if_its_via_stations_say_so()
    {
        Scenario branch = Branch(allowsReversing: true, hasSecondLine: false, dueSeconds: 5 * TenMinutes);
        Request viaBranch = branch.Requests[0] with { Via = [branch.Groups[0].Origin] };
        Scenario advised = new(branch.Network, [], [viaBranch], branch.Settings) { Groups = branch.Groups };

        PlanResult before = branch.Connect();
        PlanResult after = advised.Connect();

        Assert.Equal("A B C", before.Plan.Trains[0].Route());
        string explanation = Assert.Single(before.Wagons!.Undelivered).Explanation;
        Assert.Contains("add D to the via stations of F", explanation, StringComparison.Ordinal);
        Assert.Equal("A B D B C", after.Plan.Trains[0].Route());
        Assert.Empty(after.Wagons!.Undelivered);
    }

    [Theory]
    [InlineData((5 * TenMinutes) + 59, "A B C")]
    [InlineData((5 * TenMinutes) + 60, "A B D C")]
    public void A_train_takes_the_longer_route_only_if_its_window_has_time_to_shunt(int dueSeconds, string route)
    {
        PlanResult result = Branch(allowsReversing: true, hasSecondLine: true, dueSeconds).Connect();

        Assert.Equal(route, result.Plan.Trains[0].Route());
    }

    /// <summary>
    /// Each section takes ten minutes, and so does a reversal. The second line, from D to C, takes thirty.
    /// </summary>
    private static Scenario Branch(bool allowsReversing, bool hasSecondLine, int dueSeconds)
    {
        Station a = new(0, "A");
        Station b = new(1, "B");
        Station c = new(2, "C");
        Station d = new(3, "D") { AllowsReversing = allowsReversing };
        List<Section> sections = [Line(0, a, b, km: 10), Line(1, b, c, km: 10), Line(2, b, d, km: 10)];
        if (hasSecondLine)
        {
            sections.Add(Line(3, d, c, km: 30));
        }

        Settings settings = new()
        {
            StartSeconds = 0,
            StopSeconds = 0,
            ShuntSeconds = 60,
            RunRoundSeconds = TenMinutes,
        };
        Request request = new("F", a, c, new Time(0), new Time(dueSeconds));
        return new Scenario(new Network([a, b, c, d], sections), [], [request], settings)
        {
            Groups = [new Group("G", 1, d, c) { Trains = ["F"] }],
        };

        static Section Line(int index, Station from, Station to, int km) => new(index, from, to, km) { SpeedKmh = 60 };
    }
}
