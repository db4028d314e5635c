using System.Diagnostics;
using Highball.Dispatching;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// Routes the calls at one station. The published rule gives a first assignment, and the dispatching engine improves
/// it. The aims, in order, are the fewest calls unrouted, fixed trains first; the least delay; and the fewest changes.
/// </summary>
internal sealed class StationPlanner(StationWork work, SearchBudget budget)
{
    private const string SearchMethod = "search";
    private const string BaselineMethod = "least-overlap";

    public static readonly string[] Methods = [SearchMethod, BaselineMethod];

    /// <summary>The calls that can't be made even in an empty station.</summary>
    private readonly List<UnroutedCall> impossibleCalls = [];

    /// <summary>The calls that were offered fewer tracks than usual, because time ran short.</summary>
    private readonly HashSet<Call> hurriedCalls = [];

    public StationParameters Parameters { get; init; } = StationParameters.Default;

    /// <summary>Is told the delay and the number of unrouted calls.</summary>
    public Action<long, long>? OnProgress { get; init; }

    /// <summary>The stage's result for several stations, which don't affect each other.</summary>
    public static StationsResult Together(IReadOnlyList<StationsResult> parts, string method)
    {
        Figure delay = DelayFigure(
            parts.Sum(part => part.DelaySeconds.Value),
            parts.Sum(part => part.DelaySeconds.Bound)
        );
        Figure unrouted = UnroutedFigure(
            parts.Sum(part => part.Unrouted.Value),
            parts.Sum(part => part.Unrouted.Bound)
        );
        return new StationsResult(delay, unrouted)
        {
            Work = [.. parts.SelectMany(part => part.Work)],
            Movements = [.. parts.SelectMany(part => part.Movements)],
            UnroutedCalls = [.. parts.SelectMany(part => part.UnroutedCalls)],
            Method = method,
            Iterations = parts.Sum(part => part.Iterations),
            Elapsed = TimeSpan.FromTicks(parts.Sum(part => part.Elapsed.Ticks)),
        };
    }

    /// <param name="isBaseline">Whether to stop at the published rule's assignment.</param>
    public StationsResult Plan(bool isBaseline)
    {
        Stopwatch clock = Stopwatch.StartNew();
        RouteStore store = new(work.Layout, work.Settings, Parameters.Candidates);
        CandidateRoutes[] candidates = FindCandidateRoutes(store);
        LayoutResources resources = new(work, candidates.SelectMany(call => call.Routes));
        CallGraph[] calls = SetAsideImpossibleCalls(candidates, store, resources);

        ScheduledOperation[][] firstPaths = AssignByLeastOverlap(calls, resources, isBaseline);
        OperationNode[][] trains = Array.ConvertAll(calls, call => call.Operations(SearchWeights(call.Call)));
        Timeline timeline = Timeline.Of(trains, firstPaths, resources.Count);
        Deadline searchDeadline = budget.ForProof(Parameters.SearchShare);
        long moves = isBaseline ? 0 : Improve(timeline, trains, calls, resources, searchDeadline);
        bool ranOutOfTime = !isBaseline && searchDeadline.HasPassed;

        RouteAssignment assignment = new(calls, resources, timeline);
        AssignmentBounds bounds = new(assignment, budget, Parameters);
        Figure unrouted = UnroutedFigure(
            impossibleCalls.Count + assignment.Unrouted.Length,
            impossibleCalls.Count + bounds.LeastUnrouted()
        );
        (RoutedMovement[] movements, UnroutedCall[] unroutedCalls) = Explain(
            assignment,
            isSettled: unrouted.IsOptimal || !ranOutOfTime
        );
        Figure delay = DelayFigure(WeightedDelay(calls, assignment.Movements), bounds.LeastDelay());
        return new StationsResult(delay, unrouted)
        {
            Work = [work],
            Movements = movements,
            UnroutedCalls = unroutedCalls,
            Method = isBaseline ? BaselineMethod : SearchMethod,
            Iterations = moves,
            Elapsed = clock.Elapsed,
        };
    }

    private static Figure DelayFigure(decimal value, decimal bound) =>
        new(
            value,
            bound,
            "assignments that route the same calls, over the routes that they were offered, "
                + "with no further reversal that could be avoided"
        );

    private static Figure UnroutedFigure(decimal value, decimal bound) =>
        new(value, bound, "assignments over the routes that the calls were offered");

    private static long WeightedDelay(CallGraph[] calls, ScheduledMovement[][] movementsByCall) =>
        calls.Zip(movementsByCall, (call, movements) => call.Call.Weight * movements.Sum(made => made.Delay)).Sum();

