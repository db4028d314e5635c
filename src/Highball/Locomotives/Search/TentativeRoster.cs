namespace Highball.Locomotives;

/// <summary>
/// A locomotive's roster while the search works on it. The roster may be empty, and it may be infeasible: the
/// locomotive may be late for a trip, or overdue for maintenance when it finishes a trip. The search does not choose
/// the maintenance, which is worked out from the trips.
/// <para>
/// Rosters are reused to spare allocations. Build one with <c>Reset</c> and <c>Append</c>, and call
/// <see cref="Evaluate"/> before reading its figures.
/// </para>
/// </summary>
internal sealed class TentativeRoster(RosterProblem problem)
{
    /// <summary>Each breach counts for so many seconds beyond its own, so that none is too small to repair.</summary>
    private const int SecondsPerBreach = 1200;

    /// <summary>What a second of being overdue for maintenance counts for, in seconds of being late.</summary>
    private const float OverdueWeight = 0.1f;

    private const int FirstCapacity = 16;

    private RosterStep[] steps = new RosterStep[FirstCapacity];

    public LocomotiveType Type { get; private set; } = null!;

    public ConnectionTimes Connections { get; private set; } = null!;

    /// <summary>A given locomotive's start; <see cref="Trip.None"/> in a sized fleet.</summary>
    public int Start { get; private set; }

    /// <summary>The number of trips.</summary>
    public int Count { get; private set; }

    /// <summary>The empty running, with the detours to depots.</summary>
    public float EmptyMetres { get; private set; }

    /// <summary>How far the roster is from keeping the rules, in weighted seconds; zero if it keeps them.</summary>
    public float Infeasibility { get; private set; }

    /// <summary>The part of <see cref="EmptyMetres"/> that maintenance causes.</summary>
    public float MaintenanceMetres { get; private set; }

    /// <summary>The part of <see cref="Infeasibility"/> that maintenance causes.</summary>
    public float MaintenanceInfeasibility { get; private set; }

    /// <summary>In an infeasible roster, the position of the first step that the worst breach concerns.</summary>
    public int WorstBreachFirst { get; private set; }

    /// <summary>The position of the last step that the worst breach concerns. Leaving that step out helps.</summary>
    public int WorstBreachLast { get; private set; }

    public bool IsFeasible => Infeasibility == 0;

    /// <summary>
    /// Until when the locomotive may move before its first maintenance. The roster must not be empty.
    /// </summary>
    public int FirstDeadline =>
        Start == Trip.None
            ? problem.Trips[steps[0].Trip].Departure + problem.MaintenanceInterval
            : problem.FirstDeadline(Start);

    public ref readonly RosterStep this[int position] => ref steps[position];

    public static float InfeasibilityOf(in RosterStep step) => step.Lateness > 0 ? step.Lateness + SecondsPerBreach : 0;

    /// <summary>A roster with the trips of a sequence. It is not yet evaluated.</summary>
    public static TentativeRoster Of(TripSequence sequence, RosterProblem problem, ConnectionTimes connections)
    {
        TentativeRoster roster = new TentativeRoster(problem).Reset(sequence.Type, connections, sequence.Start);
        foreach (int trip in sequence.Trips)
        {
            roster.Append(trip);
        }

        return roster;
    }

    /// <summary>The trip before a position, or the start before the first.</summary>
    public int TripBefore(int position) => position == 0 ? Start : steps[position - 1].Trip;

