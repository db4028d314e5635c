using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>
/// The best path for one train through given traffic, by several measures. A window is the earliest departure and the
/// latest arrival. Each method returns null if the train has no path. One thread uses one search.
/// </summary>
internal sealed class PathSearch
{
    /// <summary>A limit on the journey time or the cost that excludes no path.</summary>
    public const int NoLimit = 500_000_000;

    private const int Unusable = int.MaxValue;

    private readonly PathSearchParameters parameters = PathSearchParameters.Default;
    private readonly IntervalSearch search = new();

    /// <summary>The path with the shortest journey, and the earliest of those.</summary>
    public TimedPath? Quickest(RouteGraph routes, Traffic traffic, Interval window, int longestJourney = NoLimit)
    {
        if (routes.OnlyPath is TimedPath only)
        {
            return traffic.Fits(only) ? only : null;
        }

        TryQuickest(routes, traffic, window, longestJourney, Deadline.Never, out TimedPath? path);
        return path;
    }

    /// <summary>As <see cref="Quickest"/>, but returns false, and proves nothing, if the deadline comes first.</summary>
    public bool TryQuickest(
        RouteGraph routes,
        Traffic traffic,
        Interval window,
        int longestJourney,
        Deadline deadline,
        out TimedPath? path
    )
    {
        // In a wide window there is mostly a path with little delay, and looking only for such paths is much quicker.
        int promptJourney = LongestPromptJourney(routes);
        bool isWide = Math.Min(longestJourney, window.Length) > promptJourney + parameters.WideWindowSeconds;
        if (isWide && TryQuickest(routes, traffic, window, promptJourney, deadline, out path) && path is not null)
        {
            return true;
        }

        PathQuery query = new(routes, traffic, window) { CostLimit = longestJourney, Deadline = deadline };
        bool isFinished = search.Search(query);
        path = isFinished ? TraceBest(label => (label.From, label.CostAt(label.From))) : null;
        return isFinished;
    }

    /// <summary>The path that arrives first. It leaves no sooner than it must for that.</summary>
    public TimedPath? Earliest(RouteGraph routes, Traffic traffic, Interval window)
    {
        if (routes.OnlyPath is not null)
        {
            return Quickest(routes, traffic, window);
        }

        search.Search(new PathQuery(routes, traffic, window));
        return TraceBest(label => (label.From, label.From));
    }

    /// <summary>
    /// The path within <paramref name="within"/> for which <paramref name="window"/> must be widened least.
    /// </summary>
    public TimedPath? NearestToWindow(RouteGraph routes, Traffic traffic, Interval window, Interval within)
    {
        search.Search(new PathQuery(routes, traffic, within) { LatestClockStart = window.From });
        return TraceBest(label =>
        {
            int arrival = Math.Clamp(window.To, label.From, label.To);
            return (arrival, label.CostAt(arrival) + Math.Max(0, window.To - arrival));
        });
    }

    /// <summary>The path with the least sum of its journey time and a cost for missing a wanted arrival.</summary>
    /// <param name="routes">Where the train may go, and any constraints on its calls.</param>
    /// <param name="traffic">The other trains.</param>
    /// <param name="window">The earliest departure and the latest arrival.</param>
    /// <param name="wantedArrival">When the train should arrive.</param>
    /// <param name="lateCost">The seconds of journey time that each second after that counts for.</param>
    /// <param name="earlyCost">The seconds of journey time that each second before it counts for.</param>
    public TimedPath? QuickestArrivingNear(
        RouteGraph routes,
        Traffic traffic,
        Interval window,
        int wantedArrival,
        double lateCost,
        double earlyCost
    )
    {
        // The hours around the wanted arrival are searched first, which is much quicker in a wide window.
        int stands = routes.Constraints?.Sum(constraint => constraint?.LeastStand ?? 0) ?? 0;
        int lookBack = LongestPromptJourney(routes) + stands + parameters.WideWindowSeconds;
        Interval nearby = new(
            Math.Max(window.From, wantedArrival - lookBack),
            Math.Min(window.To, wantedArrival + parameters.WideWindowSeconds)
        );
        int latestDeparture = Math.Min(nearby.To, routes.Constraints?[0]?.Departure.To ?? nearby.To);
        if (nearby != window && nearby.From <= latestDeparture && SearchWithin(nearby) is TimedPath path)
        {
            return path;
        }

        return SearchWithin(window);

        TimedPath? SearchWithin(Interval times)
        {
            search.Search(new PathQuery(routes, traffic, times));
            return TraceBest(Judge);
        }

        (int Arrival, int Score) Judge(PathLabel label)
        {
            int earliestAllowed = routes.Constraints?[^1]?.Arrival.From ?? 0;
            int arrival = Math.Max(Math.Clamp(wantedArrival, label.From, label.LatestCheapest), earliestAllowed);
            if (arrival > label.To)
            {
                return (arrival, Unusable);
            }

            double missCost =
                arrival > wantedArrival ? lateCost * (arrival - wantedArrival) : earlyCost * (wantedArrival - arrival);
            return (arrival, label.CostAt(arrival) + (int)missCost);
        }
    }

