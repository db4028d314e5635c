namespace Highball.Tests.Stations;

public class CandidateRoutesTests
{
    private static readonly Tracks Passing = new();

    [Theory]
    [InlineData("A,W,2,8:00,350", "holds 300 m")]
    [InlineData("A,W,2,8:00,100,,,,,freight", "only for passenger")]
    public void Length_and_specialisation_decide_the_track(string movement, string cause)
    {
        Tracks specialised = Passing with
        {
            Rows = Passing.Rows.Replace("300,platform,36", "300,platform,36,,passenger"),
        };

        RoutedMovement only = specialised.Assign(movement).Movements.Single();

        Assert.Equal("1", only.Route.To);
        Assert.Contains(cause, only.Explanation);
    }

    [Fact]
    public void Tracks_that_were_asked_for_are_kept_in_an_empty_station_though_others_are_nearer()
    {
        Tracks three = Passing with
        {
            Nodes = Passing.Nodes + " / c / z",
            Rows = "w,W,c,300 / x,c,a,300 / 3,c,z,300,platform / 1,a,b,400,platform / 2,a,b,300,platform / e,b,E,300",
        };

        Assert.Equal("3", three.Assign("A,1,3,8:00,100").Movements.Single().Route.To);
    }

    [Fact]
    public void In_a_large_yard_the_one_track_that_leads_on_is_among_those_offered()
    {
        IEnumerable<int> ladder = Enumerable.Range(1, 60);
        Tracks yard = new()
        {
            Nodes = "s0,exit / E,exit / " + string.Join(" / ", ladder.Select(i => $"s{i} / b{i}")),
            Rows =
                "last,s60,E,50 / "
                + string.Join(
                    " / ",
                    ladder.Select(i =>
                        $"l{i},s{i - 1},s{i},30,{(i == 47 ? "stabling" : "")} / {i},s{i},b{i},300,stabling"
                    )
                ),
        };

        Assert.Equal("l47", yard.Assign("A,s0,,8:00,20,,,,,,,no / A,,E,9:00,,,,,,,,no").Movements[0].Route.To);
    }
}
