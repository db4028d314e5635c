using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// Gives each train a way in turn. Trains that are already on the line stay parked until theirs, so none is run over.
/// Where the parked trains all shut each other in, one goes on the guess that the others will have left by some time.
/// </summary>
internal sealed class FirstSchedule(OperationNode[][] trains, int resources, Rng rng)
{
    private readonly SafeIntervalSearch search = new(trains, rng);

    /// <summary>Whether a train holds something from a time that it can't put off for ever.</summary>
    public static bool IsOnLine(OperationNode[] train) =>
        train[0].Claims.Length > 0 && train[0].Latest < Ticks.Never - 1;

    /// <summary>Null if the attempts or the time run out.</summary>
    public Timeline? Build(long attempts, Deadline deadline)
    {
        List<int> order =
        [
            .. Enumerable
                .Range(0, trains.Length)
                .OrderBy(train =>
                    (
                        !IsOnLine(trains[train]),
                        trains[train].Where(node => node.Claims.Length > 0).Min(node => (long?)node.Earliest)
                    )
                ),
        ];
        for (long attempt = 0; attempt < attempts && !deadline.HasPassed; attempt++)
        {
            Timeline timeline = new(trains.Length, resources);
            List<int> left = Attempt(timeline, order, isPlain: attempt == 0, deadline);
            if (left.Count == 0)
            {
                timeline.Compact();
                timeline.Keep();
                return timeline;
            }

            int stuck = rng.Pick(left);
            order.Remove(stuck);
            order.Insert(rng.Next(1 + (order.Count / 4)), stuck);
        }

        return null;
    }

    /// <summary>The schedule of these ways; null unless they are a solution.</summary>
    public Timeline? Adopt((OperationNode Node, long Time)[][] ways)
    {
        Timeline timeline = new(trains.Length, resources);
        if (!ways.Index().All(way => timeline.TrySet(way.Index, way.Item)))
        {
            return null;
        }

        timeline.Compact();
        return timeline;
    }

    /// <summary>Returns the trains that got no way.</summary>
    private List<int> Attempt(Timeline timeline, List<int> order, bool isPlain, Deadline deadline)
    {
        List<int> left = [.. order];
        int[] onLine =
        [
            .. order.Where(train => IsOnLine(trains[train])).OrderByDescending(train => trains[train][0].Earliest),
        ];
        double journey = onLine
            .Select(train => trains[train][^1].Earliest - trains[train][0].Earliest)
            .DefaultIfEmpty()
            .Max();
        double whims = isPlain ? 0 : rng.NextDouble();
        for (int failures = 0; left.Count > 0 && failures < 8 && !deadline.HasPassed; )
        {
            bool guesses = failures > 0;
            int[] parked = [.. onLine.Intersect(left)];
            Array.ForEach(parked, train => timeline.Set(train, []));
            Array.ForEach(parked, train =>
                Park(timeline, train, guesses ? (long)(3 * journey * Math.Pow(rng.NextDouble(), 2)) : Ticks.Never)
            );
            int[] turn = guesses ? [rng.Pick<int>(parked.Length > 0 ? parked : left)] : [.. left];
            int before = left.Count;
            foreach (int train in turn.TakeWhile(_ => !deadline.HasPassed))
            {
                // The others could take the gaps that a parked train needs.
                if (!IsOnLine(trains[train]) && isPlain && left.Exists(other => IsOnLine(trains[other])))
                {
                    break;
                }

                ScheduledOperation[] waiting = timeline[train];
                timeline.Set(train, []);
                ScheduledOperation[]? way = search.Find(
                    train,
                    timeline,
                    long.MaxValue,
                    rng.Chance(whims) ? 1L << rng.Next(24) : 0,
                    !isPlain && rng.Chance(0.5)
                );
                timeline.Set(train, way ?? waiting);
                if (way is not null)
                {
                    left.Remove(train);
                }
            }

            failures = left.Count < before ? 0 : failures + 1;
        }

        return left;
    }

    private void Park(Timeline timeline, int train, long stay)
    {
        OperationNode entry = trains[train][0];
        (long start, long limit) = timeline.Window(entry, entry.Earliest, entry.Latest);
        if (start <= entry.Latest)
        {
            timeline.Set(
                train,
                ScheduledOperation.Chain(train, [(entry, start)], Math.Min(entry.Duration + stay, limit - start))
            );
        }
    }
}
