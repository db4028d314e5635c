using Highball.Planning;

namespace Highball.Tests.Stations;

public class LeastOverlapTests
{
    [Fact]
    public void The_baseline_takes_the_route_that_leaves_the_next_train_its_own()
    {
        // A can reach 1 straight, or over the crossing that B needs; the two differ only in which is quicker.
        Tracks choice = new()
        {
            Nodes = "W,exit / N,exit / a / b / x,crossing,p|n,q|2 / e1 / e2",
            Rows =
                "w,W,a,200 / p,a,x,50 / slow,a,b,400 / q,x,b,50 / "
                + "1,b,e1,300,platform / n,N,x,200 / 2,x,e2,300,platform",
        };

        Assert.Contains(
            "slow",
            choice.Assign("A,W,1,8:00 / B,N,2,8:00:20", StationMethod.LeastOverlap).Movements[0].Route.Tracks
        );
        Assert.Contains(
            "p",
            choice.Assign("A,W,1,8:00 / B,N,2,9:00", StationMethod.LeastOverlap).Movements[0].Route.Tracks
        );
    }
}
