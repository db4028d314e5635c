using Highball.Occupation;
using Highball.Optimization;

namespace Highball.Paths;

/// <summary>
/// The best mixture of two plans, in which each candidate has its path from one or the other: an optimal crossover.
/// <para>
/// An annealed plan is seldom at its best in every region at once, and the mixture keeps each region's best. A path can
/// be taken from the other plan if all trains that it conflicts with take theirs from there too, which is a
/// <see cref="MaximumClosure"/> problem. A station that the two plans together would overfill is, at that time, taken
/// wholly from one of them.
/// </para>
/// </summary>
internal sealed class ScheduleCrossover(CandidateTrain[] candidates)
{
    /// <summary>
    /// The seconds of journey time that the heaviest train is worth. They are enough to rank weight first.
    /// </summary>
    private const decimal SecondsForHeaviest = 1e12m;

    private const int SameInBoth = -1;

    private readonly decimal secondsPerWeight = SecondsForHeaviest / candidates.Max(candidate => candidate.Weight);
    private readonly MaximumClosure closure = new();

    // By candidate: its item in the closure problem, which stands for taking its path from the other plan.
    private readonly int[] items = new int[candidates.Length];

    /// <summary>Mixes the other plan into a copy of the schedule's paths. The schedule is left as it was.</summary>
    public (TimedPath?[] Paths, PathScore Score) Mix(Schedule schedule, TimedPath?[] other)
    {
        int[] differing = [.. Enumerable.Range(0, other.Length).Where(i => !TimedPath.Same(schedule[i], other[i]))];
        closure.Clear();
        Array.Fill(items, SameInBoth);
        foreach (int candidate in differing)
        {
            PathScore gain = default(PathScore).AfterChange(
                candidates[candidate],
                schedule[candidate],
                other[candidate]
            );
            items[candidate] = closure.Add((long)(gain.Weight * secondsPerWeight) - gain.Journey);
        }

        RequireRoom(schedule.Traffic, Array.FindAll(differing, candidate => other[candidate] is not null), other);
        TimedPath?[] paths = schedule.Snapshot();
        PathScore score = schedule.Score;
        foreach (int candidate in closure.Solve().Select(item => differing[item]))
        {
            score = score.AfterChange(candidates[candidate], paths[candidate], other[candidate]);
            paths[candidate] = other[candidate];
        }

        return (paths, score);
    }

    /// <summary>Makes each path of the other plan require a change of every train that is in its way.</summary>
    private void RequireRoom(Traffic traffic, int[] incoming, TimedPath?[] other)
    {
        // The other plan's trains stand in the stations as guests, under numbers that no candidate has.
        int firstGuest = candidates.Length;
        foreach (int candidate in incoming)
        {
            SetGuest(candidate, present: true);
        }

        foreach (int candidate in incoming)
        {
            SetGuest(candidate, present: false);
            int lastRequired = candidate;
            foreach ((int owner, _, _) in traffic.Conflicts(other[candidate]!))
            {
                bool canChange = Owners.IsPlanned(owner) && owner < firstGuest && items[owner] != SameInBoth;
                if (canChange && owner != lastRequired)
                {
                    closure.Require(items[candidate], items[owner]);
                    lastRequired = owner;
                }
            }

            SetGuest(candidate, present: true);
        }

        foreach (int candidate in incoming)
        {
            SetGuest(candidate, present: false);
        }

        void SetGuest(int candidate, bool present) =>
            traffic.SetStays(other[candidate]!, firstGuest + candidate, present);
    }
}
