using Highball.Optimization;

namespace Highball.Dispatching;

/// <summary>
/// Improves a long schedule of short journeys, such as a station's day. Annealing all of it at once would need every
/// hour to be at its best at the same moment. So each period is annealed on its own, among its neighbours as they
/// stand, and kept if it gains. Periods that are far enough apart go to different threads.
/// </summary>
/// <param name="trains">Each train's operations.</param>
/// <param name="resources">How many resources there are.</param>
/// <param name="scale">The usual cost of a conflict.</param>
internal sealed class PeriodSearch(OperationNode[][] trains, int resources, long scale)
{
    /// <summary>How many periods are taken at a time. It does not depend on the threads, so that runs repeat.</summary>
    private const int Batch = 8;

    private readonly long[] alone = DispatchSolver.Alone(trains, resources, new(0));
    private readonly int[] failures = new int[trains.Length];

    public Action<Timeline>? OnProgress { get; init; }

    /// <summary>Changes the schedule, and returns the number of moves that were tried.</summary>
    public long Improve(Timeline timeline, SearchBudget budget)
    {
        (Rng rng, long moves, long most) = (new(budget.Seed), 0, budget.Iterations ?? long.MaxValue);
        int[] order = [.. Enumerable.Range(0, trains.Length).OrderBy(train => trains[train][0].Earliest)];
        while (moves < most && timeline.Cost > alone.Sum() && !budget.Deadline.HasPassed)
        {
            List<Period> periods = [];
            for (int tries = 0; tries < Batch && moves < most; tries++)
            {
                int centre = Centre(timeline, order, rng);
                int reach = rng.Between(2, 4 + Math.Min(2 * failures[order[centre]], 10));
                int[] free = order[Math.Max(0, centre - reach)..Math.Min(order.Length, centre + reach + 1)];
                if (!periods.Exists(other => other.Free.Intersect(free).Any()))
                {
                    periods.Add(
                        new(
                            order[centre],
                            free,
                            Math.Min(
                                most - moves,
                                free.Length * Math.Min(4L << Math.Min(failures[order[centre]], 10), 40)
                            ),
                            rng.NextBits()
                        )
                    );
                    moves += periods[^1].Moves;
                }
            }

            Cores.ForEach(
                [.. periods.OrderByDescending(period => period.Moves)],
                budget.Threads,
                budget.Deadline,
                period => Anneal(period, timeline, budget.Deadline)
            );
            periods.ForEach(period =>
                failures[period.Centre] = Adopt(period, timeline) ? 0 : failures[period.Centre] + 1
            );
            OnProgress?.Invoke(timeline);
        }

        return moves;
    }

    /// <summary>
    /// The position of a train that costs more than it must: more often a dear one that has seldom been tried.
    /// </summary>
    private int Centre(Timeline timeline, int[] order, Rng rng) =>
        Enumerable
            .Range(0, order.Length)
            .MaxBy(at =>
                Math.Pow(Math.Min(timeline.CostOf(order[at]) - alone[order[at]], 100 * scale), 0.4)
                / (1 + failures[order[at]])
                / -Math.Log(Math.Max(rng.NextDouble(), 1e-12))
            );

    private void Anneal(Period period, Timeline whole, Deadline deadline)
    {
        Rng rng = new(unchecked((long)period.Seed));
        (long from, long to) = (
            period.Free.Min(train => whole[train][0].Time),
            period.Free.Max(train => whole[train][^1].Time) + Ticks.Of(3600)
        );
        int[] around =
        [
            .. Enumerable
                .Range(0, trains.Length)
                .Where(train => whole[train][0].Time < to && whole[train][^1].Time + Ticks.Of(3600) > from)
                .Except(period.Free),
        ];
        period.Members = [.. period.Free, .. around];
        OperationNode[][] nodes = Array.ConvertAll(period.Members, train => trains[train]);
        Timeline timeline = Timeline.Of(nodes, Array.ConvertAll(period.Members, train => whole[train]), resources);
        Reinsertion reinsertion = new(nodes, Array.ConvertAll(period.Members, train => alone[train]), rng)
        {
            Firsts = period.Free.Length,
        };
        long excess = period.Free.Sum(train => whole.CostOf(train) - alone[train]);
        (long best, long least, double heat) = (
            timeline.Cost,
            timeline.Cost - excess,
            Math.Min(scale, excess) * Math.Pow(0.03, rng.NextDouble())
        );
        for (long move = 0; move < period.Moves && !deadline.HasPassed && best > least; move++)
        {
            reinsertion.Try(
                timeline,
                (long)(-heat * Math.Max(0, 1 - (1.3 * move / period.Moves)) * Math.Log(1 - rng.NextDouble())),
                scale
            );
            if (timeline.Cost < best || (timeline.Cost == best && move == period.Moves - 1))
            {
                (best, period.Ways) = (
                    timeline.Cost,
                    [
                        .. period.Members.Select(
                            (_, train) => Array.ConvertAll(timeline[train], step => (step.Node, step.Time))
                        ),
                    ]
                );
            }
        }

        period.Before = Array.ConvertAll(period.Members, train =>
            Array.ConvertAll(whole[train], step => (step.Node, step.Time))
        );
    }

    /// <summary>Takes the ways that changed, if they still fit and cost no more. Returns whether that gained.</summary>
    private static bool Adopt(Period period, Timeline whole)
    {
        long cost = whole.Cost;
        int[] changed =
        [
            .. Enumerable.Range(0, period.Ways.Length).Where(at => !period.Ways[at].SequenceEqual(period.Before[at])),
        ];
        Array.ForEach(changed, at => whole.Set(period.Members[at], []));
        if (Array.TrueForAll(changed, at => whole.TrySet(period.Members[at], period.Ways[at])))
        {
            whole.Compact();
            if (whole.Cost <= cost)
            {
                whole.Keep();
            }
        }

        whole.GoBack();
        return whole.Cost < cost;
    }

    /// <summary>The free trains are those that moves start from. The other members may be drawn in.</summary>
    private sealed record Period(int Centre, int[] Free, long Moves, ulong Seed)
    {
        public int[] Members { get; set; } = [];

        public (OperationNode Node, long Time)[][] Before { get; set; } = [];

        public (OperationNode Node, long Time)[][] Ways { get; set; } = [];
    }
}
