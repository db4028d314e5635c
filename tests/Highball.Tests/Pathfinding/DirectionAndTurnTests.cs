namespace Highball.Tests.Pathfinding;

/// <summary>The line A–B–C takes ten minutes a section, unless a test gives a train type times of its own.</summary>
public class DirectionAndTurnTests
{
    [Theory]
    [InlineData("F,A,C,8:00,8:15", "A 08:00:00, B 08:05:00, C 08:15:00")]
    [InlineData("F,C,A,8:00,8:40", "C 08:00:00, B 08:10:00, A 08:40:00")]
    public void A_train_takes_the_time_of_its_own_direction(string request, string times)
    {
        PlanResult result = OnGradient(request).Plan(iterations: 10);

        Assert.Equal(times, Assert.Single(result.Plan.Trains).Times());
        Assert.True(result.Paths.JourneySeconds.IsOptimal);
    }

    [Fact]
    public void A_window_that_would_do_downhill_is_too_short_uphill()
    {
        Rejection rejection = Assert.Single(OnGradient("F,C,A,8:00,8:39:59").Plan(iterations: 10).Paths.Rejections);

        Assert.Equal(RejectionReason.Impossible, rejection.Reason);
        Assert.Contains("needs at least 40 min", rejection.Explanation, StringComparison.Ordinal);
    }

    [Fact]
    public void A_train_stands_where_it_reverses_and_nowhere_else()
    {
        PlanResult result = WithRunRound("F,A,B,8:00,9:00,,C").Plan(iterations: 10);

        Assert.Equal(
            "A 08:00:00, B 08:10:00, C 08:20:00-08:40:00, B 08:50:00",
            Assert.Single(result.Plan.Trains).Times()
        );
        Assert.True(result.Paths.JourneySeconds.IsOptimal);
    }

    [Fact]
    public void A_window_with_no_time_to_reverse_gets_a_remedy_that_has_it()
    {
        Rejection rejection = Assert.Single(WithRunRound("F,A,B,8:00,8:45,,C").Plan(iterations: 10).Paths.Rejections);

        Assert.Equal(RejectionReason.Impossible, rejection.Reason);
        Assert.Contains("50 min", rejection.Explanation, StringComparison.Ordinal);
        Assert.Equal(50 * 60, rejection.NearestDue!.Value.Seconds - rejection.NearestReady!.Value.Seconds);
    }

    /// <summary>The ore train takes five minutes from A down to B, and thirty from B up to A.</summary>
    private static Scenario OnGradient(string request)
    {
        Scenario level = new Tables { Requests = request }.Read();
        Dictionary<TypeOnSection, GivenRunningTime> times = new()
        {
            [new TypeOnSection("ore", "A", "B")] = new GivenRunningTime(300, 300, 300, 300),
            [new TypeOnSection("ore", "B", "A")] = new GivenRunningTime(1800, 1800, 1800, 1800),
        };
        Settings settings = level.Settings with { RunningTimesByType = times };
        return new Scenario(level.Network, [], [level.Requests[0] with { Type = "ore" }], settings);
    }

    private static Scenario WithRunRound(string request)
    {
        Scenario plain = new Tables { Requests = request }.Read();
        return new Scenario(plain.Network, [], plain.Requests, plain.Settings with { RunRoundSeconds = 20 * 60 });
    }
}
