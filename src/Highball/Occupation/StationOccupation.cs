namespace Highball.Occupation;

/// <summary>A stretch of time, with both ends included.</summary>
internal readonly record struct Interval(int From, int To);

/// <summary>How many trains are present at a station with a limit, at each second.</summary>
internal sealed class StationOccupation(int tracks)
{
    // The number present from each time until the next. Neighbours differ, and the first and last are zero.
    private List<int> times = [int.MinValue];
    private List<int> present = [0];
    private List<(Interval Stay, int Owner)> stays = [];

    public IReadOnlyList<(Interval Stay, int Owner)> Stays => stays;

    public StationOccupation Copy() =>
        new(tracks)
        {
            times = [.. times],
            present = [.. present],
            stays = [.. stays],
        };

    public void Add(Interval stay, int owner)
    {
        stays.Add((stay, owner));
        Change(stay, 1);
    }

    public void Remove(Interval stay, int owner)
    {
        int at = stays.Count - 1;
        while (stays[at].Owner != owner || stays[at].Stay != stay)
        {
            at--;
        }

        stays.RemoveAt(at);
        Change(stay, -1);
    }

    /// <summary>
    /// Replaces <paramref name="free"/> with the longest parts of <paramref name="within"/> that have room.
    /// </summary>
    public void FindRoom(Interval within, List<Interval> free)
    {
        free.Clear();
        int from = within.From;
        for (int step = StepAt(within.From); step < times.Count && times[step] <= within.To; step++)
        {
            if (present[step] >= tracks)
            {
                if (times[step] > from)
                {
                    free.Add(new(from, times[step] - 1));
                }

                from = times[step + 1];
            }
        }

        if (from <= within.To)
        {
            free.Add(new(from, within.To));
        }
    }

    /// <summary>
    /// Whether the station is never full during the stay. If it is, adds those present then to any <paramref
    /// name="owners"/>.
    /// </summary>
    public bool HasRoom(Interval stay, List<int>? owners = null)
    {
        bool hasRoom = true;
        for (int step = StepAt(stay.From); step < times.Count && times[step] <= stay.To; step++)
        {
            if (present[step] < tracks)
            {
                continue;
            }

            if (owners is null)
            {
                return false;
            }

            hasRoom = false;
            (int from, int to) = (Math.Max(times[step], stay.From), Math.Min(times[step + 1] - 1, stay.To));
            foreach ((Interval other, int owner) in stays)
            {
                if (other.From <= to && from <= other.To)
                {
                    owners.Add(owner);
                }
            }
        }

        return hasRoom;
    }

    private int StepAt(int time) => times.BinarySearch(time) is int at && at >= 0 ? at : ~at - 1;

    private void Change(Interval stay, int by)
    {
        int first = Split(stay.From);
        int end = Split(stay.To + 1);
        for (int step = first; step < end; step++)
        {
            present[step] += by;
        }

        JoinIfEqual(end);
        JoinIfEqual(first);
    }

    private int Split(int time)
    {
        int step = StepAt(time);
        if (times[step] != time)
        {
            times.Insert(++step, time);
            present.Insert(step, present[step - 1]);
        }

        return step;
    }

    private void JoinIfEqual(int step)
    {
        if (present[step] == present[step - 1])
        {
            times.RemoveAt(step);
            present.RemoveAt(step);
        }
    }
}
