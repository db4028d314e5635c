namespace Highball.Optimization;

/// <summary>
/// The cheapest times under constraints on their differences, by the network simplex method on the times themselves (as
/// in Gansner, Koutsofios, North and Vo, IEEE Transactions on Software Engineering 19, 1993).
/// <para>
/// Tight constraints join the events into trees. A subtree whose prices have a positive sum is cheaper earlier, and one
/// with a negative sum is cheaper later. If the constraint to its parent allows that, the subtree moves until another
/// constraint stops it, and then hangs from that constraint. The times are valid after every pivot, and are optimal
/// once no subtree can move. Starting from good times, this is many times quicker than solving the dual flow with
/// OR-Tools, and leaves alone the events that need not move.
/// </para>
/// </summary>
internal sealed class TimeSimplex
{
    private const int None = -1;
    private const int PivotsBetweenDeadlineChecks = 4096;

    private readonly Precedence[] constraints;
    private readonly int[] times;

    // The constraints at each event lie together in one array, from the event's start to the next event's start.
    private readonly int[] incidentStarts;
    private readonly int[] incidentConstraints;

    // By event: the tight constraint that joins it to its parent, and the sum of the prices in its subtree.
    private readonly int[] parentConstraints;
    private readonly long[] subtreePrices;

    // The events whose subtrees may be able to move.
    private readonly Queue<int> queue = [];
    private readonly bool[] isQueued;

    // The events of the subtree that is moving. Their marks equal the current mark.
    private readonly List<int> subtree = [];
    private readonly int[] marks;
    private int currentMark;

    private readonly Rng rng = new(0);

    private TimeSimplex(Precedence[] constraints, long[] prices, int[] times)
    {
        this.constraints = constraints;
        this.times = times;
        incidentStarts = new int[times.Length + 1];
        incidentConstraints = new int[2 * constraints.Length];
        parentConstraints = new int[times.Length];
        subtreePrices = [.. prices];
        isQueued = new bool[times.Length];
        marks = new int[times.Length];

        IndexConstraintsByEvent();
        Array.Fill(parentConstraints, None);
        for (int node = 0; node < times.Length; node++)
        {
            Enqueue(node);
        }
    }

    /// <summary>Improves the times in place, and returns whether they became optimal by the deadline.</summary>
    /// <param name="limits">
    /// The constraints. They must hold at first, and keep every event within some distance of event zero.
    /// </param>
    /// <param name="prices">By event: what each second later costs.</param>
    /// <param name="times">By event. The time of event zero stays.</param>
    /// <param name="deadline">When to stop.</param>
    public static bool Improve(IEnumerable<Precedence> limits, long[] prices, int[] times, Deadline deadline)
    {
        Precedence[] constraints = [.. limits.Where(constraint => constraint.From != constraint.To)];
        return new TimeSimplex(constraints, prices, times).PivotUntilOptimal(deadline);
    }

