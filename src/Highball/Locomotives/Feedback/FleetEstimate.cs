using Highball.Model;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// How many locomotives a timetable needs, kept up to date as trains move. Each task keeps the type that covers it now,
/// and maintenance is ignored, so the number is the tasks less a largest matching of arrivals to departures. An empty
/// run is taken to last as long as it does now.
/// </summary>
internal sealed class FleetEstimate
{
    /// <summary>
    /// The most tasks for a matching of tasks. The estimate keeps five bits for each pair of one type.
    /// </summary>
    public const int MostTasks = 40_000;

    private readonly int[] nearMissSeconds = [.. RetimingParameters.Default.NearMissSeconds];
    private readonly RosterProblem problem;
    private readonly TypeMatchings[] types;
    private readonly List<MovableTask>[] tasksByTrain;

    /// <param name="problem">The timetable, with its empty runs measured.</param>
    /// <param name="rosters">Rosters for that timetable, or for one much like it.</param>
    /// <param name="movable">The trains that may move. One type hauls all of such a train if any type may.</param>
    /// <param name="rng">Picks a type for each task that has no locomotive.</param>
    public FleetEstimate(RosterProblem problem, IEnumerable<Roster> rosters, IReadOnlySet<string> movable, Rng rng)
    {
        this.problem = problem;
        ILookup<int, LocomotiveType> haulers = EarlierRosters
            .ToSequences(problem, rosters)
            .SelectMany(sequence => sequence.Trips, (sequence, trip) => (Trip: trip, sequence.Type))
            .ToLookup(pair => pair.Trip, pair => pair.Type);
        Dictionary<LocomotiveType, TypeMatchings> byType = problem.Types.ToDictionary(
            type => type,
            type => new TypeMatchings(type)
        );
        tasksByTrain = [.. problem.Trains.Select(_ => new List<MovableTask>())];
        foreach (
            (int index, TrainToHaul train) in problem.Trains.Index().Where(train => problem.IsHaulable[train.Index])
        )
        {
            bool isWhole = movable.Contains(train.Train.Id) && TypesFor(train.Trips).Length > 0;
            foreach (int[] trips in isWhole ? [train.Trips] : train.Trips.Chunk(1))
            {
                LocomotiveType[] able = TypesFor(trips);
                LocomotiveType[] present = [.. haulers[trips[0]].Where(able.Contains)];
                for (int i = 0; i < train.Traction.Locomotives; i++)
                {
                    AddTask(byType[i < present.Length ? present[i] : rng.Pick(able)], index, trips);
                }
            }
        }

        types = [.. byType.Values.Where(type => type.Tasks.Count > 0)];
        foreach (TypeMatchings type in types)
        {
            LinkAllTasks(type);
        }
    }

    /// <summary>The tasks that a given fleet can't cover.</summary>
    public int Uncovered() => problem.SizesFleet ? 0 : types.Sum(type => type.Tasks.Count - type.WithStarts!.Largest());

    /// <summary>The locomotives that would cover all tasks.</summary>
    public int Used() => types.Sum(type => type.Tasks.Count - type.InTime.Largest());

    /// <summary>
    /// The locomotives that would do if each could be a little late, added up over the levels of lateness.
    /// </summary>
    public int UsedWithNearMisses() =>
        types.Sum(type => type.NearMisses.Sum(matching => type.Tasks.Count - matching.Largest()));

    /// <summary>Whether each task is the whole train, which may then take any path and not only its own.</summary>
    public bool IsWhole(int train) => tasksByTrain[train].Count == problem.Trains[train].Traction.Locomotives;

    /// <summary>Gives a train other times. The stands between its trips move with its departure.</summary>
    public void Move(int train, int departure, int arrival)
    {
        int[] trips = problem.Trains[train].Trips;
        int departureShift = departure - problem.Trips[trips[0]].Departure;
        int arrivalShift = arrival - problem.Trips[trips[^1]].Arrival;
        foreach (MovableTask task in tasksByTrain[train])
        {
            int oldDeparture = task.Departure;
            int oldShift = task.ArrivalShift;
            task.Departure = task.First.Departure + departureShift;
            task.ArrivalShift = task.LastTrip == trips[^1] ? arrivalShift : departureShift;
            foreach (MovableTask other in task.Matchings.Tasks)
            {
                if (other.First.Train != train)
                {
                    Relink(task, other, addedLateness: task.ArrivalShift - oldShift);
                    Relink(other, task, addedLateness: oldDeparture - task.Departure);
                }
            }

            LinkStarts(task);
        }
    }