    /// <summary>
    /// A random path that is about the quickest, penalties included. It leaves as early or as late as its gaps allow,
    /// since a path in the middle of a gap would waste the room on both sides.
    /// </summary>
    /// <param name="routes">Where the train may go.</param>
    /// <param name="traffic">The other trains.</param>
    /// <param name="window">The earliest departure and the latest arrival.</param>
    /// <param name="costLimit">Paths that cost more are of no interest.</param>
    /// <param name="noise">Up to this many seconds are added at random to the cost of each label.</param>
    /// <param name="rng">The source of chance.</param>
    /// <param name="penalties">With these, the path may conflict with planned trains.</param>
    public TimedPath? DrawAtRandom(
        RouteGraph routes,
        Traffic traffic,
        Interval window,
        int costLimit,
        double noise,
        Rng rng,
        DisplacementPenalties? penalties = null
    )
    {
        if (routes.OnlyPath is TimedPath only)
        {
            return traffic.Fits(only) || CanDisplaceAll(only, traffic, penalties) ? only : null;
        }

        search.Search(new PathQuery(routes, traffic, window) { CostLimit = costLimit, Penalties = penalties });
        PathLabel best = default;
        double bestScore = double.PositiveInfinity;
        foreach (PathLabel label in search.Arrivals)
        {
            double score = label.CostAt(label.From) + ((noise + parameters.TieBreakingNoise) * rng.NextDouble());
            if (score < bestScore)
            {
                best = label;
                bestScore = score;
            }
        }

        // Where a train loses time decides which other trains it leaves room for, so that is drawn too.
        DelayPlacement delay = rng.Chance(parameters.PlainDelayChance)
            ? DelayPlacement.Plain
            : new DelayPlacement(rng.NextDouble(), rng.Chance(parameters.SlowRunningChance));
        if (search.Arrivals.IsEmpty)
        {
            return null;
        }

        int arrival = rng.Chance(parameters.EarlyDepartureChance) ? best.From : best.LatestCheapest;
        return search.Trace(best, arrival, delay);
    }

    private static bool CanDisplaceAll(TimedPath path, Traffic traffic, DisplacementPenalties? penalties) =>
        penalties is not null
        && !traffic
            .Conflicts(path)
            .Exists(conflict => conflict.IsOnTrack && penalties.Of(conflict.Owner) == DisplacementPenalties.Immovable);

    private int LongestPromptJourney(RouteGraph routes)
    {
        int onEmptyLine = routes.Nodes[0].ToGo;
        return onEmptyLine + (onEmptyLine / parameters.PromptDelayDivisor) + parameters.PromptDelaySeconds;
    }

    /// <summary>The path of the arrival with the least score, run at full speed.</summary>
    private TimedPath? TraceBest(Func<PathLabel, (int Arrival, int Score)> judge)
    {
        PathLabel best = default;
        int bestArrival = 0;
        int bestScore = Unusable;
        foreach (PathLabel label in search.Arrivals)
        {
            (int arrival, int score) = judge(label);
            if (score < bestScore)
            {
                best = label;
                bestArrival = arrival;
                bestScore = score;
            }
        }

        return bestScore == Unusable ? null : search.Trace(best, bestArrival, DelayPlacement.Plain);
    }
}
