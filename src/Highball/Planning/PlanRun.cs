using Highball.Checking;
using Highball.Locomotives;
using Highball.Model;
using Highball.Optimization;
using Highball.Paths;
using Highball.Wagons;

namespace Highball.Planning;

/// <summary>
/// One run of the stages: the timetable, the later stages' feedback on it, and then those stages in full.
/// </summary>
internal sealed class PlanRun
{
    private readonly Scenario scenario;
    private readonly PlanOptions options;
    private readonly CancellationToken cancellation;
    private readonly StageShares stages;
    private readonly TimeSpan? limit;
    private readonly SearchBudget budget;
    private readonly ProgressReporter progress;
    private readonly Task<int> fixedConflicts;
    private readonly EarlierPlan? earlier;

    public PlanRun(Scenario scenario, PlanOptions options, CancellationToken cancellation)
    {
        (this.scenario, this.options, this.cancellation, progress) = (
            scenario,
            options,
            cancellation,
            new(options.OnProgress)
        );
        stages = new(scenario, options.Stages, options.FeedsBack);
        limit = options.TimeLimit ?? (options.Iterations is null ? stages.DefaultTimeLimit : null);
        budget = new(
            Deadline.After(options.TimeLeft ?? limit, cancellation),
            options.Iterations,
            options.Seed,
            options.ThreadsToUse
        );

        // This fills the core that is idle while the planner sets up.
        fixedConflicts =
            budget.Threads > 1
                ? Task.Factory.StartNew(
                    CountFixedConflicts,
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
                : Task.FromResult(CountFixedConflicts());
        earlier = options.From is null ? null : new(scenario, options.From, options.Pinned, options.KeepsAll);
    }

    private bool HasLaterStages => stages.Runs(Stages.Locomotives) || stages.Runs(Stages.Stations);

    public PlanResult Plan()
    {
        PathPlanner pathPlanner = new(
            new Operations.OperatingModel(scenario),
            PlanOptions.MethodNames[earlier is null ? (int)options.PathMethod : 0],
            stages.BudgetFor(Stages.Paths, budget),
            scenario.Wanted.Any() ? progress.OfPaths : null
        )
        {
            FirstPlanBy = stages.Names.Length > 1 ? budget.ForProof(0.75) : null,
            ShortensJourneys = !stages.Runs(Stages.Wagons) || !WagonPlanner.RetimesMost(scenario),
        };
        (PathProblem problem, Schedule schedule) = (
            pathPlanner.Problem,
            earlier is null ? pathPlanner.Plan() : pathPlanner.Replan(earlier.Paths)
        );
        earlier?.RequirePins(problem, schedule);
        WagonPlanner? wagonPlanner = stages.Runs(Stages.Wagons)
            ? new(problem, schedule, stages.BudgetFor(Stages.Wagons, budget), progress.OfWagons)
            : null;
        (ITimetable timetable, WagonsResult? wagons) = wagonPlanner is null
            ? (new PlainTimetable(problem, schedule), null)
            : Connect(wagonPlanner);
        earlier?.RequirePins(problem, timetable.Schedule);

        LaterStages later = new(scenario, options, earlier);
        Feedback feedback = new(
            problem,
            later,
            timetable,
            (int?)options.LocomotiveWorth?.TotalSeconds ?? scenario.Settings.LocomotiveWorthSeconds
        );
        FeedbackResult? retimed = stages.FeedsBack
            ? feedback.Run(
                stages.Runs(Stages.Locomotives),
                stages.Runs(Stages.Stations) && scenario.Sites.Count > 0,
                stages.BudgetForFeedback(budget)
            )
            : null;
        wagons =
            feedback.Timetable == timetable
                ? wagons
                : wagonPlanner?.Review(feedback.Timetable, wagons!.Method, budget.ForProof(0.15));
        PathsResult paths = pathPlanner.Explain(
            feedback.Timetable.Schedule,
            wagons is not null,
            HasLaterStages ? budget.ForProof(0.2) : budget.Deadline
        );

        LocomotivesResult? locomotives = stages.Runs(Stages.Locomotives) ? Roster(later, paths, feedback) : null;
        int anyTimetable = locomotives is null ? 0 : BoundAnyTimetable(problem, paths, locomotives);
        Train[] trains = [.. paths.Trains, .. locomotives?.LightEngines ?? []];
        StationsResult? stations = stages.Runs(Stages.Stations)
            ? later.Route(trains, stages.BudgetFor(Stages.Stations, budget))
            : null;
        progress.Of("checking the plan");
        Plan plan = Assemble(trains, paths, wagons, locomotives, stations);
        Verification.Vouch(scenario, plan, paths, wagons, locomotives);
        PlanResult result = new(
            scenario,
            plan,
            paths,
            new(options.Seed, budget.Threads, limit, options.Iterations, cancellation.IsCancellationRequested)
            {
                Stages = stages.Names,
            }
        )
        {
            Wagons = wagons,
            Locomotives = locomotives,
            Stations = stations,
            Feedback = retimed,
            AnyTimetableBound = anyTimetable,
            FixedConflicts = fixedConflicts.GetAwaiter().GetResult(),
        };
        result.Changes = earlier is null
            ? null
            : PlanDifferences.Of(earlier.Original, result, train =>
                earlier.WhyNotKept(train) ?? "It gave way to another train, or to wagons."
            );
        return result;
    }

    private static Plan Assemble(
        Train[] trains,
        PathsResult paths,
        WagonsResult? wagons,
        LocomotivesResult? locomotives,
        StationsResult? stations
    ) =>
        new(trains, [.. paths.Rejections.Select(rejection => rejection.Request)])
        {
            Connections = wagons?.Connections ?? [],
            Carriages = wagons?.Carriages ?? [],
            UndeliveredGroups = [.. wagons?.Undelivered.Select(group => group.Group) ?? []],
            HoldsWagons = wagons is not null,
            Rosters = locomotives?.Rosters ?? [],
            UnhauledTrains = [.. locomotives?.Unhauled.Select(train => train.Train) ?? []],
            HoldsLocomotives = locomotives is not null,
            StationRoutes = [.. stations?.Movements.Select(movement => movement.Route) ?? []],
            UnroutedCalls = [.. stations?.UnroutedCalls.Select(call => call.Name) ?? []],
            HoldsStations = stations is not null,
        };

    private int CountFixedConflicts() => Checker.Check(scenario).Count;

    private (ITimetable, WagonsResult?) Connect(WagonPlanner planner) =>
        earlier is not null ? planner.Revise(earlier.Plan)
        : options.WagonMethod == WagonMethod.Genetic ? planner.PlanByGeneticAlgorithm()
        : planner.PlanBySearch();

    /// <summary>A run that time cuts short may not reach what the feedback's did.</summary>
    private LocomotivesResult Roster(LaterStages later, PathsResult paths, Feedback feedback)
    {
        LocomotivesResult result = later.Roster(
            paths.Trains,
            feedback.Rosters,
            stages.BudgetFor(Stages.Locomotives, budget)
        );
        return
            feedback is { AreRostersCurrent: true, Rosters: { } known }
            && Feedback.Score(known).CompareTo(Feedback.Score(result)) < 0
            ? known
            : result;
    }

    /// <summary>With no request, the timetable can't be another.</summary>
    private int BoundAnyTimetable(PathProblem problem, PathsResult paths, LocomotivesResult locomotives)
    {
        HashSet<string> unhauled = [.. locomotives.Unhauled.Select(train => train.Train)];
        IEnumerable<Train> hauled = scenario
            .FixedTrains.Concat(paths.Trains)
            .Where(train => train.Kind == TrainKind.Freight && train.Visits.Count > 1 && !unhauled.Contains(train.Id));
        return scenario.Requests.Count == 0
            ? (int)locomotives.Used.Bound
            : Verification.Vouch(
                TimeWindowBound.Bound(problem, hauled, budget.ForProof(0.1).WithGrace(0.3)),
                locomotives
            );
    }
}
