using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// The best chains so far, and the rounds that improve them. Each round deals the types into groups that share trains,
/// and works on each group apart, on all cores. The groups and their random numbers don't depend on the threads.
/// </summary>
internal sealed class RosterSearch
{
    private readonly RosterProblem problem;
    private readonly Rng rng;
    private readonly int threads;
    private readonly LocomotiveType[][] haulers;
    private readonly Dictionary<LocomotiveType, LocomotiveType[]> neighbours;

    public RosterSearch(RosterProblem problem, int seed, int threads)
    {
        (this.problem, rng, this.threads) = (problem, new(seed), threads);
        Connections = problem
            .Types.Select(type => type.Territory)
            .Distinct()
            .ToDictionary(territory => territory, territory => new TransferTimes(problem, territory));
        haulers =
        [
            .. problem.Trains.Select(train =>
                Array.FindAll(problem.Types, type => Array.Exists(train.Legs, leg => type.MayHaul[leg]))
            ),
        ];
        neighbours = haulers
            .SelectMany(types => types, (types, type) => (type, types))
            .GroupBy(pair => pair.type, pair => pair.types)
            .ToDictionary(group => group.Key, group => group.SelectMany(types => types).Distinct().ToArray());
    }

    public Dictionary<Territory, TransferTimes> Connections { get; }

    public List<TripSequence> Chains { get; private set; } = [];

    /// <summary>The open trains that are not hauled.</summary>
    public List<int> Waiting { get; private set; } = [];

    /// <summary>The score, with the empty running that the search expects.</summary>
    public FleetScore Score => WholeBoard().Score;

    public long Tried { get; private set; }

    /// <summary>Takes chains that may have faults. A train that they haul only in part is dropped.</summary>
    /// <param name="chains">The chains.</param>
    /// <param name="loose">Legs that are yet to be given to locomotives, once for each.</param>
    /// <param name="heedsMaintenance">Whether those may not make a locomotive overdue.</param>
    public void Start(List<TripSequence> chains, IEnumerable<int> loose, bool heedsMaintenance = false)
    {
        (Chains, Waiting) = (chains, []);
        RosterSolution board = WholeBoard();
        TripInsertion insertion = new(board);
        insertion.InsertOrDrop([.. loose.Order()], heedsMaintenance);
        Dictionary<int, int> held = board.Legs().CountBy(leg => problem.Legs[leg].Train).ToDictionary();
        foreach (int train in Enumerable.Range(0, problem.Trains.Length).Except(board.Waiting).ToArray())
        {
            if (problem.IsOpen[train] && held.GetValueOrDefault(train) < problem.Trains[train].Tasks)
            {
                insertion.Drop(train);
            }
        }

        Take(board);
    }

    /// <summary>How many chains have a fault.</summary>
    public int Faulty => WholeBoard().Faulty.Count;

    /// <summary>
    /// A round against the faults, with so many moves for each leg. It may let in a few more locomotives.
    /// </summary>
    public void Mend(double effort, bool grows, bool isHard, Deadline deadline) =>
        Round(deadline, rng.Pick([2, 2, 3]), (board, improvement, legs) =>
            improvement.Mend(grows ? (board.Faulty.Count + 15) / 16 : 0, (long)(effort * legs), isHard)
        );

    /// <summary>
    /// Ends all faults: by a few exchanges for each leg if it can, or else at the cost of locomotives or trains.
    /// </summary>
    public void Settle(double effort, Deadline deadline)
    {
        if (effort > 0)
        {
            Round(deadline, 2, (board, improvement, legs) => improvement.Patch(board.Used, (long)(effort * legs)));
        }

        RosterSolution whole = WholeBoard();
        new TripInsertion(whole).Settle();
        Take(whole);
    }

    /// <summary>A round for more trains and fewer locomotives.</summary>
    /// <param name="effort">About how many moves it takes for each leg.</param>
    /// <param name="burdens">What each train takes from the others; null if no more can be hauled.</param>
    /// <param name="fewest">Each pool's bound.</param>
    /// <param name="deadline">When to stop.</param>
    public void Gain(double effort, double[]? burdens, Dictionary<Pool, int> fewest, Deadline deadline)
    {
        Dictionary<LocomotiveType, Pool> pools = fewest
            .Keys.SelectMany(pool => pool.Types, (pool, type) => (type, pool))
            .ToDictionary();
        Dictionary<Pool, int> used = Chains.CountBy(chain => pools[chain.Type]).ToDictionary();
        Round(deadline, rng.Pick([2, 2, 2, 3, 4, 6]), (board, improvement, legs) =>
        {
            long moves = (long)(effort * legs);
            if (burdens is not null)
            {
                improvement.HaulMore(burdens, moves, (long)(4 * effort));
            }

            improvement.SaveLocomotives(
                type => used[pools[type]] > fewest[pools[type]],
                board.Waiting.Count > 0 && burdens is not null ? moves / 8 : moves
            );
            improvement.Polish(moves / 5);
        });
    }

