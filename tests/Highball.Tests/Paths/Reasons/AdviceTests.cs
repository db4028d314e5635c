using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;
using Highball.Planning;

namespace Highball.Tests.Paths;

/// <summary>Follows the advice of each kind of rejection on random railways, and plans again.</summary>
public class AdviceTests
{
    private const int Iterations = 30;

    private static readonly Lazy<(int Seed, Scenario Scenario, PlanResult Result, Rejection Rejection)[]> Drawn = new(
        () =>
            [.. DrawRejections()]
    );

    [Fact]
    public void A_request_runs_in_the_nearest_window_with_no_other_train_moved()
    {
        Dictionary<RejectionReason, int> followed = [];
        foreach ((int seed, Scenario scenario, PlanResult result, Rejection rejection) in Drawn.Value)
        {
            if (rejection is not { NearestReady: Time ready, NearestDue: Time due })
            {
                continue;
            }

            Scenario widened = Changed(scenario, rejection.Request, request =>
                request with
                {
                    Ready = ready,
                    Due = due,
                }
            );
            Plan onlyThisOneNew = new(
                result.Plan.Trains,
                [.. result.Plan.RejectedRequests.Except([rejection.Request])]
            );

            PlanResult again = Replan(widened, onlyThisOneNew);

            Assert.True(Runs(again, rejection.Request), $"Seed {seed}: {rejection.Explanation}");
            followed[rejection.Reason] = followed.GetValueOrDefault(rejection.Reason) + 1;
        }

        Assert.All([RejectionReason.Impossible, RejectionReason.Blocked, RejectionReason.Outbid], reason =>
            Assert.True(followed.GetValueOrDefault(reason) >= 10, $"{reason} was followed too seldom.")
        );
    }

    [Theory]
    [InlineData(RejectionReason.Blocked)]
    [InlineData(RejectionReason.Outbid)]
    public void A_request_runs_without_the_trains_in_its_way(RejectionReason reason)
    {
        int followed = 0;
        foreach ((int seed, Scenario scenario, PlanResult result, Rejection rejection) in Drawn.Value)
        {
            if (rejection.Reason != reason)
            {
                continue;
            }

            // The fixed trains that block a request are named as if no other request ran.
            IReadOnlyList<string> inTheWay = rejection.TrainsInTheWay;
            Train[] staying =
                reason == RejectionReason.Outbid
                    ? [.. result.Plan.Trains.Where(train => !inTheWay.Contains(train.Id))]
                    : [];
            HashSet<string> requests = [rejection.Request, .. staying.Select(train => train.Id)];
            Scenario cleared = new(
                scenario.Network,
                [.. scenario.FixedTrains.Where(train => !inTheWay.Contains(train.Id))],
                [.. scenario.Requests.Where(request => requests.Contains(request.Id))],
                scenario.Settings
            )
            {
                Closures = [.. scenario.Closures.Where(closure => !inTheWay.Contains(closure.Id))],
            };

            PlanResult again = Replan(cleared, new Plan(staying, []));

            Assert.True(Runs(again, rejection.Request), $"Seed {seed}: {rejection.Explanation}");
            followed++;
        }

        Assert.True(followed >= 10);
    }

    [Fact]
    public void A_request_has_a_path_once_the_rules_that_are_named_are_lifted()
    {
        HashSet<string> followed = [];
        foreach ((int seed, Scenario scenario, PlanResult result, Rejection rejection) in Drawn.Value)
        {
            foreach (LiftedRules rules in rejection.Rules)
            {
                Scenario eased = EasableRule
                    .All.Where(rule => rules.Codes.Contains(rule.Code))
                    .Aggregate(scenario, (easing, rule) => rule.Lift(easing));

                Assert.True(HasPath(eased, rejection, result.Plan), $"Seed {seed}: {rejection.Explanation}");
                followed.UnionWith(rules.Codes);
            }
        }

        Assert.Empty(EasableRule.All.Select(rule => rule.Code).Except(followed));
    }

    [Fact]
    public void A_request_that_the_rules_leave_no_route_is_told_which_rules_bar_it()
    {
        var barred = Array.FindAll(Drawn.Value, drawn =>
            drawn.Rejection.Explanation.Contains("leave the request no route")
        );

        Assert.All(barred, drawn => Assert.True(drawn.Rejection.Rules.Count > 0, $"Seed {drawn.Seed}"));
        Assert.True(barred.Length > 20);
    }

