namespace Highball.Locomotives;

/// <summary>
/// Puts single legs into a board's drafts and takes them out, and so turns any board into one with no fault.
/// </summary>
internal sealed class TripInsertion(RosterSolution board)
{
    private readonly RosterProblem problem = board.Problem;
    private DraftRoster scrap = new(board.Problem);

    /// <summary>
    /// Gives the leg to the locomotive that it costs least, which is an idle one only if it must be or if that saves a
    /// fault. Of equals it takes the one that was free last, which leaves the others their long gaps.
    /// </summary>
    /// <param name="leg">The leg.</param>
    /// <param name="faultPrice">The metres that a second of fault is worth; infinite if none may be added.</param>
    /// <param name="mayOpen">Whether an idle locomotive may be taken.</param>
    /// <param name="heedsMaintenance">Whether maintenance counts at all.</param>
    public bool Insert(int leg, float faultPrice, bool mayOpen, bool heedsMaintenance = true)
    {
        (int index, float cost, bool isClean) = Cheapest(leg, faultPrice, idle: false, heedsMaintenance);
        if (
            !isClean
            && mayOpen
            && Cheapest(leg, faultPrice, idle: true, heedsMaintenance) is { Index: >= 0 } fresh
            && (fresh.IsClean || fresh.Cost < cost)
        )
        {
            index = fresh.Index;
            if (problem.IsSized)
            {
                board.AddIdleLike(board[index]);
            }
        }

        if (index >= 0)
        {
            scrap = board.Replace(index, With(board[index], leg));
        }

        return index >= 0;
    }

    /// <summary>Inserts all that a waiting train needs. If that fails, some of it may have been inserted.</summary>
    public bool Add(int train, float faultPrice)
    {
        board.Waiting.Remove(train);
        return problem.Tasks(problem.Trains[train].Legs).All(leg => Insert(leg, faultPrice, mayOpen: true));
    }

    /// <summary>Takes a train's legs from every draft, and lets it wait.</summary>
    public void Drop(int train)
    {
        board.Waiting.Add(train);
        int[] legs = problem.Trains[train].Legs;
        for (int index = 0; index < board.Count; index++)
        {
            DraftRoster draft = board[index];
            if (Array.Exists(legs, leg => draft.PositionOf(leg) is int at && at < draft.Count && draft[at].Leg == leg))
            {
                scrap = board.Replace(index, Without(draft, train));
            }
        }
    }

    /// <summary>The judged draft without a train's legs. It is good until the next call.</summary>
    public DraftRoster Without(DraftRoster draft, int train)
    {
        scrap.Begin(draft, 0);
        for (int i = 0; i < draft.Count; i++)
        {
            scrap.Append(draft, i, problem.Legs[draft[i].Leg].Train == train ? i : i + 1);
        }

        return scrap.Judge();
    }

    /// <summary>Takes all legs from a draft, and returns them.</summary>
    public int[] Clear(int index)
    {
        int[] legs = board[index].ToChain().Legs;
        scrap = board.Replace(index, scrap.Begin(board[index], 0).Judge());
        return legs;
    }

    /// <summary>
    /// Ends every fault, whatever it costs: the legs at fault go to other locomotives, idle ones too, and a train is
    /// dropped if there is none. The board must hold all types.
    /// </summary>
    public void Settle()
    {
        while (board.Faulty.Count > 0)
        {
            List<int> loose = [];
            while (board.Faulty is [int index, ..])
            {
                DraftRoster draft = board[index];
                int at = draft.Trouble.Last;
                loose.Add(draft[at].Leg);
                scrap = board.Replace(index, scrap.Begin(draft, at).Append(draft, at + 1, draft.Count).Judge());
            }

            InsertOrDrop([.. loose.Order()], heedsMaintenance: true);
        }
    }

    /// <summary>Inserts legs with no new fault, and drops the trains of those that don't fit.</summary>
    public void InsertOrDrop(int[] legs, bool heedsMaintenance)
    {
        HashSet<int> dropped = [];
        foreach (int leg in legs)
        {
            int train = problem.Legs[leg].Train;
            if (!dropped.Contains(train) && !Insert(leg, float.PositiveInfinity, mayOpen: true, heedsMaintenance))
            {
                dropped.Add(train);
                Drop(train);
            }
        }
    }

    private DraftRoster With(DraftRoster draft, int leg)
    {
        int at = draft.PositionOf(leg);
        return scrap.Begin(draft, at).Append(leg).Append(draft, at, draft.Count).Judge();
    }

    private (int Index, float Cost, bool IsClean) Cheapest(int leg, float faultPrice, bool idle, bool heedsMaintenance)
    {
        (int Index, float Cost, bool IsClean, int Free) best = (-1, float.MaxValue, false, int.MinValue);
        for (int index = 0; index < board.Count; index++)
        {
            DraftRoster draft = board[index];
            if (draft.Count == 0 != idle || !draft.Type.MayHaul[leg])
            {
                continue;
            }

            int at = draft.PositionOf(leg);
            if (at < draft.Count && draft[at].Leg == leg)
            {
                continue;
            }

            // The two connections alone rule most places out.
            RosterStep into = draft.Connections.Join(draft.Before(at), leg);
            (RosterStep onward, RosterStep old) =
                at < draft.Count ? (draft.Connections.Join(leg, draft[at].Leg), draft[at]) : default;
            float metres = into.Metres + onward.Metres - old.Metres;
            float fault = DraftRoster.FaultOf(into) + DraftRoster.FaultOf(onward) - DraftRoster.FaultOf(old);
            if (heedsMaintenance && Cost(metres - draft.Upkeep.Metres, fault - draft.Upkeep.Fault) <= best.Cost)
            {
                DraftRoster trial = With(draft, leg);
                (metres, fault) = (trial.Metres - draft.Metres, trial.Fault - draft.Fault);
            }

            int free = draft.Before(at) == Trip.None ? int.MinValue : problem.Legs[draft.Before(at)].Arrival;
            float cost = Cost(metres, fault);
            if (cost < best.Cost || (cost == best.Cost && free > best.Free))
            {
                best = (index, cost, fault <= 0, free);
            }
        }

        return (best.Index, best.Cost, best.IsClean);

        float Cost(float metres, float fault) =>
            fault > 0 || float.IsFinite(faultPrice) ? metres + (faultPrice * fault) : metres;
    }
}
