using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>New paths for some trains, and the itineraries of the groups that are to be delivered with them.</summary>
internal sealed record WagonMove((FreightTrain Train, TimedPath? Path)[] Paths, Itinerary[] Deliveries)
{
    /// <summary>The groups that give up their room to the deliveries.</summary>
    public int[] Displaced { get; init; } = [];
}

/// <summary>
/// A schedule and the groups that it delivers. A group is delivered only while its trains' real times and loads allow
/// it, so the plan is valid after every step, services aside. It can go back to the state that it last kept.
/// </summary>
internal sealed class WagonSolution
{
    private const int NotDelivered = -1;

    private readonly WagonProblem problem;

    // By group.
    private readonly Ride[]?[] ridesByGroup;
    private readonly int[] transits;

    // By train.
    private readonly int[][] loads;
    private readonly bool[] isOnRoute;
    private readonly SortedSet<int>[] riders;

    // What the trains and groups that have been touched were like when the state was kept.
    private readonly Dictionary<FreightTrain, TimedPath?> oldPaths = [];
    private readonly Dictionary<int, (Ride[]? Rides, bool WasDelivered)> oldGroups = [];
    private long deliveredWagons;
    private long transitSeconds;

    /// <param name="problem">The groups.</param>
    /// <param name="paths">The paths by candidate.</param>
    /// <param name="deliveries">The groups to deliver first; the others are delivered if they can be.</param>
    /// <param name="stranded">The trains that have a path but can carry nothing, if that is known yet.</param>
    public WagonSolution(
        WagonProblem problem,
        IReadOnlyList<TimedPath?> paths,
        IEnumerable<Itinerary> deliveries,
        StrandedTrains? stranded = null
    )
    {
        this.problem = problem;
        Schedule = new Schedule(problem.Paths, paths);
        Stranded = stranded;
        ridesByGroup = new Ride[problem.Groups.Count][];
        transits = [.. problem.Groups.Select(_ => NotDelivered)];
        loads = [.. problem.Trains.Select(train => new int[train.Last])];
        riders = [.. problem.Trains.Select(_ => new SortedSet<int>())];
        isOnRoute = [.. problem.Trains.Select(IsOnRoute)];
        foreach ((int group, Ride[]? rides) in problem.Given.Index())
        {
            Assign(group, rides);
        }

        Deliver(deliveries, problem.AllGroups);
        Keep();
    }

    public Schedule Schedule { get; }

    public StrandedTrains? Stranded { get; }

    public WagonScore Score => new(Schedule.Score.Weight, deliveredWagons, transitSeconds, Schedule.Score.Journey);

    public WagonScore KeptScore { get; private set; }

    public Itinerary[] Deliveries => [.. problem.AllGroups.Where(IsDelivered).Select(ItineraryOf)];

    /// <summary>The better of two solutions, and the first if they are as good.</summary>
    public static WagonSolution Better(WagonSolution first, WagonSolution second) =>
        second.Score.IsBetterThan(first.Score) ? second : first;

    public WagonSolution Copy() => new(problem, Schedule.Snapshot(), Deliveries, Stranded);

    public bool IsDelivered(int group) => transits[group] != NotDelivered;

    /// <summary>A delivered group's seconds from its first departure to its last arrival.</summary>
    public int Transit(int group) => transits[group];

    /// <summary>The rides that a group has, or last had.</summary>
    public Ride[]? RidesOf(int group) => ridesByGroup[group];

    /// <summary>The itinerary of a group that has rides.</summary>
    public Itinerary ItineraryOf(int group) => new(group, ridesByGroup[group]!);

    /// <summary>The groups whose itineraries have the train, delivered or not.</summary>
    public SortedSet<int> Riders(FreightTrain train) => riders[train.Index];

    public IEnumerable<Itinerary> DeliveriesOn(FreightTrain train) =>
        Riders(train).Where(IsDelivered).Select(ItineraryOf);

    /// <summary>The wagons aboard as the train leaves a call.</summary>
    public int Load(FreightTrain train, int call) => loads[train.Index][call];

