using Highball.Optimization;

namespace Highball.Tests.Planning;

public class SectionClosureTests
{
    [Theory]
    [InlineData("A,B,8:10,9:00", "")]
    [InlineData("A,B,7:00,8:00", "")]
    [InlineData("B,A,8:09:59,9:00", "closure")]
    [InlineData("A,B,7:00,8:00:01", "closure")]
    [InlineData("A,B,8:04,8:05,1", "closure")]
    [InlineData("A,B,7:00,9:00,2", "")]
    public void The_checker_keeps_planned_trains_off_a_closed_track_to_the_second(string closure, string rules) =>
        Assert.Equal(
            rules,
            string.Concat(
                new Tables
                {
                    Sections = "A,B,10,2,60",
                    Requests = "F,A,B,8:00,9:00",
                    Closures = closure,
                }
                    .Check("F,A,,8:00 / F,B,8:10,")
                    .Select(violation => violation.Rule)
            )
        );

    [Fact]
    public void A_rejection_names_the_closure_and_fixed_trains_in_it_are_warned_of()
    {
        Tables tables = new()
        {
            Requests = "F,A,C,8:00,9:00",
            Timetable = "P,C,,6:30 / P,B,6:40,",
            Closures = "B,C,6:00,9:00,,Bridge",
        };

        Rejection rejection = Assert.Single(tables.Plan().Paths.Rejections);

        Assert.Equal(
            (RejectionReason.Blocked, "closure Bridge", "09:10:00"),
            (rejection.Reason, Assert.Single(rejection.TrainsInTheWay), $"{rejection.NearestDue}")
        );
        Assert.Equal("closed-section", Assert.Single(tables.Read().Warnings).Code);
    }

    [Theory]
    [InlineData("A,C,8:00,9:00", "no-section")]
    [InlineData("A,B,9:00,9:00", "time-backwards")]
    [InlineData("A,B,8:00,9:00,2", "out-of-range")]
    public void A_faulty_closure_is_refused(string closure, string code) =>
        Assert.Equal(
            code,
            Assert.Single(Assert.Throws<InputException>(new Tables { Closures = closure }.Read).Faults).Code
        );

    [Fact]
    public void Among_closures_no_plan_of_several_trains_passes_the_bounds()
    {
        int compared = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            Scenario scenario = RandomRailway
                .Make(seed, requests: 3, mostSlack: 10, mostStations: 3, horizon: 14, mostFixed: 2)
                .WithClosures(new Rng(seed, 7), 20);
            if (BruteForce.Optimum(scenario, mostPaths: 60) is (decimal weight, long journey))
            {
                PathsResult paths = scenario.Plan(50).Paths;

                Assert.Equal(
                    (seed, true),
                    (
                        seed,
                        paths.Weight.Bound >= weight
                            && (paths.Weight.Value < weight || paths.JourneySeconds.Bound <= journey)
                    )
                );
                compared += weight > 0 ? 1 : 0;
            }
        }

        Assert.InRange(compared, 50, 300);
    }

    [Fact]
    public void Among_closures_the_least_journey_is_still_that_of_brute_force()
    {
        int affected = 0;
        for (int seed = 0; seed < 500; seed++)
        {
            Scenario open = RandomRailway.Make(seed, requests: 1);
            Scenario closed = open.WithClosures(new Rng(seed, 7), 40);
            int? least = new BruteForce(closed, closed.Requests[0]).LeastJourney();

            PathsResult paths = closed.Plan(10).Paths;

            Assert.Equal(
                (seed, least is null, (decimal)(least ?? 0)),
                (seed, paths.Rejections.Count > 0, paths.JourneySeconds.Bound)
            );
            affected += least == new BruteForce(open, open.Requests[0]).LeastJourney() ? 0 : 1;
        }

        Assert.InRange(affected, 30, 500);
    }
}
