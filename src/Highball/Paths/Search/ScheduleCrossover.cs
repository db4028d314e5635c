using Highball.Occupation;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// The best mixture of two plans, in which each demand has its path from one or the other.
/// <para>
/// An annealed plan is seldom at its best in every region at once, and this keeps each region's best. A path from the
/// one plan can be had if all that it conflicts with are also taken from there, which is a <see cref="MaximumClosure"/>
/// problem. A station that the two plans together would overfill is, at that time, taken wholly from one of them.
/// </para>
/// </summary>
internal sealed class ScheduleCrossover(CandidateTrain[] demands)
{
    // Seconds of journey time that stand for the greatest weight: enough to rank weight first.
    private readonly decimal scale = 1e12m / demands.Max(candidate => candidate.Weight);
    private readonly MaximumClosure closure = new();
    private readonly int[] items = new int[demands.Length];

    /// <summary>
    /// Mixes <paramref name="other"/> into a copy of the schedule's paths. The schedule is left as it was.
    /// </summary>
    public (TimedPath?[] Paths, PathScore Score) Mix(Schedule schedule, TimedPath?[] other)
    {
        int[] differing =
        [
            .. Enumerable.Range(0, other.Length).Where(demand => !TimedPath.Same(schedule[demand], other[demand])),
        ];
        closure.Clear();
        Array.Fill(items, -1);
        foreach (int demand in differing)
        {
            PathScore change = default(PathScore).With(demands[demand], schedule[demand], other[demand]);
            items[demand] = closure.Add((long)(change.Weight * scale) - change.Journey);
        }

        RequireRoom(schedule.Traffic, [.. differing.Where(demand => other[demand] is not null)], other);
        (TimedPath?[] paths, PathScore score) = (schedule.Snapshot(), schedule.Score);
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
            foreach (Conflict conflict in traffic.Conflicts(other[demand]!))
            {
                if (
                    Owners.IsPlanned(conflict.Owner)
                    && conflict.Owner < guests
                    && conflict.Owner != last
                    && items[conflict.Owner] >= 0
                )
                {
                    closure.Require(items[demand], items[last = conflict.Owner]);
                }
            }

            traffic.SetStays(other[demand]!, guests + demand, present: true);
        }

        Array.ForEach(running, demand => traffic.SetStays(other[demand]!, guests + demand, present: false));
    }
}