    /// <summary>Whether the train has a path.</summary>
    public bool Runs(FreightTrain train) => train.Candidate is null || Schedule[train.Candidate.Index] is not null;

    /// <summary>Whether the train runs and is not stranded, so that it can take wagons.</summary>
    public bool Carries(FreightTrain train) => Runs(train) && Stranded?.Contains(train.Id) != true;

    public FreightTrain[] RunningRequests() => Array.FindAll(problem.Requests, Runs);

    /// <summary>Whether the train can take wagons, makes the call, and can shunt there as it is timed now.</summary>
    public bool Serves(FreightTrain train, int call)
    {
        if (!Carries(train))
        {
            return false;
        }

        if (train.IsEnd(call))
        {
            return isOnRoute[train.Index] || !train.KeepsRoute;
        }

        return isOnRoute[train.Index] && Departure(train, call) - Arrival(train, call) >= train.ShuntSeconds(call);
    }

    /// <summary>Whether the train serves both ends of the ride, and has room for so many more wagons between.</summary>
    public bool CanCarry(Ride ride, int wagons) =>
        Serves(ride.Train, ride.Board)
        && Serves(ride.Train, ride.Alight)
        && !loads[ride.Train.Index]
            .AsSpan(ride.Board..ride.Alight)
            .ContainsAnyInRange(Math.Max(0, ride.Train.MaxWagons - wagons + 1), int.MaxValue);

    /// <summary>The number of the visit that a call is, on the path that a request has.</summary>
    public int VisitOf(FreightTrain train, int call) => call == train.Last ? PathOf(train)!.Runs.Length : call;

    /// <summary>The path of a request or a catalogue path; null if it does not run.</summary>
    public TimedPath? PathOf(FreightTrain train) => Schedule[train.Candidate!.Index];

    public int Arrival(FreightTrain train, int call) =>
        train.Timed?.Visits[call].Arrival.Seconds ?? PathOf(train)!.Runs[VisitOf(train, call) - 1].Exit;

    public int Departure(FreightTrain train, int call) =>
        train.Timed?.Visits[call].Departure.Seconds ?? PathOf(train)!.Runs[call].Enter;

    /// <summary>The seconds from the end of one ride to the start of another.</summary>
    public int SecondsBetween(Ride inbound, Ride onward) =>
        Departure(onward.Train, onward.Board) - Arrival(inbound.Train, inbound.Alight);

    /// <summary>Gives a train a path that fits, or none. Its groups are no longer delivered.</summary>
    public void SetPath(FreightTrain train, TimedPath? path)
    {
        foreach (int group in riders[train.Index])
        {
            Withdraw(group);
        }

        oldPaths.TryAdd(train, PathOf(train));
        Schedule.Set(train.Candidate!.Index, path);
        isOnRoute[train.Index] = IsOnRoute(train);
    }

    public void Withdraw(int group)
    {
        oldGroups.TryAdd(group, (ridesByGroup[group], IsDelivered(group)));
        if (IsDelivered(group))
        {
            Count(group, sign: -1);
            transits[group] = NotDelivered;
        }
    }

    /// <summary>Gives a group its rides, and delivers it by those if it can be.</summary>
    public bool TryDeliver(int group, Ride[] rides)
    {
        Withdraw(group);
        Assign(group, rides);
        if (Fits(problem.Groups[group], rides))
        {
            transits[group] = Arrival(rides[^1].Train, rides[^1].Alight) - Departure(rides[0].Train, rides[0].Board);
            Count(group, sign: 1);
        }

        return IsDelivered(group);
    }

    /// <summary>Delivers the groups that it can of some, in order, and then of others, the largest first.</summary>
    public void Deliver(IEnumerable<Itinerary> first, IEnumerable<int> others)
    {
        foreach ((int group, Ride[] rides) in first)
        {
            TryDeliver(group, rides);
        }

        IEnumerable<int> waiting = others.Where(group => !IsDelivered(group) && ridesByGroup[group] is not null);
        foreach (int group in problem.LargestFirst(waiting).ToArray())
        {
            TryDeliver(group, ridesByGroup[group]!);
        }
    }

