namespace Highball.Locomotives;

/// <summary>
/// The drafts of some types' locomotives, idle ones too, and the trains that wait for them. It can go back to the state
/// that it last kept, at a cost in proportion to what has changed. One thread uses one board.
/// </summary>
internal sealed class RosterSolution
{
    private readonly List<DraftRoster> drafts = [];
    private readonly List<DraftRoster> kept = [];
    private readonly List<TripSequence?> originals = [];
    private readonly HashSet<int> changed = [];
    private readonly List<int> faulty = [];
    private readonly int[] holders;
    private readonly HashSet<int> shared = [];
    private List<int> keptWaiting;
    private double metres;

    /// <param name="problem">The legs.</param>
    /// <param name="connections">For each territory.</param>
    /// <param name="types">The types whose locomotives are on the board.</param>
    /// <param name="chains">All the chains of those types.</param>
    /// <param name="waiting">Unhauled trains that those types could haul.</param>
    public RosterSolution(
        RosterProblem problem,
        IReadOnlyDictionary<Territory, TransferTimes> connections,
        IEnumerable<LocomotiveType> types,
        IEnumerable<TripSequence> chains,
        IEnumerable<int> waiting
    )
    {
        (Problem, Waiting, holders) = (problem, [.. waiting], new int[problem.LegCount]);
        foreach (TripSequence chain in chains)
        {
            DraftRoster draft = new DraftRoster(problem).Begin(
                chain.Type,
                connections[chain.Type.Territory],
                chain.Start
            );
            Array.ForEach(chain.Legs, leg => draft.Append(leg));
            Add(draft.Judge(), chain);
        }

        HashSet<int> busy = [.. drafts.Select(draft => draft.Start)];
        foreach (LocomotiveType type in types)
        {
            foreach (int start in problem.IsSized ? [Trip.None] : type.Locomotives.Select(problem.StartOf).Except(busy))
            {
                Add(new DraftRoster(problem).Begin(type, connections[type.Territory], start), null);
            }
        }

        shared.UnionWith(
            Legs()
                .CountBy(leg => problem.Legs[leg].Train)
                .Where(held => held.Value < problem.Trains[held.Key].Tasks)
                .Select(held => held.Key)
        );
        keptWaiting = [.. Waiting];
        Keep();
    }

    public RosterProblem Problem { get; }

    /// <summary>The unhauled trains.</summary>
    public List<int> Waiting { get; private set; }

    public int Count => drafts.Count;

    /// <summary>How many drafts have legs.</summary>
    public int Used { get; private set; }

    /// <summary>The positions of the drafts with a fault.</summary>
    public IReadOnlyList<int> Faulty => faulty;

    public double Fault => faulty.Sum(index => (double)drafts[index].Fault);

    public FleetScore Score => new(Waiting.Count, Used, (long)Math.Round(metres));

    public FleetScore KeptScore { get; private set; }

    public DraftRoster this[int index] => drafts[index];

    /// <summary>A draft that has the leg, or that had it last.</summary>
    public int HolderOf(int leg) => holders[leg];

    /// <summary>Whether no locomotive off the board hauls a part of the train.</summary>
    public bool MayDrop(int train) => !shared.Contains(train);

    /// <summary>The legs that are hauled, once for each locomotive.</summary>
    public IEnumerable<int> Legs() =>
        drafts.SelectMany(draft => Enumerable.Range(0, draft.Count).Select(i => draft[i].Leg));

    /// <summary>Puts a judged draft in the place of another, and returns that one for use as scrap.</summary>
    public DraftRoster Replace(int index, DraftRoster draft)
    {
        DraftRoster old = drafts[index];
        drafts[index] = draft;
        changed.Add(index);
        Account(index, old.Count, old.Metres, old.Fault);
        return old;
    }

    /// <summary>A sized fleet has as many idle locomotives as are wanted.</summary>
    public void AddIdleLike(DraftRoster draft) => Add(new DraftRoster(Problem).Begin(draft, 0), null);

    /// <summary>Gives a sized fleet so many more idle locomotives of each type.</summary>
    public void AddIdle(int count)
    {
        foreach (
            DraftRoster draft in drafts
                .Where(_ => Problem.IsSized)
                .DistinctBy(draft => draft.Type)
                .SelectMany(draft => Enumerable.Repeat(draft, count))
                .ToArray()
        )
        {
            AddIdleLike(draft);
        }
    }

    public void Keep()
    {
        foreach (int index in changed)
        {
            kept[index].CopyFrom(drafts[index]);
        }

        changed.Clear();
        (keptWaiting, KeptScore) = ([.. Waiting], Score);
    }

    public void GoBack()
    {
        foreach (int index in changed)
        {
            (int count, float oldMetres, float fault) = (
                drafts[index].Count,
                drafts[index].Metres,
                drafts[index].Fault
            );
            drafts[index].CopyFrom(kept[index]);
            Account(index, count, oldMetres, fault);
        }

        changed.Clear();
        Waiting = [.. keptWaiting];
    }

    /// <summary>The chains. One that has not changed is the same object as before.</summary>
    public List<TripSequence> Chains() =>
        [
            .. drafts
                .Select(draft => draft.ToChain())
                .Zip(originals, (chain, original) =>
                    original?.Legs.AsSpan().SequenceEqual(chain.Legs) == true ? original : chain
                )
                .Where(chain => chain.Legs.Length > 0),
        ];

    private void Add(DraftRoster draft, TripSequence? original)
    {
        drafts.Add(draft);
        originals.Add(original);
        kept.Add(new(Problem));
        kept[^1].CopyFrom(draft);
        Account(drafts.Count - 1, 0, 0, 0);
    }

    private void Account(int index, int oldCount, float oldMetres, float oldFault)
    {
        DraftRoster draft = drafts[index];
        Used += Math.Sign(draft.Count) - Math.Sign(oldCount);
        metres += (double)draft.Metres - oldMetres;
        for (int i = 0; i < draft.Count; i++)
        {
            holders[draft[i].Leg] = index;
        }

        if (draft.Fault > 0 && oldFault == 0)
        {
            faulty.Add(index);
        }
        else if (draft.Fault == 0 && oldFault > 0)
        {
            faulty.Remove(index);
        }
    }
}
