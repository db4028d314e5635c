using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Locomotives;

/// <summary>A part of a roster that moves: with a leg of a freight train, or as or with a light engine.</summary>
internal readonly record struct RosterMove(int Leg, TimedPath? Light, int Departure, int Arrival, long Metres);

/// <summary>What an empty run should be best at.</summary>
internal enum EmptyRunObjective
{
    Shortest,
    ArriveEarly,
    LeaveLate,
}

/// <summary>An empty run that is wanted. The window is for trains other than those of its two legs.</summary>
/// <param name="From">The station's index.</param>
/// <param name="To">The station's index.</param>
/// <param name="Window">The earliest departure and the latest arrival.</param>
/// <param name="Aboard">The leg that the locomotive has come with, and whose train it may stay on; or none.</param>
/// <param name="Onto">The leg that it is to go on with, and whose train it may join sooner; or none.</param>
internal sealed record EmptyRunQuery(int From, int To, Interval Window, int Aboard, int Onto);

/// <summary>Finds real empty runs in a territory, among the traffic as it is. It changes nothing.</summary>
internal sealed class EmptyRunSearch(RosterProblem problem, Territory territory, LightEngines engines, bool[] hauled)
{
    private readonly RouteFinder routes = new(problem.Model);
    private readonly PathSearch paths = new();
    private readonly EmptyRunTimes forwards = new(problem, territory, engines.Traffic, hauled, backwards: false);
    private readonly Lazy<EmptyRunTimes> backwards = new(() =>
        new(problem, territory, engines.Traffic, hauled, backwards: true)
    );
    private readonly int[] departures = Array.ConvertAll(territory.Legs, leg => problem.Legs[leg].Departure);
    private readonly Dictionary<(int From, int To), RouteGraph> shortest = [];

    /// <summary>The trips; null if none are found. Riding comes before running light over the same distance.</summary>
    public List<RosterMove>? Find(EmptyRunQuery errand, EmptyRunObjective aim)
    {
        if (errand.From == errand.To)
        {
            return [];
        }

        long least = territory.Metres(errand.From, errand.To);
        List<RosterMove>? rides = Rides(errand);
        if (aim == EmptyRunObjective.Shortest && Metres(rides) == least)
        {
            return rides;
        }

        List<RosterMove>? light = Light(errand.From, errand.To, errand.Window, aim) is RosterMove trip ? [trip] : null;
        if (aim == EmptyRunObjective.Shortest && Metres(light) == least)
        {
            return light;
        }

        return ((List<RosterMove>?[])[rides, light, Mixed(errand, aim)])
            .OfType<List<RosterMove>>()
            .MinBy(trips =>
                (
                    aim switch
                    {
                        EmptyRunObjective.ArriveEarly => trips[^1].Arrival,
                        EmptyRunObjective.LeaveLate => -trips[0].Departure,
                        _ => 0,
                    },
                    Metres(trips)
                )
            );
    }

    private static long? Metres(List<RosterMove>? trips) => trips?.Sum(trip => trip.Metres);

    private RosterMove Ride(int leg) =>
        new(leg, null, problem.Legs[leg].Departure, problem.Legs[leg].Arrival, problem.Metres[leg]);

    /// <summary>The shortest way by riding alone, from a scan of the legs in order of departure.</summary>
    private List<RosterMove>? Rides(EmptyRunQuery errand)
    {
        Dictionary<int, List<(int Ready, Ridden? Way)>> waiting = new()
        {
            [errand.From] = [(errand.Window.From, null)],
        };
        Dictionary<int, Ridden?> aboard =
            errand.Aboard == Trip.None
                ? []
                : problem.SameTrain(errand.Aboard).ToDictionary(leg => leg, _ => (Ridden?)null);
        int last = errand.Window.To + problem.Turnaround;
        Ridden? best = null;
        for (
            int i = SortedNumbers.FirstAtLeast(departures, errand.Window.From - problem.Turnaround);
            i < departures.Length && departures[i] <= last;
            i++
        )
        {
            int index = territory.Legs[i];
            Trip leg = problem.Legs[index];
            bool boards = aboard.Remove(index, out Ridden? before);
            foreach ((int ready, Ridden? way) in waiting.GetValueOrDefault(leg.From) ?? [])
            {
                (boards, before) =
                    ready <= leg.Departure && (!boards || (way?.Metres ?? 0) < (before?.Metres ?? 0))
                        ? (true, way)
                        : (boards, before);
            }

            long metres = (before?.Metres ?? 0) + problem.Metres[index];
            if (
                !boards
                || !hauled[leg.Train]
                || index == errand.Aboard
                || index == errand.Onto
                || metres + territory.Metres(errand.To, leg.To) >= best?.Metres
            )
            {
                continue;
            }

            Ridden ridden = new(index, metres, before);
            if (
                leg.To == errand.To
                && (leg.Arrival <= errand.Window.To || problem.SameTrain(index).Contains(errand.Onto))
            )
            {
                best = ridden;
            }

            foreach (int onward in problem.SameTrain(index))
            {
                aboard[onward] = ridden;
            }

            List<(int Ready, Ridden? Way)> there = waiting[leg.To] = waiting.GetValueOrDefault(leg.To) ?? [];
            if (
                !there.Exists(other =>
                    other.Ready <= leg.Arrival + problem.Turnaround && (other.Way?.Metres ?? 0) <= metres
                )
            )
            {
                there.Add((leg.Arrival + problem.Turnaround, ridden));
            }
        }

        List<RosterMove> trips = [];
        for (; best is not null; best = best.Before)
        {
            trips.Insert(0, Ride(best.Leg));
        }

        return trips.Count > 0 ? trips : null;
    }

