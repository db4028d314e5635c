namespace Highball.Optimization;

/// <summary>
/// What a search may spend. With <paramref name="Iterations"/>, the result depends on the seed alone, not on the
/// threads or the clock, unless the deadline cuts the search short.
/// </summary>
internal sealed record SearchBudget(Deadline Deadline, long? Iterations, int Seed, int Threads)
{
    /// <summary>
    /// Whether the budget began with an iteration limit. One that is set later, for a part of it, promises nothing.
    /// </summary>
    public bool IsRepeatable { get; } = Iterations is not null;

    /// <summary>A share of the iterations if they are limited, and otherwise of the time that is left.</summary>
    public SearchBudget Share(double share) =>
        Iterations is long all
            ? this with
            {
                Iterations = (long)(all * share),
            }
            : this with
            {
                Deadline = Deadline.Share(share),
            };

    /// <summary>
    /// The same, less some measured time for what must follow. Under an iteration limit none is kept back.
    /// </summary>
    public SearchBudget Leaving(double seconds) =>
        IsRepeatable ? this : this with { Deadline = Deadline.Earlier(seconds) };

    public SearchBudget After(long iterationsSpent) => this with { Iterations = Iterations - iterationsSpent };

    /// <summary>
    /// The deadline for a proof that may take a share of the time that is left. Under an iteration limit the result
    /// must not depend on the clock, so it may take all.
    /// </summary>
    public Deadline ForProof(double share) => IsRepeatable ? Deadline : Deadline.Share(share);
}
