using Highball.Occupation;
using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>
/// Finds real empty runs in a territory, among the traffic as it is: by riding, as a light engine, or by a mix of the
/// two. It changes nothing.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="territory">Where the locomotive may go.</param>
/// <param name="engines">The light engines that are planned so far.</param>
/// <param name="isHauled">By train: whether it is hauled, so that a locomotive can ride with it.</param>
internal sealed class EmptyRunSearch(RosterProblem problem, Territory territory, LightEngines engines, bool[] isHauled)
{
    private readonly RideSearch rideSearch = new(problem, territory, isHauled);
    private readonly LightEngineSearch lightSearch = new(problem, territory, engines);
    private readonly EmptyRunTimes forwards = new(problem, territory, engines.Traffic, isHauled, backwards: false);
    private readonly Lazy<EmptyRunTimes> backwards = new(() =>
        new EmptyRunTimes(problem, territory, engines.Traffic, isHauled, backwards: true)
    );

    /// <summary>
    /// The run's moves; null if no run is found. Riding comes before running light the same distance.
    /// </summary>
    public List<RosterMove>? Find(EmptyRunQuery query, EmptyRunObjective objective)
    {
        if (query.From == query.To)
        {
            return [];
        }

        List<RosterMove>? rides = rideSearch.Shortest(query);
        if (CannotBeBeaten(rides))
        {
            return rides;
        }

        List<RosterMove>? light = WithRealPaths(
            [new EmptyRunPart(Trip.None, query.From, query.To)],
            query.Window,
            objective
        );
        if (CannotBeBeaten(light))
        {
            return light;
        }

        List<RosterMove>? mixed =
            objective == EmptyRunObjective.LeaveLate ? LatestMixedRun(query) : EarliestMixedRun(query, objective);
        List<RosterMove>?[] runs = [rides, light, mixed];
        return runs.OfType<List<RosterMove>>().MinBy(run => (TimeCost(run, objective), Metres(run)));

        bool CannotBeBeaten(List<RosterMove>? run) =>
            objective == EmptyRunObjective.Shortest
            && run is not null
            && Metres(run) == territory.Metres(query.From, query.To);
    }

    private static long Metres(List<RosterMove> run) => run.Sum(move => move.Metres);

    private static int TimeCost(List<RosterMove> run, EmptyRunObjective objective) =>
        objective switch
        {
            EmptyRunObjective.ArriveEarly => run[^1].Arrival,
            EmptyRunObjective.LeaveLate => -run[0].Departure,
            _ => 0,
        };

    /// <summary>The mix of riding and light running that leaves last, if its light runs have real paths.</summary>
    private List<RosterMove>? LatestMixedRun(EmptyRunQuery query)
    {
        int nextDeparture = query.Window.To + problem.Turnaround;
        List<EmptyRunPart>? parts = backwards.Value.Quickest(
            query.To,
            nextDeparture,
            query.TripAfter,
            query.From,
            query.Window.From
        );
        return parts is null ? null : WithRealPaths(parts, query.Window, EmptyRunObjective.LeaveLate);
    }

    /// <summary>
    /// The mix of riding and light running that arrives first, if its light runs have real paths. A locomotive that is
    /// too late for its next trip may still catch the same train at an earlier station, and ride on from there.
    /// </summary>
    private List<RosterMove>? EarliestMixedRun(EmptyRunQuery query, EmptyRunObjective objective)
    {
        int lastArrival = query.Window.From - problem.Turnaround;
        List<RosterMove> ridesWithNextTrain = [];
        int target = query.To;
        Interval window = query.Window;
        int boardedTrip = query.TripAfter;
        while (true)
        {
            List<EmptyRunPart>? parts = forwards.Quickest(query.From, lastArrival, query.TripBefore, target, window.To);
            if (parts is not null && WithRealPaths(parts, window, objective) is List<RosterMove> moves)
            {
                return [.. moves, .. ridesWithNextTrain];
            }

            boardedTrip = boardedTrip == Trip.None ? Trip.None : problem.Trips[boardedTrip].Previous;
            if (boardedTrip == Trip.None || !territory.Holds[boardedTrip])
            {
                return null;
            }

            ridesWithNextTrain.Insert(0, RosterMove.WithTrip(boardedTrip, problem));
            target = problem.Trips[boardedTrip].From;
            window = window with { To = problem.Trips[boardedTrip].Departure - problem.Turnaround };
        }
    }

    /// <summary>
    /// Finds a path for each light part, in the time between its rides. Returns null if a part has none.
    /// </summary>
    private List<RosterMove>? WithRealPaths(List<EmptyRunPart> parts, Interval window, EmptyRunObjective objective)
    {
        List<RosterMove> moves = [];
        foreach ((int i, EmptyRunPart part) in parts.Index())
        {
            if (!part.IsLight)
            {
                moves.Add(RosterMove.WithTrip(part.Trip, problem));
                continue;
            }

            int earliest = i == 0 ? window.From : moves[^1].Arrival + problem.Turnaround;
            int latest =
                i == parts.Count - 1 ? window.To : problem.Trips[parts[i + 1].Trip].Departure - problem.Turnaround;
            if (lightSearch.Find(part.From, part.To, new Interval(earliest, latest), objective) is not TimedPath path)
            {
                return null;
            }

            moves.Add(RosterMove.WithLightEngine(path, problem));
        }

        return moves;
    }
}
