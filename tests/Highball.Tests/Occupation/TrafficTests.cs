using Highball.Checking;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Tests.Occupation;

public class TrafficTests
{
    [Fact]
    public void The_search_and_the_checker_agree_to_the_second_on_shifted_paths()
    {
        int fitting = 0;
        int conflicting = 0;
        for (int seed = 0; seed < 600; seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 1, operating: seed % 2 == 1);
            Request request = scenario.Requests[0] with { Ready = new(0), Due = new(1000) };
            PathProblem empty = new(new OperatingModel(scenario.With([], request)));
            empty.FindRoutes(1, Deadline.Never);
            PathProblem problem = new(new OperatingModel(scenario));
            Traffic traffic = problem.FixedTraffic;
            for (int shift = 0; shift < 60 && empty.Candidates[0].PathAlone is TimedPath alone; shift++)
            {
                TimedPath path = alone.Shifted(shift);
                if (shift % path.Rules.RoundSeconds != 0 || path.VisitsOfStops() is null)
                {
                    continue;
                }

                var violations = Checker.Check(
                    scenario.With(scenario.FixedTrains, request),
                    new([path.ToTrain(request.Id, empty.Model)], [])
                );

                Assert.Equal((seed, shift, violations.Count == 0), (seed, shift, traffic.Fits(path)));
                HashSet<string> named = [.. violations.SelectMany(violation => violation.Trains).Except([request.Id])];
                HashSet<string> found = [.. traffic.Conflicts(path).Select(conflict => problem.NameOf(conflict.Owner))];

                // At a full station the checker names only the trains that the plainest broken rule counts.
                bool namesAll = scenario.Settings is { StationMarginSeconds: 0, TerminalStandSeconds: null };
                Assert.True(namesAll ? named.SetEquals(found) : named.IsSubsetOf(found), $"Seed {seed}, shift {shift}");
                fitting += violations.Count == 0 ? 1 : 0;
                conflicting += violations.Count == 0 ? 0 : 1;
            }
        }

        Assert.True(fitting > 5000 && conflicting > 5000, $"{fitting} fitted and {conflicting} conflicted.");
    }
}
