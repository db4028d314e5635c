using Highball.Locomotives;
using Highball.Model;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>The stages that take a timetable as it is: in full, or quickly to judge it.</summary>
/// <param name="scenario">The tables.</param>
/// <param name="options">The methods.</param>
/// <param name="earlier">A plan to stay close to.</param>
internal sealed class LaterStages(Scenario scenario, PlanOptions options, EarlierPlan? earlier)
{
    private const int QuickIterationsPerCall = 4;

    private readonly ProgressReporter progress = new(options.OnProgress);

    private double secondsToBegin;

    private EarlierFleet? Kept =>
        earlier?.Plan.HoldsLocomotives == true
            ? new(earlier.Plan.Rosters, earlier.Lights, earlier.Plan.UnhauledTrains)
            : null;

    /// <param name="timetable">The planned trains.</param>
    /// <param name="last">The rosters of a timetable much like it.</param>
    /// <param name="budget">What it may spend.</param>
    public LocomotivesResult RosterQuickly(ITimetable timetable, LocomotivesResult? last, SearchBudget budget)
    {
        LocomotivePlanner planner = Planner(timetable.Schedule.Trains(), last, budget);
        LocomotivesResult result = Kept is null ? planner.PlanQuickly() : planner.Revise(provesMore: false);
        secondsToBegin = planner.SecondsToBegin;
        return result;
    }

    /// <inheritdoc cref="RosterQuickly"/>
    public LocomotivesResult Roster(IReadOnlyList<Train> timetable, LocomotivesResult? last, SearchBudget budget)
    {
        LocomotivePlanner planner = Planner(timetable, last, budget);
        return options.LocomotiveMethod == LocomotiveMethod.RouteTree ? planner.PlanByRouteTree(options.TreeDepth)
            : Kept is null ? planner.PlanBySearch()
            : planner.Revise(provesMore: true);
    }

    public StationsResult RouteQuickly(ITimetable timetable, SearchBudget budget)
    {
        StationWork[] work = Work(timetable.Schedule.Trains());
        long most = 20 + (QuickIterationsPerCall * work.Select(own => own.Calls.Length).DefaultIfEmpty().Max());
        return Route(work, budget with { Iterations = Math.Min(budget.Iterations ?? most, most) });
    }

    public StationsResult Route(IReadOnlyList<Train> trains, SearchBudget budget) => Route(Work(trains), budget);

    private LocomotivePlanner Planner(IReadOnlyList<Train> trains, LocomotivesResult? last, SearchBudget budget) =>
        new(
            new Operations.OperatingModel(scenario),
            trains,
            budget,
            progress.OfFleet,
            Kept ?? (last is null ? null : new(last.Rosters, last.LightEngines, []) { HasNames = false })
        )
        {
            SecondsToBegin = secondsToBegin,
        };

    private StationWork[] Work(IReadOnlyList<Train> trains) =>
        [.. scenario.Sites.Select(site => site.Work(scenario, trains))];

    /// <summary>Earlier routes are kept unless that leaves more calls unrouted.</summary>
    private StationsResult Route(StationWork[] work, SearchBudget budget)
    {
        StationsResult? kept =
            earlier?.Plan.HoldsStations == true && options.StationMethod == StationMethod.Search
                ? Solve(Array.ConvertAll(work, earlier.WithRoutes), budget with { Deadline = budget.ForProof(0.5) })
                : null;
        if (kept?.UnroutedCalls.All(call => earlier!.Plan.UnroutedCalls.Contains(call.Name)) == true)
        {
            return kept;
        }

        StationsResult fresh = Solve(work, budget);
        return kept?.UnroutedCalls.Count <= fresh.UnroutedCalls.Count ? kept : fresh;
    }

    private StationsResult Solve(StationWork[] work, SearchBudget budget) =>
        StationsStage.Plan(work, options.StationMethod, budget, progress.OfStations);
}
