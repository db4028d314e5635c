using Highball.Dispatching;
using Highball.Model;

namespace Highball.Stations;

/// <summary>What the search counts: each second of delay, a way beyond its delay, and having no route at all.</summary>
internal sealed record CostWeights(long Second, Func<Movement, RouteOption, long> Way, long? Unrouted)
{
    /// <summary>Whether movements keep their limits on delay.</summary>
    public bool KeepsLimits { get; init; } = true;
}

/// <summary>A movement's way, and when the train starts on it.</summary>
internal readonly record struct ScheduledMovement(Movement Movement, RouteOption Way, long Start)
{
    public long Delay => Start + Way.Route.Lead - Movement.Time.Seconds;
}

/// <summary>
/// A call as a train of the dispatching engine. Each way is two operations. The first sets the route: it takes no time,
/// and releases each part as long afterwards as the tail takes to clear it. The second is the run, with the stand after
/// it, and holds only the track that it ends on. One more operation leaves the call unrouted.
/// </summary>
internal sealed class CallGraph(CandidateRoutes offer, LayoutResources resources)
{
    /// <summary>The engine's times are never negative, and a route may be set before 0:00.</summary>
    private const long Epoch = 1L << 32;

    private readonly Place[] origins =
    [
        .. offer.Ways[0].Select(way => way.Route.From).Where(place => place.Track is not null).Distinct(),
    ];
    private readonly (int Movement, RouteOption Way)[] ways =
    [
        .. offer.Ways.Index().SelectMany(own => own.Item, (own, way) => (own.Index, way)),
    ];

    public CandidateRoutes Offer => offer;

    public Call Call => offer.Call;

    /// <summary>When it first needs anything, if it is on time.</summary>
    private long Begins =>
        origins.Length > 0 ? Call.Since : Call.Movements[0].Time.Seconds - offer.Ways[0].Max(way => way.Route.Lead);

    /// <summary>The entry, the bypass and the first stands come before the ways.</summary>
    private int FirstWay => 2 + origins.Length;

    /// <summary>The operations have the same numbers under every tariff.</summary>
    public OperationNode[] Nodes(CostWeights tariff)
    {
        int[] exit = [FirstWay + (2 * ways.Length)];
        Dictionary<(int, Place), int[]> leaving = ways.Index()
            .GroupBy(way => (way.Item.Movement, way.Item.Way.Route.From), way => FirstWay + (2 * way.Index))
            .ToDictionary(own => own.Key, own => own.ToArray());
        IEnumerable<int> firsts =
            origins.Length > 0
                ? Enumerable.Range(2, origins.Length)
                : offer.Ways[0].Select((_, index) => FirstWay + (2 * index));
        List<Operation> operations =
        [
            new(0, [], [.. firsts, .. Enumerable.Repeat(1, tariff.Unrouted is null ? 0 : 1)])
            {
                Earliest = Epoch + Begins,
            },
            new(0, [], exit) { Costs = [new(0, 0, tariff.Unrouted ?? 0)] },
            .. origins.Select(origin => new Operation(0, resources.Standing(origin), leaving[(0, origin)])
            {
                Earliest = Epoch + Call.Since,
                Latest = tariff.KeepsLimits ? Epoch + Call.Since : null,
            }),
        ];
        foreach ((int index, RouteOption way) in ways)
        {
            (Movement movement, Movement? next) = (Call.Movements[index], Call.Movements.ElementAtOrDefault(index + 1));
            long onTime = Epoch + movement.Time.Seconds - way.Route.Lead;
            long? latest = tariff.KeepsLimits ? onTime + movement.MostDelay : null;
            operations.Add(
                new(0, resources.Of(way.Route), [operations.Count + 1])
                {
                    Earliest = onTime,
                    Latest = latest,
                    Costs = [new(0, 0, tariff.Way(movement, way))],
                }
            );
            operations.Add(
                new(
                    way.Route.Seconds + (next?.LeastStand ?? 0),
                    resources.Standing(way.Route.To),
                    next is null ? exit : leaving[(index + 1, way.Route.To)]
                )
                {
                    Latest = latest,
                    Costs = [new(onTime, tariff.Second * Call.Weight)],
                }
            );
        }

        operations.Add(new(0, [], []) { Earliest = Call.Movements[^1].To[0].Track is null ? 0 : Epoch + Call.Until });
        return OperationNode.Of([.. operations]);
    }

    /// <summary>The runs that some steps make; none if they leave the call unrouted.</summary>
    public ScheduledMovement[] Runs(IEnumerable<ScheduledOperation> steps) =>
        [
            .. from step in steps
            let at = step.Node.Index - FirstWay
            where at >= 0 && at % 2 == 1
            select new ScheduledMovement(Call.Movements[ways[at / 2].Movement], ways[at / 2].Way, SecondsOf(step)),
        ];

    public static long SecondsOf(ScheduledOperation step) => Ticks.Seconds(step.Time) - Epoch;

    /// <summary>What a run holds, from when and until when, with the stands before and after it.</summary>
    public IEnumerable<(int Resource, long From, long To)> Holds(ScheduledMovement run, long? leavesAt = null) =>
        resources
            .Of(run.Way.Route)
            .Select(claim =>
                (
                    claim.Resource,
                    claim.Resource == run.Way.Route.From.Track?.Index && run.Movement == Call.Movements[0]
                        ? Math.Min(Call.Since, run.Start)
                        : run.Start,
                    Math.Max(
                        run.Start + claim.Release,
                        claim.Resource == run.Way.Route.To.Track?.Index && leavesAt is long leaves
                            ? leaves + resources.Standing(run.Way.Route.To)[0].Release
                            : long.MinValue
                    )
                )
            );

    /// <summary>When the train would leave the track that a movement ends on, if it were on time.</summary>
    public long LeavesAfter(Movement movement) =>
        Call.Movements.SkipWhile(own => own != movement).ElementAtOrDefault(1)?.Time.Seconds ?? Call.Until;

    /// <summary>A movement's ways to the places that were asked for, if it has any, each on time.</summary>
    public ScheduledMovement[] Wanted(int movement)
    {
        Movement own = Call.Movements[movement];
        return
        [
            .. CandidateRoutes
                .Wanted(own, offer.Ways[movement])
                .Select(way => new ScheduledMovement(own, way, own.Time.Seconds - way.Route.Lead)),
        ];
    }
}
