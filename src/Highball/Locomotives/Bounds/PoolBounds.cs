using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// What is proved of one pool. An allowance is how many units of train a plan may leave undone here. Each proof is kept
/// with the limits that it was made under, and counts only for plans within them.
/// </summary>
internal sealed class PoolBounds(RosterProblem problem, Pool pool)
{
    private const int MostEvaluations = 200;

    private readonly List<(long Allowance, int Locomotives)> fleets =
    [
        (0, PeakBound.Of(problem, problem.Tasks(pool.Legs))),
    ];
    private readonly List<(int Locomotives, long Price, long Cost)> distances = [];
    private FleetFlow? flow;
    private TimeSpaceNetwork[]? graphs;

    public Pool Pool => pool;

    /// <summary>The units of train that every plan leaves undone here.</summary>
    public long Undone { get; private set; }

    /// <summary>By leg: the prizes that proved <see cref="Undone"/>; empty if none did.</summary>
    public double[] Prizes { get; private set; } = [];

    public bool HasFlow => flow is not null;

    public int Fewest(long allowance) =>
        fleets.Where(fleet => fleet.Allowance >= allowance).Select(fleet => fleet.Locomotives).DefaultIfEmpty().Max();

    /// <summary>The least empty running with at most so many locomotives.</summary>
    public long Metres(int locomotives, long allowance) =>
        distances
            .Where(proof =>
                proof.Locomotives >= Math.Min(locomotives, flow!.Available) && (proof.Price > 0 || allowance == 0)
            )
            .Select(proof => proof.Cost - (proof.Price * allowance))
            .Append(0)
            .Max();

    /// <summary>Bounds the units undone and the locomotives by the flow, and returns that flow.</summary>
    public FleetFlow.FlowOutcome? SolveFlow(Deadline deadline)
    {
        flow ??= new(problem, pool.Types, pool.Legs.ToDictionary(leg => leg, problem.Need));
        FleetFlow.FlowOutcome? fewest = flow.Fewest(deadline);
        if (fewest is not null)
        {
            Undone = Math.Max(Undone, fewest.Undone);
            fleets.Add((fewest.Undone, fewest.Used));
        }

        return fewest;
    }

    /// <summary>Bounds the empty running by the flow, unless that is done, and returns that flow.</summary>
    public FleetFlow.FlowOutcome? SolveShortest(int locomotives, bool mayLeave, Deadline deadline)
    {
        (locomotives, long price) = (Math.Min(locomotives, flow!.Available), mayLeave ? FleetFlow.UndoneInMetres : 0);
        FleetFlow.FlowOutcome? outcome = distances.Exists(proof =>
            (proof.Locomotives, proof.Price) == (locomotives, price)
        )
            ? null
            : flow.Solve(locomotives, (0, 1, price), deadline);
        if (outcome is not null)
        {
            distances.Add((locomotives, price, outcome.Cost));
        }

        return outcome;
    }

    /// <summary>Tries to prove that no plan leaves less undone than one that leaves so many units.</summary>
    public void ProveUndone(long units, SearchBudget budget)
    {
        if (Undone < units && Cover(null, budget) is LagrangianBound cover)
        {
            (Undone, Prizes) = (cover.Raise(Undone, units, Evaluations(budget), budget.Deadline), cover.Prizes);
        }
    }

    /// <summary>Tries to prove that no plan within the allowance uses fewer locomotives than so many.</summary>
    public void ProveFleet(long allowance, int used, SearchBudget budget)
    {
        int bound = Fewest(allowance);
        if (flow is not null && allowance > fleets[^1].Allowance)
        {
            bound = FewestByFlow(allowance, bound, used, budget.ForProof(0.3));
        }

        if (bound < used && allowance == 0 && pool.Types.Length > 1 && !problem.PlansMaintenance)
        {
            bound = Math.Max(bound, FewestByType(budget.ForProof(0.3)));
        }

        if (bound < used && Cover(allowance, budget) is LagrangianBound cover)
        {
            bound = (int)cover.Raise(bound, used, Evaluations(budget), budget.Deadline);
        }

        fleets.Add((allowance, bound));
    }

    private static long Evaluations(SearchBudget budget) =>
        Math.Min(MostEvaluations, 20 + (budget.Iterations / 10) ?? long.MaxValue);

    private LagrangianBound? Cover(long? allowance, SearchBudget budget)
    {
        if (budget.Deadline.HasPassed)
        {
            return null;
        }

        graphs ??=
        [
            .. pool
                .Types.TakeWhile(_ => !budget.Deadline.HasPassed)
                .Select(type => new TimeSpaceNetwork(problem, [type], problem.PlansMaintenance)),
        ];
        return graphs.Count(graph => graph.Order is not null) < pool.Types.Length
            ? null
            : new(problem, pool, graphs, allowance, budget.Threads);
    }

    /// <summary>
    /// The fewest locomotives whose flow keeps to the allowance, found from above in growing strides.
    /// </summary>
    private int FewestByFlow(long allowance, int low, int high, Deadline deadline)
    {
        for (int stride = 1; low < high; stride = Math.Min(2 * stride, high))
        {
            int tried = Math.Max(high - stride, (low + high - 1) / 2);
            if (flow!.Solve(tried, (0, 0, 1), deadline) is not { } outcome)
            {
                break;
            }

            (low, high) = outcome.Undone > allowance ? (tried + 1, high) : (low, tried);
        }

        return low;
    }

    /// <summary>Each type needs its own locomotives for the legs that no other may haul.</summary>
    private int FewestByType(Deadline deadline) =>
        pool
            .Types.TakeWhile(_ => !deadline.HasPassed)
            .Sum(type =>
            {
                IEnumerable<int> own = pool.Legs.Where(leg =>
                    type.MayHaul[leg] && pool.Types.Count(other => other.MayHaul[leg]) == 1
                );
                FleetFlow alone = new(problem, [type], own.ToDictionary(leg => leg, problem.Need));
                return alone.Solve(alone.Available, (1, 0, 0), deadline)?.Used ?? 0;
            });
}
