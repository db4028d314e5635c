using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>
/// The best path for one train through given traffic, by several measures. One thread uses one search.
/// </summary>
internal sealed class PathSearch(OperatingModel model)
{
    public const int NoLimit = 500_000_000;

    private const int WideSeconds = 4 * 3600;

    private readonly IntervalSearch reach = new(model);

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

    /// <summary>
    /// As <see cref="Quickest"/>, but returns false, and proves nothing, if the deadline comes first.
    /// </summary>
    public bool TryQuickest(
        RouteGraph routes,
        Traffic traffic,
        Interval window,
        int longestJourney,
        Deadline deadline,
        out TimedPath? path
    )
    {
        // In a wide window there is mostly a path with little delay, and looking only for those is much quicker.
        int brisk = Brisk(routes);
        if (
            Math.Min(longestJourney, window.To - window.From) > brisk + WideSeconds
            && TryQuickest(routes, traffic, window, brisk, deadline, out path)
            && path is not null
        )
        {
            return true;
        }

        bool finished = reach.Search(routes, traffic, window, window.To, longestJourney, null, deadline);
        path = finished ? Best(piece => (piece.From, piece.CostAt(piece.From))) : null;
        return finished;
    }

    /// <summary>The path that arrives first. It leaves no sooner than it must for that.</summary>
    public TimedPath? Earliest(RouteGraph routes, Traffic traffic, Interval window)
    {
        if (routes.OnlyPath is not null)
        {
            return Quickest(routes, traffic, window);
        }

        reach.Search(routes, traffic, window, window.To, NoLimit, null, null);
        return Best(piece => (piece.From, piece.From));
    }

    /// <summary>
    /// The path within <paramref name="within"/> for which <paramref name="window"/> must be widened least.
    /// </summary>
    public TimedPath? NearestToWindow(RouteGraph routes, Traffic traffic, Interval window, Interval within)
    {
        reach.Search(routes, traffic, within, window.From, NoLimit, null, null);
        return Best(piece =>
        {
            int time = Math.Clamp(window.To, piece.From, piece.To);
            return (time, piece.CostAt(time) + Math.Max(0, window.To - time));
        });
    }

    /// <summary>
    /// The path with the least journey time, where each second that it arrives after or before a time counts for a part
    /// of one too. It keeps to the routes' stops.
    /// </summary>
    public TimedPath? QuickestArrivingNear(
        RouteGraph routes,
        Traffic traffic,
        Interval window,
        int arrival,
        double late,
        double early
    )
    {
        int soonest = routes.Constraints?[^1]?.Arrival.From ?? 0;
        int reachSeconds = Brisk(routes) + (routes.Constraints?.Sum(stop => stop?.LeastStand ?? 0) ?? 0) + WideSeconds;
        Interval close = new(Math.Max(window.From, arrival - reachSeconds), Math.Min(window.To, arrival + WideSeconds));
        if (
            close != window
            && close.From <= Math.Min(close.To, routes.Constraints?[0]?.Departure.To ?? close.To)
            && QuickestArrivingNear(routes, traffic, close, arrival, late, early) is TimedPath path
        )
        {
            return path;
        }

        reach.Search(routes, traffic, window, window.To, NoLimit, null, null);
        return Best(piece =>
        {
            int time = Math.Max(Math.Clamp(arrival, piece.From, piece.LatestCheapest), soonest);
            return (
                time,
                time > piece.To
                    ? int.MaxValue
                    : piece.CostAt(time) + (int)(time > arrival ? late * (time - arrival) : early * (arrival - time))
            );
        });
    }

    /// <summary>
    /// A path that is about the quickest, tolls included, and that leaves as early or as late as its gaps allow: a path
    /// in the middle of a gap would waste both sides.
    /// </summary>
    /// <param name="routes">Where the train may go.</param>
    /// <param name="traffic">The other trains.</param>
    /// <param name="window">The earliest departure and the latest arrival.</param>
    /// <param name="costLimit">Dearer paths are of no interest.</param>
    /// <param name="noise">Up to this many seconds are added at random to each candidate's cost.</param>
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
            return
                traffic.Fits(only)
                || (
                    penalties is not null
                    && !traffic
                        .Conflicts(only)
                        .Exists(conflict =>
                            !conflict.IsAtStation && penalties.Of(conflict.Owner) == DisplacementPenalties.Barred
                        )
                )
                ? only
                : null;
        }

        reach.Search(routes, traffic, window, window.To, costLimit, penalties, null);
        (PathLabel Piece, double Score) best = (default, double.PositiveInfinity);
        foreach (PathLabel piece in reach.Arrivals)
        {
            double score = piece.CostAt(piece.From) + ((noise + 0.5) * rng.NextDouble());
            best = score < best.Score ? (piece, score) : best;
        }

        // Where a train loses time decides whom it leaves room for, so that is drawn too.
        DelayPlacement slack = rng.Chance(0.3) ? DelayPlacement.Plain : new(rng.NextDouble(), rng.Chance(0.35));
        return reach.Arrivals.IsEmpty
            ? null
            : reach.Trace(best.Piece, rng.Chance(0.5) ? best.Piece.From : best.Piece.LatestCheapest, slack);
    }

    private static int Brisk(RouteGraph routes) => routes.Nodes[0].ToGo + (routes.Nodes[0].ToGo / 8) + 600;

    private TimedPath? Best(Func<PathLabel, (int Time, int Score)> judge)
    {
        (PathLabel Piece, int Time, int Score) best = (default, 0, int.MaxValue);
        foreach (PathLabel piece in reach.Arrivals)
        {
            (int time, int score) = judge(piece);
            best = score < best.Score ? (piece, time, score) : best;
        }

        return best.Score == int.MaxValue ? null : reach.Trace(best.Piece, best.Time, DelayPlacement.Plain);
    }
}