    /// <summary>A round for less empty running.</summary>
    public void Polish(double effort, Deadline deadline) =>
        Round(deadline, rng.Pick([2, 2, 3]), (_, improvement, legs) => improvement.Polish((long)(effort * legs)));

    /// <summary>Goes on from real chains, and forgets what other light engines stood in the way of.</summary>
    public void Resume(List<TripSequence> chains, List<int> waiting)
    {
        (Chains, Waiting) = (chains, waiting);
        foreach (TransferTimes known in Connections.Values)
        {
            known.Forget();
        }

        Settle(0, Deadline.Never);
    }

    /// <summary>Spares the trains the changes of locomotive that gain nothing.</summary>
    public void Tidy()
    {
        RosterSolution board = WholeBoard();
        new TripSwaps(board, rng).StayAboard();
        Take(board);
    }

    private RosterSolution WholeBoard() => new(problem, Connections, problem.Types, Chains, Waiting);

    private void Take(RosterSolution board) => (Chains, Waiting) = (board.Chains(), board.Waiting);

    private void Round(Deadline deadline, int groupSize, Action<RosterSolution, RosterImprovement, int> work)
    {
        ILookup<LocomotiveType, TripSequence> chains = Chains.ToLookup(chain => chain.Type);
        List<int> unplaced = [.. Waiting];
        List<SearchTask> jobs = [];
        foreach (List<LocomotiveType> types in Groups(groupSize))
        {
            HashSet<int> waiting =
            [
                .. unplaced.Where(train =>
                    Array.TrueForAll(problem.Trains[train].Legs, leg => types.Exists(type => type.MayHaul[leg]))
                ),
            ];
            unplaced.RemoveAll(waiting.Contains);
            jobs.Add(
                new(types, [.. types.SelectMany(type => chains[type])], [.. waiting], (long)(rng.NextBits() >> 1))
            );
        }

        // A group that has most of the work is tried twice, which keeps a second core busy.
        jobs = [.. jobs.OrderByDescending(job => job.Size)];
        if (jobs.Count > 0 && 3L * jobs[0].Size > 2L * jobs.Sum(job => job.Size))
        {
            jobs.Insert(1, jobs[0] with { Seed = jobs[0].Seed ^ 1 });
        }

        long left = jobs.Sum(job => (long)job.Size);
        Cores.ForEach(jobs.FindAll(job => job.Size > 0), threads, deadline, job =>
        {
            // Under a time limit, the jobs still to come keep their part of what is left.
            double share = Math.Min(1, (double)threads * job.Size / (Interlocked.Add(ref left, -job.Size) + job.Size));
            RosterSolution board = new(problem, Connections, job.Types, job.Chains, job.Waiting);
            RosterImprovement improvement = new(board, new(job.Seed), deadline.Share(share));
            work(board, improvement, job.Size);
            (job.Chains, job.Waiting, job.Tried, job.Outcome) = (
                board.Chains(),
                board.Waiting,
                improvement.Tried,
                (board.Fault, board.Score.Unhauled, board.Used, board.Score.Metres)
            );
        });
        SearchTask[] best = [.. jobs.GroupBy(job => job.Types).Select(twins => twins.MinBy(job => job.Outcome)!)];
        (Chains, Waiting) = (
            [.. best.SelectMany(job => job.Chains)],
            [.. unplaced, .. best.SelectMany(job => job.Waiting)]
        );
        Tried += jobs.Sum(job => job.Tried);
    }

    /// <summary>Random groups of neighbouring types. One waiting train has all its types in one group.</summary>
    private List<List<LocomotiveType>> Groups(int size)
    {
        LocomotiveType[] order = [.. neighbours.Keys];
        rng.Shuffle(order.AsSpan());
        HashSet<LocomotiveType> dealt = [];
        List<List<LocomotiveType>> groups = [];
        foreach (
            LocomotiveType[] seeds in order
                .Select(type => (LocomotiveType[])[type])
                .Prepend(Waiting.Count > 0 ? haulers[rng.Pick(Waiting)] : [])
        )
        {
            List<LocomotiveType> group = [.. seeds.Where(dealt.Add)];
            while (
                group.Count < size && group.SelectMany(type => neighbours[type]).Except(dealt).ToArray() is [_, ..] free
            )
            {
                group.Add(rng.Pick(free));
                dealt.Add(group[^1]);
            }

            groups.Add(group);
        }

        return groups.FindAll(group => group.Count > 0);
    }

    private sealed record SearchTask(
        List<LocomotiveType> Types,
        List<TripSequence> Chains,
        List<int> Waiting,
        long Seed
    )
    {
        public int Size { get; } = Chains.Sum(chain => chain.Legs.Length) + Waiting.Count;

        public List<TripSequence> Chains { get; set; } = Chains;

        public List<int> Waiting { get; set; } = Waiting;

        public long Tried { get; set; }

        public (double Fault, int Unhauled, int Used, long Metres) Outcome { get; set; } =
            (double.PositiveInfinity, 0, 0, 0);
    }
}
