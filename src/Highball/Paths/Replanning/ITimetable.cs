using Highball.Occupation;

namespace Highball.Paths;

/// <summary>
/// A schedule that later stages may change, one train at a time, as far as what was built on it allows.
/// </summary>
internal interface ITimetable
{
    /// <summary>The paths. Only this timetable may change them.</summary>
    Schedule Schedule { get; }

    ITimetable Copy();

    /// <summary>Gives a candidate the path if it fits and breaks nothing. Returns whether it did.</summary>
    /// <param name="candidate">The train, which may or may not run already.</param>
    /// <param name="path">A path that keeps its request's own rules.</param>
    /// <param name="isNeeded">Whether the change is worth more time in transit for wagons.</param>
    bool TrySet(CandidateTrain candidate, TimedPath path, bool isNeeded = false);

    /// <summary>
    /// Gives a candidate that runs a path which fits, or none, whatever wagons that leaves behind. Returns the trains
    /// that had to be cancelled to keep a service's intervals, with the paths that they had.
    /// </summary>
    IReadOnlyList<(CandidateTrain Candidate, TimedPath Path)> Force(CandidateTrain candidate, TimedPath? path);
}

/// <summary>A schedule on which no wagon connections are built.</summary>
internal sealed class PlainTimetable(PathProblem problem, Schedule schedule) : ITimetable
{
    public Schedule Schedule => schedule;

    public ITimetable Copy() => new PlainTimetable(problem, new Schedule(problem, schedule.Snapshot()));

    public bool TrySet(CandidateTrain candidate, TimedPath path, bool isNeeded = false)
    {
        TimedPath? old = schedule[candidate.Index];
        schedule.Set(candidate.Index, null);
        bool fits = schedule.Traffic.Fits(path);
        schedule.Set(candidate.Index, fits ? path : old);
        return fits;
    }

    public IReadOnlyList<(CandidateTrain Candidate, TimedPath Path)> Force(CandidateTrain candidate, TimedPath? path)
    {
        schedule.Set(candidate.Index, path);
        return [];
    }
}
