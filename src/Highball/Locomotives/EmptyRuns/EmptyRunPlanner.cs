using Highball.Occupation;
using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>A chain with its real empty runs and its maintenance.</summary>
internal sealed record RealisedRoster(TripSequence Chain)
{
    public List<RosterMove> Empty { get; } = [];

    public IEnumerable<TimedPath> Lights => Empty.Select(trip => trip.Light).OfType<TimedPath>();

    /// <summary>All that it does, in order. A maintenance has neither a leg nor a light engine.</summary>
    public List<(RosterMove Trip, bool Hauls, int Depot)> Sequence { get; } = [];
}

/// <summary>Finds one chain's real empty runs among the light engines that it has planned so far.</summary>
/// <param name="problem">The legs.</param>
/// <param name="connections">What the search believes, by territory. It is corrected where no run is found.</param>
/// <param name="hauled">By train: whether it can be ridden with.</param>
internal sealed class EmptyRunPlanner(
    RosterProblem problem,
    IReadOnlyDictionary<Territory, TransferTimes> connections,
    bool[] hauled
)
{
    private readonly LightEngines engines = new(problem);
    private readonly Dictionary<Territory, EmptyRunSearch> finders = [];

    public IEnumerable<TimedPath> InTheWayOf(RealisedRoster working) => working.Lights.SelectMany(engines.InTheWayOf);

    public void Release(RealisedRoster working)
    {
        foreach (TimedPath light in working.Lights)
        {
            engines.Leave(light);
        }
    }

    /// <summary>
    /// Plans the chain's light engines, or returns null and plans none. At first every empty run is the shortest. If
    /// that fails, those to and from depots leave the most time.
    /// </summary>
    public RealisedRoster? Work(TripSequence chain, BanDuration lesson) =>
        Work(chain, isPressed: false, BanDuration.None) ?? Work(chain, isPressed: true, lesson);

    private RealisedRoster? Work(TripSequence chain, bool isPressed, BanDuration lesson)
    {
        Territory territory = chain.Type.Territory;
        TransferTimes known = connections[territory];
        DraftRoster draft = new DraftRoster(problem).Begin(chain.Type, known, chain.Start);
        Dictionary<int, DepotVisit> visits = [];
        Array.ForEach(chain.Legs, leg => draft.Append(leg));
        if (draft.Judge(visits).Fault > 0)
        {
            return null;
        }

        RealisedRoster working = new(chain);
        int deadline = draft.FirstDeadline;
        bool isSound = true;
        for (int i = 0; i < chain.Legs.Length; i++)
        {
            (int before, int after) = (draft.Before(i), chain.Legs[i]);
            Trip leg = problem.Legs[after];
            if (visits.TryGetValue(i, out DepotVisit visit))
            {
                (int arrived, int left) = Maintain(
                    working,
                    before,
                    after,
                    visit,
                    MovesUntil(draft, visits, i),
                    isPressed,
                    lesson
                );
                isSound &= arrived <= deadline && left != int.MinValue;
                deadline = left + problem.Interval;
            }
            else if (before != Trip.None && Run(working, Between(before, after), EmptyRunObjective.Shortest) is null)
            {
                known.Bar(before, after, lesson);
                isSound = false;
            }

            isSound &= leg.Arrival <= deadline;
            working.Sequence.Add((new(after, null, leg.Departure, leg.Arrival, problem.Metres[after]), true, -1));
        }

        if (!isSound)
        {
            Release(working);
        }

        return isSound ? working : null;
    }

    /// <summary>
    /// Until when the locomotive expects to move on the strength of the maintenance before a position.
    /// </summary>
    private static int MovesUntil(DraftRoster draft, Dictionary<int, DepotVisit> visits, int position)
    {
        int next = visits.Keys.Where(later => later > position).DefaultIfEmpty(draft.Count).Min();
        return Math.Max(draft[next - 1].Arrival, next < draft.Count ? visits[next].Moves : 0);
    }

    /// <summary>
    /// Runs to the depot and on. Returns until when the first run moves and when the second leaves, which is the least
    /// number if either has no way.
    /// </summary>
    private (int Arrived, int Left) Maintain(
        RealisedRoster working,
        int before,
        int after,
        DepotVisit visit,
        int movesUntil,
        bool isPressed,
        BanDuration lesson
    )
    {
        Territory territory = working.Chain.Type.Territory;
        TransferTimes known = connections[territory];
        (EmptyRunQuery whole, int depot) = (Between(before, after), territory.Yards[visit.Depot]);
        EmptyRunQuery there = whole with
        {
            To = depot,
            Window = whole.Window with { To = visit.Leaves - known.DepotSeconds },
            Onto = Trip.None,
        };
        there = visit.IsSecond
            ? there with
            {
                Window = there.Window with { From = problem.FreeAt(before) + known.DepotSeconds },
                Aboard = Trip.None,
            }
            : there;
        int position = working.Sequence.Count;
        List<RosterMove>? inwards = Run(
            working,
            there,
            isPressed ? EmptyRunObjective.ArriveEarly : EmptyRunObjective.Shortest
        );
        if (inwards is null || (visit.IsSecond && inwards[^1].Arrival - inwards[0].Departure > problem.Interval))
        {
            known.Delay(before, visit.Depot, there.Window.To + 1, lesson);
            return (0, int.MinValue);
        }

        if (visit.IsSecond)
        {
            Note(working, position, there.From, inwards[0].Departure);
        }

        int arrived = inwards.Count > 0 ? inwards[^1].Arrival : problem.FreeAt(before);
        int earliest = Math.Max(
            arrived + known.DepotSeconds,
            isPressed ? 0 : Math.Min(visit.Leaves, movesUntil - problem.Interval)
        );
        position = working.Sequence.Count;
        List<RosterMove>? onwards = Run(
            working,
            whole with
            {
                From = depot,
                Window = whole.Window with { From = earliest },
                Aboard = Trip.None,
            },
            isPressed ? EmptyRunObjective.LeaveLate : EmptyRunObjective.Shortest
        );
        int left =
            onwards is null ? earliest - 1
            : onwards.Count > 0 ? onwards[0].Departure
            : problem.Legs[after].Departure;
        known.Delay(before, visit.Depot, visit.IsSecond ? arrived - known.DepotSeconds : arrived, lesson);
        known.Advance(after, visit.Depot, left, lesson);
        Note(working, position, depot, left);
        return (inwards.Count > 0 && !visit.IsSecond ? arrived : int.MinValue, left < earliest ? int.MinValue : left);
    }

    /// <summary>A maintenance ends as the locomotive leaves, so that its clock starts as late as it can.</summary>
    private void Note(RealisedRoster working, int position, int station, int end) =>
        working.Sequence.Insert(
            position,
            (new(Trip.None, null, end - problem.Scenario.Settings.MaintenanceSeconds, end, 0), false, station)
        );

    private EmptyRunQuery Between(int before, int after) =>
        new(
            problem.Legs[before].To,
            problem.Legs[after].From,
            new(problem.Legs[before].Arrival + problem.Turnaround, problem.Legs[after].Departure - problem.Turnaround),
            before < problem.LegCount ? before : Trip.None,
            after
        );

    private List<RosterMove>? Run(RealisedRoster working, EmptyRunQuery errand, EmptyRunObjective aim)
    {
        Territory territory = working.Chain.Type.Territory;
        EmptyRunSearch finder = finders[territory] = finders.GetValueOrDefault(territory)
            ?? new(problem, territory, engines, hauled);
        List<RosterMove>? trips = finder.Find(errand, aim);
        foreach (RosterMove trip in trips ?? [])
        {
            // Two light runs of one errand are found apart, and could be in each other's way.
            if (trip.Light is not null && !engines.Join(trip.Light))
            {
                return null;
            }

            working.Empty.Add(trip);
            working.Sequence.Add((trip, false, -1));
        }

        return trips;
    }
}