    private LocomotiveType[] TypesFor(int[] trips) =>
        Array.FindAll(problem.Types, type => Array.TrueForAll(trips, trip => type.MayHaul[trip]));

    private void AddTask(TypeMatchings type, int train, int[] trips)
    {
        MovableTask task = new(type, type.Tasks.Count, problem.Trips[trips[0]], trips[^1]);
        type.Tasks.Add(task);
        tasksByTrain[train].Add(task);
    }

    private void LinkAllTasks(TypeMatchings type)
    {
        int count = type.Tasks.Count;
        type.InTime = new BipartiteMatching(count, count);
        type.WithStarts = problem.SizesFleet
            ? null
            : new BipartiteMatching(count + type.Type.Locomotives.Length, count);
        type.NearMisses = Array.ConvertAll(nearMissSeconds, _ => new BipartiteMatching(count, count));
        foreach (MovableTask task in type.Tasks)
        {
            foreach (MovableTask next in type.Tasks)
            {
                Link(task, next, Lateness(task, next));
            }

            LinkStarts(task);
        }
    }

    /// <summary>How late a locomotive would be for one task after another.</summary>
    private int Lateness(MovableTask before, MovableTask after)
    {
        if (before.First.Train != after.First.Train)
        {
            return ReadyFor(after, before.LastTrip) + before.ArrivalShift - after.Departure;
        }

        return before.LastTrip == after.First.Previous ? 0 : int.MaxValue;
    }

    /// <summary>
    /// Most pairs of tasks are hours from the point where a change would matter, and are passed over.
    /// </summary>
    private void Relink(MovableTask before, MovableTask after, int addedLateness)
    {
        int lateness = Lateness(before, after);
        int oldLateness = lateness - addedLateness;
        if (Math.Max(lateness, oldLateness) > 0 && Math.Min(lateness, oldLateness) <= nearMissSeconds[^1])
        {
            Link(before, after, lateness);
        }
    }

    private void Link(MovableTask before, MovableTask after, int lateness)
    {
        TypeMatchings type = before.Matchings;
        type.InTime.Set(before.Index, after.Index, lateness <= 0);
        type.WithStarts?.Set(before.Index, after.Index, lateness <= 0);
        for (int level = 0; level < nearMissSeconds.Length; level++)
        {
            type.NearMisses[level].Set(before.Index, after.Index, lateness <= nearMissSeconds[level]);
        }
    }

    private void LinkStarts(MovableTask task)
    {
        TypeMatchings type = task.Matchings;
        int[] locomotives = type.Type.Locomotives;
        for (int i = 0; i < locomotives.Length; i++)
        {
            bool isInTime = ReadyFor(task, problem.StartOf(locomotives[i])) <= task.Departure;
            type.WithStarts!.Set(type.Tasks.Count + i, task.Index, isInTime);
        }
    }

    /// <summary>When a locomotive that arrives with a trip, as it was measured, could leave with the task.</summary>
    private int ReadyFor(MovableTask task, int trip)
    {
        Territory territory = task.Matchings.Type.Territory;
        int arrival =
            problem.Trips[trip].To == task.First.From
                ? problem.Trips[trip].Arrival
                : territory.EarliestArrivals[trip][territory.TerminalAt[task.First.From]];
        return arrival + problem.Turnaround;
    }

    /// <summary>One locomotive's work on successive trips of one train.</summary>
    /// <param name="Matchings">The matchings of the type that covers it.</param>
    /// <param name="Index">Its position among that type's tasks.</param>
    /// <param name="First">Its first trip, as it was measured.</param>
    /// <param name="LastTrip">The position of its last trip.</param>
    private sealed record MovableTask(TypeMatchings Matchings, int Index, Trip First, int LastTrip)
    {
        public int Departure { get; set; } = First.Departure;

        /// <summary>How much later it arrives than when the empty runs were measured.</summary>
        public int ArrivalShift { get; set; }
    }

    /// <summary>A type's tasks, and the matchings of each task to a task that may follow it.</summary>
    private sealed class TypeMatchings(LocomotiveType type)
    {
        public LocomotiveType Type => type;

        public List<MovableTask> Tasks { get; } = [];

        public BipartiteMatching InTime { get; set; } = new(0, 0);

        /// <summary>By level of lateness: the matching if a locomotive may be so late.</summary>
        public BipartiteMatching[] NearMisses { get; set; } = [];

        /// <summary>
        /// The matching in which a task may also follow a given locomotive's start; null in a sized fleet.
        /// </summary>
        public BipartiteMatching? WithStarts { get; set; }
    }
}
