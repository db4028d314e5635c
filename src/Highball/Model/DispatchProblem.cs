namespace Highball.Model;

/// <summary>A resource that an operation has to itself, and the seconds for which it stays shut afterwards.</summary>
internal readonly record struct Claim(int Resource, long Release);

/// <summary>
/// What it costs to start an operation at or after a threshold: so much once, and so much for each second.
/// </summary>
internal readonly record struct DelayCost(long Threshold, long PerSecond, long Once = 0);

/// <summary>A step that a train may take. It lasts until the train starts one of its successors.</summary>
internal sealed record Operation(long LeastSeconds, Claim[] Claims, int[] Successors)
{
    /// <summary>The earliest start, in seconds.</summary>
    public long Earliest { get; init; }

    /// <summary>The latest start, in seconds; null if there is no limit.</summary>
    public long? Latest { get; init; }

    public DelayCost[] Costs { get; init; } = [];
}

/// <summary>
/// Trains as graphs of operations, as in DISPLIB (Kloster, Luteberget, Mannino and Sartor, arXiv 2509.12254). Each
/// train goes from its first operation to its last, and successors come later in its list.
/// </summary>
internal sealed record DispatchProblem(Operation[][] Trains, string[] Resources);

/// <summary>An event of a solution: a train starts an operation. Among events at one time, the order counts.</summary>
internal readonly record struct OperationStart(long Time, int Train, int Operation);

/// <summary>The events in order, and the cost that the solution states for them.</summary>
internal sealed record DispatchSolution(OperationStart[] Events, long? Cost);

/// <param name="Solution">The best solution; null if none was found.</param>
/// <param name="Bound">No solution costs less; null if it is proved that there is none.</param>
/// <param name="Iterations">The moves that were tried.</param>
internal sealed record DispatchResult(DispatchSolution? Solution, long? Bound, long Iterations);
