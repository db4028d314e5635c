using Highball.Model;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// How many locomotives a timetable needs, kept up to date as trains move. Each leg keeps the type that hauls it now,
/// and maintenance is ignored, so the count is the legs less a largest matching of arrivals to departures. An empty run
/// is taken to last as long as it does now.
/// </summary>
internal sealed class FleetEstimate
{
    /// <summary>The seconds by which a locomotive may be late for <see cref="Nearly"/>.</summary>
    private static readonly int[] Tolerances = [300, 900, 1800];

    private readonly RosterProblem problem;
    private readonly TypeMatching[] rolls;
    private readonly List<EstimatedTrip>[] jobsOfTrains;

    /// <param name="problem">The timetable, with its empty runs measured.</param>
    /// <param name="rosters">Rosters for it, or for one much like it.</param>
    /// <param name="movable">The trains that may move. Each is one job if one type can haul all of it.</param>
    /// <param name="rng">Picks a type for each train that has no locomotive.</param>
    public FleetEstimate(RosterProblem problem, IEnumerable<Roster> rosters, IReadOnlySet<string> movable, Rng rng)
    {
        this.problem = problem;
        ILookup<int, LocomotiveType> haulers = EarlierRosters
            .Chains(problem, rosters)
            .SelectMany(chain => chain.Legs, (chain, leg) => (leg, chain.Type))
            .ToLookup(pair => pair.leg, pair => pair.Type);
        Dictionary<LocomotiveType, TypeMatching> byType = problem.Types.ToDictionary(
            type => type,
            type => new TypeMatching(type)
        );
        jobsOfTrains = [.. problem.Trains.Select(_ => new List<EstimatedTrip>())];
        foreach ((int index, TrainToHaul train) in problem.Trains.Index().Where(train => problem.IsOpen[train.Index]))
        {
            bool isWhole = movable.Contains(train.Train.Id) && TypesFor(train.Legs).Length > 0;
            foreach (int[] legs in isWhole ? [train.Legs] : train.Legs.Chunk(1))
            {
                LocomotiveType[] able = TypesFor(legs);
                LocomotiveType[] present = [.. haulers[legs[0]].Where(able.Contains)];
                for (int i = 0; i < train.Traction.Locomotives; i++)
                {
                    TypeMatching roll = byType[i < present.Length ? present[i] : rng.Pick(able)];
                    jobsOfTrains[index]
                        .Add(new(roll, roll.Jobs.Count, problem.Legs[legs[0]], problem.Legs[legs[^1]], legs[^1]));
                    roll.Jobs.Add(jobsOfTrains[index][^1]);
                }
            }
        }

        rolls = [.. byType.Values.Where(roll => roll.Jobs.Count > 0)];
        Array.ForEach(rolls, Fill);

        LocomotiveType[] TypesFor(int[] legs) =>
            Array.FindAll(problem.Types, type => Array.TrueForAll(legs, leg => type.MayHaul[leg]));
    }

    /// <summary>The jobs that a given fleet can't do, and the locomotives that would do them all.</summary>
    public (int Undone, int Used) Count =>
        (
            rolls.Sum(roll => (roll.Jobs.Count - roll.WithStarts?.Largest()) ?? 0),
            rolls.Sum(roll => roll.Jobs.Count - roll.Links.Largest())
        );

    /// <summary>
    /// The locomotives that would do if each could be a little late, added up for several meanings of a little.
    /// </summary>
    public int Nearly => rolls.Sum(roll => roll.NearLinks.Sum(links => roll.Jobs.Count - links.Largest()));

    /// <summary>Whether the train may take any path, and not only its own at another time.</summary>
    public bool IsWhole(int train) => jobsOfTrains[train].Count == problem.Trains[train].Traction.Locomotives;

