using Highball.Occupation;

namespace Highball.Paths;

/// <summary>The best plan so far, which takes from each schedule that it is shown whatever is better there.</summary>
internal sealed class BestSchedule(
    CandidateTrain[] candidates,
    TimedPath?[] paths,
    PathScore score,
    Action<PathScore>? onBetter
)
{
    private readonly ScheduleCrossover crossover = new(candidates);
    private int changesSinceMix;

    /// <summary>By candidate. The array is replaced when the plan changes, and is never written to.</summary>
    public TimedPath?[] Paths { get; private set; } = paths;

    public PathScore Score { get; private set; } = score;

    /// <summary>A plan in which no train runs.</summary>
    public static BestSchedule Empty(CandidateTrain[] candidates) =>
        new(candidates, new TimedPath?[candidates.Length], score: default, onBetter: null);

    /// <summary>
    /// Learns from a schedule after a move. Mixing costs about as much as a change to every train, so it is done only
    /// after that many changes. Returns whether the score improved.
    /// </summary>
    public bool LearnAfter(ScheduleMove move, Schedule schedule)
    {
        changesSinceMix += move.Changes.Length;
        return LearnFrom(schedule, mix: changesSinceMix > Paths.Length);
    }

    /// <summary>
    /// Takes the whole schedule if it is better, and with <paramref name="mix"/> also its better parts. Returns whether
    /// the score improved.
    /// </summary>
    public bool LearnFrom(Schedule schedule, bool mix)
    {
        PathScore before = Score;
        if (mix)
        {
            changesSinceMix = 0;
            (TimedPath?[] mixedPaths, PathScore mixedScore) = crossover.Mix(schedule, Paths);
            if (!Score.IsBetterThan(mixedScore))
            {
                Paths = mixedPaths;
                Score = mixedScore;
            }
        }

        if (schedule.Score.IsBetterThan(Score))
        {
            Paths = schedule.Snapshot();
            Score = schedule.Score;
        }

        if (Score == before)
        {
            return false;
        }

        onBetter?.Invoke(Score);
        return true;
    }
}
