using System.Runtime.CompilerServices;

namespace Highball.Pathfinding;

/// <summary>
/// Times from <c>From</c> to <c>To</c>, both included, at which a train can be somewhere by one sequence of gaps. Being
/// there at time t costs max(<c>Flat</c>, t − <c>Origin</c>): the cost is flat while the departure can be put off to
/// match, and then rises second by second. <c>Step</c> tells how the train got there.
/// </summary>
internal record struct PathLabel(int From, int To, int Flat, int Origin, int Step)
{
    /// <summary>The latest time that costs no more than the earliest.</summary>
    public readonly int LatestCheapest => Math.Min(Math.Max(unchecked(Origin + Flat), From), To);

    public readonly int CostAt(int time) => Math.Max(Flat, unchecked(time - Origin));
}

/// <summary>The least cost of being somewhere at each time: disjoint pieces, in order.</summary>
internal sealed class CostProfile
{
    private PathLabel[] pieces = new PathLabel[8];
    private int count;

    public ReadOnlySpan<PathLabel> Pieces => pieces.AsSpan(0, count);

    public void Clear() => count = 0;

    /// <summary>
    /// Takes a piece at the times where it is cheaper than what is known, and says whether there were any.
    /// </summary>
    public bool Offer(int from, int to, int flat, int origin, int step)
    {
        unchecked
        {
            // Pieces mostly come in order, so their place is near the end.
            int at = count;
            while (at > 0 && pieces[at - 1].To >= from)
            {
                at--;
            }

            bool taken = false;
            while (at < count && pieces[at].From <= to)
            {
                // The piece wins wherever nothing is known, and on at most one stretch of each known piece, because two
                // such cost lines cross at most once.
                PathLabel old = pieces[at];
                if (from < old.From)
                {
                    at = Put(at, from, old.From - 1, flat, origin, step);
                    (from, taken) = (old.From, true);
                }

                (int winsFrom, int winsTo) = (from, Math.Min(to, old.To));
                if (flat >= old.Flat)
                {
                    winsFrom = origin > old.Origin ? Math.Max(winsFrom, old.Origin + flat + 1) : int.MaxValue;
                }
                else if (origin <= old.Origin)
                {
                    winsTo = Math.Min(winsTo, origin + old.Flat - 1);
                }

                if (winsFrom > winsTo)
                {
                    at++;
                }
                else
                {
                    if (winsFrom > old.From)
                    {
                        pieces[at++].To = winsFrom - 1;
                    }
                    else
                    {
                        RemoveAt(at);
                    }

                    at = Put(at, winsFrom, winsTo, flat, origin, step);
                    at = winsTo < old.To ? Put(at, winsTo + 1, old.To, old.Flat, old.Origin, old.Step) : at;
                    taken = true;
                }

                if (old.To >= to)
                {
                    return taken;
                }

                from = old.To + 1;
            }

            Put(at, from, to, flat, origin, step);
            return true;
        }
    }

    /// <summary>
    /// Inserts a piece, or lengthens the one before if that is its own earlier part. Returns the place after it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Put(int at, int from, int to, int flat, int origin, int step)
    {
        unchecked
        {
            if (at > 0 && pieces[at - 1].Step == step && pieces[at - 1].To == from - 1)
            {
                pieces[at - 1].To = to;
                return at;
            }

            if (count == pieces.Length)
            {
                Array.Resize(ref pieces, 2 * count);
            }

            PathLabel[] all = pieces;
            for (int i = count++; i > at; i--)
            {
                all[i] = all[i - 1];
            }

            all[at] = new(from, to, flat, origin, step);
            return at + 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemoveAt(int at)
    {
        unchecked
        {
            PathLabel[] all = pieces;
            for (count--; at < count; at++)
            {
                all[at] = all[at + 1];
            }
        }
    }
}
