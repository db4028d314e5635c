using Highball.Dispatching;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>Says what was changed for each movement of an assignment and why, and why a call has no route.</summary>
internal sealed class RoutingReasons
{
    private readonly StationWork work;
    private readonly Timeline timeline;
    private readonly CallGraph[] calls;
    private readonly ResourceOccupation occupancy = new();

    public RoutingReasons(StationWork work, CallGraph[] calls, Timeline timeline)
    {
        (this.work, this.calls, this.timeline) = (work, calls, timeline);
        foreach ((int index, CallGraph call) in calls.Index())
        {
            occupancy.Add(call, call.Runs(timeline[index]));
        }
    }

    public static UnroutedCall Unrouted(
        StationWork work,
        Call call,
        bool isImpossible,
        string[] trains,
        string explanation
    ) =>
        new(
            new(work.Station, call.Train, call.Movements[0].Number),
            call.Movements[0].Time,
            isImpossible,
            trains,
            explanation
        );

    /// <summary>The calls in the way of the routes that a call asked for.</summary>
    public IEnumerable<Call> Rivals(int call) =>
        calls[call]
            .Call.Movements.SelectMany((_, movement) => calls[call].Wanted(movement))
            .SelectMany(run => occupancy.InTheWay(calls[call], run))
            .Distinct();

    public IEnumerable<RoutedMovement> Movements(int index)
    {
        (CallGraph call, ScheduledMovement[] runs) = (calls[index], calls[index].Runs(timeline[index]));
        foreach ((int at, ScheduledMovement run) in runs.Index())
        {
            TimedRoute route = run.Way.Route;
            (string Change, string Text)[] changes = [.. Changes(call, runs, at)];
            StationRoute stated = new(
                work.Station,
                call.Call.Train,
                run.Movement.Number,
                route.From.Id,
                route.To.Id,
                TimeOf(run.Start + route.Lead)!.Value,
                [.. route.Darts.Select(dart => work.Layout.TrackOf(dart).Id)]
            )
            {
                Start = TimeOf(run.Start),
                End = TimeOf(run.Start + route.Seconds),
            };
            yield return new(
                call.Call,
                run.Movement,
                stated,
                [.. changes.Select(change => change.Change)],
                string.Join(' ', changes.Select(change => change.Text))
            )
            {
                Occupation =
                [
                    .. call.Holds(run, at + 1 < runs.Length ? runs[at + 1].Start : call.Call.Until)
                        .Where(hold =>
                            work.Layout.Tracks.ElementAtOrDefault(hold.Resource) is { Kind: not TrackKind.Plain }
                        )
                        .Select(hold =>
                            (work.Layout.Tracks[hold.Resource], hold.From, hold.To - work.Settings.IntervalSeconds)
                        ),
                ],
            };
        }
    }

    /// <summary>The trains in its way, and the least delay at which it would fit among them.</summary>
    public UnroutedCall Blocked(int index)
    {
        CallGraph call = calls[index];
        ScheduledOperation[] steps = new SafeIntervalSearch(
            [call.Nodes(new(1, (_, _) => 0, null) { KeepsLimits = false })],
            new Rng(0)
        ).Find(0, timeline, long.MaxValue)!;
        (ScheduledMovement[] runs, string[] trains) = (
            call.Runs(steps),
            [.. Rivals(index).Select(rival => rival.Train).Distinct()]
        );
        ScheduledMovement late = runs.MaxBy(run => run.Delay - run.Movement.MostDelay);
        string remedy =
            late.Delay > late.Movement.MostDelay
                ? $"It would fit {Words.Duration(late.Delay)} later, and may be {Words.Duration(late.Movement.MostDelay)} late."
                : $"It would fit if it stood on track {runs[0].Way.Route.From} from {TimeOf(CallGraph.SecondsOf(steps[1]))}.";
        return Unrouted(
            work,
            call.Call,
            isImpossible: false,
            trains,
            $"{(trains.Length > 0 ? $"It meets {Words.List(trains)}" : "No route is free for it")}. {remedy}"
        );
    }

    private static Time? TimeOf(long seconds) => seconds < 0 ? null : new((int)seconds);

    private IEnumerable<(string Change, string Text)> Changes(CallGraph call, ScheduledMovement[] runs, int at)
    {
        (ScheduledMovement run, Movement movement, TimedRoute route) = (
            runs[at],
            runs[at].Movement,
            runs[at].Way.Route
        );
        if (run.Way.ChangesTrack)
        {
            Place[] asked = movement.Via.Length > 0 ? movement.Via : movement.To;
            string[] rivals =
            [
                .. Enumerable
                    .Range(at, Math.Min(2, runs.Length - at))
                    .SelectMany(call.Wanted)
                    .Where(own => !own.Way.ChangesTrack)
                    .SelectMany(own => occupancy.InTheWay(call, own))
                    .Select(rival => rival.Train)
                    .Distinct(),
            ];
            string cause =
                movement.Via.Length == 0 && Array.TrueForAll(asked, place => call.Offer.Misfit(place) is not null)
                    ? call.Offer.Misfit(asked[0])!
                : Array.TrueForAll(call.Offer.Ways[at], way => way.ChangesTrack) ? "no route leads there and on"
                : rivals.Length > 0 ? $"there it would meet {Words.List(rivals, 4)}"
                : "that leaves room for other trains, or for its own next movement";
            yield return (
                "track",
                $"{(movement.Via.Length > 0 ? "Does not run over" : $"Takes track {route.To} and not")} {Words.List(asked.Select(place => place.Id), 4)}, since {cause}."
            );
        }

        if (route.Turns.Length > 0)
        {
            yield return (
                "reversal",
                $"Reverses on {Words.List(route.Turns.Select(own => work.Layout.TrackOf(route.Darts[own]).Id))}."
            );
        }

        if (run.Delay > 0)
        {
            string[] awaited =
            [
                .. occupancy.InTheWay(call, run with { Start = run.Start - 1 }).Select(rival => rival.Train).Distinct(),
            ];
            yield return (
                "delay",
                $"Is {Words.Duration(run.Delay)} late, {(awaited.Length > 0 ? $"behind {Words.List(awaited, 4)}" : "after its movement and stand before")}."
            );
        }
    }
}
