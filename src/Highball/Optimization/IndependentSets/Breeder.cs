namespace Highball.Optimization.IndependentSets;

/// <summary>A set that was grown from nothing, and its improved mixture with a partner.</summary>
internal sealed record Offspring(int[] Fresh, int[] Mixed, long Iterations);

/// <summary>One thread's local searches.</summary>
internal sealed class Breeder
{
    private readonly WorkingSet set;
    private readonly Annealer annealer;
    private readonly Chainer chainer;
    private readonly Mixer mixer;

    public Breeder(Graph graph)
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

        return new(fresh, set.Members(), spent);
    }
}
