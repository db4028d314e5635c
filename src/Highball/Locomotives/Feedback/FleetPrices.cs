using Highball.Occupation;
using Highball.Paths;

namespace Highball.Locomotives;

/// <summary>What unhauled trains, locomotives and longer journeys cost, all in seconds of journey time.</summary>
/// <param name="Original">By demand: the path whose journey time is not to be exceeded for nothing.</param>
/// <param name="Worth">The most that a journey may grow for one locomotive.</param>
internal sealed record FleetPrices(TimedPath?[] Original, int Worth)
{
    /// <summary>A job that no locomotive does.</summary>
    public const long Undone = 1_000_000_000;

    /// <summary>With no worth, no journey grows, and any price will do.</summary>
    public long Locomotive => Worth > 0 ? Worth : 3600;

    public long Of(FleetEstimate estimate)
    {
        (int undone, int used) = estimate.Count;
        return (Undone * undone) + (Locomotive * used);
    }

    public long Excess(CandidateTrain candidate, TimedPath path) =>
        Math.Max(0, path.Journey - Original[candidate.Index]!.Journey);
}
