using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>
/// A chain that is being worked on. It may be empty, and it may have faults: legs that its locomotive would miss, or
/// would finish overdue. Its maintenance is not chosen, but worked out from its legs.
/// </summary>
internal sealed class DraftRoster(RosterProblem problem)
{
    // Each fault counts for this many seconds beyond its own, so that none is too small to be worth mending.
    private const int FaultSeconds = 1200;
    private const float OverdueWeight = 0.1f;

    private RosterStep[] steps = new RosterStep[16];

    public LocomotiveType Type { get; private set; } = null!;

    public TransferTimes Connections { get; private set; } = null!;

    public int Start { get; private set; }

    public int Count { get; private set; }

    /// <summary>The empty running, detours to depots included.</summary>
    public float Metres { get; private set; }

    /// <summary>How far it is from keeping the rules, in weighted seconds; zero if it keeps them.</summary>
    public float Fault { get; private set; }

    /// <summary>The parts of <see cref="Metres"/> and <see cref="Fault"/> that maintenance causes.</summary>
    public (float Metres, float Fault) Upkeep { get; private set; }

    /// <summary>With a fault, the first and the last step concerned in the worst. Leaving out the last helps.</summary>
    public (int First, int Last) Trouble { get; private set; }

    /// <summary>Until when its locomotive may move before its first maintenance. It must have a step.</summary>
    public int FirstDeadline =>
        Start == Trip.None ? problem.Legs[steps[0].Leg].Departure + problem.Interval : problem.FirstDeadline(Start);

    public ref readonly RosterStep this[int position] => ref steps[position];

    public static float FaultOf(in RosterStep step) => step.Late > 0 ? step.Late + FaultSeconds : 0;

    /// <summary>The leg or the start before a position.</summary>
    public int Before(int position) => position == 0 ? Start : steps[position - 1].Leg;

    /// <summary>The position of the first step whose leg is this one or a later one.</summary>
    public int PositionOf(int leg)
    {
        (int low, int high) = (0, Count);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = steps[middle].Leg < leg ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public DraftRoster Begin(LocomotiveType type, TransferTimes connections, int start)
    {
        (Type, Connections, Start, Count) = (type, connections, start, 0);
        return this;
    }

    /// <summary>Begins with the locomotive of another draft, and its first so many steps.</summary>
    public DraftRoster Begin(DraftRoster other, int count)
    {
        Begin(other.Type, other.Connections, other.Start).Copy(other, 0, count);
        return this;
    }

    public DraftRoster Append(int leg)
    {
        Reserve(1);
        steps[Count] = Connections.Join(Before(Count), leg);
        if (problem.PlansMaintenance && steps[Count].Late == 0)
        {
            steps[Count].Visit = Connections.Visit(Before(Count), leg);
        }

        Count++;
        return this;
    }

    /// <summary>Appends the legs of another draft, from one position up to another.</summary>
    public DraftRoster Append(DraftRoster other, int from, int end)
    {
        for (; from < end && (other.Connections != Connections || other.Before(from) != Before(Count)); from++)
        {
            Append(other.steps[from].Leg);
        }

        Copy(other, from, end);
        return this;
    }

    public void CopyFrom(DraftRoster other)
    {
        Begin(other, other.Count);
        (Metres, Fault, Upkeep, Trouble) = (other.Metres, other.Fault, other.Upkeep, other.Trouble);
    }

    public void CutAt(int count) => Count = count;

    public TripSequence ToChain() => new(Type, Start, [.. steps.Take(Count).Select(step => step.Leg)]);

    /// <summary>Works out the figures. Each maintenance is put off for as long as it can be.</summary>
    /// <param name="visits">If given, it receives each maintenance by the position of the step after it.</param>
    public DraftRoster Judge(Dictionary<int, DepotVisit>? visits = null)
    {
        (float metres, float fault, float worst) = (0, 0, 0);
        for (int i = 0; i < Count; i++)
        {
            metres += steps[i].Metres;
            if (steps[i].Late > 0)
            {
                fault += FaultOf(steps[i]);
                (worst, Trouble) = FaultOf(steps[i]) > worst ? (FaultOf(steps[i]), (i, i)) : (worst, Trouble);
            }
        }

        Upkeep = problem.PlansMaintenance && Count > 0 ? Maintain(worst, visits) : default;
        (Metres, Fault) = (metres + Upkeep.Metres, fault + Upkeep.Fault);
        return this;
    }

    private (float Metres, float Fault) Maintain(float worst, Dictionary<int, DepotVisit>? visits)
    {
        (float metres, float fault) = (0, 0);
        int deadline = FirstDeadline;
        for (int due = 0, open = 0; due < Count; )
        {
            if (steps[due].Arrival <= deadline)
            {
                due++;
                continue;
            }

            (int at, DepotVisit visit) = Choose(open, due, deadline);
            if (!visit.Exists)
            {
                // It runs on overdue until its next chance.
                for (at = due + 1; at < Count && !steps[at].Visit.Exists; )
                {
                    at++;
                }

                visit = at < Count ? steps[at].Visit : new(-1, int.MinValue, 0, 0);
                float overdue =
                    FaultSeconds
                    + (
                        OverdueWeight
                        * (Math.Max(Math.Max(steps[due].Arrival, steps[at - 1].Arrival), visit.Moves) - deadline)
                    );
                (worst, Trouble) = overdue > worst ? (overdue, (Math.Min(open, due), due)) : (worst, Trouble);
                (fault, due) = (fault + overdue, at);
            }

            visits?.Add(at, visit);
            (metres, deadline, open) = (metres + visit.Detour, visit.Leaves + problem.Interval, at + 1);
        }

        return (metres, fault);
    }

    /// <summary>
    /// Of the chances before the steps in a range, the one with the least detour for the time it gains.
    /// </summary>
    private (int At, DepotVisit Visit) Choose(int first, int last, int deadline)
    {
        (int At, DepotVisit Visit, float Price) best = (0, DepotVisit.None, float.MaxValue);
        for (int at = last; at >= first && best.Price > 0; at--)
        {
            if (!steps[at].Visit.Exists)
            {
                continue;
            }

            DepotVisit visit =
                steps[at].Visit.Moves <= deadline
                    ? steps[at].Visit
                    : Connections.Visit(Before(at), steps[at].Leg, deadline);
            int gain =
                Math.Min(visit.Leaves + problem.Interval, Math.Max(steps[last].Arrival, steps[Count - 1].Arrival))
                - deadline;
            if (visit.Exists && gain > 0 && visit.Detour / gain < best.Price)
            {
                best = (at, visit, visit.Detour / gain);
            }
        }

        return (best.At, best.Visit);
    }

    private void Copy(DraftRoster other, int from, int end)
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
