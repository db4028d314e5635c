namespace Highball.Optimization;

/// <summary>
/// What a search may spend. With <paramref name="Iterations"/>, the result depends on the seed alone, not on the
/// threads or the clock, unless the deadline cuts the search short.
/// </summary>
internal sealed record SearchBudget(Deadline Deadline, long? Iterations, int Seed, int Threads)
{
    /// <summary>
    /// Whether the budget began with an iteration limit. A limit that is set later, for one part of the work, does not
    /// make the result repeatable.
    /// </summary>
    public bool IsRepeatable { get; } = Iterations is not null;

    /// <summary>A share of the iterations if they are limited, and otherwise of the time that is left.</summary>
    public SearchBudget Share(double share)
    {
        if (Iterations is long limit)
        {
            return this with { Iterations = (long)(limit * share) };
        }

        return this with
        {
            Deadline = Deadline.Share(share),
        };
    }

    /// <summary>Whether so many iterations reach the iteration limit. Without a limit, they never do.</summary>
    public bool IsUsedUpBy(long iterations) => iterations >= Iterations;

    /// <summary>
    /// This budget, less some measured time for the work that must follow. A repeatable budget keeps no time back.
    /// </summary>
    public SearchBudget Leaving(double seconds) =>
        IsRepeatable ? this : this with { Deadline = Deadline.Earlier(seconds) };

    /// <summary>What is left of this budget when some iterations have been spent.</summary>
    public SearchBudget After(long iterationsSpent) => this with { Iterations = Iterations - iterationsSpent };

    /// <summary>
    /// The deadline for a proof that may take a share of the time that is left. Under an iteration limit the result
    /// must not depend on the clock, so the proof may take all the time.
    /// </summary>
    public Deadline ForProof(double share) => IsRepeatable ? Deadline : Deadline.Share(share);
}
