namespace Highball.Optimization;

/// <summary>What a <see cref="LocalSearchWorker"/> does in one round.</summary>
internal enum SetStrategy
{
    /// <summary>Grow a fresh set, mostly with ejection chains.</summary>
    GrowByChains,

    /// <summary>Grow a fresh set, mostly by annealing.</summary>
    GrowBySlowCooling,

    /// <summary>Work on from the best set. This wins on large graphs, where a fresh set can't catch up.</summary>
    Intensify,
}

/// <summary>Chooses strategies at random, mostly the one that did best when it was last tried.</summary>
internal sealed class SetStrategyChooser
{
    private static readonly IndependentSetParameters Parameters = IndependentSetParameters.Default;

    // The weight of the last fresh set of each kind; zero until there has been one.
    private long weightByChains;
    private long weightBySlowCooling;

    // What each kind of work last added to the best set. Intensifying counts as the better until it has been tried.
    private long gainByIntensifying = long.MaxValue;
    private long gainByFreshSet;

    public SetStrategy Choose(Rng rng)
    {
        bool haveChainsRun = weightByChains > 0;
        double intensifyProbability =
            gainByIntensifying > gainByFreshSet ? Parameters.IntensifyProbability : Parameters.ExplorationProbability;
        if (haveChainsRun && rng.Chance(intensifyProbability))
        {
            return SetStrategy.Intensify;
        }

        bool isCoolingAhead = haveChainsRun && weightBySlowCooling >= weightByChains;
        double coolingProbability = isCoolingAhead
            ? Parameters.SlowCoolingProbability
            : Parameters.ExplorationProbability;
        return rng.Chance(coolingProbability) ? SetStrategy.GrowBySlowCooling : SetStrategy.GrowByChains;
    }

    public void RecordIntensification(long gain) => gainByIntensifying = gain;

    public void RecordFreshSet(SetStrategy strategy, long weight, long gain)
    {
        ref long lastWeight = ref strategy == SetStrategy.GrowByChains ? ref weightByChains : ref weightBySlowCooling;

        // The first fresh set gains on a merely greedy set, which says nothing of later gains.
        gainByFreshSet = lastWeight == 0 ? 0 : gain;
        lastWeight = weight;
    }
}
