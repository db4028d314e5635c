using Highball.Model;
using Highball.Optimization;
using Highball.Stations;

namespace Highball.Planning;

/// <summary>
/// Routes a timetable's trains through the stations: in full, or quickly so that the feedback can judge the timetable.
/// It returns no routes that have not passed the checker.
/// </summary>
/// <param name="scenario">The fixed trains, and the stations that have a layout.</param>
/// <param name="method">How the routes are chosen.</param>
/// <param name="earlier">A plan whose routes are to be kept; null if there is no such plan.</param>
/// <param name="progress">Is told of each better assignment.</param>
internal sealed class StationsStage(
    Scenario scenario,
    StationMethod method,
    EarlierPlan? earlier,
    ProgressReporter progress
)
{
    /// <summary>
    /// Routes the given calls. The stations share the time by their numbers of calls, and the time that one station
    /// leaves goes to the stations after it.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The routes failed their check, which is a fault in Highball.
    /// </exception>
    public static StationsResult Plan(
        StationWork[] stations,
        StationMethod method,
        SearchBudget budget,
        Action<long, long>? onProgress = null
    )
    {
        List<StationsResult> parts = [];
        foreach ((int index, StationWork work) in stations.Index())
        {
            double share = SizeOf(work) / stations.Skip(index).Sum(SizeOf);
            StationPlanner planner = new(work, budget with { Deadline = budget.ForProof(share) })
            {
                OnProgress = onProgress,
            };
            parts.Add(planner.Plan(isBaseline: method == StationMethod.LeastOverlap));
        }

        StationsResult result = StationPlanner.Together(parts, MethodNames.Of(method));
        Verification.VerifyStationRoutes(result);
        return result;

        // The added one keeps the shares defined where there are no calls.
        static double SizeOf(StationWork work) => 1.0 + work.Calls.Length;
    }

    /// <summary>Routes the fixed trains and these planned trains.</summary>
    public StationsResult Route(IReadOnlyList<Train> trains, SearchBudget budget) =>
        RouteKeepingEarlier(WorkFor(trains), budget);

    /// <summary>A short run, with only a few iterations for each call at the busiest station.</summary>
    public StationsResult RouteQuickly(IReadOnlyList<Train> trains, SearchBudget budget)
    {
        StationFeedbackParameters parameters = StationFeedbackParameters.Default;
        StationWork[] stations = WorkFor(trains);
        int mostCalls = stations.Select(work => work.Calls.Length).DefaultIfEmpty().Max();
        long iterations = parameters.ShortRunIterations + (parameters.ShortRunIterationsPerCall * mostCalls);
        iterations = Math.Min(iterations, budget.Iterations ?? long.MaxValue);
        return RouteKeepingEarlier(stations, budget with { Iterations = iterations });
    }

    private StationWork[] WorkFor(IReadOnlyList<Train> trains) =>
        [.. scenario.Sites.Select(site => site.Work(scenario, trains))];

    /// <summary>An earlier plan's routes are kept, unless that leaves more calls unrouted than new routes do.</summary>
    private StationsResult RouteKeepingEarlier(StationWork[] stations, SearchBudget budget)
    {
        if (earlier is null || !earlier.Plan.HoldsStations || method != StationMethod.Search)
        {
            return Plan(stations, method, budget, progress.OfStations);
        }

        StationWork[] heldToRoutes = Array.ConvertAll(stations, earlier.WithEarlierRoutes);
        Deadline keptBy = budget.ForProof(PlanParameters.Default.KeptRoutesShare);
        StationsResult kept = Plan(heldToRoutes, method, budget with { Deadline = keptBy }, progress.OfStations);
        bool leavesNoNewCallUnrouted = kept.UnroutedCalls.All(call => earlier.Plan.UnroutedCalls.Contains(call.Name));
        if (leavesNoNewCallUnrouted)
        {
            return kept;
        }

        StationsResult fresh = Plan(stations, method, budget, progress.OfStations);
        return kept.UnroutedCalls.Count <= fresh.UnroutedCalls.Count ? kept : fresh;
    }
}
