using Highball.Model;

namespace Highball.Checking;

/// <summary>The rules for routes through one station.</summary>
internal sealed class LayoutRules(StationWork work)
{
    private readonly List<Violation> found = [];
    private readonly List<Held> held = [];
    private readonly Dictionary<(string Route, double, double?), StationRun> runs = [];
    private readonly Dictionary<string, Place> places = work.Layout.Places.ToDictionary(place => place.Id);

    /// <summary>The breaches at all stations, and rows that belong to no movement.</summary>
    public static List<Violation> Check(
        IReadOnlyList<StationWork> stations,
        IReadOnlyList<StationRoute> routes,
        IReadOnlyList<CallName> unrouted
    )
    {
        ILookup<CallName, StationRoute> rows = routes.ToLookup(route => new CallName(
            route.Station,
            route.Train,
            route.Movement
        ));
        HashSet<CallName> declared = [.. unrouted];
        HashSet<CallName> known =
        [
            .. from work in stations
            from call in work.Calls
            from movement in call.Movements
            select new CallName(work.Station, call.Train, movement.Number),
        ];
        return
        [
            .. stations.SelectMany(work => new LayoutRules(work).Check(rows, declared)),
            .. rows.Select(row => row.Key)
                .Concat(declared)
                .Where(name => !known.Contains(name))
                .Select(name => new Violation(
                    "station-movement",
                    [name.Train],
                    name.Station,
                    default,
                    default,
                    $"{name.Train} has no movement {name.Movement}{At(name.Station)}."
                )),
        ];
    }

    private static string At(string station) => station.Length == 0 ? "" : $" at {station}";

    private static Time Clock(long seconds) => new((int)Math.Clamp(seconds, 0, int.MaxValue));

    private List<Violation> Check(ILookup<CallName, StationRoute> rows, HashSet<CallName> unrouted)
    {
        foreach (Call call in work.Calls)
        {
            StationRoute[][] own = Array.ConvertAll(call.Movements, movement =>
                rows[new(work.Station, call.Train, movement.Number)].ToArray()
            );
            int wanted = unrouted.Contains(new(work.Station, call.Train, call.Movements[0].Number)) ? 0 : 1;
            if (Array.FindIndex(own, stated => stated.Length != wanted) is >= 0 and int odd)
            {
                Breach(
                    "station-movement",
                    call,
                    call.Movements[odd],
                    $"It has {Words.Count(own[odd].Length, "route")}, and is {(wanted == 0 ? "" : "not ")}declared unrouted."
                );
            }
            else if (wanted == 1)
            {
                Check(call, Array.ConvertAll(own, stated => stated[0]));
            }
        }

        FindConflicts();
        return found;
    }

    private void Check(Call call, StationRoute[] routes)
    {
        long free = call.Since;
        foreach ((int index, Movement movement) in call.Movements.Index())
        {
            StationRoute route = routes[index];
            if (Run(call, movement, route, index == 0 ? null : routes[index - 1].To) is not StationRun run)
            {
                return;
            }

            long start = route.Time.Seconds - run.Lead;
            CheckTimes(call, movement, route, start, start + run.Seconds);
            if (places[route.From].Track is Track origin)
            {
                Require(
                    index == 0 || start >= free + movement.LeastStand,
                    "station-time",
                    call,
                    movement,
                    $"It starts at {Clock(start)}, and must stand until {Clock(free + movement.LeastStand)}."
                );
                held.Add(new(origin, call, Math.Min(free, start), start));
            }

            held.AddRange(run.Cleared.Select(part => new Held(part.Key, call, start, start + part.Value)));
            held.AddRange(
                run.Switches.Where(own => own.Node.Coupling is not null)
                    .Select(own => new Held(
                        own.Node.Coupling!,
                        call,
                        start,
                        start + run.Cleared[own.Node],
                        own.Diverges
                    ))
            );
            free = start + run.Seconds;
        }

        if (places[routes[^1].To].Track is Track last)
        {
            held.Add(new(last, call, free, Math.Max(free, call.Until)));
        }
    }

