using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>
/// Retimes the planned trains that have no route through a station, are late there, or shut a fixed train out. Each
/// round gives all those trains another time, routes the stations again, and keeps the moves that helped.
/// </summary>
/// <param name="problem">The candidate trains and their routes.</param>
/// <param name="stage">Makes the short runs that route a timetable's trains through the stations.</param>
internal sealed class StationRetiming(PathProblem problem, StationsStage stage)
{
    /// <summary>In place of a position among the shifts: the train is moved by its own delay.</summary>
    private const int ShiftByDelay = -1;

    private readonly StationFeedbackParameters parameters = StationFeedbackParameters.Default;
    private readonly AlternativePaths alternatives = new(problem);

    // By train that has been tried: the position of the first shift that it has not tried yet.
    private readonly Dictionary<CandidateTrain, int> nextShifts = [];

    /// <summary>What a short run reached before any train was moved here; null if there was no run.</summary>
    public StationsOutcome? OutcomeBefore { get; private set; }

    /// <summary>Returns a timetable with fewer unrouted calls or less delay, or else the given timetable.</summary>
    public ITimetable Improve(ITimetable start, CandidateTrain[] movable, SearchBudget budget)
    {
        if (movable.Length == 0 || budget.Deadline.HasPassed)
        {
            return start;
        }

        RoutedTimetable best = Route(start, budget);
        OutcomeBefore = best.Outcome;
        int mostRounds = parameters.RoundsPerShift * parameters.ShiftMinutes.Count;
        for (int round = 0; round < mostRounds && !budget.Deadline.HasPassed; round++)
        {
            ITimetable proposal = best.Timetable.Copy();
            List<CandidateTrain> moved = MoveTrainsInTrouble(proposal, movable, best.Troubles);
            if (moved.Count == 0)
            {
                break;
            }

            RoutedTimetable? routed = KeepMovesThatHelp(best, proposal, moved, budget);
            if (routed is not null && routed.Outcome.IsBetterThan(best.Outcome))
            {
                best = routed;
            }
        }

        return best.Timetable;
    }

    private RoutedTimetable Route(ITimetable timetable, SearchBudget budget)
    {
        SearchBudget available = budget with { Deadline = budget.ForProof(parameters.ShortRunShare) };
        StationsResult result = stage.RouteQuickly(timetable.Schedule.Trains(), available);
        return new RoutedTimetable(timetable, StationsOutcome.Of(result), TroublesIn(result));
    }

    private Dictionary<string, StationTrouble> TroublesIn(StationsResult result)
    {
        Dictionary<string, StationTrouble> troubles = [];
        foreach (RoutedMovement movement in result.Movements.Where(movement => movement.Delay > 0))
        {
            StationTrouble trouble = troubles.GetValueOrDefault(movement.Call.Train);
            troubles[movement.Call.Train] = trouble with { Delay = Math.Max(trouble.Delay, movement.Delay) };
        }

        // A fixed train can't move, so its unrouted call counts against the trains in its way.
        HashSet<string> fixedTrains = [.. problem.Scenario.FixedTrains.Select(train => train.Id)];
        foreach (UnroutedCall call in result.UnroutedCalls)
        {
            string[] toMove = fixedTrains.Contains(call.Name.Train) ? call.TrainsInTheWay : [call.Name.Train];
            foreach (string train in toMove)
            {
                StationTrouble trouble = troubles.GetValueOrDefault(train);
                troubles[train] = trouble with { Unrouted = trouble.Unrouted + 1 };
            }
        }

        return troubles;
    }

    /// <summary>Changes the timetable, and returns the trains that have moved.</summary>
    private List<CandidateTrain> MoveTrainsInTrouble(
        ITimetable timetable,
        CandidateTrain[] movable,
        Dictionary<string, StationTrouble> troubles
    )
    {
        List<CandidateTrain> moved = [];
        foreach (CandidateTrain train in movable)
        {
            if (
                troubles.TryGetValue(train.Request.Id, out StationTrouble trouble) && TryMove(timetable, train, trouble)
            )
            {
                moved.Add(train);
            }
        }

        return moved;
    }

    /// <summary>
    /// Moves a train by the first of its untried shifts for which it has a path. A train that is only late first tries
    /// its own delay, and may lose no more journey time than that delay.
    /// </summary>
    private bool TryMove(ITimetable timetable, CandidateTrain train, StationTrouble trouble)
    {
        bool isOnlyLate = trouble.Unrouted == 0;
        int longestJourney = isOnlyLate ? timetable.Schedule[train.Index]!.Journey + trouble.Delay : int.MaxValue;
        int firstShift = nextShifts.GetValueOrDefault(train, isOnlyLate ? ShiftByDelay : 0);
        for (int shift = firstShift; shift < parameters.ShiftMinutes.Count; shift++)
        {
            nextShifts[train] = shift + 1;
            int seconds =
                shift == ShiftByDelay ? trouble.Delay : Time.SecondsPerMinute * parameters.ShiftMinutes[shift];
            TimedPath? path = alternatives.NearestShiftedAtLeast(train, timetable.Schedule, seconds);
            if (path is not null && path.Journey <= longestJourney && timetable.TrySet(train, path, isNeeded: true))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Routes the proposal, and takes back each move that did not lessen its own train's trouble. The result is null if
    /// no move helped.
    /// </summary>
    private RoutedTimetable? KeepMovesThatHelp(
        RoutedTimetable before,
        ITimetable proposal,
        List<CandidateTrain> moved,
        SearchBudget budget
    )
    {
        RoutedTimetable after = Route(proposal, budget);
        List<CandidateTrain> inVain = moved.FindAll(train =>
            !after.TroubleOf(train).IsLessThan(before.TroubleOf(train))
        );
        if (inVain.Count == moved.Count)
        {
            return null;
        }

        if (inVain.Count == 0)
        {
            return after;
        }

        foreach (CandidateTrain train in inVain)
        {
            proposal.TrySet(train, before.Timetable.Schedule[train.Index]!, isNeeded: true);
        }

        return Route(proposal, budget);
    }

    /// <summary>One train's trouble in the stations. The default is no trouble.</summary>
    /// <param name="Unrouted">The unrouted calls that are its own, or those of fixed trains in whose way it is.</param>
    /// <param name="Delay">The greatest delay of its movements, in seconds.</param>
    private readonly record struct StationTrouble(int Unrouted, int Delay)
    {
        public bool IsLessThan(StationTrouble other) =>
            Unrouted != other.Unrouted ? Unrouted < other.Unrouted : Delay < other.Delay;
    }

    /// <summary>A timetable, with what a short run found for all its trains together and for each train id.</summary>
    private sealed record RoutedTimetable(
        ITimetable Timetable,
        StationsOutcome Outcome,
        Dictionary<string, StationTrouble> Troubles
    )
    {
        public StationTrouble TroubleOf(CandidateTrain train) => Troubles.GetValueOrDefault(train.Request.Id);
    }
}
