using System.Diagnostics;
using Highball.Dispatching;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// Routes the calls at one station. The published rule gives a first assignment, and the dispatching engine improves
/// it: the fewest calls unrouted, fixed trains first; then the least delay; then the fewest changes.
/// </summary>
internal sealed class StationPlanner
{
    public static readonly string[] Methods = ["search", "least-overlap"];

    private const long Second = 1000;
    private const long ChangeOfTrack = 400;
    private const long NoRoute = 100_000_000_000;
    private const long NoRouteIfFixed = 100 * NoRoute;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly StationWork work;
    private readonly SearchBudget budget;
    private readonly LayoutResources resources;
    private readonly CallGraph[] calls;
    private readonly List<UnroutedCall> impossible = [];

    public StationPlanner(StationWork work, SearchBudget budget)
    {
        (this.work, this.budget) = (work, budget);
        RouteStore store = new(work.Layout, work.Settings);
        Deadline hurry = budget.ForProof(0.4).WithGrace(0.5);
        CandidateRoutes[] offers = Array.ConvertAll(work.Calls, call => new CandidateRoutes(
            call,
            work.Layout,
            store,
            hurry.HasPassed ? 3 : CandidateRoutes.MostTracks
        ));
        resources = new(work, offers.SelectMany(offer => offer.Ways).SelectMany(ways => ways, (_, way) => way.Route));
        calls = [.. offers.Where(IsPossible).Select(offer => new CallGraph(offer, resources))];
    }

    /// <summary>Is told the delay and the number of unrouted calls.</summary>
    public Action<long, long>? OnProgress { get; init; }

    /// <summary>The stage's result for several stations, which don't affect each other.</summary>
    public static StationsResult Together(IReadOnlyList<StationsResult> parts, string method) =>
        new(
            Delay(parts.Sum(part => part.DelaySeconds.Value), parts.Sum(part => part.DelaySeconds.Bound)),
            Unrouted(parts.Sum(part => part.Unrouted.Value), parts.Sum(part => part.Unrouted.Bound))
        )
        {
            Work = [.. parts.SelectMany(part => part.Work)],
            Movements = [.. parts.SelectMany(part => part.Movements)],
            UnroutedCalls = [.. parts.SelectMany(part => part.UnroutedCalls)],
            Method = method,
            Iterations = parts.Sum(part => part.Iterations),
            Elapsed = TimeSpan.FromTicks(parts.Sum(part => part.Elapsed.Ticks)),
        };

    public StationsResult Plan(bool isBaseline)
    {
        ScheduledOperation[][] first = new LeastOverlap(calls, resources).Assign(
            budget.ForProof(0.5).WithGrace(isBaseline ? 5 : 0)
        );
        OperationNode[][] nodes = Array.ConvertAll(calls, call =>
            call.Nodes(new(Second, Extra, call.Call.IsFixed ? NoRouteIfFixed : NoRoute))
        );
        (Timeline timeline, long moves) = (Timeline.Of(nodes, first, resources.Count), 0);
        if (!isBaseline)
        {
            moves = new PeriodSearch(nodes, resources.Count, 30 * Second) { OnProgress = Tell }.Improve(
                timeline,
                budget with
                {
                    Deadline = budget.ForProof(0.85),
                }
            );
        }

        RoutingReasons reasons = new(work, calls, timeline);
        int[] all = [.. Enumerable.Range(0, calls.Length)];
        int[] routed = Array.FindAll(all, call => calls[call].Runs(timeline[call]).Length > 0);
        RoutedMovement[] movements =
        [
            .. routed.SelectMany(reasons.Movements).OrderBy(movement => movement.Route.Time.Seconds),
        ];
        UnroutedCall[] unrouted =
        [
            .. impossible.Concat(all.Except(routed).Select(reasons.Blocked)).OrderBy(call => call.Time.Seconds),
        ];
        long delay = movements.Sum(movement => (long)movement.Delay * movement.Call.Weight);
        long leastUnrouted =
            routed.Length == all.Length
                ? 0
                : Bound(all, new(0, (_, _) => 0, 1), timeline, reasons, budget.ForProof(0.4));
        HashSet<RouteOption> taken =
        [
            .. routed.SelectMany(call => calls[call].Runs(timeline[call]), (_, run) => run.Way),
        ];
        long leastDelay =
            delay == 0
                ? 0
                : Bound(
                    routed,
                    new(1, (_, way) => way.Detour > 0 && !taken.Contains(way) ? NoRoute : 0, null),
                    timeline,
                    reasons,
                    budget.Deadline
                );
        return new(Delay(delay, leastDelay), Unrouted(unrouted.Length, impossible.Count + leastUnrouted))
        {
            Work = [work],
            Movements = movements,
            UnroutedCalls = unrouted,
            Method = Methods[isBaseline ? 1 : 0],
            Iterations = moves,
            Elapsed = clock.Elapsed,
        };
    }

