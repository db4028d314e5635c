using Highball.Checking;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;
using Highball.Planning;

namespace Highball.Tests.Planning;

/// <summary>
/// Whole plans for random railways with layouts. The planner has each plan checked, with its figures.
/// </summary>
public class RandomRoutingTests
{
    [Fact]
    public void Every_planned_train_is_routed_on_time_and_shuts_no_fixed_train_out()
    {
        (int Retimed, int Rejected, int LightCalls) seen = default;
        for (int seed = 0; seed < 200; seed++)
        {
            Scenario scenario = (seed % 2 == 0 ? RandomFleet.Crowded(seed) : RandomWagons.Crowded(seed)).WithLayouts(
                seed
            );
            PlanResult result = WithSeed(seed, () => scenario.Together(20, feedback: seed % 4 < 2));
            HashSet<string> planned = [.. result.Plan.Trains.Select(train => train.Id)];
            HashSet<string> lights = [.. result.Locomotives!.LightEngines.Select(train => train.Id)];

            Assert.Equal((seed, 0m), (seed, result.Stations!.DelaySeconds.Value));
            Assert.False(result.Plan.UnroutedCalls.Any(call => planned.Contains(call.Train)), $"Seed {seed}");
            Assert.True(result.Stations.Unrouted.Value <= UnroutedAtFirst(scenario), $"Seed {seed}");
            Assert.DoesNotContain(result.Stations.UnroutedCalls, call => call.TrainsInTheWay.Any(planned.Contains));
            Assert.Empty(
                LayoutRules.Check(
                    PunctualWork(scenario, result.Plan),
                    result.Plan.StationRoutes,
                    result.Plan.UnroutedCalls
                )
            );
            seen.Retimed += result.Feedback?.StationsBefore?.Unrouted > 0 ? result.Feedback.Moved : 0;
            seen.Rejected += result.Paths.Rejections.Count(IsByStation);
            seen.LightCalls += result.Plan.StationRoutes.Count(route => lights.Contains(route.Train));
        }

        Assert.All([seen.Retimed, seen.Rejected, seen.LightCalls], count => Assert.InRange(count, 20, int.MaxValue));
    }

    [Fact]
    public void Baselines_and_runs_with_no_time_route_every_planned_train_too()
    {
        const Stages All = Stages.Wagons | Stages.Locomotives | Stages.Stations;
        PlanOptions[] choices =
        [
            new()
            {
                Stages = All,
                Iterations = 5,
                StationMethod = StationMethod.LeastOverlap,
            },
            new()
            {
                Stages = All,
                Iterations = 5,
                PathMethod = PathMethod.FirstComeFirstServed,
            },
            new()
            {
                Stages = All,
                Iterations = 5,
                LocomotiveMethod = LocomotiveMethod.RouteTree,
            },
            new() { Stages = All, TimeLimit = TimeSpan.Zero },
        ];
        for (int seed = 0; seed < 40; seed++)
        {
            Scenario scenario = RandomFleet.Crowded(seed).WithLayouts(seed);
            PlanOptions options = choices[seed % choices.Length];

            PlanResult result = WithSeed(seed, () =>
                Planner.Plan(scenario, options, new CancellationToken(options.Iterations is null))
            );

            HashSet<string> planned = [.. result.Plan.Trains.Select(train => train.Id)];
            Assert.Equal((seed, 0m), (seed, result.Stations!.DelaySeconds.Value));
            Assert.False(result.Plan.UnroutedCalls.Any(call => planned.Contains(call.Train)), $"Seed {seed}");
        }
    }

    [Fact]
    public void Planning_again_from_a_plan_keeps_its_trains_and_their_routes()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            Scenario scenario = RandomFleet.Crowded(seed).WithLayouts(seed);
            PlanResult before = scenario.Together(20);

            PlanResult after = scenario.Together(20, from: before.Plan, keepsAll: true);

            if (
                after.Plan.Trains.Count == before.Plan.Trains.Count
                && after.Plan.UnroutedCalls.Count == before.Plan.UnroutedCalls.Count
            )
            {
                Assert.Empty(
                    after
                        .Changes!.Where(change => change.Kind is "train" or "station")
                        .Select(change => $"Seed {seed}: {change}")
                );
            }