    /// <summary>Null after noting why the run can't be timed.</summary>
    private StationRun? Run(Call call, Movement movement, StationRoute route, string? standsOn)
    {
        string? unknown = new[] { route.From, route.To }.FirstOrDefault(id => !places.ContainsKey(id))
            ?? route.Tracks.FirstOrDefault(id => !work.Layout.TracksById.ContainsKey(id));
        if (
            !Require(
                unknown is null && route.Tracks.Length > 0,
                "station-route",
                call,
                movement,
                unknown is null ? "Its route is empty." : $"The layout has no {unknown} that it could use."
            )
        )
        {
            return null;
        }

        (Place from, Place to, Track[] tracks) = (
            places[route.From],
            places[route.To],
            Array.ConvertAll(route.Tracks, id => work.Layout.TracksById[id])
        );
        bool mayChange =
            !movement.IsPinned
            && to.Track is not null
            && Array.Exists(movement.To, own => own.Track?.Kind == to.Track.Kind);
        Track? misfit = Array.Find([from.Track, to.Track], track => track?.UsableMetres < call.Metres)
            ?? Array.Find(tracks, track => !track.Serves(call.Use));
        bool[] holds =
        [
            Require(
                standsOn is null ? movement.From.Contains(from) : standsOn == from.Id,
                "station-track",
                call,
                movement,
                $"It starts at {from}, which is not where it is."
            ),
            Require(mayChange || movement.To.Contains(to), "station-track", call, movement, $"It may not end at {to}."),
            Require(
                !movement.IsPinned
                    || movement.Via.Length == 0
                    || Array.Exists(movement.Via, via => tracks.Contains(via.Track)),
                "station-track",
                call,
                movement,
                "It leaves out the track that it is pinned to."
            ),
            Require(
                movement.Route?.SequenceEqual(tracks) != false,
                "station-track",
                call,
                movement,
                "It does not take the route that it is pinned to."
            ),
            Require(
                misfit is null,
                "station-track",
                call,
                movement,
                $"Track {misfit} is too short for it, or not for its kind."
            ),
        ];
        if (holds.Contains(false))
        {
            return null;
        }

        (string, double, double?) key = (
            string.Join('|', [route.From, route.To, .. route.Tracks]),
            call.Metres,
            call.Kmh
        );
        StationRun run = runs[key] = runs.GetValueOrDefault(key) ?? StationRun.Of(work, call, from, to, tracks);
        string? fault = run.Fault
            ?? (
                run.Reverses && (!movement.MayReverse || movement.Kind == MovementKind.Through)
                    ? "It may not reverse."
                    : null
            );
        return Require(fault is null, "station-route", call, movement, fault!) ? run : null;
    }

    private void CheckTimes(Call call, Movement movement, StationRoute route, long start, long end)
    {
        int delay = route.Time.Seconds - movement.Time.Seconds;
        Require(
            delay >= 0 && delay <= movement.MostDelay,
            "station-time",
            call,
            movement,
            $"Its time is {route.Time}, and must be from {movement.Time} to {Clock(movement.Time.Seconds + movement.MostDelay)}."
        );
        Require(
            (route.Start?.Seconds ?? start) == start && (route.End?.Seconds ?? end) == end,
            "station-time",
            call,
            movement,
            $"By its speed profile it starts at {Clock(start)} and ends at {Clock(end)}."
        );
    }

    /// <summary>Two calls that meet are reported once, at the first part where they do.</summary>
    private void FindConflicts()
    {
        List<(Held First, Held Second)> meetings = [];
        foreach (IGrouping<object, Held> part in held.OrderBy(hold => (hold.From, hold.To)).GroupBy(hold => hold.Part))
        {
            List<Held> open = [];
            foreach (Held hold in part)
            {
                open.RemoveAll(earlier => earlier.To + work.Settings.IntervalSeconds <= hold.From);
                meetings.AddRange(
                    open.Where(earlier =>
                            earlier.Call != hold.Call && (hold.Diverges is null || earlier.Diverges != hold.Diverges)
                        )
                        .Select(earlier => (earlier, hold))
                );
                open.Add(hold);
            }
        }

        foreach (
            (Held first, Held second) in meetings
                .OrderBy(meeting => meeting.Second.From)
                .DistinctBy(meeting => (meeting.First.Call, meeting.Second.Call))
        )
        {
            string part = first.Part switch
            {
                Track => $"track {first.Part}",
                LayoutNode => $"node {first.Part}",
                _ => $"the coupled switches {first.Part}",
            };
            found.Add(
                new(
                    "station-conflict",
                    [first.Call.Train, second.Call.Train],
                    work.Station,
                    Clock(second.From),
                    Clock(first.To),
                    $"{second.Call.Train} needs {part}{At(work.Station)} from {Clock(second.From)}, but {first.Call.Train} has it until {Clock(first.To)}, and {Words.Duration(work.Settings.IntervalSeconds)} must pass between them."
                )
            );
        }
    }

    private bool Require(bool holds, string rule, Call call, Movement movement, string message)
    {
        if (!holds)
        {
            Breach(rule, call, movement, message);
        }

        return holds;
    }

    private void Breach(string rule, Call call, Movement movement, string message) =>
        found.Add(
            new(
                rule,
                [call.Train],
                work.Station,
                movement.Time,
                movement.Time,
                $"{call.Train}, movement {movement.Number}{At(work.Station)}: {message}"
            )
        );

    /// <summary>A track, a node, or a coupling that must lie in one position.</summary>
    private sealed record Held(object Part, Call Call, long From, long To, bool? Diverges = null);
}
