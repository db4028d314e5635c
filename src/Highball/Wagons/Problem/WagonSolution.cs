using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// The objectives in their order: weight run, wagons delivered, their seconds in transit, and journey time.
/// </summary>
internal readonly record struct WagonScore(decimal Weight, long Wagons, long Transit, long Journey)
{
    public bool IsBetterThan(WagonScore other) =>
        (Weight, Wagons, -Transit, -Journey).CompareTo((other.Weight, other.Wagons, -other.Transit, -other.Journey))
        > 0;
}

/// <summary>New paths for some trains, and the itineraries of the groups that are to be delivered with them.</summary>
internal sealed record WagonMove(
    (FreightTrain Carrier, TimedPath? Path)[] Paths,
    (int Group, Ride[] Rides)[] Deliveries
);

/// <summary>
/// A schedule and the groups that it delivers. A group is delivered only while its trains' real times and loads allow
/// it, so the plan is valid after every step, services aside. It can go back to the state that it last kept.
/// </summary>
internal sealed class WagonSolution
{
    private readonly WagonProblem problem;
    private readonly Ride[]?[] itineraries;
    private readonly int[] transits;
    private readonly int[][] loads;
    private readonly bool[] isOnRoute;
    private readonly SortedSet<int>[] riders;
    private readonly Dictionary<FreightTrain, TimedPath?> oldPaths = [];
    private readonly Dictionary<int, (Ride[]? Rides, bool WasDelivered)> oldGroups = [];
    private (long Wagons, long Transit) totals;

    /// <param name="problem">The groups.</param>
    /// <param name="paths">By demand.</param>
    /// <param name="deliveries">The groups to deliver first; the others are delivered if they can be.</param>
    public WagonSolution(
        WagonProblem problem,
        IReadOnlyList<TimedPath?> paths,
        IEnumerable<(int Group, Ride[] Rides)> deliveries
    )
    {
        (this.problem, Schedule) = (problem, new(problem.Paths, paths));
        (itineraries, transits) = (new Ride[problem.Groups.Count][], [.. problem.Groups.Select(_ => -1)]);
        loads = [.. problem.Carriers.Select(carrier => new int[carrier.Last])];
        riders = [.. problem.Carriers.Select(_ => new SortedSet<int>())];
        isOnRoute = [.. problem.Carriers.Select(IsOnRoute)];
        foreach ((int group, Ride[]? rides) in problem.Given.Index())
        {
            Assign(group, rides);
        }

        Deliver(deliveries, Enumerable.Range(0, itineraries.Length));
        Keep();
    }

    public Schedule Schedule { get; }

    public WagonScore Score => new(Schedule.Score.Weight, totals.Wagons, totals.Transit, Schedule.Score.Journey);

    public WagonScore KeptScore { get; private set; }

    public (int Group, Ride[] Rides)[] Deliveries =>
        [.. Enumerable.Range(0, transits.Length).Where(IsDelivered).Select(group => (group, itineraries[group]!))];

    public WagonSolution Copy() => new(problem, Schedule.Snapshot(), Deliveries);

    public bool IsDelivered(int group) => transits[group] >= 0;

    /// <summary>A delivered group's seconds from its first departure to its last arrival.</summary>
    public int Transit(int group) => transits[group];

    /// <summary>The itinerary that a group has, or last had.</summary>
    public Ride[]? Itinerary(int group) => itineraries[group];

    /// <summary>The groups whose itineraries have the carrier, delivered or not.</summary>
    public SortedSet<int> Riders(FreightTrain carrier) => riders[carrier.Index];

    /// <summary>The wagons aboard as it leaves a call.</summary>
    public int Load(FreightTrain carrier, int call) => loads[carrier.Index][call];

    public bool Runs(FreightTrain carrier) => carrier.Demand is null || Schedule[carrier.Demand.Index] is not null;

    /// <summary>Whether the carrier runs, makes the call, and can shunt there as it is timed now.</summary>
    public bool Serves(FreightTrain carrier, int call) =>
        Runs(carrier)
        && (
            carrier.IsEnd(call)
                ? isOnRoute[carrier.Index] || !carrier.KeepsRoute
                : isOnRoute[carrier.Index]
                    && Departure(carrier, call) - Arrival(carrier, call) >= carrier.ShuntSeconds(call)
        );

    /// <summary>
    /// Whether the carrier serves both ends of the ride, and has room for so many more wagons between.
    /// </summary>
    public bool CanCarry(Ride ride, int wagons) =>
        Serves(ride.Carrier, ride.Board)
        && Serves(ride.Carrier, ride.Alight)
        && !loads[ride.Carrier.Index]
            .AsSpan(ride.Board..ride.Alight)
            .ContainsAnyInRange(Math.Max(0, ride.Carrier.Capacity - wagons + 1), int.MaxValue);

    /// <summary>The number of the visit that a call is, on the path that a request has.</summary>
    public int VisitOf(FreightTrain carrier, int call) =>
        call == carrier.Last ? Schedule[carrier.Demand!.Index]!.Runs.Length : call;

    public int Arrival(FreightTrain carrier, int call) =>
        carrier.Timed?.Visits[call].Arrival.Seconds
        ?? Schedule[carrier.Demand!.Index]!.Runs[VisitOf(carrier, call) - 1].Exit;

    public int Departure(FreightTrain carrier, int call) =>
        carrier.Timed?.Visits[call].Departure.Seconds ?? Schedule[carrier.Demand!.Index]!.Runs[call].Enter;

