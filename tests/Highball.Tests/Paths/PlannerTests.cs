using Highball.Formats;
using Highball.Operations;
using Highball.Optimization;
using Highball.Paths;
using Highball.Planning;

namespace Highball.Tests.Paths;

public class PlannerTests
{
    private static readonly Scenario Example = ScenarioFiles.Read(Surroundings.Example);

    [Fact]
    public void The_same_seed_and_iterations_give_the_same_plan_on_any_number_of_threads()
    {
        string plan = Example.Plan(2500, threads: 1).Timetable();

        Assert.Equal(plan, Example.Plan(2500, threads: 2).Timetable());
        Assert.Equal(plan, Example.Plan(2500, threads: 64).Timetable());
        Assert.NotEqual(plan, Example.Plan(2500, seed: 2).Timetable());
    }

    [Fact]
    public void The_search_beats_first_come_first_served_on_the_example()
    {
        PathsResult baseline = Example.Plan(0, method: PathMethod.FirstComeFirstServed).Paths;
        PathsResult search = Example.Plan(2500, threads: 2).Paths;

        Assert.True(
            search.Weight.Value > 1.1m * baseline.Weight.Value,
            $"{search.Weight.Value} against {baseline.Weight.Value}"
        );
        Assert.Equal(
            [RejectionReason.Impossible, RejectionReason.Blocked, RejectionReason.Outbid],
            search.Rejections.Select(r => r.Reason).Distinct().Order()
        );
    }

    [Theory]
    [InlineData(PathMethod.Search, "search")]
    [InlineData(PathMethod.FirstComeFirstServed, "fcfs")]
    [InlineData(PathMethod.AlgorithmA, "algorithm-a")]
    [InlineData(PathMethod.AlgorithmB, "algorithm-b")]
    [InlineData(PathMethod.Tree, "tree")]
    [InlineData(PathMethod.Levels, "levels")]
    public void Each_method_runs_under_its_own_name(PathMethod method, string name) =>
        Assert.Equal(name, new Tables().Plan(method).Paths.Method);

    [Fact]
    public void First_come_is_first_served_whatever_the_weight()
    {
        Tables tables = new() { Requests = "Light,A,C,8:00,8:25,1 / Heavy,C,A,8:01,8:21,5", Stations = "A / B,1 / C" };

        Assert.Equal("Light", Assert.Single(tables.Plan(PathMethod.FirstComeFirstServed).Plan.Trains).Id);
        Assert.Equal("Heavy", Assert.Single(tables.Plan().Plan.Trains).Id);
    }

    [Fact]
    public void A_proof_ends_the_search_long_before_its_limit()
    {
        // Entries from 8:00 to 8:16, four minutes apart, admit five of the twenty.
        Scenario scenario = new Tables
        {
            Requests = string.Join(" / ", Enumerable.Range(1, 20).Select(i => $"F{i},A,B,8:00,8:26,{i}")),
        }.Read();

        PathsResult paths = scenario.Plan(20_000).Paths;

        Assert.True(
            paths.Weight is { Value: 90, IsOptimal: true } && paths.JourneySeconds is { Value: 3000, IsOptimal: true }
        );
        Assert.InRange(paths.Iterations, 0, 4000);
    }

    [Fact]
    public void The_journey_bound_allows_for_other_trains_of_the_same_weight()
    {
        // First come, first served runs the long train, but a plan of the same weight could run the short one.
        Tables tables = new() { Requests = "Long,A,C,8:00,8:20 / Short,A,B,8:01,8:11" };

        PathsResult paths = tables.Plan(PathMethod.FirstComeFirstServed).Paths;

        Assert.Equal(
            (1200, 600, 1200),
            (paths.JourneySeconds.Value, paths.JourneySeconds.Bound, paths.SameTrainsJourneyBound)
        );
        Assert.Equal("Short", Assert.Single(tables.Plan().Plan.Trains).Id);
    }

