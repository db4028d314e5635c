using Highball.Checking;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;
using Highball.Planning;

namespace Highball.Tests.Paths;

/// <summary>
/// Every call of the planner also runs the checker, so each case here tests that its plan is valid too.
/// </summary>
public class AgainstBruteForceTests
{
    [Fact]
    public void One_train_is_rejected_only_if_no_walk_serves_it_and_its_bound_is_the_true_least_journey()
    {
        int running = 0,
            blocked = 0,
            delayed = 0;
        for (int seed = 0; seed < 900; seed++)
        {
            Scenario scenario =
                seed % 2 == 0
                    ? RandomRailway.Make(seed, requests: 1)
                    : EndToEnd(RandomRailway.Make(seed, 1, mostStations: 7, mostFixed: 16));
            int? least = new BruteForce(scenario, scenario.Requests[0]).LeastJourney();
            bool fitsEmptyLine =
                (least ?? new BruteForce(scenario.With([]), scenario.Requests[0]).LeastJourney()) is not null;
            PathsResult paths = scenario.Plan(20).Paths;

            RejectionReason? reason =
                !fitsEmptyLine ? RejectionReason.Impossible
                : least is null ? RejectionReason.Blocked
                : null;
            Assert.Equal((seed, reason), (seed, paths.Rejections.SingleOrDefault()?.Reason));
            Assert.Equal(
                (seed, (decimal)(least ?? 0), true),
                (seed, paths.JourneySeconds.Bound, paths.Weight.IsOptimal)
            );
            running += least is null ? 0 : 1;
            blocked += reason == RejectionReason.Blocked ? 1 : 0;
            delayed += least > scenario.With([], scenario.Requests[0]).Plan(0).Paths.JourneySeconds.Value ? 1 : 0;
        }

        Assert.True(
            running > 400 && blocked > 70 && delayed > 20,
            $"The cases are too alike: {running}, {blocked}, {delayed}."
        );

        static Scenario EndToEnd(Scenario s) =>
            s.With(
                s.FixedTrains,
                s.Requests[0] with
                {
                    Origin = s.Network.Stations[0],
                    Destination = s.Network.Stations[^1],
                    Ready = new(5),
                    Due = new(45),
                }
            );
    }

    [Fact]
    public void The_optimum_lies_between_the_value_and_the_bound()
    {
        int cases = 0,
            reached = 0,
            provedByBottleneck = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            Scenario scenario = RandomRailway.Make(
                seed,
                requests: 4,
                mostSlack: 6,
                mostStations: 3,
                horizon: 12,
                mostFixed: 3
            );
            if (BruteForce.Optimum(scenario, mostPaths: 25) is not (decimal weight, long journey))
            {
                continue;
            }

            PathsResult paths = scenario.Plan(300).Paths;
            Assert.True(
                paths.Weight.Value <= weight && weight <= paths.Weight.Bound,
                $"Seed {seed}: the optimum weight is {weight}."
            );
            Assert.True(paths.JourneySeconds.Bound <= journey, $"Seed {seed}: the journey bound is above {journey}.");
            Assert.True(
                paths.Weight.Value < weight || journey <= paths.JourneySeconds.Value,
                $"Seed {seed}: the plan beats {journey}."
            );
            cases++;
            reached += (paths.Weight.Value, paths.JourneySeconds.Value) == (weight, journey) ? 1 : 0;
            provedByBottleneck +=
                paths.Weight.IsOptimal && paths.Rejections.Any(r => r.Reason == RejectionReason.Outbid) ? 1 : 0;
        }