    private bool PivotUntilOptimal(Deadline deadline)
    {
        int steps = 0;
        while (queue.TryDequeue(out int node))
        {
            isQueued[node] = false;
            TryPivot(node);
            steps++;
            if (steps % PivotsBetweenDeadlineChecks == 0 && deadline.HasPassed)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Moves the subtree under an event, if that is cheaper and its parent constraint allows it.</summary>
    private void TryPivot(int root)
    {
        long price = subtreePrices[root];
        bool movesLater = price < 0;
        if (price == 0 || IsHeldByParent(root, movesLater))
        {
            return;
        }

        CollectSubtree(root);
        (int entering, int slack) = FindBlockingConstraint(movesLater);
        int shift = movesLater ? slack : -slack;
        foreach (int node in subtree)
        {
            times[node] += shift;
        }

        int newRoot = movesLater ? constraints[entering].From : constraints[entering].To;
        AddPriceUpwards(Parent(root), -price);
        Rehang(root, newRoot, entering);
        AddPriceUpwards(OtherEnd(entering, newRoot), price);
    }

    /// <summary>
    /// A tight constraint stops its first event from moving later, and its second from moving earlier.
    /// </summary>
    private bool IsHeldByParent(int node, bool movesLater)
    {
        if (parentConstraints[node] == None)
        {
            return false;
        }

        bool precedesParent = constraints[parentConstraints[node]].From == node;
        return precedesParent == movesLater;
    }

    private void CollectSubtree(int root)
    {
        currentMark++;
        marks[root] = currentMark;
        subtree.Clear();
        subtree.Add(root);
        for (int position = 0; position < subtree.Count; position++)
        {
            int node = subtree[position];
            foreach (int constraint in ConstraintsAt(node))
            {
                int neighbour = OtherEnd(constraint, node);
                if (parentConstraints[neighbour] == constraint)
                {
                    marks[neighbour] = currentMark;
                    subtree.Add(neighbour);
                }
            }
        }
    }

    /// <summary>
    /// The constraint that first stops the moving subtree, and how far the subtree gets. Ties are broken at random, so
    /// that the pivots do not cycle.
    /// </summary>
    private (int Constraint, int Slack) FindBlockingConstraint(bool movesLater)
    {
        int blocking = None;
        int leastSlack = int.MaxValue;
        int tieCount = 0;
        foreach (int node in subtree)
        {
            foreach (int candidate in ConstraintsAt(node))
            {
                Precedence constraint = constraints[candidate];
                int eventAhead = movesLater ? constraint.To : constraint.From;
                if (marks[eventAhead] == currentMark)
                {
                    continue;
                }

                int slack = times[constraint.To] - times[constraint.From] - constraint.Least;
                if (slack > leastSlack)
                {
                    continue;
                }

                tieCount = slack < leastSlack ? 1 : tieCount + 1;
                leastSlack = slack;
                if (tieCount == 1 || rng.Next(tieCount) == 0)
                {
                    blocking = candidate;
                }
            }
        }

        if (blocking == None || leastSlack < 0)
        {
            throw new InvalidOperationException("The times are unbounded, or break a constraint.");
        }

        return (blocking, leastSlack);
    }

    /// <summary>
    /// Hangs a subtree from the entering constraint, by that constraint's end inside the subtree. On the way from
    /// there up to the old root, each parent becomes the child.
    /// </summary>
    private void Rehang(int oldRoot, int newRoot, int entering)
    {
        long wholePrice = subtreePrices[oldRoot];
        long priceAbove = 0;
        int node = newRoot;
        int constraintAbove = entering;
        while (true)
        {
            int oldParent = Parent(node);
            int oldConstraint = parentConstraints[node];
            long oldPrice = subtreePrices[node];
            parentConstraints[node] = constraintAbove;
            subtreePrices[node] = wholePrice - priceAbove;
            Enqueue(node);
            if (node == oldRoot)
            {
                return;
            }

            node = oldParent;
            constraintAbove = oldConstraint;
            priceAbove = oldPrice;
        }
    }

    private void AddPriceUpwards(int lowest, long price)
    {
        for (int node = lowest; node != None; node = Parent(node))
        {
            subtreePrices[node] += price;
            Enqueue(node);
        }
    }

    /// <summary>A counting sort, which fills each event's range from its end.</summary>
    private void IndexConstraintsByEvent()
    {
        foreach (Precedence constraint in constraints)
        {
            incidentStarts[constraint.From]++;
            incidentStarts[constraint.To]++;
        }

        for (int node = 0; node < times.Length; node++)
        {
            incidentStarts[node + 1] += incidentStarts[node];
        }

        for (int i = 0; i < constraints.Length; i++)
        {
            incidentConstraints[--incidentStarts[constraints[i].From]] = i;
            incidentConstraints[--incidentStarts[constraints[i].To]] = i;
        }
    }

    private ReadOnlySpan<int> ConstraintsAt(int node) =>
        incidentConstraints.AsSpan(incidentStarts[node], incidentStarts[node + 1] - incidentStarts[node]);

    private int OtherEnd(int constraint, int node) =>
        constraints[constraint].From == node ? constraints[constraint].To : constraints[constraint].From;

    private int Parent(int node) => parentConstraints[node] == None ? None : OtherEnd(parentConstraints[node], node);

    private void Enqueue(int node)
    {
        if (node != Precedences.Zero && !isQueued[node])
        {
            isQueued[node] = true;
            queue.Enqueue(node);
        }
    }
}
