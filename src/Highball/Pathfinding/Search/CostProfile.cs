using System.Runtime.CompilerServices;

namespace Highball.Pathfinding;

/// <summary>The least cost of being at a node at each time, as disjoint labels in order of time.</summary>
internal sealed class CostProfile
{
    private const int InitialCapacity = 8;

    private PathLabel[] labels = new PathLabel[InitialCapacity];
    private int count;

    public ReadOnlySpan<PathLabel> Labels => labels.AsSpan(0, count);

    public void Clear() => count = 0;

    /// <summary>
    /// Takes a label at the times where it is cheaper than what is known, and returns whether there were any.
    /// </summary>
    public bool Offer(int from, int to, int leastCost, int clockStart, int step)
    {
        unchecked
        {
            // Labels mostly come in order, so their place is near the end.
            int at = count;
            while (at > 0 && labels[at - 1].To >= from)
            {
                at--;
            }

            bool isTaken = false;
            while (at < count && labels[at].From <= to)
            {
                // The new label wins wherever nothing is known. It wins on at most one interval of each known label,
                // because two such cost functions cross at most once.
                PathLabel old = labels[at];
                if (from < old.From)
                {
                    at = Insert(at, from, old.From - 1, leastCost, clockStart, step);
                    from = old.From;
                    isTaken = true;
                }

                int winsFrom = from;
                int winsTo = Math.Min(to, old.To);
                if (leastCost >= old.LeastCost)
                {
                    winsFrom =
                        clockStart > old.ClockStart ? Math.Max(winsFrom, old.ClockStart + leastCost + 1) : int.MaxValue;
                }
                else if (clockStart <= old.ClockStart)
                {
                    winsTo = Math.Min(winsTo, clockStart + old.LeastCost - 1);
                }

                if (winsFrom > winsTo)
                {
                    at++;
                }
                else
                {
                    if (winsFrom > old.From)
                    {
                        labels[at].To = winsFrom - 1;
                        at++;
                    }
                    else
                    {
                        RemoveAt(at);
                    }

                    at = Insert(at, winsFrom, winsTo, leastCost, clockStart, step);
                    if (winsTo < old.To)
                    {
                        at = Insert(at, winsTo + 1, old.To, old.LeastCost, old.ClockStart, old.Step);
                    }

                    isTaken = true;
                }

                if (old.To >= to)
                {
                    return isTaken;
                }

                from = old.To + 1;
            }

            Insert(at, from, to, leastCost, clockStart, step);
            return true;
        }
    }

    /// <summary>
    /// Inserts a label, or lengthens the one before if that is its own earlier part. Returns the position after it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Insert(int at, int from, int to, int leastCost, int clockStart, int step)
    {
        unchecked
        {
            if (at > 0 && labels[at - 1].Step == step && labels[at - 1].To == from - 1)
            {
                labels[at - 1].To = to;
                return at;
            }

            if (count == labels.Length)
            {
                Array.Resize(ref labels, 2 * count);
            }

            PathLabel[] all = labels;
            for (int i = count; i > at; i--)
            {
                all[i] = all[i - 1];
            }

            count++;
            all[at] = new PathLabel(from, to, leastCost, clockStart, step);
            return at + 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemoveAt(int at)
    {
        unchecked
        {
            PathLabel[] all = labels;
            count--;
            for (int i = at; i < count; i++)
            {
                all[i] = all[i + 1];
            }
        }
    }
}