        Assert.True(
            cases > 300 && reached > 0.98 * cases && provedByBottleneck > 30,
            $"{cases} cases, {reached} optimal, {provedByBottleneck} proved."
        );
    }

    [Theory]
    [InlineData(PathMethod.Search)]
    [InlineData(PathMethod.FirstComeFirstServed)]
    public void Every_rejection_tells_the_truth(PathMethod method)
    {
        int outbid = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 10);
            PlanResult result = scenario.Plan(150, method: method);
            Train[] all = [.. scenario.FixedTrains, .. result.Plan.Trains];
            foreach (Rejection rejection in result.Paths.Rejections)
            {
                Request request = scenario.Requests.Single(r => r.Id == rejection.Request);
                bool Runs(IEnumerable<Train> trains, Request asked) =>
                    new BruteForce(scenario.With(trains), asked).LeastJourney() is not null;

                RejectionReason reason =
                    !Runs([], request) ? RejectionReason.Impossible
                    : !Runs(scenario.FixedTrains, request) ? RejectionReason.Blocked
                    : RejectionReason.Outbid;
                Assert.Equal((seed, request.Id, reason), (seed, request.Id, rejection.Reason));
                Assert.False(
                    method == PathMethod.Search && Runs(all, request),
                    $"Seed {seed}: {request.Id} could still run."
                );
                if (reason != RejectionReason.Impossible)
                {
                    IEnumerable<Train> present = reason == RejectionReason.Blocked ? scenario.FixedTrains : all;
                    Assert.NotEmpty(rejection.TrainsInTheWay);
                    Assert.True(
                        Runs(present.Where(train => !rejection.TrainsInTheWay.Contains(train.Id)), request),
                        $"Seed {seed}: more is in {request.Id}'s way."
                    );
                }

                if (rejection.NearestPath is null)
                {
                    Assert.False(
                        Runs(all, request with { Ready = new Time(0), Due = new Time(200) }),
                        $"Seed {seed}: {request.Id} has a window."
                    );
                }
                else
                {
                    Request widened = request with
                    {
                        Ready = rejection.NearestReady!.Value,
                        Due = rejection.NearestDue!.Value,
                    };
                    Assert.Empty(Checker.Check(scenario.With(all, widened), new([rejection.NearestPath!], [])));
                }

                outbid += reason == RejectionReason.Outbid ? 1 : 0;
            }
        }

        Assert.True(outbid > 100, $"Only {outbid} requests were outbid.");
    }

    [Fact]
    public void The_search_and_the_checker_agree_to_the_second_on_shifted_paths()
    {
        int fitting = 0,
            clashing = 0;
        for (int seed = 0; seed < 600; seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 1);
            Request request = scenario.Requests[0] with { Ready = new(0), Due = new(1000) };
            PathProblem empty = new(new OperatingModel(scenario.With([], request)));
            empty.FindRoutes(1, Deadline.Never);
            PathProblem problem = new(new OperatingModel(scenario));
            Traffic traffic = problem.FixedTraffic;
            for (int shift = 0; shift < 60 && empty.Candidates[0].PathAlone is TimedPath alone; shift++)
            {
                TimedPath path = alone.Shifted(shift);
                var violations = Checker.Check(
                    scenario.With(scenario.FixedTrains, request),
                    new([path.ToTrain(request.Id, empty.Model)], [])
                );

                Assert.Equal((seed, shift, violations.Count == 0), (seed, shift, traffic.Fits(path)));
                Assert.Equal(
                    violations.SelectMany(violation => violation.Trains).Except([request.Id]).Order(),
                    traffic.Conflicts(path).Select(conflict => problem.NameOf(conflict.Owner)).Distinct().Order()
                );
                (fitting, clashing) = violations.Count == 0 ? (fitting + 1, clashing) : (fitting, clashing + 1);
            }
        }

        Assert.True(fitting > 5000 && clashing > 5000, $"{fitting} fitted and {clashing} clashed.");
    }

    [Fact]
    public void A_profile_holds_the_least_cost_at_each_second()
    {
        Rng rng = new(1);
        for (int round = 0; round < 3000; round++)
        {
            CostProfile profile = new();
            int?[] least = new int?[30];
            for (int step = 0; step < 8; step++)
            {
                int from = rng.Next(30);
                PathLabel label = new(from, rng.Between(from, 29), rng.Next(12), rng.Between(-5, 30), step);
                int[] gains =
                [
                    .. Enumerable.Range(from, label.To - from + 1).Where(time => !(least[time] <= label.CostAt(time))),
                ];
                Array.ForEach(gains, time => least[time] = label.CostAt(time));

                Assert.Equal(
                    gains.Length > 0,
                    profile.Offer(label.From, label.To, label.LeastCost, label.ClockStart, step)
                );
            }

            Assert.Equal(
                Enumerable
                    .Range(0, 30)
                    .Where(time => least[time] is not null)
                    .Select(time => (time, least[time]!.Value)),
                profile
                    .Labels.ToArray()
                    .SelectMany(label =>
                        Enumerable
                            .Range(label.From, label.To - label.From + 1)
                            .Select(time => (time, label.CostAt(time)))
                    )
            );
        }
    }

    [Fact]
    public void A_mixture_of_two_plans_is_valid_and_no_worse_than_either()
    {
        int better = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            PathProblem problem = new(
                new OperatingModel(RandomRailway.Make(seed, requests: 25, horizon: 250, mostFixed: 25))
            );
            problem.FindRoutes(1, Deadline.Never);
            Schedule one = Construction.InRandomOrder(problem, new(1), Deadline.Never);
            Schedule other = Construction.InRandomOrder(problem, new(2), Deadline.Never);

            (TimedPath?[] paths, PathScore score) = new ScheduleCrossover(problem.Candidates).Mix(
                one,
                other.Snapshot()
            );

            Plan plan = new(
                [
                    .. problem
                        .Candidates.Where(d => paths[d.Index] is not null)
                        .Select(d => paths[d.Index]!.ToTrain(d.Request.Id, problem.Model)),
                ],
                [.. problem.Candidates.Where(d => paths[d.Index] is null).Select(d => d.Request.Id)]
            );
            Assert.Empty(Checker.Check(problem.Scenario, plan));
            Assert.Equal(new Schedule(problem, paths).Score, score);
            Assert.False(one.Score.IsBetterThan(score) || other.Score.IsBetterThan(score));
            better += score.IsBetterThan(one.Score) && score.IsBetterThan(other.Score) ? 1 : 0;
        }

        Assert.True(better > 50, $"Only {better} mixtures beat both plans.");
    }
}