    /// <summary>Gives a request a path that fits, or none. Its groups are no longer delivered.</summary>
    public void SetPath(FreightTrain carrier, TimedPath? path)
    {
        foreach (int group in riders[carrier.Index])
        {
            Withdraw(group);
        }

        oldPaths.TryAdd(carrier, Schedule[carrier.Demand!.Index]);
        Schedule.Set(carrier.Demand.Index, path);
        isOnRoute[carrier.Index] = IsOnRoute(carrier);
    }

    public void Withdraw(int group)
    {
        oldGroups.TryAdd(group, (itineraries[group], IsDelivered(group)));
        if (IsDelivered(group))
        {
            Count(group, -1);
            transits[group] = -1;
        }
    }

    /// <summary>Gives a group an itinerary, and delivers it by that if it can be.</summary>
    public bool TryDeliver(int group, Ride[] rides)
    {
        Withdraw(group);
        Assign(group, rides);
        if (Fits(problem.Groups[group], rides))
        {
            transits[group] =
                Arrival(rides[^1].Carrier, rides[^1].Alight) - Departure(rides[0].Carrier, rides[0].Board);
            Count(group, 1);
        }

        return IsDelivered(group);
    }

    /// <summary>Delivers the groups that it can of some, in order, and then of others, the largest first.</summary>
    public void Deliver(IEnumerable<(int Group, Ride[] Rides)> first, IEnumerable<int> others)
    {
        foreach ((int group, Ride[] rides) in first)
        {
            TryDeliver(group, rides);
        }

        foreach (
            int group in others
                .Where(group => !IsDelivered(group) && itineraries[group] is not null)
                .OrderByDescending(group => problem.Groups[group].Wagons)
                .ToArray()
        )
        {
            TryDeliver(group, itineraries[group]!);
        }
    }

    /// <summary>Makes a change if its paths fit, and returns whether they did. Its services may be broken.</summary>
    public bool TryMake(WagonMove change)
    {
        Array.ForEach(change.Paths, own => SetPath(own.Carrier, null));
        foreach ((FreightTrain carrier, TimedPath? path) in change.Paths)
        {
            if (path is not null && !Schedule.Traffic.Fits(path))
            {
                return false;
            }

            SetPath(carrier, path);
        }

        Array.ForEach(change.Deliveries, delivery => Withdraw(delivery.Group));
        Deliver(change.Deliveries, oldGroups.Keys.Order());
        return true;
    }

    /// <summary>The groups that have been touched since the state was kept.</summary>
    public int[] Touched() => [.. oldGroups.Keys.Order()];

    /// <summary>What has been done since the state was kept.</summary>
    public WagonMove Changes() =>
        new(
            [
                .. oldPaths
                    .Where(old => !TimedPath.Same(old.Value, Schedule[old.Key.Demand!.Index]))
                    .Select(old => (old.Key, Schedule[old.Key.Demand!.Index])),
            ],
            [.. Touched().Where(IsDelivered).Select(group => (group, itineraries[group]!))]
        );

    public void Keep()
    {
        oldPaths.Clear();
        oldGroups.Clear();
        KeptScore = Score;
    }

    public void GoBack()
    {
        KeyValuePair<FreightTrain, TimedPath?>[] paths = [.. oldPaths];
        Array.ForEach(paths, old => SetPath(old.Key, null));
        Array.ForEach(paths, old => SetPath(old.Key, old.Value));
        KeyValuePair<int, (Ride[]? Rides, bool WasDelivered)>[] groups = [.. oldGroups];
        Array.ForEach(groups, old => Withdraw(old.Key));
        Array.ForEach(groups, old => Assign(old.Key, old.Value.Rides));
        Deliver(groups.Where(old => old.Value.WasDelivered).Select(old => (old.Key, old.Value.Rides!)), []);
        Keep();
    }

    private bool IsOnRoute(FreightTrain carrier) =>
        carrier.Timed is not null
        || (
            Schedule[carrier.Demand!.Index] is TimedPath path
            && path.Runs.Select(run => problem.Paths.Model.Tracks[run.Track].To).SequenceEqual(carrier.Calls.Skip(1))
        );

    private void Assign(int group, Ride[]? rides)
    {
        if (rides != itineraries[group])
        {
            Array.ForEach(itineraries[group] ?? [], ride => riders[ride.Carrier.Index].Remove(group));
            Array.ForEach((itineraries[group] = rides) ?? [], ride => riders[ride.Carrier.Index].Add(group));
        }
    }

    private void Count(int group, int sign)
    {
        int wagons = sign * problem.Groups[group].Wagons;
        totals = (totals.Wagons + wagons, totals.Transit + ((long)wagons * transits[group]));
        foreach (Ride ride in itineraries[group]!)
        {
            for (int call = ride.Board; call < ride.Alight; call++)
            {
                loads[ride.Carrier.Index][call] += wagons;
            }
        }
    }

    private bool Fits(Group group, Ride[] rides)
    {
        Interval leaves = new(group.Ready.Seconds, Time.Horizon);
        foreach ((FreightTrain carrier, int board, int alight) in rides)
        {
            if (
                !CanCarry(new(carrier, board, alight), group.Wagons)
                || Departure(carrier, board) < leaves.From
                || Departure(carrier, board) > leaves.To
            )
            {
                return false;
            }

            Interval wait = problem.ExchangeAt(carrier.Calls[alight]);
            leaves = new(Arrival(carrier, alight) + wait.From, Arrival(carrier, alight) + wait.To);
        }

        return Arrival(rides[^1].Carrier, rides[^1].Alight) <= group.Due.Seconds;
    }
}
