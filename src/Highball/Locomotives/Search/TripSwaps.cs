using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Simulated annealing on a board, with one kind of move: two locomotives trade their legs from some moment on, either
/// for good or until a later moment. Faults are allowed at a price, and moves are tried most where there are faults.
/// </summary>
internal sealed class TripSwaps(RosterSolution board, Rng rng)
{
    private const double TailShare = 0.5;
    private const double AnyShare = 0.2;

    private readonly Trip[] legs = board.Problem.Legs;
    private readonly NeighbouringTrips partners = new(
        board.Problem,
        [.. board.Legs().Concat(board.Waiting.SelectMany(train => board.Problem.Trains[train].Legs)).Distinct()]
    );
    private DraftRoster firstScrap = new(board.Problem);
    private DraftRoster secondScrap = new(board.Problem);

    /// <summary>In metres of empty running.</summary>
    public float Temperature { get; set; }

    /// <summary>The metres that a second of fault is worth.</summary>
    public float FaultPrice { get; set; }

    /// <summary>No move takes more locomotives than this.</summary>
    public int MostUsed { get; set; }

    public long Tried { get; private set; }

    /// <summary>Tries one move, at a fault with the given chance, and returns whether it was made.</summary>
    public bool Try(double focus)
    {
        Tried++;
        int first;
        int cut;
        if (board.Faulty.Count > 0 && rng.Chance(focus))
        {
            first = board.Faulty[rng.Next(board.Faulty.Count)];
            (int from, int to) = board[first].Trouble;
            cut = Math.Clamp(rng.Between(from, to) + (rng.Chance(0.6) ? 0 : rng.Between(-3, 2)), 0, board[first].Count);
        }
        else
        {
            first = board.HolderOf(partners.Any(rng));
            cut = rng.Next(board[first].Count + 1);
        }

        DraftRoster draft = board[first];
        if (draft.Count == 0)
        {
            return false;
        }

        (int second, int otherCut) = Partner(draft, cut);
        if (second == first)
        {
            return false;
        }

        DraftRoster other = board[second];
        if (other.Count == 0 && board.Used >= MostUsed)
        {
            return MayTake(other, draft, 0) && Trade(first, 0, draft.Count, second, 0, 0);
        }

        if (draft.Type == other.Type && rng.Chance(TailShare))
        {
            return Trade(first, cut, draft.Count, second, otherCut, other.Count);
        }

        (int end, int otherEnd) = SecondCut(draft, cut, other, otherCut);
        return (end > cut || otherEnd > otherCut) && Trade(first, cut, end, second, otherCut, otherEnd);
    }

    /// <summary>Keeps each locomotive on its train past a change station, wherever that costs nothing.</summary>
    public void StayAboard()
    {
        (Temperature, FaultPrice, MostUsed) = (0, 1e9f, board.Used);
        foreach (int leg in board.Legs().Where(leg => legs[leg].Previous != Trip.None).Distinct().Order().ToArray())
        {
            (int first, int second) = (board.HolderOf(legs[leg].Previous), board.HolderOf(leg));
            (DraftRoster draft, DraftRoster other) = (board[first], board[second]);
            (int cut, int otherCut) = (draft.PositionOf(legs[leg].Previous + 1), other.PositionOf(leg));
            bool isKept =
                first == second
                || (cut < draft.Count && draft[cut].Leg == leg)
                || other.Before(otherCut) == legs[leg].Previous;
            isKept =
                isKept
                || (
                    MayTake(draft, other, otherCut)
                    && MayTake(other, draft, cut)
                    && Trade(first, cut, draft.Count, second, otherCut, other.Count)
                );
            for (int tries = 0; !isKept && tries < 4; tries++)
            {
                (int end, int otherEnd) = SecondCut(draft, cut, other, otherCut);
                isKept = otherEnd > otherCut && Trade(first, cut, end, second, otherCut, otherEnd);
            }
        }
    }

    private static bool MayTake(DraftRoster taker, DraftRoster giver, int from)
    {
        while (from < giver.Count && taker.Type.MayHaul[giver[from].Leg])
        {
            from++;
        }

        return from == giver.Count;
    }

    /// <summary>Another draft, and the cut in it that goes with this one.</summary>
    private (int Index, int Cut) Partner(DraftRoster draft, int cut)
    {
        bool looksAhead = cut == draft.Count || (cut > 0 && rng.Chance(0.5));
        if (!rng.Chance(AnyShare))
        {
            int leg = looksAhead ? partners.After(draft[cut - 1].Leg, rng) : partners.Before(draft[cut].Leg, rng);
            if (leg != Trip.None)
            {
                int holder = board.HolderOf(leg);
                return (holder, board[holder].PositionOf(looksAhead ? leg : leg + 1));
            }
        }

        int index = rng.Next(board.Count);
        if (cut == 0 && rng.Chance(0.7))
        {
            return (index, 0);
        }

        // Just before the draft's next leg leaves, or just after its last has left.
        int position = board[index].PositionOf(looksAhead ? draft[cut - 1].Leg + 1 : draft[cut].Leg);
        return (
            index,
            Math.Clamp(
                position
                    + (
                        rng.Chance(0.5) ? 0
                        : looksAhead ? 1
                        : -1
                    ),
                0,
                board[index].Count
            )
        );
    }

