namespace Highball.Optimization;

/// <summary>
/// The earliest times of the events of <see cref="Precedences"/>, kept up to date as constraints are added. Run
/// backwards, it holds the latest times negated, so that in both directions a time only ever rises.
/// <para>
/// The times satisfy all constraints before a new one is added. So if the new constraint's effect comes back round to
/// the event that it started from, the constraints form a cycle of positive length, and can't hold together.
/// </para>
/// </summary>
internal sealed class PropagatedTimes
{
    /// <summary>Without a ceiling, times must stay below this, so that adding a constraint cannot overflow.</summary>
    private const int OverflowGuard = int.MaxValue / 2;

    private readonly bool backwards;
    private readonly List<int> times = [];
    private readonly List<List<int>> constraintsLeaving = [];
    private readonly Stack<(int Node, int Time)> undoLog = [];
    private readonly Queue<(int Node, int Time)> raised = [];

    /// <summary>Starts with the event <see cref="Precedences.Zero"/> alone.</summary>
    public PropagatedTimes(bool backwards)
    {
        this.backwards = backwards;
        AddEvent(0);
    }

    /// <summary>The number of events.</summary>
    public int Count => times.Count;

    public int this[int node] => times[node];

    /// <summary>Runs forwards, from any times that satisfy the constraints.</summary>
    public static PropagatedTimes StartingFrom(int[] times, List<Precedence> constraints)
    {
        PropagatedTimes propagated = new(backwards: false);
        foreach (int time in times.AsSpan(1))
        {
            propagated.AddEvent(time);
        }

        for (int position = 0; position < constraints.Count; position++)
        {
            propagated.constraintsLeaving[constraints[position].From].Add(position);
        }

        return propagated;
    }

    /// <summary>The positions of the constraints by which an event pushes other events.</summary>
    public List<int> ConstraintsLeaving(int node) => constraintsLeaving[node];

    public void AddEvent(int time)
    {
        times.Add(time);
        constraintsLeaving.Add([]);
    }

    /// <summary>
    /// Raises the times as the last constraint of the list requires. Returns false if that constraint closes a positive
    /// cycle. Given a ceiling, it also returns false if a time passes the ceiling or if time zero must move.
    /// </summary>
    public bool TryPropagateLast(List<Precedence> constraints, int? ceiling)
    {
        Precedence added = constraints[^1];
        int origin = Tail(added);
        constraintsLeaving[origin].Add(constraints.Count - 1);
        raised.Clear();
        if (!TryRaiseHead(added, times[origin], origin, ceiling))
        {
            return false;
        }

        while (raised.TryDequeue(out (int Node, int Time) next))
        {
            // An event that has been raised again since is further back in the queue, and is dealt with there.
            List<int> leaving = constraintsLeaving[next.Node];
            for (int i = 0; next.Time == times[next.Node] && i < leaving.Count; i++)
            {
                if (!TryRaiseHead(constraints[leaving[i]], next.Time, origin, ceiling))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Keeps what has been propagated since the last commit or roll-back.</summary>
    public void Commit() => undoLog.Clear();

    /// <summary>Undoes the constraints from a position on, which must be all since the last commit.</summary>
    public void RollBack(List<Precedence> constraints, int firstPosition)
    {
        for (int position = constraints.Count - 1; position >= firstPosition; position--)
        {
            // A constraint that failed in the other direction never came here.
            List<int> leaving = constraintsLeaving[Tail(constraints[position])];
            if (leaving.Count > 0 && leaving[^1] == position)
            {
                leaving.RemoveAt(leaving.Count - 1);
            }
        }

        while (undoLog.TryPop(out (int Node, int Time) earlier))
        {
            times[earlier.Node] = earlier.Time;
        }
    }

    private int Tail(Precedence constraint) => backwards ? constraint.To : constraint.From;

    private int Head(Precedence constraint) => backwards ? constraint.From : constraint.To;

    private bool TryRaiseHead(Precedence constraint, int tailTime, int origin, int? ceiling)
    {
        int head = Head(constraint);
        int required = tailTime + constraint.Least;
        if (required <= times[head])
        {
            return true;
        }

        undoLog.Push((head, times[head]));
        times[head] = required;
        raised.Enqueue((head, required));
        if (head == origin)
        {
            return false;
        }

        return ceiling is null ? required < OverflowGuard : head != Precedences.Zero && required <= ceiling;
    }
}
