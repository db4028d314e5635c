namespace Highball.Locomotives;

/// <summary>
/// The tunables with which <see cref="TripSwaps"/> draws its moves. A cut is a position in a roster at which a swap
/// begins or ends.
/// </summary>
internal sealed record SwapParameters
{
    public static SwapParameters Default { get; } = new();

    /// <summary>The chance that a cut for an infeasible roster lies within its worst breach, and not near it.</summary>
    public double CutAtBreachChance { get; init; } = 0.6;

    /// <summary>How many steps before the breach a cut near it may lie.</summary>
    public int StepsBeforeBreach { get; init; } = 3;

    /// <summary>How many steps after the breach a cut near it may lie.</summary>
    public int StepsAfterBreach { get; init; } = 2;

    /// <summary>
    /// The chance that the partner is sought for the trip before the cut, and not for the trip after it.
    /// </summary>
    public double LookAheadChance { get; init; } = 0.5;

    /// <summary>
    /// A neighbouring trip lies one of these numbers of places beyond the nearest trip at the station. Near partners
    /// keep a roster tight, and far partners make the gaps that maintenance needs.
    /// </summary>
    public IReadOnlyList<int> NeighbourOffsets { get; init; } = [-2, -1, -1, 0, 0, 0, 1, 1, 2, 3, 4, 5, 7, 9, 12, 16];

    /// <summary>The chance that the partner is any roster at all, and not the roster of a neighbouring trip.</summary>
    public double AnyPartnerChance { get; init; } = 0.2;

    /// <summary>The chance that such a partner is cut at its beginning if the first roster is.</summary>
    public double BothFromStartChance { get; init; } = 0.7;

    /// <summary>The chance that such a partner is otherwise cut at the same moment, and not one step away.</summary>
    public double SameMomentChance { get; init; } = 0.5;

    /// <summary>The chance that two locomotives of one type swap all their trips after the cuts.</summary>
    public double TailSwapChance { get; init; } = 0.5;

    /// <summary>The chance that a swap ends at a place where its two locomotives meet.</summary>
    public double EndAtMeetingChance { get; init; } = 0.7;

    /// <summary>The chance that a swap is short, which lets it end where the locomotives don't meet.</summary>
    public double ShortSwapChance { get; init; } = 0.4;

    /// <summary>The chance that a short swap ends after a trip at which the locomotives don't meet.</summary>
    public double ShortSwapEndChance { get; init; } = 0.4;

    /// <summary>How many swaps that end early are tried to keep a locomotive on its train.</summary>
    public int StayAboardTries { get; init; } = 4;
}