    /// <summary>The position of the first step whose trip is this trip or a later trip.</summary>
    public int PositionOf(int trip)
    {
        int low = 0;
        int high = Count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (steps[middle].Trip < trip)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    public bool HasTripAt(int position, int trip) => position < Count && steps[position].Trip == trip;

    /// <summary>Makes this the empty roster of a locomotive.</summary>
    public TentativeRoster Reset(LocomotiveType type, ConnectionTimes connections, int start)
    {
        Type = type;
        Connections = connections;
        Start = start;
        Count = 0;
        return this;
    }

    /// <summary>Makes this the roster of another roster's locomotive, with the first so many of its steps.</summary>
    public TentativeRoster ResetToPrefix(TentativeRoster other, int count)
    {
        Reset(other.Type, other.Connections, other.Start).CopySteps(other, 0, count);
        return this;
    }

    public TentativeRoster Append(int trip)
    {
        Reserve(1);
        steps[Count] = Connections.Connect(TripBefore(Count), trip);
        if (problem.PlansMaintenance && steps[Count].Lateness == 0)
        {
            steps[Count].DepotVisit = Connections.BestDepotVisit(TripBefore(Count), trip);
        }

        Count++;
        return this;
    }

    /// <summary>Appends the trips of another roster, from one position up to another that is not included.</summary>
    public TentativeRoster Append(TentativeRoster other, int from, int end)
    {
        // A step can simply be copied if it follows the same trip in the same territory.
        while (from < end && (other.Connections != Connections || other.TripBefore(from) != TripBefore(Count)))
        {
            Append(other.steps[from].Trip);
            from++;
        }

        CopySteps(other, from, end);
        return this;
    }

    public void CopyFrom(TentativeRoster other)
    {
        ResetToPrefix(other, other.Count);
        EmptyMetres = other.EmptyMetres;
        Infeasibility = other.Infeasibility;
        MaintenanceMetres = other.MaintenanceMetres;
        MaintenanceInfeasibility = other.MaintenanceInfeasibility;
        WorstBreachFirst = other.WorstBreachFirst;
        WorstBreachLast = other.WorstBreachLast;
    }

    public void Truncate(int count) => Count = count;

    public TripSequence ToSequence() => new(Type, Start, [.. steps.Take(Count).Select(step => step.Trip)]);

    /// <summary>Works out the roster's figures.</summary>
    /// <param name="visits">If given, it receives each maintenance by the position of the step after it.</param>
    public TentativeRoster Evaluate(Dictionary<int, DepotVisit>? visits = null)
    {
        float metres = 0;
        float infeasibility = 0;
        float worstBreach = 0;
        for (int i = 0; i < Count; i++)
        {
            metres += steps[i].EmptyMetres;
            if (steps[i].Lateness > 0)
            {
                float breach = InfeasibilityOf(steps[i]);
                infeasibility += breach;
                worstBreach = NoteBreach(breach, worstBreach, first: i, last: i);
            }
        }

        MaintenanceMetres = 0;
        MaintenanceInfeasibility = 0;
        if (problem.PlansMaintenance && Count > 0)
        {
            ScheduleMaintenance(worstBreach, visits);
        }

        EmptyMetres = metres + MaintenanceMetres;
        Infeasibility = infeasibility + MaintenanceInfeasibility;
        return this;
    }

    /// <summary>Records where a breach is, if it is the worst so far. Returns the size of the worst.</summary>
    private float NoteBreach(float breach, float worstBreach, int first, int last)
    {
        if (breach <= worstBreach)
        {
            return worstBreach;
        }

        WorstBreachFirst = first;
        WorstBreachLast = last;
        return breach;
    }

    /// <summary>Puts each maintenance off until a trip would end after the deadline.</summary>
    private void ScheduleMaintenance(float worstBreach, Dictionary<int, DepotVisit>? visits)
    {
        int deadline = FirstDeadline;

        // The next maintenance comes before one of the steps from the first chance to the step that makes it due.
        int firstChance = 0;
        int due = 0;
        while (due < Count)
        {
            if (steps[due].Arrival <= deadline)
            {
                due++;
                continue;
            }

            (int position, DepotVisit visit) = CheapestVisit(firstChance, due, deadline);
            if (!visit.Exists)
            {
                // The locomotive runs on overdue until its next chance.
                position = NextChanceAfter(due);
                visit = position < Count ? steps[position].DepotVisit : DepotVisit.None;
                int movesUntil = Math.Max(Math.Max(steps[due].Arrival, steps[position - 1].Arrival), visit.MovesUntil);
                float breach = SecondsPerBreach + (OverdueWeight * (movesUntil - deadline));
                worstBreach = NoteBreach(breach, worstBreach, first: Math.Min(firstChance, due), last: due);
                MaintenanceInfeasibility += breach;
                due = position;
            }

            visits?.Add(position, visit);
            MaintenanceMetres += visit.Detour;
            deadline = visit.Leaves + problem.MaintenanceInterval;
            firstChance = position + 1;
        }
    }

    private int NextChanceAfter(int position)
    {
        int next = position + 1;
        while (next < Count && !steps[next].DepotVisit.Exists)
        {
            next++;
        }

        return next;
    }

    /// <summary>
    /// Of the depot visits before the steps in a range, the visit with the least detour for the time that it gains.
    /// </summary>
    private (int Position, DepotVisit Visit) CheapestVisit(int first, int last, int deadline)
    {
        int bestPosition = 0;
        DepotVisit best = DepotVisit.None;
        float bestPrice = float.MaxValue;
        int endOfWork = Math.Max(steps[last].Arrival, steps[Count - 1].Arrival);
        for (int position = last; position >= first && bestPrice > 0; position--)
        {
            if (!steps[position].DepotVisit.Exists)
            {
                continue;
            }

            DepotVisit visit = steps[position].DepotVisit;
            if (visit.MovesUntil > deadline)
            {
                visit = Connections.BestDepotVisit(TripBefore(position), steps[position].Trip, deadline);
            }

            int gain = Math.Min(visit.Leaves + problem.MaintenanceInterval, endOfWork) - deadline;
            if (visit.Exists && gain > 0 && visit.Detour / gain < bestPrice)
            {
                bestPosition = position;
                best = visit;
                bestPrice = visit.Detour / gain;
            }
        }

        return (bestPosition, best);
    }

    private void CopySteps(TentativeRoster other, int from, int end)
    {
        Reserve(end - from);
        other.steps.AsSpan(from, end - from).CopyTo(steps.AsSpan(Count));
        Count += end - from;
    }

    private void Reserve(int more)
    {
        if (Count + more > steps.Length)
        {
            Array.Resize(ref steps, 2 * (Count + more));
        }
    }
}
