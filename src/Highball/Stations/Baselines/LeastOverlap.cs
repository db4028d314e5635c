using Highball.Dispatching;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// The rule of Branishtov, Shirvanyan and Tumchenko. Train by train, of the routes that are hostile to none already
/// set, it takes the one whose parts the following trains' possible routes use least, leaving each of those a route if
/// it can. The paper only names what to do when none is free: here the train takes another track, and else the least
/// delay.
/// </summary>
internal sealed class LeastOverlap(CallGraph[] calls, LayoutResources resources)
{
    // Each of these outweighs all before it. The first outweighs a route's rank.
    private const long Overlap = 1 << 4;
    private const long ShutsOut = 1 << 15;
    private const long Change = 1 << 19;
    private const long Second = 1 << 21;

    private readonly ResourceOccupation set = new();

    /// <summary>Each call's steps. Once the deadline has passed, following trains are no longer weighed.</summary>
    public ScheduledOperation[][] Assign(Deadline deadline)
    {
        (Timeline timeline, Rng rng) = (new(calls.Length, resources.Count), new(0));
        int[] order =
        [
            .. Enumerable
                .Range(0, calls.Length)
                .OrderBy(call => (!calls[call].Call.IsFixed, calls[call].Wanted(0)[0].Start)),
        ];
        int[] turns = [.. order.Index().OrderBy(call => call.Item).Select(call => call.Index)];
        (int Call, long Time, ScheduledMovement[] Runs)[] wanted =
        [
            .. calls
                .Index()
                .SelectMany(call =>
                    call.Item.Call.Movements.Select(
                        (movement, index) =>
                            (call.Index, Time: (long)movement.Time.Seconds, Runs: call.Item.Wanted(index))
                    )
                )
                .OrderBy(movement => movement.Time),
        ];
        long[] times = Array.ConvertAll(wanted, movement => movement.Time);
        long longest = wanted.SelectMany(movement => movement.Runs).Max(run => (long?)run.Way.Route.Seconds) ?? 0;
        foreach (int call in order)
        {
            Dictionary<Movement, ScheduledMovement[][]> following = calls[call]
                .Call.Movements.ToDictionary(
                    movement => movement,
                    movement =>
                        wanted[
                            SortedNumbers.FirstAtLeast(
                                times,
                                movement.Time.Seconds - (2 * longest)
                            )..SortedNumbers.FirstAtLeast(times, movement.Time.Seconds + (2 * longest))
                        ]
                            .Where(other => turns[other.Call] > turns[call] && !deadline.HasPassed)
                            .Select(other =>
                                other.Runs.Where(run => !set.InTheWay(calls[other.Call], run).Any()).ToArray()
                            )
                            .Where(free => free.Length > 0)
                            .ToArray()
                );
            Dictionary<Movement, ILookup<int, (int Movement, ScheduledMovement Run, long Release)>> users =
                following.ToDictionary(
                    own => own.Key,
                    own =>
                        own.Value.Index()
                            .SelectMany(other =>
                                other.Item.SelectMany(
                                    run => resources.Of(run.Way.Route),
                                    (run, claim) => (claim, Use: (other.Index, run, claim.Release))
                                )
                            )
                            .ToLookup(use => use.claim.Resource, use => use.Use)
                );
            OperationNode[] own = calls[call]
                .Nodes(
                    new(
                        Second,
                        (movement, way) => Weigh(movement, way, following[movement], users[movement]),
                        long.MaxValue / (4 * calls.Length)
                    )
                );
            ScheduledOperation[] steps = new SafeIntervalSearch([own], rng).Find(0, timeline, long.MaxValue)!;
            timeline.Set(call, ScheduledOperation.Chain(call, Array.ConvertAll(steps, step => (step.Node, step.Time))));
            timeline.Keep();
            set.Add(calls[call], calls[call].Runs(steps));
        }

        return [.. calls.Select((_, call) => timeline[call])];
    }

    private long Weigh(
        Movement movement,
        RouteOption way,
        ScheduledMovement[][] following,
        ILookup<int, (int Movement, ScheduledMovement Run, long Release)> users
    )
    {
        long start = movement.Time.Seconds - way.Route.Lead;
        (int Movement, ScheduledMovement Run, long)[] met =
        [
            .. resources
                .Of(way.Route)
                .SelectMany(claim =>
                    users[claim.Resource]
                        .Where(other =>
                            other.Run.Start < start + claim.Release && start < other.Run.Start + other.Release
                        )
                ),
        ];
        int shutOut = met.GroupBy(use => use.Movement)
            .Count(uses => uses.DistinctBy(use => use.Run).Count() == following[uses.Key].Length);
        return Math.Min(way.Rank, Overlap - 1)
            + Math.Min(Overlap * met.Length, ShutsOut - Overlap)
            + Math.Min(ShutsOut * shutOut, Change - ShutsOut)
            + (way.ChangesTrack ? Change : 0)
            + (way.Detour * Second);
    }
}