    /// <summary>The quickest mix of riding and light running, if its light runs have real paths.</summary>
    private List<RosterMove>? Mixed(EmptyRunQuery errand, EmptyRunObjective aim)
    {
        int turnaround = problem.Turnaround;
        if (aim == EmptyRunObjective.LeaveLate)
        {
            return Realise(
                backwards.Value.Quickest(
                    errand.To,
                    errand.Window.To + turnaround,
                    errand.Onto,
                    errand.From,
                    errand.Window.From
                ),
                errand.Window,
                aim
            );
        }

        List<RosterMove> joined = [];
        for ((int target, int by, int onto) = (errand.To, errand.Window.To, errand.Onto); ; )
        {
            List<EmptyRunPart>? stages = forwards.Quickest(
                errand.From,
                errand.Window.From - turnaround,
                errand.Aboard,
                target,
                by
            );
            if (Realise(stages, errand.Window with { To = by }, aim) is List<RosterMove> trips)
            {
                return [.. trips, .. joined];
            }

            // It may still be in time for the same train at an earlier station.
            onto = onto == Trip.None ? onto : problem.Legs[onto].Previous;
            if (onto == Trip.None || !territory.Holds[onto])
            {
                return null;
            }

            joined.Insert(0, Ride(onto));
            (target, by) = (problem.Legs[onto].From, problem.Legs[onto].Departure - turnaround);
        }
    }

    private List<RosterMove>? Realise(List<EmptyRunPart>? stages, Interval window, EmptyRunObjective aim)
    {
        List<RosterMove> trips = [];
        foreach ((int i, EmptyRunPart stage) in stages?.Index() ?? [])
        {
            Interval own = new(
                i == 0 ? window.From : trips[^1].Arrival + problem.Turnaround,
                i + 1 == stages!.Count || stage.Leg != Trip.None
                    ? window.To
                    : problem.Legs[stages[i + 1].Leg].Departure - problem.Turnaround
            );
            if (
                (stage.Leg == Trip.None ? Light(stage.From, stage.To, own, aim) : Ride(stage.Leg))
                is not RosterMove trip
            )
            {
                return null;
            }

            trips.Add(trip);
        }

        return stages is null ? null : trips;
    }

    /// <summary>A light engine that is already planned, or a new path: on the shortest route if it can be.</summary>
    private RosterMove? Light(int from, int to, Interval window, EmptyRunObjective aim)
    {
        if (window.From > window.To || territory.Metres(from, to) == Territory.Apart)
        {
            return null;
        }

        TimedPath? shared = engines.Between(from, to).FirstOrDefault(WillDo);
        TimedPath? earlier = problem
            .EarlierLights[(from, to)]
            .Select(light => light.Path)
            .FirstOrDefault(path =>
                WillDo(path) && (engines.Between(from, to).Contains(path) || engines.Traffic.Fits(path))
            );
        TimedPath? path =
            aim == EmptyRunObjective.Shortest ? earlier ?? shared ?? Search(Shortest(from, to), window, aim) : null;
        if (
            path is null
            && routes.FreeRunOf(Wish(from, to, window), territory.LightEngine) is { MayFitWindow: true } freeRun
        )
        {
            // Detours that more than double the journey are of no use, and would make the search slow.
            int longest = (int)Math.Min(freeRun.WindowSeconds, (2L * freeRun.LeastJourney) + 3600);
            path = Search(routes.SensibleRoutes(freeRun, longest), window, aim)
                ?? Search(routes.AllWalks(freeRun, longest), window, aim);
        }

        return (path ?? shared) is TimedPath found
            ? new(
                Trip.None,
                found,
                found.Departure,
                found.Arrival,
                found.Runs.Sum(run => (long)problem.Model.Tracks[run.Track].Section.Metres)
            )
            : null;

        bool WillDo(TimedPath path) =>
            path.Departure >= window.From && path.Arrival <= window.To && Array.TrueForAll(path.Runs, IsInside);
    }

    private bool IsInside(TimedRun run) =>
        territory.Haul?.Sections.Contains(problem.Model.Tracks[run.Track].Section) != false;

    private TimedPath? Search(RouteGraph graph, Interval window, EmptyRunObjective aim) =>
        aim switch
        {
            EmptyRunObjective.ArriveEarly => paths.Earliest(graph, engines.Traffic, window),
            EmptyRunObjective.LeaveLate => paths.NearestToWindow(
                graph,
                engines.Traffic,
                new(window.To, window.To),
                window
            ),
            _ => paths.Quickest(graph, engines.Traffic, window),
        };

    private RouteGraph Shortest(int from, int to) =>
        shortest.GetValueOrDefault((from, to))
        ?? (shortest[(from, to)] = routes.Along(territory.ShortestRoute(from, to), territory.LightEngine));

    private Request Wish(int from, int to, Interval window) =>
        new(
            "",
            problem.Model.Network.Stations[from],
            problem.Model.Network.Stations[to],
            new(window.From),
            new(window.To)
        );

    private sealed record Ridden(int Leg, long Metres, Ridden? Before);
}
