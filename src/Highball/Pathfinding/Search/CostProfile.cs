using System.Runtime.CompilerServices;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>The least cost of being at a node at each time, as disjoint labels in order of time.</summary>
internal sealed class CostProfile
{
    private const int InitialCapacity = 8;

    /// <summary>
    /// Among so many labels, scanning back from the last finds a place sooner than a binary search does.
    /// </summary>
    private const int MostScanned = 48;

    private PathLabel[] labels = new PathLabel[InitialCapacity];
    private int count;

    public ReadOnlySpan<PathLabel> Labels => labels.AsSpan(0, count);

    public void Clear() => count = 0;

    /// <summary>
    /// Offers the parts of some labels that lie within some intervals, at a penalty. Both are in order.
    /// </summary>
    public void OfferWithin(ReadOnlySpan<PathLabel> offered, ReadOnlySpan<Interval> intervals, int penalty)
    {
        int first = 0;
        foreach (ref readonly PathLabel label in offered)
        {
            while (first < intervals.Length && intervals[first].To < label.From)
            {
                first++;
            }

            for (int i = first; i < intervals.Length && intervals[i].From <= label.To; i++)
            {
                int from = Math.Max(label.From, intervals[i].From);
                int to = Math.Min(label.To, intervals[i].To);
                Offer(from, to, label.LeastCost + penalty, label.ClockStart - penalty, label.Step);
            }
        }
    }

    /// <summary>
    /// Takes a label at the times where it is cheaper than what is known, and returns whether there were any.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Offer(int from, int to, int leastCost, int clockStart, int step)
    {
        unchecked
        {
            // Labels mostly come in order of time, and then with a gap between them.
            if (count < labels.Length && (count == 0 || labels[count - 1].To < from - 1))
            {
                labels[count++] = new PathLabel(from, to, leastCost, clockStart, step);
                return true;
            }

            return Merge(from, to, leastCost, clockStart, step);
        }
    }

    /// <summary>The position of the first label that ends at this time or later.</summary>
    private int FirstEndingFrom(int time)
    {
        int low = 0;
        int high = count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (labels[middle].To < time)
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

    /// <summary>
    /// The new label wins wherever nothing is known. It wins on at most one interval of each known label, because two
    /// such cost functions cross at most once.
    /// </summary>
    private bool Merge(int from, int to, int leastCost, int clockStart, int step)
    {
        unchecked
        {
            int at = count <= MostScanned ? count : FirstEndingFrom(from);
            while (at > 0 && labels[at - 1].To >= from)
            {
                at--;
            }

            bool isTaken = false;
            while (at < count && labels[at].From <= to)
            {
                PathLabel old = labels[at];
                if (from < old.From)
                {
                    at = Insert(at, new PathLabel(from, old.From - 1, leastCost, clockStart, step));
                    from = old.From;
                    isTaken = true;
                }

                int winsFrom = from;
                int winsTo = Math.Min(to, old.To);
                if (leastCost >= old.LeastCost)
                {
                    // The new label can win only once the old one's cost has risen past its own.
                    winsFrom =
                        clockStart > old.ClockStart ? Math.Max(winsFrom, old.ClockStart + leastCost + 1) : int.MaxValue;
                }
                else if (clockStart <= old.ClockStart)
                {
                    // The new label wins only until its own cost has risen to the old one's.
                    winsTo = Math.Min(winsTo, clockStart + old.LeastCost - 1);
                }

                if (winsFrom > winsTo)
                {
                    at++;
                }
                else
                {
                    at = Overwrite(at, old, new PathLabel(winsFrom, winsTo, leastCost, clockStart, step));
                    isTaken = true;
                }

                if (old.To >= to)
                {
                    return isTaken;
                }

                from = old.To + 1;
            }

            Insert(at, new PathLabel(from, to, leastCost, clockStart, step));
            return true;
        }
    }

    /// <summary>
    /// Puts a label in the place of some of an old label's times. Returns the position after what is left of both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Overwrite(int at, PathLabel old, PathLabel winner)
    {
        unchecked
        {
            if (winner.From > old.From)
            {
                labels[at].To = winner.From - 1;
                at = Insert(at + 1, winner);
            }
            else if (TryLengthenPrevious(at, winner))
            {
                RemoveAt(at);
            }
            else
            {
                labels[at] = winner;
                at++;
            }

            return winner.To < old.To ? Insert(at, old with { From = winner.To + 1 }) : at;
        }
    }

    /// <summary>Returns the position after the label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Insert(int at, PathLabel label)
    {
        unchecked
        {
            if (TryLengthenPrevious(at, label))
            {
                return at;
            }

            if (count == labels.Length)
            {
                Array.Resize(ref labels, 2 * count);
            }

            // Few labels follow, so a loop is quicker than a call that copies them.
            PathLabel[] all = labels;
            for (int i = count; i > at; i--)
            {
                all[i] = all[i - 1];
            }

            count++;
            all[at] = label;
            return at + 1;
        }
    }

    /// <summary>Joins a label to the one before a position, if that one is its own earlier part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLengthenPrevious(int at, PathLabel label)
    {
        unchecked
        {
            if (at == 0 || labels[at - 1].Step != label.Step || labels[at - 1].To != label.From - 1)
            {
                return false;
            }

            labels[at - 1].To = label.To;
            return true;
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