    [Theory]
    [InlineData("F,A,B,8:15,8:30", "08:15:00", "08:42:00")]
    [InlineData("F,A,B,7:50,8:05", "07:48:00", "08:05:00")]
    [InlineData("F,A,B,0:00,0:04", "00:00:00", "00:10:00")]
    public void The_nearest_window_is_the_least_widening_earlier_or_later(string request, string ready, string due)
    {
        Tables tables = new() { Timetable = "P,B,,8:00 / P,A,8:30,", Requests = request };

        Rejection rejection = Assert.Single(tables.Plan().Paths.Rejections);

        Assert.Equal((ready, due), (rejection.NearestReady.ToString(), rejection.NearestDue.ToString()));
    }

    [Fact]
    public void A_cancelled_run_returns_a_checked_plan_with_true_bounds()
    {
        PlanResult result = Planner.Plan(
            Example,
            new() { TimeLimit = TimeSpan.FromHours(1) },
            new CancellationToken(canceled: true)
        );

        Assert.True(result.Run.Interrupted);
        Assert.Equal(0, result.Paths.Iterations);
        Assert.Equal(
            Example.Wanted.Count(),
            result.Plan.Trains.Count + result.Paths.Rejections.Count + result.Paths.Unchosen.Count
        );
        Assert.True(result.Paths.Weight.Bound >= Example.Plan(1000).Paths.Weight.Value);
    }

    [Fact]
    public void With_no_time_at_all_requests_are_undecided_and_the_bound_counts_them()
    {
        Deadline passed = Deadline.After(TimeSpan.FromHours(-1), TestContext.Current.CancellationToken);
        PathPlanner planner = new(
            new OperatingModel(Example),
            SetMethods.Search,
            new SearchBudget(passed, null, 1, 1),
            null
        );
        PathsResult paths = planner.Explain(planner.Plan(), keepsServices: false, passed);

        Assert.Equal(Example.Requests.Select(_ => RejectionReason.Undecided), paths.Rejections.Select(r => r.Reason));
        Assert.True(paths.Weight.Bound >= paths.Weight.Value + Example.Requests.Sum(request => request.Weight));
    }

    [Theory]
    [InlineData(10, 2, 8)]
    [InlineData(1, 2, 0.5)]
    [InlineData(0.25, 2, 0.25)]
    public void A_slow_start_leaves_a_moment_to_search(double limit, double spent, double left) =>
        Assert.Equal(
            TimeSpan.FromSeconds(left),
            new PlanOptions
            {
                TimeLimit = TimeSpan.FromSeconds(limit),
                SpentElsewhere = TimeSpan.FromSeconds(spent),
            }.TimeLeft
        );

    [Fact]
    public void A_plan_that_breaks_a_rule_or_its_figures_is_never_returned()
    {
        PlanResult result = new Tables { Requests = "F,A,C,8:00,9:00" }.Plan();
        Train train = result.Plan.Trains[0];
        PathsResult boastful = new(new(1, 1, ""), new(1200, 1201, ""), []);

        Assert.Throws<InvalidOperationException>(() =>
            Verification.Vouch(
                result.Scenario,
                new([new("F", TrainKind.Freight, [.. train.Visits.Skip(1)])], []),
                result.Paths
            )
        );
        Assert.Throws<InvalidOperationException>(() => Verification.Vouch(result.Scenario, result.Plan, boastful));
    }

    [Theory]
    [InlineData("finland", 6000, 243, 748)]
    [InlineData("single-track", 8000, 186, 390)]
    public void Every_request_of_the_reference_scenarios_runs(string name, int iterations, int trains, int mostHours)
    {
        PathsResult paths = ScenarioFiles
            .Read(Surroundings.SharedData("scenarios", name))
            .Plan(iterations, threads: 2)
            .Paths;

        Assert.Equal((trains, trains), (paths.Weight.Value, paths.Weight.Bound));
        Assert.InRange(paths.JourneySeconds.Value, paths.JourneySeconds.Bound, mostHours * 3600);
    }
}