    private CandidateRoutes[] FindCandidateRoutes(RouteStore store)
    {
        CandidateParameters limits = Parameters.Candidates;
        Deadline hurry = budget.ForProof(Parameters.CandidatesShare).WithGrace(Parameters.CandidatesGraceSeconds);
        return Array.ConvertAll(work.Calls, RoutesFor);

        CandidateRoutes RoutesFor(Call call)
        {
            if (hurry.HasPassed)
            {
                // A call is never called impossible because of the hurry.
                CandidateRoutes few = new(call, work.Layout, store, limits.MostTracksInHurry);
                if (!few.OmitsTracks)
                {
                    return few;
                }

                if (few.Obstacle is null)
                {
                    hurriedCalls.Add(call);
                    return few;
                }
            }

            return new CandidateRoutes(call, work.Layout, store, limits.MostTracks);
        }
    }

    /// <summary>Notes the calls that have no route or too little time, and returns the others.</summary>
    private CallGraph[] SetAsideImpossibleCalls(
        CandidateRoutes[] candidates,
        RouteStore store,
        LayoutResources resources
    )
    {
        impossibleCalls.Clear();
        Deadline explainBy = budget.ForProof(Parameters.ObstaclesShare).WithGrace(Parameters.CandidatesGraceSeconds);
        ObstacleFinder obstacles = new(work, store, Parameters.Candidates, explainBy);
        List<CallGraph> possible = [];
        foreach (CandidateRoutes routes in candidates)
        {
            if (routes.Obstacle is not null)
            {
                impossibleCalls.Add(RoutingReasons.Impossible(work, routes.Call, obstacles.Explain(routes)));
                continue;
            }

            CallGraph call = new(routes, resources);
            if (RoutingReasons.ExplainTightTimes(call, resources) is string explanation)
            {
                impossibleCalls.Add(RoutingReasons.Impossible(work, routes.Call, explanation));
                continue;
            }

            possible.Add(call);
        }

        return [.. possible];
    }

    private ScheduledOperation[][] AssignByLeastOverlap(CallGraph[] calls, LayoutResources resources, bool isBaseline)
    {
        double graceSeconds = isBaseline ? Parameters.BaselineGraceSeconds : 0;
        Deadline deadline = budget.ForProof(Parameters.FirstAssignmentShare).WithGrace(graceSeconds);
        return new LeastOverlap(calls, resources).Assign(deadline);
    }

    private CostWeights SearchWeights(Call call) =>
        new(
            Parameters.CostPerSecond,
            OfOption: (_, option) => CostOf(option),
            Unrouted: call.IsFixed ? Parameters.FixedUnroutedCost : Parameters.UnroutedCost
        );

    /// <summary>A change of route or track counts for less than a second, unless the settings say more.</summary>
    private long CostOf(RouteOption option)
    {
        long cost = Math.Min(option.Rank, Parameters.MostRankCost) + (Parameters.CostPerSecond * option.DetourSeconds);
        if (option.ChangesTrack)
        {
            cost += Parameters.TrackChangeCost + (Parameters.CostPerSecond * work.Settings.ChangeSeconds);
        }

        return cost;
    }

    /// <summary>Anneals the day period by period, and returns the number of moves that were tried.</summary>
    private long Improve(
        Timeline timeline,
        OperationNode[][] trains,
        CallGraph[] calls,
        LayoutResources resources,
        Deadline deadline
    )
    {
        long conflictCost = Parameters.UsualConflictSeconds * Parameters.CostPerSecond;
        PeriodSearch search = new(trains, resources.Count, conflictCost, Parameters.Search)
        {
            OnProgress = current => ReportProgress(calls, current),
        };
        return search.Improve(timeline, budget with { Deadline = deadline });
    }

    private void ReportProgress(CallGraph[] calls, Timeline timeline)
    {
        if (OnProgress is not null)
        {
            ScheduledMovement[][] movements = [.. calls.Select((call, index) => call.MovementsOn(timeline[index]))];
            int blockedCount = movements.Count(ofCall => ofCall.Length == 0);
            OnProgress(WeightedDelay(calls, movements), impossibleCalls.Count + blockedCount);
        }
    }

    /// <summary>The routed movements and the unrouted calls, with their reasons, each in order of time.</summary>
    private (RoutedMovement[] Movements, UnroutedCall[] Unrouted) Explain(RouteAssignment assignment, bool isSettled)
    {
        RoutingReasons reasons = new(work, assignment);
        IEnumerable<RoutedMovement> movements = assignment.Routed.SelectMany(reasons.DescribeMovements);
        IEnumerable<UnroutedCall> unrouted = impossibleCalls.Concat(
            assignment.Unrouted.Select(call =>
                reasons.DescribeBlocked(call, isSettled && !hurriedCalls.Contains(assignment.Calls[call].Call))
            )
        );
        return (
            [.. movements.OrderBy(movement => movement.Route.Time.Seconds)],
            [.. unrouted.OrderBy(call => call.Time.Seconds)]
        );
    }
}
