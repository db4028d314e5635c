namespace Highball.Optimization;

/// <summary>A new set, and its improved mixture with a partner; without a partner, the same set again.</summary>
internal sealed record Offspring(int[] Fresh, int[] Mixed, long Iterations);

/// <summary>One thread's local searches.</summary>
internal sealed class LocalSearchWorker
{
    private readonly WorkingSet set;
    private readonly SetAnnealing annealer;
    private readonly EjectionChains chainer;
    private readonly OptimalCrossover mixer;

    public LocalSearchWorker(WeightedGraph graph)
    {
        set = new(graph);
        (annealer, chainer, mixer) = (new(set), new(set), new(graph));
    }

    /// <summary>A set that is no lighter, and that nothing can be added to.</summary>
    public int[] Complete(int[] members)
    {
        set.Reset(members);
        annealer.Descend();
        return set.Members();
    }

    /// <summary>Works on from a good set with chains, which may at first lose a little.</summary>
    public Offspring Deepen(int[] start, double typicalWeight, SearchBudget budget, Rng rng)
    {
        set.Reset(start);
        long spent = chainer.Run(typicalWeight, budget.Share(0.5), rng, warmth: 0.45);
        spent += chainer.Run(typicalWeight, budget.After(spent), rng);
        int[] members = set.Members();
        return new(members, members, spent);
    }

    /// <summary>Grows a set from nothing.</summary>
    /// <param name="coolsSlowly">
    /// Whether to rely on annealing, which suits graphs without much structure. Otherwise a short, hot annealing only
    /// gives the chains a start that is unlike the last.
    /// </param>
    /// <param name="partner">A set to mix with, if any.</param>
    /// <param name="typicalWeight">The mean weight in a good set, which sets the temperatures.</param>
    /// <param name="budget">What to spend.</param>
    /// <param name="rng">The source of chance.</param>
    public Offspring Breed(bool coolsSlowly, int[]? partner, double typicalWeight, SearchBudget budget, Rng rng)
    {
        (double share, double hot, double cold) = coolsSlowly ? (0.9, 0.28, 0.12) : (0.1, 2, 0.6);
        set.Reset([]);
        long spent = annealer.Run(hot * typicalWeight, cold * typicalWeight, budget.Share(share), rng);
        spent += chainer.Run(typicalWeight, budget.After(spent).Share(partner is null ? 1 : 0.7), rng);
        int[] fresh = set.Members();
        if (partner is not null)
        {
            set.Reset(mixer.Mix(fresh, partner));
            spent += chainer.Run(typicalWeight, budget.After(spent), rng);
        }

        return new(fresh, partner is null ? fresh : set.Members(), spent);
    }
}
