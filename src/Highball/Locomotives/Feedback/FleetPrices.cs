using Highball.Occupation;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Locomotives;

/// <summary>What uncovered tasks, locomotives and longer journeys cost, all in seconds of journey time.</summary>
/// <param name="OriginalPaths">By candidate train: the path whose journey time it may take at no cost.</param>
/// <param name="WorthSeconds">The most that a journey may grow to save one locomotive.</param>
internal sealed record FleetPrices(TimedPath?[] OriginalPaths, int WorthSeconds)
{
    /// <summary>The price of a task that no locomotive covers, which is above all other costs together.</summary>
    private const long UncoveredTask = 1_000_000_000;

    /// <summary>If a locomotive is worth no journey time, no journey grows, and any price will do.</summary>
    public long Locomotive => WorthSeconds > 0 ? WorthSeconds : Seconds.PerHour;

    /// <summary>Whether a fall in cost is so great that more tasks must be covered.</summary>
    public static bool CoversMore(long gain) => gain > UncoveredTask / 2;

    public long Of(FleetEstimate estimate) => (UncoveredTask * estimate.Uncovered()) + (Locomotive * estimate.Used());

    /// <summary>
    /// The seconds by which a path is longer than the train's original path. A shift from the preferred departure
    /// counts.
    /// </summary>
    public long AddedJourney(CandidateTrain candidate, TimedPath path) =>
        Math.Max(0, path.Cost - OriginalPaths[candidate.Index]!.Cost);
}
