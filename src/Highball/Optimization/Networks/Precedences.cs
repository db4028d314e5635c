namespace Highball.Optimization;

/// <summary>
/// A difference constraint: the time of the event <c>To</c>, less the time of the event <c>From</c>, is at least
/// <c>Least</c>. With a negative <c>Least</c>, it says how much earlier than <c>From</c> the event <c>To</c> may be.
/// </summary>
internal readonly record struct Precedence(int From, int To, int Least);

/// <summary>
/// Events, and constraints on the differences of their times. Event 0 is at time zero, and every other event lies
/// between zero and a horizon. A constraint is added only if it can hold with all the others, and each event's earliest
/// and latest time is kept up to date.
/// </summary>
internal sealed class Precedences(int horizon)
{
    /// <summary>The event that stands for time zero.</summary>
    public const int Zero = 0;

    private readonly List<Precedence> constraints = [];
    private readonly PropagatedTimes earliest = new(backwards: false);
    private readonly PropagatedTimes negatedLatest = new(backwards: true);

    /// <summary>The number of events.</summary>
    public int Count => earliest.Count;

    /// <summary>The constraints, in the order in which they were added.</summary>
    public IReadOnlyList<Precedence> Limits => constraints;

    public int Earliest(int node) => earliest[node];

    public int Latest(int node) => -negatedLatest[node];

    /// <summary>The positions of the constraints that lead from an event.</summary>
    public List<int> From(int node) => earliest.ConstraintsLeaving(node);

    /// <summary>Adds an event, and returns its number.</summary>
    public int NewEvent()
    {
        earliest.AddEvent(0);
        negatedLatest.AddEvent(-horizon);
        return Count - 1;
    }

    /// <summary>Adds all the constraints, or none if they can't hold with the others.</summary>
    public bool TryAdd(params ReadOnlySpan<Precedence> more) => Test(more, keepsIfConsistent: true);

    /// <summary>Whether the constraints could be added.</summary>
    public bool Admits(ReadOnlySpan<Precedence> more) => Test(more, keepsIfConsistent: false);

    /// <summary>
    /// Adds to a list of constraints each further set that can hold with the list so far, and moves the times no
    /// further than the added sets need. Here time zero may give way too, which amounts to moving the other events
    /// earlier.
    /// </summary>
    /// <param name="limits">The constraints, to which the accepted sets are appended.</param>
    /// <param name="times">By event: times that satisfy the constraints, both before and afterwards.</param>
    /// <param name="sets">The sets to try, in order. Each is accepted whole or not at all.</param>
    public static void Extend(List<Precedence> limits, int[] times, IEnumerable<Precedence[]> sets)
    {
        PropagatedTimes? propagated = null;
        foreach (Precedence[] set in sets)
        {
            propagated ??= PropagatedTimes.StartingFrom(times, limits);
            int countBefore = limits.Count;
            bool isConsistent = true;
            for (int i = 0; isConsistent && i < set.Length; i++)
            {
                limits.Add(set[i]);
                isConsistent = propagated.TryPropagateLast(limits, ceiling: null);
            }

            if (isConsistent)
            {
                propagated.Commit();
            }
            else
            {
                propagated.RollBack(limits, countBefore);
                limits.RemoveRange(countBefore, limits.Count - countBefore);
            }
        }

        if (propagated is null)
        {
            return;
        }

        for (int node = 0; node < times.Length; node++)
        {
            times[node] = propagated[node] - propagated[Zero];
        }
    }

    /// <summary>
    /// Times that satisfy the constraints. Each event is at its wished time where it can be, and otherwise later.
    /// </summary>
    public int[] Near(IReadOnlyList<int> wished)
    {
        int[] times = [.. wished.Select((time, node) => Math.Clamp(time, Earliest(node), Latest(node)))];
        Queue<(int Node, int Time)> raised = new(times.Index());
        while (raised.TryDequeue(out (int Node, int Time) next))
        {
            if (next.Time != times[next.Node])
            {
                // The event has been raised again since, and is further back in the queue.
                continue;
            }

            foreach (int position in From(next.Node))
            {
                Precedence constraint = constraints[position];
                int required = next.Time + constraint.Least;
                if (required > times[constraint.To])
                {
                    times[constraint.To] = required;
                    raised.Enqueue((constraint.To, required));
                }
            }
        }

        return times;
    }

    /// <summary>Returns whether further constraints can hold with the present ones.</summary>
    private bool Test(ReadOnlySpan<Precedence> more, bool keepsIfConsistent)
    {
        int countBefore = constraints.Count;
        bool isConsistent = true;
        for (int i = 0; isConsistent && i < more.Length; i++)
        {
            constraints.Add(more[i]);
            isConsistent =
                earliest.TryPropagateLast(constraints, ceiling: horizon)
                && negatedLatest.TryPropagateLast(constraints, ceiling: 0);
        }

        if (isConsistent && keepsIfConsistent)
        {
            earliest.Commit();
            negatedLatest.Commit();
        }
        else
        {
            earliest.RollBack(constraints, countBefore);
            negatedLatest.RollBack(constraints, countBefore);
            constraints.RemoveRange(countBefore, constraints.Count - countBefore);
        }

        return isConsistent;
    }
}
