using Highball.Checking;
using Highball.Planning;

namespace Highball.Tests.Paths;

/// <summary>
/// Every call of the planner also runs the checker, so each case here tests that its plan is valid too.
/// </summary>
public class AgainstBruteForceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_train_is_rejected_only_if_no_route_serves_it_and_its_bound_is_the_true_least_journey(bool operating)
    {
        int running = 0,
            blocked = 0,
            delayed = 0;
        for (int seed = 0; seed < 900; seed++)
        {
            Scenario scenario =
                seed % 2 == 0
                    ? RandomRailway.Make(seed, requests: 1, operating: operating)
                    : EndToEnd(RandomRailway.Make(seed, 1, mostStations: 7, mostFixed: 16, operating: operating));
            int? least = new BruteForce(scenario, scenario.Requests[0]).LeastJourney();
            bool fitsEmptyLine =
                (least ?? new BruteForce(scenario.With([]), scenario.Requests[0]).LeastJourney()) is not null;
            PathsResult paths = scenario.Plan(20).Paths;

            RejectionReason? reason =
                !fitsEmptyLine ? RejectionReason.Impossible
                : least is null ? RejectionReason.Blocked
                : null;
            Assert.Equal((seed, reason), (seed, paths.Rejections.SingleOrDefault()?.Reason));
            Assert.True(paths.Weight.IsOptimal, $"Seed {seed}");
            Assert.True(paths.JourneySeconds.Bound <= (least ?? 0), $"Seed {seed}: the bound is above {least}.");
            if (scenario.Settings.ShiftCost <= 1)
            {
                Assert.Equal(
                    (seed, least ?? 0m, least ?? 0m),
                    (seed, paths.JourneySeconds.Value, paths.JourneySeconds.Bound)
                );
            }

            running += least is null ? 0 : 1;
            blocked += reason == RejectionReason.Blocked ? 1 : 0;
            delayed += least > scenario.With([], scenario.Requests[0]).Plan(0).Paths.JourneySeconds.Value ? 1 : 0;
        }

        Assert.True(
            running > 350 && blocked > 70 && delayed > 20,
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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_optimum_lies_between_the_value_and_the_bound(bool operating)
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
                mostFixed: 3,
                operating: operating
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
    [InlineData(PathMethod.Search, false)]
    [InlineData(PathMethod.Search, true)]
    [InlineData(PathMethod.FirstComeFirstServed, false)]
    [InlineData(PathMethod.FirstComeFirstServed, true)]
    public void Every_rejection_tells_the_truth(PathMethod method, bool operating)
    {
        int outbid = 0;
        for (int seed = 0; seed < (operating ? 120 : 150); seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 10, operating: operating);
            PlanResult result = scenario.Plan(150, method: method);
            Train[] all = [.. scenario.FixedTrains, .. result.Plan.Trains];
            foreach (Rejection rejection in result.Paths.Rejections)
            {
                Request request = scenario.Requests.Single(r => r.Id == rejection.Request);
                bool Runs(IEnumerable<Train> trains, Request asked) =>
                    new BruteForce(
                        scenario.With(trains.Intersect(scenario.FixedTrains), [.. scenario.Requests]),
                        asked,
                        planned: trains.Except(scenario.FixedTrains)
                    ).LeastJourney()
                        is not null;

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
                        Runs(all, request with { Ready = new Time(0), Due = new Time(operating ? 80 : 200) }),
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
                    Request[] running =
                    [
                        widened,
                        .. scenario.Requests.Where(r => result.Plan.Trains.Any(t => t.Id == r.Id)),
                    ];
                    Plan withNearest = new([.. result.Plan.Trains, rejection.NearestPath], []);
                    Assert.Empty(Checker.Check(scenario.With(scenario.FixedTrains, running), withNearest));
                }

                outbid += reason == RejectionReason.Outbid ? 1 : 0;
            }
        }

        Assert.True(outbid > 60, $"Only {outbid} requests were outbid.");
    }
}