    private static Figure Delay(decimal value, decimal bound) =>
        new(
            value,
            bound,
            "assignments that route the same calls, over the routes that they were offered, with no further reversal that could be avoided"
        );

    private static Figure Unrouted(decimal value, decimal bound) =>
        new(value, bound, "assignments over the routes that the calls were offered");

    private bool IsPossible(CandidateRoutes offer)
    {
        string? obstacle = offer.Obstacle ?? TooTight(new(offer, resources));
        if (obstacle is not null)
        {
            impossible.Add(RoutingReasons.Unrouted(work, offer.Call, isImpossible: true, [], obstacle));
        }

        return obstacle is null;
    }

    /// <summary>Why a call can't keep its times even in an empty station; null if it can.</summary>
    private string? TooTight(CallGraph call)
    {
        if (call.Call.Movements.Length == 1)
        {
            return null;
        }

        Timeline empty = new(1, resources.Count);
        ScheduledOperation[]? Alone(bool keepsLimits) =>
            new SafeIntervalSearch([call.Nodes(new(1, (_, _) => 0, null) { KeepsLimits = keepsLimits })], new(0)).Find(
                0,
                empty,
                long.MaxValue
            );
        return
            Alone(keepsLimits: true) is null
            && call.Runs(Alone(keepsLimits: false)!).MaxBy(run => run.Delay - run.Movement.MostDelay)
                is ScheduledMovement late
            ? $"Its movement {late.Movement.Number} can't follow the one before in time. It would be {Words.Duration(late.Delay)} late, and may be {Words.Duration(late.Movement.MostDelay)}."
            : null;
    }

    /// <summary>A change of route or track counts for less than a second, unless the settings say more.</summary>
    private long Extra(Movement movement, RouteOption way) =>
        Math.Min(way.Rank, 20)
        + (way.ChangesTrack ? ChangeOfTrack + (Second * work.Settings.ChangeSeconds) : 0)
        + (Second * way.Detour);

    private void Tell(Timeline timeline)
    {
        ScheduledMovement[][] runs = [.. calls.Select((call, index) => call.Runs(timeline[index]))];
        OnProgress?.Invoke(
            runs.Zip(calls).Sum(own => own.First.Sum(run => run.Delay) * own.Second.Call.Weight),
            impossible.Count + runs.Count(own => own.Length == 0)
        );
    }

    /// <summary>The least that some calls can cost under a tariff.</summary>
    private long Bound(int[] members, CostWeights tariff, Timeline timeline, RoutingReasons reasons, Deadline deadline)
    {
        OperationNode[][] nodes = Array.ConvertAll(members, call => calls[call].Nodes(tariff));
        Timeline own = Timeline.Of(nodes, Array.ConvertAll(members, call => timeline[call]), resources.Count);
        long[] alone = DispatchSolver.Alone(nodes, resources.Count, new(0));
        Dictionary<Call, int> positions = members
            .Index()
            .ToDictionary(call => calls[call.Item].Call, call => call.Index);
        (int, int)[] rivals =
        [
            .. from call in members.Index()
            where own.CostOf(call.Index) > alone[call.Index]
            from rival in reasons.Rivals(call.Item)
            select (call.Index, positions[rival]),
        ];
        return DispatchBound.Of(nodes, alone, own, budget with { Deadline = deadline }, rivals);
    }
}
