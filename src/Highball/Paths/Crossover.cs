using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// The best mixture of two plans, in which each demand has its path from one or the other.
/// <para>
/// An annealed plan is seldom at its best in every region at once, and this keeps each region's best. A path from the
/// one plan can be had if all that it conflicts with are also taken from there, which is a <see cref="Closure"/>
/// problem. A station that the two plans together would overfill is, at that time, taken wholly from one of them.
/// </para>
/// </summary>
internal sealed class Crossover(Demand[] demands)
{
    // Seconds of journey time that stand for the greatest weight: enough to rank weight first.
    private readonly decimal scale = 1e12m / demands.Max(demand => demand.Weight);
    private readonly Closure closure = new();
    private readonly int[] items = new int[demands.Length];

    /// <summary>
    /// Mixes <paramref name="other"/> into a copy of the schedule's paths. The schedule is left as it was.
    /// </summary>
    public (TimedPath?[] Paths, Score Score) Mix(Schedule schedule, TimedPath?[] other)
    {
        int[] differing =
        [
            .. Enumerable.Range(0, other.Length).Where(demand => !TimedPath.Same(schedule[demand], other[demand])),
        ];
        closure.Clear();
        Array.Fill(items, -1);
        foreach (int demand in differing)
        {
            Score change = default(Score).With(demands[demand], schedule[demand], other[demand]);
            items[demand] = closure.Add((long)(change.Weight * scale) - change.Journey);
        }

        RequireRoom(schedule.Traffic, [.. differing.Where(demand => other[demand] is not null)], other);
        (TimedPath?[] paths, Score score) = (schedule.Snapshot(), schedule.Score);
        foreach (int demand in closure.Solve().Select(item => differing[item]))
        {
            score = score.With(demands[demand], paths[demand], other[demand]);
            paths[demand] = other[demand];
        }

        return (paths, score);
    }

    private void RequireRoom(Traffic traffic, int[] running, TimedPath?[] other)
    {
        // The other plan's trains stand in the stations as guests, under numbers that no demand has.
        int guests = demands.Length;
        Array.ForEach(running, demand => traffic.SetStays(other[demand]!, guests + demand, present: true));
        foreach (int demand in running)
        {
            traffic.SetStays(other[demand]!, guests + demand, present: false);
            int last = demand;
            foreach (Clash clash in traffic.Clashes(other[demand]!))
            {
                if (
                    Owners.IsPlanned(clash.Owner)
                    && clash.Owner < guests
                    && clash.Owner != last
                    && items[clash.Owner] >= 0
                )
                {
                    closure.Require(items[demand], items[last = clash.Owner]);
                }
            }

            traffic.SetStays(other[demand]!, guests + demand, present: true);
        }

        Array.ForEach(running, demand => traffic.SetStays(other[demand]!, guests + demand, present: false));
    }
}
