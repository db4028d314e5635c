using Highball.Occupation;

namespace Highball.Paths;

/// <summary>Changes to a schedule that are being tried out, with what they lose so far.</summary>
internal sealed class TrialMove(CandidateTrain[] demands, Schedule schedule, double[] worth)
{
    private readonly List<int> touched = [];
    private readonly bool[] isTouched = new bool[demands.Length];
    private readonly TimedPath?[] before = new TimedPath?[demands.Length];

    /// <summary>
    /// The loss if every lifted demand were to get its quickest path alone. It only grows as they are placed.
    /// </summary>
    public double Loss { get; private set; }

    public List<int> Touched => touched;

    public bool HasTouched(int demand) => isTouched[demand];

    /// <summary>A touched demand's path before the trial.</summary>
    public TimedPath? Before(int demand) => before[demand];

    /// <summary>Takes a demand out of the schedule, whether it runs or not, until it is placed again.</summary>
    public void Lift(int demand)
    {
        if (!isTouched[demand])
        {
            (isTouched[demand], before[demand]) = (true, schedule[demand]);
            touched.Add(demand);
        }

        Loss -= Cost(demand, schedule[demand]);
        schedule.Set(demand, null);
    }

    /// <summary>Gives a lifted demand a path, or leaves it without.</summary>
    public void Place(int demand, TimedPath? path)
    {
        Loss += Cost(demand, path);
        schedule.Set(demand, path);
    }

    /// <summary>Puts the schedule back as it was. Returns the changes if they are accepted and there are any.</summary>
    public ScheduleMove? End(bool accepted)
    {
        List<PathChange>? changes = null;
        foreach (int demand in touched)
        {
            if (accepted && !TimedPath.Same(before[demand], schedule[demand]))
            {
                (changes ??= []).Add(new(demand, before[demand], schedule[demand]));
            }

            schedule.Set(demand, before[demand]);
            isTouched[demand] = false;
        }

        touched.Clear();
        Loss = 0;
        return changes is null ? null : new([.. changes]);
    }

    private double Cost(int demand, TimedPath? path) =>
        path is null ? worth[demand] : path.Journey - demands[demand].PathAlone!.Journey;
}