    [Fact]
    public void An_outbid_request_runs_once_it_outweighs_the_others()
    {
        foreach ((int seed, Scenario scenario, PlanResult result, Rejection rejection) in Drawn.Value)
        {
            if (rejection.Reason == RejectionReason.Outbid)
            {
                Scenario raised = Changed(scenario, rejection.Request, request => request with { Weight = 1000 });

                Assert.True(Runs(Replan(raised, result.Plan, keepsAll: false), rejection.Request), $"Seed {seed}");
            }
        }
    }

    [Fact]
    public void An_undecided_request_is_decided_with_more_time()
    {
        int followed = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 4, operating: seed % 2 == 0);
            Deadline passed = Deadline.After(TimeSpan.FromHours(-1), TestContext.Current.CancellationToken);
            PathPlanner planner = new(new(scenario), SetMethods.Search, new SearchBudget(passed, null, 1, 1), null);

            PathsResult hurried = planner.Explain(planner.Plan(), keepsServices: false, passed);

            followed += hurried.Rejections.Count(rejection => rejection.Reason == RejectionReason.Undecided);
            Assert.DoesNotContain(scenario.Plan(Iterations).Paths.Rejections, rejection =>
                rejection.Reason == RejectionReason.Undecided
            );
        }

        Assert.True(followed >= 10);
    }

    [Fact]
    public void A_request_that_is_out_of_step_runs_once_its_services_intervals_are_eased()
    {
        int followed = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 3, mostFixed: 1);
            Scenario Serving(int leastSeconds)
            {
                Service service = new("S", leastSeconds, Time.Horizon);
                return scenario.With(
                    scenario.FixedTrains,
                    [.. scenario.Requests.Select(request => request with { Service = service })]
                );
            }

            PlanResult result = Serving(leastSeconds: 30).Connect(Iterations);
            foreach (Rejection rejection in result.Paths.Rejections.Where(own => own.Reason == RejectionReason.Service))
            {
                Plan onlyThisOneNew = new(
                    result.Plan.Trains,
                    [.. result.Plan.RejectedRequests.Except([rejection.Request])]
                );
                PlanResult again = Serving(leastSeconds: 0).Together(Iterations, from: onlyThisOneNew, keepsAll: true);

                Assert.True(Runs(again, rejection.Request), $"Seed {seed}: {rejection.Explanation}");
                followed++;
            }
        }

        Assert.True(followed >= 10);
    }

    private static IEnumerable<(int Seed, Scenario Scenario, PlanResult Result, Rejection Rejection)> DrawRejections()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 5, mostSlack: 18, operating: seed % 4 > 0);
            scenario = seed % 3 == 0 ? scenario.WithClosures(new Rng(seed, 3), horizon: 40) : scenario;
            PlanResult result = scenario.Plan(Iterations);
            foreach (Rejection rejection in result.Paths.Rejections)
            {
                yield return (seed, scenario, result, rejection);
            }
        }
    }

    /// <summary>Whether a request runs among the trains that its reason is about.</summary>
    private static bool HasPath(Scenario scenario, Rejection rejection, Plan plan)
    {
        Request request = scenario.Requests.Single(own => own.Id == rejection.Request);
        if (rejection.Reason == RejectionReason.Impossible)
        {
            Request atAnyTime = request with { Ready = default, Due = new Time(400) };
            return Runs(
                scenario.With([], rejection.NearestDue is null ? atAnyTime : request).Plan(Iterations),
                request.Id
            );
        }

        Train[] planned =
            rejection.Reason == RejectionReason.Outbid
                ? [.. plan.Trains.Select(train => train.On(scenario.Network))]
                : [];
        Traffic traffic = Traffic.OfFixedTrains(new OperatingModel(scenario), [.. scenario.FixedTrains, .. planned]);
        RouteFinder finder = new(traffic.Model);
        Interval window = new(request.Ready.Seconds, request.Due.Seconds);
        RouteGraph routes = finder.AllRoutesOf(finder.FreeRunOf(request), window.Length);
        return new PathSearch().Quickest(routes, traffic, window) is not null;
    }

    private static Scenario Changed(Scenario scenario, string id, Func<Request, Request> change) =>
        new(
            scenario.Network,
            scenario.FixedTrains,
            [.. scenario.Requests.Select(request => request.Id == id ? change(request) : request)],
            scenario.Settings
        )
        {
            Closures = scenario.Closures,
        };

    private static PlanResult Replan(Scenario scenario, Plan earlier, bool keepsAll = true)
    {
        PlanOptions options = new()
        {
            Iterations = Iterations,
            Threads = 1,
            From = earlier,
            KeepsAll = keepsAll,
        };
        return Planner.Plan(scenario, options, TestContext.Current.CancellationToken);
    }

    private static bool Runs(PlanResult result, string request) => result.Plan.Trains.Any(train => train.Id == request);
}