    /// <summary>
    /// Where two drafts trade back: most likely where their locomotives next meet, and no later than the first leg that
    /// the other may not haul.
    /// </summary>
    private (int End, int OtherEnd) SecondCut(DraftRoster draft, int end, DraftRoster other, int otherEnd)
    {
        double haste = rng.Chance(0.4) ? 0.4 : 0;
        while (end < draft.Count || otherEnd < other.Count)
        {
            bool canGive = end < draft.Count && other.Type.MayHaul[draft[end].Leg];
            bool canTake = otherEnd < other.Count && draft.Type.MayHaul[other[otherEnd].Leg];
            if (otherEnd == other.Count || (end < draft.Count && draft[end].Leg < other[otherEnd].Leg))
            {
                if (!canGive)
                {
                    break;
                }

                end++;
            }
            else if (canTake)
            {
                otherEnd++;
            }
            else
            {
                break;
            }

            if (rng.Chance(Meet(draft, end, other, otherEnd) ? 0.7 : haste))
            {
                break;
            }
        }

        return (end, otherEnd);
    }

    /// <summary>Whether both locomotives are between legs at one time, and came to or leave from one station.</summary>
    private bool Meet(DraftRoster draft, int cut, DraftRoster other, int otherCut)
    {
        if (cut == 0 || otherCut == 0)
        {
            return false;
        }

        ref readonly Trip last = ref legs[draft[cut - 1].Leg];
        ref readonly Trip otherLast = ref legs[other[otherCut - 1].Leg];
        bool bothGoOn = cut < draft.Count && otherCut < other.Count;
        return (last.To == otherLast.To || (bothGoOn && legs[draft[cut].Leg].From == legs[other[otherCut].Leg].From))
            && (cut == draft.Count || otherLast.Arrival < legs[draft[cut].Leg].Departure)
            && (otherCut == other.Count || last.Arrival < legs[other[otherCut].Leg].Departure);
    }

    private bool Trade(int first, int cut, int end, int second, int otherCut, int otherEnd)
    {
        (DraftRoster draft, DraftRoster other) = (board[first], board[second]);

        // Maintenance can at best cost nothing, so the new connections alone rule most moves out.
        float allowed = -Temperature * MathF.Log((float)rng.NextDouble() + 1e-12f);
        float hoped =
            Seams(draft, cut, end, other, otherCut, otherEnd)
            + Seams(other, otherCut, otherEnd, draft, cut, end)
            - draft.Upkeep.Metres
            - other.Upkeep.Metres
            - (FaultPrice * (draft.Upkeep.Fault + other.Upkeep.Fault));
        if (hoped > allowed)
        {
            return false;
        }

        firstScrap.Begin(draft, cut).Append(other, otherCut, otherEnd).Append(draft, end, draft.Count).Judge();
        if (hoped + firstScrap.Upkeep.Metres + (FaultPrice * firstScrap.Upkeep.Fault) > allowed)
        {
            return false;
        }

        secondScrap.Begin(other, otherCut).Append(draft, cut, end).Append(other, otherEnd, other.Count).Judge();
        float metres = firstScrap.Metres + secondScrap.Metres - draft.Metres - other.Metres;
        float fault = firstScrap.Fault + secondScrap.Fault - draft.Fault - other.Fault;
        if (metres + (FaultPrice * fault) > allowed)
        {
            return false;
        }

        (firstScrap, secondScrap) = (board.Replace(first, firstScrap), board.Replace(second, secondScrap));
        return true;
    }

    /// <summary>
    /// What a draft's connections cost more with a range of its steps replaced by a range of another's.
    /// </summary>
    private float Seams(DraftRoster draft, int cut, int end, DraftRoster other, int otherCut, int otherEnd)
    {
        float change = cut < end ? -Cost(draft[cut]) : 0;
        int last = draft.Before(cut);
        if (otherCut < otherEnd)
        {
            change += Cost(draft, last, other[otherCut].Leg);
            last = other[otherEnd - 1].Leg;
        }

        return end < draft.Count ? change + Cost(draft, last, draft[end].Leg) - Cost(draft[end]) : change;
    }

    private float Cost(DraftRoster draft, int before, int after) =>
        before >= after && before < board.Problem.LegCount
            ? float.PositiveInfinity
            : Cost(draft.Connections.Join(before, after));

    private float Cost(in RosterStep step) => step.Metres + (FaultPrice * DraftRoster.FaultOf(step));
}
