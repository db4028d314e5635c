namespace Highball.Optimization;

/// <summary>What a worker made in one round.</summary>
/// <param name="Fresh">The new set.</param>
/// <param name="Crossed">Its improved crossover with a partner; without a partner, the same array again.</param>
/// <param name="Iterations">The iterations that were spent.</param>
internal sealed record Offspring(int[] Fresh, int[] Crossed, long Iterations);

/// <summary>
/// One thread's local searches for an independent set, which all work on one <see cref="WorkingSet"/>.
/// </summary>
internal sealed class LocalSearchWorker
{
    private static readonly SetSearchParameters Parameters = SetSearchParameters.Default;

    private readonly WorkingSet set;
    private readonly SetAnnealing annealing;
    private readonly EjectionChains chains;
    private readonly OptimalCrossover crossover;

    public LocalSearchWorker(WeightedGraph graph)
    {
        set = new WorkingSet(graph);
        annealing = new SetAnnealing(set);
        chains = new EjectionChains(set);
        crossover = new OptimalCrossover(graph);
    }

    /// <summary>A set that is no lighter than the given set, and to which no vertex can be added.</summary>
    public int[] Complete(int[] members)
    {
        set.Reset(members);
        annealing.Quench();
        return set.Members();
    }

    /// <summary>Works on from a good set with ejection chains, which may at first lose a little.</summary>
    public Offspring Intensify(int[] start, double typicalWeight, SearchBudget budget, Rng rng)
    {
        set.Reset(start);
        double temperature = Parameters.WarmTemperature * typicalWeight;
        long spent = chains.Run(typicalWeight, budget.Share(Parameters.WarmShare), rng, temperature);
        spent += chains.Run(typicalWeight, budget.After(spent), rng);
        int[] members = set.Members();
        return new Offspring(members, members, spent);
    }

    /// <summary>Grows a set from nothing, crosses it with a partner, and improves the result.</summary>
    /// <param name="coolsSlowly">
    /// Whether to rely on annealing, which suits graphs without much structure, rather than on ejection chains.
    /// </param>
    /// <param name="partner">A set to cross with, if any.</param>
    /// <param name="typicalWeight">The mean weight of a vertex in a good set, which sets the temperatures.</param>
    /// <param name="budget">What to spend.</param>
    /// <param name="rng">The source of chance.</param>
    public Offspring GrowFreshSet(bool coolsSlowly, int[]? partner, double typicalWeight, SearchBudget budget, Rng rng)
    {
        SetCooling cooling = coolsSlowly ? Parameters.SlowCooling : Parameters.QuickCooling;
        double hot = cooling.Hot * typicalWeight;
        double cold = cooling.Cold * typicalWeight;
        set.Reset([]);
        long spent = annealing.Run(hot, cold, budget.Share(cooling.BudgetShare), rng);

        double chainShare = partner is null ? 1 : Parameters.ShareBeforeCrossover;
        spent += chains.Run(typicalWeight, budget.After(spent).Share(chainShare), rng);
        int[] fresh = set.Members();
        if (partner is null)
        {
            return new Offspring(fresh, fresh, spent);
        }

        set.Reset(crossover.Cross(fresh, partner));
        spent += chains.Run(typicalWeight, budget.After(spent), rng);
        return new Offspring(fresh, set.Members(), spent);
    }
}
