using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Lower bounds on the three objectives, added up over the pools. The bound on locomotives is for plans that leave no
/// more trains unhauled than a given one, and the bound on empty running for those that use no more locomotives either.
/// </summary>
/// <param name="problem">The legs.</param>
/// <param name="isMeasured">Whether the territories' times are complete. Only the peak is a bound otherwise.</param>
internal sealed class FleetBounds(RosterProblem problem, bool isMeasured)
{
    private const long Whole = FleetFlow.WholeTrain;

    // With trains left undone, the flow of several types together is slow and weak, so prizes get its time.
    private const int MostLegsIfShort = 1500;

    private readonly PoolBounds[] pools =
    [
        .. Pool.Of(problem.Types)
            .OrderByDescending(pool => pool.Legs.Length)
            .Select(pool => new PoolBounds(problem, pool)),
    ];

    public IReadOnlyList<PoolBounds> Pools => pools;

    /// <summary>No plan leaves fewer of the open trains unhauled.</summary>
    public int Unhauled => (int)((pools.Sum(pool => pool.Undone) + Whole - 1) / Whole);

    /// <summary>
    /// Each pool's fewest locomotives, in plans that leave no more than so many open trains unhauled.
    /// </summary>
    public Dictionary<Pool, int> Fewest(int unhauled) =>
        pools.ToDictionary(pool => pool.Pool, pool => Fewest(pool, unhauled));

    /// <summary>The bounds for plans that are no worse than one with this score.</summary>
    public FleetScore For(FleetScore score)
    {
        int used = pools.Sum(pool => Fewest(pool, score.Unhauled));
        return new(
            Unhauled,
            used,
            pools.Sum(pool =>
                pool.Metres(Fewest(pool, score.Unhauled) + score.Used - used, Allowance(pool, score.Unhauled))
            )
        );
    }

    /// <summary>
    /// By train: about how many other trains it keeps from being hauled. That is judged by its time, and mostly by its
    /// prizes once a proof has set them.
    /// </summary>
    public double[] Burdens()
    {
        double usual = problem.Trains.Average(train => train.Train.JourneySeconds) + problem.Turnaround + 1;
        double[] byLeg =
        [
            .. Enumerable
                .Range(0, problem.LegCount)
                .Select(leg => (PeakBound.End(problem, leg) - problem.Legs[leg].Departure + 1) / usual),
        ];
        foreach (PoolBounds pool in pools.Where(pool => pool.Prizes.Length > 0))
        {
            Array.ForEach(pool.Pool.Legs, leg => byLeg[leg] = Math.Max(0, pool.Prizes[leg]) + (0.1 * byLeg[leg]));
        }

        return [.. problem.Trains.Select(train => train.Traction.Locomotives * train.Legs.Sum(leg => byLeg[leg]))];
    }

    /// <summary>Tries to prove that a plan has the fewest unhauled trains, and then the fewest locomotives.</summary>
    public void Tighten(List<TripSequence> chains, List<int> waiting, SearchBudget budget)
    {
        ForEach(
            pool =>
                !pool.HasFlow
                && (waiting.Count > 0 ? pool.Pool.Legs.Length < MostLegsIfShort : pool.Fewest(0) < Used(pool)),
            budget,
            pool => pool.SolveFlow(budget.ForProof(0.3))
        );
        ForEach(
            _ => Unhauled < waiting.Count,
            budget,
            pool => pool.ProveUndone(Undone(pool), budget with { Deadline = budget.ForProof(0.6) })
        );
        ForEach(_ => true, budget, pool => pool.ProveFleet(Allowance(pool, waiting.Count), Used(pool), budget));

        int Used(PoolBounds pool) => chains.Count(chain => pool.Pool.Types.Contains(chain.Type));
        long Undone(PoolBounds pool) =>
            waiting
                .Select(train => problem.Trains[train].Legs)
                .Sum(legs => Whole * legs.Count(leg => Array.BinarySearch(pool.Pool.Legs, leg) >= 0) / legs.Length);
    }

    /// <summary>Bounds the empty running of plans that are no worse than one with this score.</summary>
    public void BoundEmptyRunning(FleetScore score, SearchBudget budget)
    {
        ForEach(
            pool => score.Metres > 0 && !pool.HasFlow && pool.Pool.Legs.Length < MostLegsIfShort,
            budget,
            pool => pool.SolveFlow(budget.Deadline)
        );
        int spare = score.Used - For(score).Used;
        Dictionary<Pool, int> fewest = Fewest(score.Unhauled);
        ForEach(
            pool => score.Metres > 0 && pool.HasFlow,
            budget,
            pool => pool.SolveShortest(fewest[pool.Pool] + spare, score.Unhauled > 0, budget.Deadline)
        );
    }

    private void ForEach(Predicate<PoolBounds> needs, SearchBudget budget, Action<PoolBounds> work) =>
        Cores.ForEach(isMeasured ? Array.FindAll(pools, needs) : [], budget.Threads, budget.Deadline, work);

    /// <summary>The units of train that a pool can leave undone, when the others leave as few as they must.</summary>
    private long Allowance(PoolBounds pool, int unhauled) =>
        (unhauled * Whole) - pools.Sum(other => other == pool ? 0 : other.Undone);

    private int Fewest(PoolBounds pool, int unhauled) => pool.Fewest(Allowance(pool, unhauled));
}
