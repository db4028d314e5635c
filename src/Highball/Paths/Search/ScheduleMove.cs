using Highball.Occupation;

namespace Highball.Paths;

/// <summary>One demand's path before and after a move; null where it does not run.</summary>
internal readonly record struct PathChange(int Demand, TimedPath? Before, TimedPath? After);

/// <summary>New paths for a few demands at once.</summary>
internal sealed class ScheduleMove(PathChange[] changes)
{
    public PathChange[] Changes => changes;

    /// <summary>Makes the move, unless the schedule has changed in a way that spoils it.</summary>
    public bool TryApply(Schedule schedule)
    {
        foreach (PathChange change in changes)
        {
            if (schedule[change.Demand] != change.Before)
            {
                return false;
            }
        }

        foreach (PathChange change in changes)
        {
            schedule.Set(change.Demand, null);
        }

        foreach (PathChange change in changes)
        {
            if (change.After is not null && !schedule.Traffic.Fits(change.After))
            {
                Undo(schedule);
                return false;
            }

            schedule.Set(change.Demand, change.After);
        }

        return true;
    }

    /// <summary>Brings a list of the demands that do not run up to date, after the move is made.</summary>
    public void Update(List<int> rejected)
    {
        foreach (PathChange change in changes)
        {
            if (change.Before is null)
            {
                rejected.Remove(change.Demand);
            }
            else if (change.After is null)
            {
                rejected.Add(change.Demand);
            }
        }
    }

    private void Undo(Schedule schedule)
    {
        foreach (PathChange change in changes)
        {
            schedule.Set(change.Demand, change.Before);
        }
    }
}
