namespace Highball.Optimization;

/// <summary>
/// What a search may spend. With <paramref name="Iterations"/>, the result depends on the seed alone, not on the
/// threads or the clock, unless the deadline cuts the search short.
/// </summary>
internal sealed record SearchBudget(Deadline Deadline, long? Iterations, int Seed, int Threads)
{
    /// <summary>A share of the iterations if they are limited, and otherwise of the time that is left.</summary>
    public SearchBudget Share(double share) =>
        Iterations is long all ? this with { Iterations = (long)(all * share) } : this with { Deadline = Deadline.Share(share) };
}
