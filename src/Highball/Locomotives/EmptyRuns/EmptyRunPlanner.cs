using Highball.Occupation;

namespace Highball.Locomotives;

/// <summary>Finds one roster's real empty runs at a time, among the light engines that it has planned so far.</summary>
/// <param name="problem">The problem.</param>
/// <param name="connections">What the search believes, by territory. It is corrected where no run is found.</param>
/// <param name="isHauled">By train: whether it is hauled, so that a locomotive can ride with it.</param>
internal sealed class EmptyRunPlanner(
    RosterProblem problem,
    IReadOnlyDictionary<Territory, ConnectionTimes> connections,
    bool[] isHauled
)
{
    private readonly LightEngines engines = new(problem);
    private readonly Dictionary<Territory, EmptyRunSearch> searches = [];

    /// <summary>The light engines of this planner that conflict with the light engines of a roster.</summary>
    public IEnumerable<TimedPath> InTheWayOf(RealisedRoster roster) => roster.LightPaths.SelectMany(engines.InTheWayOf);

    /// <summary>Takes a roster's locomotive off its light engines.</summary>
    public void Release(RealisedRoster roster)
    {
        foreach (TimedPath path in roster.LightPaths)
        {
            engines.Leave(path);
        }
    }

    /// <summary>
    /// Plans a sequence's light engines, or returns null and plans none. At first every empty run is the shortest. If
    /// that fails, the runs to and from depots are made to leave the most time.
    /// </summary>
    /// <param name="sequence">The trips.</param>
    /// <param name="ban">For how long the search is to avoid the runs that the second attempt does not find.</param>
    public RealisedRoster? Realise(TripSequence sequence, BanDuration ban) =>
        TryToRealise(new RosterAttempt(new RealisedRoster(sequence), SavesTime: false, BanDuration.None))
        ?? TryToRealise(new RosterAttempt(new RealisedRoster(sequence), SavesTime: true, ban));

    /// <summary>
    /// Until when the locomotive expects to move on the strength of the maintenance before a position.
    /// </summary>
    private static int EndOfMovesAfter(int position, TentativeRoster expected, Dictionary<int, DepotVisit> visits)
    {
        int nextVisit = visits.Keys.Where(later => later > position).DefaultIfEmpty(expected.Count).Min();
        int runsToNextDepotUntil = nextVisit < expected.Count ? visits[nextVisit].MovesUntil : 0;
        return Math.Max(expected[nextVisit - 1].Arrival, runsToNextDepotUntil);
    }

    /// <summary>The attempt goes on after a failure, so that all the runs which fail are banned at once.</summary>
    private RealisedRoster? TryToRealise(RosterAttempt attempt)
    {
        RealisedRoster roster = attempt.Roster;
        Dictionary<int, DepotVisit> visits = [];
        TentativeRoster expected = TentativeRoster.Of(roster.Sequence, problem, connections[roster.Territory]);
        if (!expected.Evaluate(visits).IsFeasible)
        {
            return null;
        }

        int deadline = expected.FirstDeadline;
        bool isFeasible = true;
        foreach ((int position, int trip) in roster.Sequence.Trips.Index())
        {
            int before = expected.TripBefore(position);
            if (visits.TryGetValue(position, out DepotVisit visit))
            {
                int endOfMoves = EndOfMovesAfter(position, expected, visits);
                DepotVisit real = AddDepotVisit(attempt, before, trip, visit, endOfMoves);
                isFeasible &= real.Exists && real.MovesUntil <= deadline;
                deadline = real.Leaves + problem.MaintenanceInterval;
            }
            else if (before != Trip.None)
            {
                isFeasible &= AddConnection(attempt, before, trip);
            }

            isFeasible &= problem.Trips[trip].Arrival <= deadline;
            roster.Entries.Add(new MoveEntry(RosterMove.WithTrip(trip, problem), Hauls: true));
        }

        if (!isFeasible)
        {
            Release(roster);
            return null;
        }

        return roster;
    }

    private bool AddConnection(RosterAttempt attempt, int before, int after)
    {
        EmptyRunQuery query = EmptyRunQuery.Between(before, after, problem);
        if (AddEmptyRun(attempt.Roster, query, EmptyRunObjective.Shortest) is not null)
        {
            return true;
        }

        connections[attempt.Roster.Territory].BanConnection(before, after, attempt.Ban);
        return false;
    }

    /// <summary>
    /// Adds the run to a depot, the maintenance, and the run on to the next trip. Returns the visit with its real
    /// times, or <see cref="DepotVisit.None"/> if a run has no path.
    /// </summary>
    private DepotVisit AddDepotVisit(RosterAttempt attempt, int before, int after, DepotVisit visit, int endOfMoves)
    {
        ConnectionTimes times = connections[attempt.Roster.Territory];
        EmptyRunQuery whole = EmptyRunQuery.Between(before, after, problem);
        if (AddRunToDepot(attempt, whole, before, visit) is not int arrival)
        {
            times.BanArrivalBefore(before, visit.Depot, visit.Leaves - times.DepotSeconds + 1, attempt.Ban);
            return DepotVisit.None;
        }

        // A short run must still leave late enough for the maintenance to cover the moves that follow.
        int lateEnough = attempt.SavesTime ? 0 : Math.Min(visit.Leaves, endOfMoves - problem.MaintenanceInterval);
        int earliestDeparture = Math.Max(arrival + times.DepotSeconds, lateEnough);
        int departure = AddRunFromDepot(attempt, whole, visit, earliestDeparture) ?? earliestDeparture - 1;

        // The search's times are for a locomotive that is not maintained before it sets out.
        int directArrival = visit.IsSecond ? arrival - times.DepotSeconds : arrival;
        times.BanArrivalBefore(before, visit.Depot, directArrival, attempt.Ban);
        times.BanDepartureAfter(after, visit.Depot, departure, attempt.Ban);
        if (departure < earliestDeparture)
        {
            return DepotVisit.None;
        }

        int movesUntil = visit.MovesUntil == RosterProblem.NoMove ? RosterProblem.NoMove : arrival;
        return visit with { MovesUntil = movesUntil, Leaves = departure };
    }

    /// <summary>Returns when the locomotive is at the depot; null if it can't be there in time.</summary>
    private int? AddRunToDepot(RosterAttempt attempt, EmptyRunQuery whole, int before, DepotVisit visit)
    {
        RealisedRoster roster = attempt.Roster;
        int depotSeconds = connections[roster.Territory].DepotSeconds;
        EmptyRunQuery query = whole with
        {
            To = roster.Territory.Terminals[visit.Depot],
            Window = whole.Window with { To = visit.Leaves - depotSeconds },
            TripAfter = Trip.None,
        };
        if (visit.IsSecond)
        {
            int firstMaintenanceEnd = problem.FreeAt(before) + depotSeconds;
            query = query with { Window = query.Window with { From = firstMaintenanceEnd }, TripBefore = Trip.None };
        }

        int entriesBefore = roster.Entries.Count;
        EmptyRunObjective objective = attempt.SavesTime ? EmptyRunObjective.ArriveEarly : EmptyRunObjective.Shortest;
        if (AddEmptyRun(roster, query, objective) is not List<RosterMove> moves)
        {
            return null;
        }

        if (visit.IsSecond)
        {
            if (moves[^1].Arrival - moves[0].Departure > problem.MaintenanceInterval)
            {
                return null;
            }

            roster.Entries.Insert(entriesBefore, new MaintenanceEntry(query.From, End: moves[0].Departure));
        }

        return moves.Count > 0 ? moves[^1].Arrival : problem.FreeAt(before);
    }

    /// <summary>
    /// Adds the maintenance too. Returns when the locomotive leaves the depot; null if it has no path.
    /// </summary>
    private int? AddRunFromDepot(RosterAttempt attempt, EmptyRunQuery whole, DepotVisit visit, int earliestDeparture)
    {
        RealisedRoster roster = attempt.Roster;
        EmptyRunQuery query = whole with
        {
            From = roster.Territory.Terminals[visit.Depot],
            Window = whole.Window with { From = earliestDeparture },
            TripBefore = Trip.None,
        };
        int entriesBefore = roster.Entries.Count;
        EmptyRunObjective objective = attempt.SavesTime ? EmptyRunObjective.LeaveLate : EmptyRunObjective.Shortest;
        if (AddEmptyRun(roster, query, objective) is not List<RosterMove> moves)
        {
            return null;
        }

        int departure = moves.Count > 0 ? moves[0].Departure : problem.Trips[query.TripAfter].Departure;
        roster.Entries.Insert(entriesBefore, new MaintenanceEntry(query.From, End: departure));
        return departure;
    }

    /// <summary>
    /// Adds an empty run to a roster, plans its light engines, and returns its moves; null if it fails.
    /// </summary>
    private List<RosterMove>? AddEmptyRun(RealisedRoster roster, EmptyRunQuery query, EmptyRunObjective objective)
    {
        if (SearchIn(roster.Territory).Find(query, objective) is not List<RosterMove> moves)
        {
            return null;
        }

        foreach (RosterMove move in moves)
        {
            // Two light engines of one empty run are found apart, and could be in each other's way.
            if (move.LightPath is not null && !engines.Join(move.LightPath))
            {
                return null;
            }

            roster.AddEmptyMove(move);
        }

        return moves;
    }

    private EmptyRunSearch SearchIn(Territory territory)
    {
        if (!searches.TryGetValue(territory, out EmptyRunSearch? search))
        {
            search = new EmptyRunSearch(problem, territory, engines, isHauled);
            searches[territory] = search;
        }

        return search;
    }

    /// <summary>One attempt to realise a roster.</summary>
    /// <param name="Roster">The roster so far.</param>
    /// <param name="SavesTime">
    /// Whether runs to depots arrive early and runs from depots leave late, however long.
    /// </param>
    /// <param name="Ban">For how long the search is to avoid the runs that are not found.</param>
    private sealed record RosterAttempt(RealisedRoster Roster, bool SavesTime, BanDuration Ban);
}
