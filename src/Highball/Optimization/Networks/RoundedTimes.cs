namespace Highball.Optimization;

/// <summary>
/// Moves events that keep some difference constraints to times near them at which they still do, and at which some of
/// the events lie on multiples of a step.
/// <para>
/// The earlier of two such solutions, event by event, is another, and so is the later. So there is one latest solution
/// below any times and one earliest above them, and pushing events one way until no constraint is broken finds it.
/// </para>
/// </summary>
/// <param name="constraints">The difference constraints. Event <see cref="Precedences.Zero"/> may not move, and
/// every event that could push another has a first and a last time by way of it.</param>
/// <param name="steps">By event: its time must be a multiple of this.</param>
internal sealed class RoundedTimes(List<Precedence> constraints, IReadOnlyList<int> steps)
{
    private readonly ILookup<int, Precedence> leaving = constraints.ToLookup(constraint => constraint.From);
    private readonly ILookup<int, Precedence> arriving = constraints.ToLookup(constraint => constraint.To);

    /// <summary>
    /// A solution near the wanted times; null if none was found. There always is one if the present times are one. An
    /// event then moves towards its wanted time as far as whole steps allow.
    /// </summary>
    public int[]? Near(int[] wanted, IReadOnlyList<int> present)
    {
        if (Push([.. wanted.Zip(present, Math.Max)], direction: -1) is int[] ceiling)
        {
            return Push([.. wanted.Zip(ceiling, Math.Min)], direction: +1);
        }

        return Push([.. wanted], direction: +1);
    }

    /// <summary>The nearest solution in which no event moves against the direction; null if there is none.</summary>
    private int[]? Push(int[] times, int direction)
    {
        Queue<int> moved = new();
        bool[] isQueued = new bool[times.Length];
        for (int node = 0; node < times.Length; node++)
        {
            MoveTo(node, times[node]);
        }

        while (moved.TryDequeue(out int node))
        {
            isQueued[node] = false;
            foreach (Precedence constraint in direction > 0 ? leaving[node] : arriving[node])
            {
                int other = direction > 0 ? constraint.To : constraint.From;
                int limit = times[node] + (direction * constraint.Least);
                if (direction * (limit - times[other]) <= 0)
                {
                    continue;
                }

                if (other == Precedences.Zero)
                {
                    return null;
                }

                MoveTo(other, limit);
            }
        }

        return times;

        void MoveTo(int node, int time)
        {
            int beyondMultiple = ((time % steps[node]) + steps[node]) % steps[node];
            times[node] = time - beyondMultiple + (direction > 0 && beyondMultiple > 0 ? steps[node] : 0);
            if (!isQueued[node])
            {
                isQueued[node] = true;
                moved.Enqueue(node);
            }
        }
    }
}
