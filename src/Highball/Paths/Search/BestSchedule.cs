using Highball.Occupation;

namespace Highball.Paths;

/// <summary>The best plan so far, which takes from each schedule that it is shown whatever is better there.</summary>
internal sealed class BestSchedule(
    CandidateTrain[] demands,
    TimedPath?[] paths,
    PathScore score,
    Action<PathScore> onBetter
)
{
    private readonly ScheduleCrossover crossover = new(demands);
    private int changesSinceMix;

    /// <summary>Replaced when the plan changes, and never written to.</summary>
    public TimedPath?[] Paths { get; private set; } = paths;

    public PathScore Score { get; private set; } = score;

    /// <summary>
    /// Looks at a schedule after a move. Mixing costs about a change to every train, so it waits for that many.
    /// </summary>
    public bool Follow(Schedule schedule, ScheduleMove move) =>
        Learn(schedule, mix: (changesSinceMix += move.Changes.Length) > Paths.Length);

    /// <summary>
    /// Takes the whole schedule if that is better, and with <paramref name="mix"/> its better parts. Says whether it
    /// gained.
    /// </summary>
    public bool Learn(Schedule schedule, bool mix)
    {
        PathScore before = Score;
        if (mix)
        {
            changesSinceMix = 0;
            (TimedPath?[] mixed, PathScore mixedScore) = crossover.Mix(schedule, Paths);
            (Paths, Score) = Score.IsBetterThan(mixedScore) ? (Paths, Score) : (mixed, mixedScore);
        }

        if (schedule.Score.IsBetterThan(Score))
        {
            (Paths, Score) = (schedule.Snapshot(), schedule.Score);
        }

        if (Score != before)
        {
            onBetter(Score);
        }

        return Score != before;
    }
}