            Assert.True(after.Paths.Weight.Value >= before.Paths.Weight.Value, $"Seed {seed}");
        }
    }

    [Fact]
    public void A_rejected_request_runs_in_the_window_that_it_is_advised()
    {
        int followed = 0;
        for (int seed = 0; seed < 250; seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 3).WithLayouts(seed);
            PlanResult result = scenario.Routed();

            // Advice is worked out before the final search, which now and then routes a further fixed train.
            if (result.Stations!.Unrouted.Value < UnroutedAtFirst(scenario))
            {
                continue;
            }

            foreach (
                Rejection rejection in result.Paths.Rejections.Where(rejection => rejection.NearestDue is not null)
            )
            {
                HashSet<string> wanted = [rejection.Request, .. result.Plan.Trains.Select(train => train.Id)];
                IEnumerable<Request> requests = scenario
                    .Requests.Where(request => wanted.Contains(request.Id))
                    .Select(request =>
                        request.Id == rejection.Request
                            ? request with
                            {
                                Ready = rejection.NearestReady!.Value,
                                Due = rejection.NearestDue!.Value,
                            }
                            : request
                    );
                Scenario widened = new(scenario.Network, scenario.FixedTrains, [.. requests], scenario.Settings)
                {
                    Sites = scenario.Sites,
                };
                PlanOptions options = new()
                {
                    Stages = Stages.Stations,
                    Iterations = 20,
                    Threads = 1,
                    From = result.Plan,
                    KeepsAll = true,
                };

                PlanResult again = Planner.Plan(widened, options, TestContext.Current.CancellationToken);

                Assert.All(again.Paths.Rejections, left =>
                    Assert.Fail($"Seed {seed}: {rejection.NearestPath!.Times()}: {left.Explanation}")
                );
                followed += IsByStation(rejection) ? 1 : 0;
            }
        }

        Assert.InRange(followed, 20, int.MaxValue);
    }

    [Fact]
    public void The_search_finds_a_routable_path_wherever_one_can_be_drawn()
    {
        int repaired = 0;
        int refused = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            Scenario scenario = RandomRailway.Make(seed, requests: 1, mostSlack: 40).WithLayouts(seed);
            OperatingModel model = new(scenario);
            PathProblem problem = new(model);
            problem.FindRoutes(threads: 1, Deadline.Never);
            if (problem.Candidates[0] is not { PathAlone: TimedPath alone } request)
            {
                continue;
            }

            // Where a train is in its own way, the search moves only its second call.
            List<Station> visited = alone.Stations(model);
            if (scenario.Sites.Any(site => visited.Count(station => station == site.Station) > 1))
            {
                continue;
            }

            BookedStations stations = BookFixedTrains(model);
            RouteGraph route = new SingleRoutes(stations).Of(alone);
            RoutableQuery query = new([route], request.Window, alone.Arrival, path => path.ToTrain("F0", model));

            RoutableAnswer answer = new RoutablePathSearch().Find(query, problem.FixedTraffic, stations);

            Assert.True(answer.IsSettled, $"Seed {seed}");
            if (answer.Path is not null)
            {
                Assert.True(problem.FixedTraffic.Fits(answer.Path) && IsRoutable(answer.Path), $"Seed {seed}");
                repaired += IsRoutable(alone) ? 0 : 1;
                continue;
            }

            refused++;
            Assert.False(
                DrawPaths(route, request.Window, problem.FixedTraffic, new Rng(seed)).Any(IsRoutable),
                $"Seed {seed}"
            );

            bool IsRoutable(TimedPath path) => !stations.BlockedCallsOf(query.AsTrain(path)).Any();
        }

        Assert.All([repaired, refused], count => Assert.InRange(count, 20, int.MaxValue));
    }

    /// <summary>
    /// The fixed trains' calls that the first search leaves unrouted, before any planned train is booked.
    /// </summary>
    private static int UnroutedAtFirst(Scenario scenario)
    {
        BookedStations stations = BookFixedTrains(new OperatingModel(scenario));
        return scenario.Sites.Sum(site => site.Work(scenario, planned: []).Calls.Length - stations[site].Count);
    }

    private static BookedStations BookFixedTrains(OperatingModel model) =>
        new StationsStage(model, StationMethod.Search, earlier: null, new ProgressReporter(null)).BookFixedTrains(
            new SearchBudget(Deadline.Never, 20, new PlanOptions().Seed, 1)
        );

    private static PlanResult WithSeed(int seed, Func<PlanResult> plan)
    {
        try
        {
            return plan();
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException)
        {
            throw new InvalidOperationException($"Seed {seed} failed.", failure);
        }
    }

    private static bool IsByStation(Rejection rejection) =>
        rejection.Explanation.Contains("layout", StringComparison.Ordinal)
        || rejection.Explanation.Contains(" route there", StringComparison.Ordinal)
        || rejection.Explanation.Contains("stations can route", StringComparison.Ordinal);

    /// <summary>The calls under the operating rules with no delay allowed, whatever the scenario's rules.</summary>
    private static StationWork[] PunctualWork(Scenario scenario, Plan plan)
    {
        Settings settings = scenario.Settings with
        {
            Rules = RuleSet.Operating,
            Stations = scenario.Settings.Stations with { MostDelay = 0 },
        };
        Scenario strict = new(scenario.Network, scenario.FixedTrains, scenario.Requests, settings);
        return [.. scenario.Sites.Select(site => site.Work(strict, plan.Trains))];
    }

    /// <summary>Paths that are free on the lines, with departures, stands and arrivals all over the window.</summary>
    private static IEnumerable<TimedPath> DrawPaths(RouteGraph route, Interval window, Traffic traffic, Rng rng)
    {
        PathSearch search = new();
        for (int draw = 0; draw < 300; draw++)
        {
            RouteGraph narrowed = route;
            for (int visit = 1; visit + 1 < route.Nodes.Length; visit++)
            {
                Interval arrivals = new(rng.Chance(0.5) ? 0 : rng.Between(window.From, window.To), window.To);
                CallConstraint constraint = new(arrivals, Interval.AnyTime, rng.Chance(0.5) ? 0 : rng.Next(12));
                narrowed = RoutablePathSearch.Constrained(narrowed, visit, constraint);
            }

            Interval later = window with { From = rng.Between(window.From, window.To) };
            int arrival = rng.Between(later.From, later.To);
            if (
                search.QuickestArrivingNear(narrowed, traffic, later, arrival, lateCost: 5, earlyCost: 5)
                is TimedPath path
            )
            {
                yield return path;
            }
        }
    }
}
