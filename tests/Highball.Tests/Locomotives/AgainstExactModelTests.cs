using Highball.Checking;
using Highball.Planning;

namespace Highball.Tests.Locomotives;

public class AgainstExactModelTests
{
    [Fact]
    public void The_optimum_lies_between_the_bounds_and_the_plan_which_mostly_reaches_it()
    {
        const int Cases = 250;
        (int reached, int proved, int shortest) = (0, 0, 0);
        for (int seed = 0; seed < Cases; seed++)
        {
            Scenario scenario = RandomFleet.Plain(seed, trains: 3 + (seed % 3));
            (int unhauled, int used, long metres) = new ExactRosters(scenario).Best();
            LocomotivesResult result = scenario.Roster().Locomotives!;
            (int, int, long) ours = (
                (int)result.UnhauledCount.Value,
                (int)result.Used.Value,
                (long)(result.EmptyKm.Value * 1000)
            );
            string where =
                $"seed {seed}: exact {(unhauled, used, metres)}, ours {ours}, bounds {(result.UnhauledCount.Bound, result.Used.Bound, result.EmptyKm.Bound)}";

            Assert.True(ours.CompareTo((unhauled, used, metres)) >= 0, where);
            Assert.True(result.UnhauledCount.Bound <= unhauled && result.Used.Bound <= used, where);
            Assert.True(used > result.Used.Value || result.EmptyKm.Bound * 1000 <= metres, where);
            reached += (ours.Item1, ours.Item2) == (unhauled, used) ? 1 : 0;
            shortest += ours == (unhauled, used, metres) ? 1 : 0;
            proved += result.UnhauledCount.IsOptimal && result.Used.IsOptimal ? 1 : 0;
        }

        Assert.InRange(reached, 0.98 * Cases, Cases);
        Assert.InRange(shortest, 0.95 * Cases, Cases);
        Assert.InRange(proved, 0.9 * Cases, Cases);
    }

    [Fact]
    public void On_crowded_lines_both_methods_give_valid_plans_and_neither_passes_the_others_bounds()
    {
        HashSet<Activity> seen = [];
        const int Cases = 150;
        for (int seed = 0; seed < Cases; seed++)
        {
            Scenario scenario = RandomFleet.Crowded(seed);
            PlanResult[] results = [scenario.Roster(30), scenario.Roster(30, method: LocomotiveMethod.RouteTree)];
            Assert.All(results, result => Assert.Empty(Checker.Check(scenario, result.Plan)));
            foreach (
                (LocomotivesResult one, LocomotivesResult other) in results.Zip(results.Reverse(), (a, b) =>
                    (a.Locomotives!, b.Locomotives!)
                )
            )
            {
                Assert.True(one.UnhauledCount.Bound <= other.UnhauledCount.Value, $"seed {seed}");
                Assert.True(
                    one.UnhauledCount.Value < other.UnhauledCount.Value || one.Used.Bound <= other.Used.Value,
                    $"seed {seed}"
                );
            }

            seen.UnionWith(results[0].Plan.Rosters.SelectMany(roster => roster.Duties).Select(duty => duty.Activity));
        }

        Assert.Equal(Enum.GetValues<Activity>(), seen.Order());
    }
}