    /// <summary>Gives a train other times. Legs between its first and its last move with its departure.</summary>
    public void Move(int train, int departure, int arrival)
    {
        (Trip first, Trip last) = (
            problem.Legs[problem.Trains[train].Legs[0]],
            problem.Legs[problem.Trains[train].Legs[^1]]
        );
        foreach (EstimatedTrip job in jobsOfTrains[train])
        {
            (int leaves, int shift) = (job.Departure, job.Shift);
            job.Departure = job.First.Departure + departure - first.Departure;
            job.Shift = job.Last.Next == Trip.None ? arrival - last.Arrival : departure - first.Departure;
            foreach (EstimatedTrip other in job.Roll.Jobs)
            {
                if (other.First.Train != train)
                {
                    Relink(job, other, job.Shift - shift);
                    Relink(other, job, leaves - job.Departure);
                }
            }

            LinkStarts(job);
        }
    }

    private void Fill(TypeMatching roll)
    {
        int count = roll.Jobs.Count;
        (roll.Links, roll.WithStarts) = (
            new(count, count),
            problem.IsSized ? null : new(count + roll.Type.Locomotives.Length, count)
        );
        roll.NearLinks = Array.ConvertAll(Tolerances, _ => new Matching(count, count));
        foreach (EstimatedTrip job in roll.Jobs)
        {
            roll.Jobs.ForEach(other => Link(job, other, Late(job, other)));
            LinkStarts(job);
        }
    }

    /// <summary>How late a locomotive would be for one job after another.</summary>
    private int Late(EstimatedTrip before, EstimatedTrip after) =>
        before.Last.Train != after.First.Train ? Ready(before.LastLeg, after) + before.Shift - after.Departure
        : before.LastLeg == after.First.Previous ? 0
        : int.MaxValue;

    /// <summary>Most pairs are hours from the point where a change would matter.</summary>
    private void Relink(EstimatedTrip before, EstimatedTrip after, int change)
    {
        int late = Late(before, after);
        if (Math.Max(late, late - change) > 0 && Math.Min(late, late - change) <= Tolerances[^1])
        {
            Link(before, after, late);
        }
    }

    private static void Link(EstimatedTrip before, EstimatedTrip after, int late)
    {
        before.Roll.Links.Set(before.Index, after.Index, late <= 0);
        before.Roll.WithStarts?.Set(before.Index, after.Index, late <= 0);
        for (int level = 0; level < Tolerances.Length; level++)
        {
            before.Roll.NearLinks[level].Set(before.Index, after.Index, late <= Tolerances[level]);
        }
    }

    private void LinkStarts(EstimatedTrip job)
    {
        int[] locomotives = job.Roll.Type.Locomotives;
        for (int i = 0; i < locomotives.Length; i++)
        {
            job.Roll.WithStarts!.Set(
                job.Roll.Jobs.Count + i,
                job.Index,
                Ready(problem.StartOf(locomotives[i]), job) <= job.Departure
            );
        }
    }

    /// <summary>When a locomotive that arrives with the leg could leave with the job.</summary>
    private int Ready(int leg, EstimatedTrip job)
    {
        Territory territory = job.Roll.Type.Territory;
        return problem.Turnaround
            + (
                problem.Legs[leg].To == job.First.From
                    ? problem.Legs[leg].Arrival
                    : territory.Earliest[leg][territory.YardAt[job.First.From]]
            );
    }

    /// <summary>One locomotive's work on successive legs of one train.</summary>
    private sealed record EstimatedTrip(TypeMatching Roll, int Index, Trip First, Trip Last, int LastLeg)
    {
        public int Departure { get; set; } = First.Departure;

        /// <summary>How much later it arrives than when the empty runs were measured.</summary>
        public int Shift { get; set; }
    }

    /// <summary>
    /// A type's jobs, and which may follow which: among themselves, and after its locomotives' starts too.
    /// </summary>
    private sealed class TypeMatching(LocomotiveType type)
    {
        public LocomotiveType Type => type;

        public List<EstimatedTrip> Jobs { get; } = [];

        public Matching Links { get; set; } = new(0, 0);

        public Matching[] NearLinks { get; set; } = [];

        public Matching? WithStarts { get; set; }
    }
}