    /// <summary>Makes a move if its paths fit, and returns whether they did. Its services may be broken.</summary>
    public bool TryMake(WagonMove move)
    {
        foreach ((FreightTrain train, _) in move.Paths)
        {
            SetPath(train, null);
        }

        foreach ((FreightTrain train, TimedPath? path) in move.Paths)
        {
            if (path is not null && !Schedule.Traffic.Fits(path))
            {
                return false;
            }

            SetPath(train, path);
        }

        foreach (int group in move.Deliveries.Select(delivery => delivery.Group).Concat(move.Displaced))
        {
            Withdraw(group);
        }

        Deliver(move.Deliveries, oldGroups.Keys.Order());
        return true;
    }

    /// <summary>The groups that have been touched since the state was kept.</summary>
    public int[] Touched() => [.. oldGroups.Keys.Order()];

    /// <summary>What has been done since the state was kept.</summary>
    public WagonMove Changes()
    {
        IEnumerable<FreightTrain> moved = oldPaths.Keys.Where(train => !TimedPath.Same(oldPaths[train], PathOf(train)));
        return new WagonMove(
            [.. moved.Select(train => (train, PathOf(train)))],
            [.. Touched().Where(IsDelivered).Select(ItineraryOf)]
        )
        {
            Displaced = [.. Touched().Where(group => oldGroups[group].WasDelivered && !IsDelivered(group))],
        };
    }

    public void Keep()
    {
        oldPaths.Clear();
        oldGroups.Clear();
        KeptScore = Score;
    }

    public void GoBack()
    {
        // All paths are taken away before any is put back, since an old path may conflict with a new one.
        KeyValuePair<FreightTrain, TimedPath?>[] paths = [.. oldPaths];
        Array.ForEach(paths, old => SetPath(old.Key, null));
        Array.ForEach(paths, old => SetPath(old.Key, old.Value));

        List<Itinerary> delivered = [];
        foreach ((int group, (Ride[]? rides, bool wasDelivered)) in oldGroups.ToArray())
        {
            Withdraw(group);
            Assign(group, rides);
            if (wasDelivered)
            {
                delivered.Add(ItineraryOf(group));
            }
        }

        Deliver(delivered, others: []);
        Keep();
    }

    private bool IsOnRoute(FreightTrain train) =>
        !train.IsRequest || (PathOf(train) is TimedPath path && train.IsRouteOf(path));

    private void Assign(int group, Ride[]? rides)
    {
        if (rides == ridesByGroup[group])
        {
            return;
        }

        foreach (Ride ride in ridesByGroup[group] ?? [])
        {
            riders[ride.Train.Index].Remove(group);
        }

        ridesByGroup[group] = rides;
        foreach (Ride ride in rides ?? [])
        {
            riders[ride.Train.Index].Add(group);
        }
    }

    /// <summary>Adds a group's wagons to the totals and the loads, or takes them off.</summary>
    private void Count(int group, int sign)
    {
        int wagons = sign * problem.Groups[group].Wagons;
        deliveredWagons += wagons;
        transitSeconds += (long)wagons * transits[group];
        foreach (Ride ride in ridesByGroup[group]!)
        {
            for (int call = ride.Board; call < ride.Alight; call++)
            {
                loads[ride.Train.Index][call] += wagons;
            }
        }
    }

    private bool Fits(Group group, Ride[] rides)
    {
        Interval leaves = new(group.Ready.Seconds, Time.Horizon);
        int arrival = 0;
        foreach (Ride ride in rides)
        {
            if (!CanCarry(ride, group.Wagons))
            {
                return false;
            }

            int departure = Departure(ride.Train, ride.Board);
            if (departure < leaves.From || departure > leaves.To)
            {
                return false;
            }

            Interval wait = problem.ExchangeAt(ride.To);
            arrival = Arrival(ride.Train, ride.Alight);
            leaves = new Interval(arrival + wait.From, arrival + wait.To);
        }

        return arrival <= group.Due.Seconds;
    }
}
