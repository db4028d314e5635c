using Highball.Formats;
using Highball.Planning;

namespace Highball.Tests.Stations;

public class AssignmentTests
{
    private static readonly Tracks Passing = new();

    [Theory]
    [InlineData("", "2", "track", 0)]
    [InlineData("yes", "1", "delay", 445)]
    public void A_train_whose_track_is_taken_changes_it_unless_it_is_pinned(
        string pinned,
        string track,
        string change,
        int delay
    )
    {
        RoutedMovement second = Passing.Assign($"A,W,1,8:00,100,yes,0 / B,E,1,8:04,100,{pinned}").Movements[1];

        Assert.Equal((track, change, delay), (second.Route.To, second.Changes.Single(), second.Delay));
        Assert.Contains(" A.", second.Explanation);
    }

    [Fact]
    public void A_change_of_track_can_be_made_to_count() =>
        Assert.Equal(
            445,
            (Passing with { Settings = "track_change_s,446" })
                .Assign("A,W,1,8:00,100,yes,0 / B,E,1,8:04,100")
                .DelaySeconds.Value
        );

    [Theory]
    [InlineData("A,W,,8:00,500", "impossible", "not even the longest: track 1 holds 400 m")]
    [InlineData("A,W,W,8:00", "impossible", "No route leads from W to W")]
    [InlineData("A,1,2,8:00,100,yes,,,,,,no", "impossible", "without reversing")]
    [InlineData("A,W,1,8:00,100,,,,w|2", "impossible", "pinned route")]
    [InlineData("A,1,2,8:00,100 / A,,E,8:01,,,0", "impossible", "can't follow")]
    [InlineData(
        "B,W,1,8:00,100,yes,0,,,,2 / B,,E,8:30 / C,W,1,8:40,,yes,0 / A,E,1,8:04,100,yes,1",
        "blocked",
        "later, and may be"
    )]
    public void A_call_with_no_route_has_a_reason(string movements, string reason, string explanation)
    {
        UnroutedCall call = Passing.Assign(movements).UnroutedCalls.Single();

        Assert.Equal(reason, EnumNames.Of(call.Reason));
        Assert.Contains(explanation, call.Explanation);
    }

    [Fact]
    public void The_search_lets_the_weightier_train_go_first_and_the_baseline_does_not()
    {
        const string Movements = "A,W,1,8:00,100,yes / B,W,2,8:00,100,yes,,,,,10";

        Assert.Equal(550, Passing.Assign(Movements, StationMethod.LeastOverlap).DelaySeconds.Value);
        Assert.Equal(
            (65m, true),
            (Passing.Assign(Movements).DelaySeconds.Value, Passing.Assign(Movements).DelaySeconds.IsOptimal)
        );
    }
}
