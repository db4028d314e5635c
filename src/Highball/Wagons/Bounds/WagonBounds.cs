using Highball.Model;
using Highball.Optimization;

namespace Highball.Wagons;

/// <summary>Bounds for plans in which the same trains run as in a loading, from their times on an empty line.</summary>
internal sealed class WagonBounds
{
    private readonly WagonProblem problem;
    private readonly bool[] runs;
    private readonly long givenWagons;

    public WagonBounds(WagonProblem problem, WagonSolution loading, BoardingPoints boardings, SearchBudget budget)
    {
        (this.problem, runs) = (problem, Array.ConvertAll(problem.Carriers, loading.Runs));
        (Given, givenWagons) = DeliveryBound.Best(problem, loading, budget.ForProof(0.5));

        // A group that time runs out on keeps the running time alone.
        Alone =
        [
            .. problem.Groups.Select(group =>
                group.Trains.Count > 0
                    ? null
                    : (int?)Math.Min(boardings.SecondsTo(group.Destination)[group.Origin.Index], Time.Horizon)
            ),
        ];
        Cores.ForEach(
            problem.Free,
            budget.Threads,
            budget.Deadline,
            () => new ItinerarySearch(problem, boardings),
            (group, search) => Alone[group] = search.Find(group, loading, Leeway.Any, Time.Horizon)?.Seconds
        );
    }

    /// <summary>The best groups to deliver that were found, of those whose trains are given.</summary>
    public int[] Given { get; }

    /// <summary>
    /// By group whose trains are not given: its least seconds in transit; null if it can't be delivered.
    /// </summary>
    public int?[] Alone { get; }

    /// <summary>No plan delivers more wagons.</summary>
    public long Wagons =>
        givenWagons
        + problem.Free.Where(group => Alone[group] is not null).Sum(group => (long)problem.Groups[group].Wagons);

    /// <summary>
    /// The running requests, with what their services ask of every plan, ready for these itineraries.
    /// </summary>
    public static EventActivityNetwork Relax(WagonProblem problem, WagonSolution loading, Ride[][] itineraries)
    {
        EventActivityNetwork sketch = new(
            problem,
            loading,
            problem.Carriers.Where(carrier => carrier.Timed is null && loading.Runs(carrier)),
            itineraries,
            NetworkPurpose.Bounding
        );
        foreach (Service service in problem.Services.Keys)
        {
            ServiceIntervals.AddForced(sketch, service, ServiceIntervals.Running(problem, loading, service));
        }

        return sketch;
    }

    public bool HoldFor(WagonSolution loading) =>
        Array.TrueForAll(problem.Carriers, carrier => runs[carrier.Index] == loading.Runs(carrier));

    /// <summary>
    /// The least wagon-seconds in transit of the loading's groups: by any itineraries, and by the same.
    /// </summary>
    public (long Any, long Same) Transit(WagonSolution loading, Deadline deadline)
    {
        (int Group, Ride[] Rides)[] all = loading.Deliveries;
        (int Group, Ride[] Rides)[] given = Array.FindAll(all, own => problem.Given[own.Group] is not null);
        long any =
            Transit(loading, given, deadline)
            + all.Except(given).Sum(own => (long)problem.Groups[own.Group].Wagons * (Alone[own.Group] ?? 0));
        return (any, given.Length == all.Length ? any : Math.Max(any, Transit(loading, all, deadline)));
    }

    /// <summary>
    /// The least wagon-seconds at exchanges, with the same itineraries and no more journey time. Slow trains would
    /// shorten the waits, so journey time has a price, and what the loading's own would cost is given back.
    /// </summary>
    public long Standing(WagonSolution loading, long reached, Deadline deadline)
    {
        (int Group, Ride[] Rides)[] all = loading.Deliveries;
        long bound = all.Sum(own =>
            problem.Groups[own.Group].Wagons
            * own.Rides.Skip(1).Sum(ride => (long)problem.ExchangeAt(ride.Carrier.Calls[ride.Board]).From)
        );
        long journey = problem
            .Carriers.Where(carrier => carrier.Timed is null)
            .Sum(carrier => (long)(loading.Schedule[carrier.Demand!.Index]?.Journey ?? 0));
        EventActivityNetwork? sketch = null;
        foreach (
            long price in ((long[])[loading.Score.Wagons, 0, 16]).TakeWhile(_ => bound < reached && !deadline.HasPassed)
        )
        {
            sketch ??= Holding(loading, all);
            bound = (long)
                Int128.Max(bound, (sketch.Best((0, 1, price), deadline).Cost ?? 0) - ((Int128)price * journey));
        }

        return bound;
    }

    private long Transit(WagonSolution loading, (int Group, Ride[] Rides)[] deliveries, Deadline deadline) =>
        deliveries.Length > 0
        && !deadline.HasPassed
        && Holding(loading, deliveries).Best((1, 0, 0), deadline).Cost is Int128 cost
            ? (long)cost
            : deliveries.Sum(own =>
                problem.Groups[own.Group].Wagons
                * own.Rides.Select(
                        (ride, i) =>
                            (long)Math.Max(0, ride.Carrier.Running(ride.Board, ride.Alight) - ride.Carrier.Detour)
                            + (i > 0 ? problem.ExchangeAt(ride.Carrier.Calls[ride.Board]).From : 0)
                    )
                    .Sum()
            );

    private EventActivityNetwork Holding(WagonSolution loading, (int Group, Ride[] Rides)[] deliveries)
    {
        EventActivityNetwork sketch = Relax(problem, loading, Array.ConvertAll(deliveries, own => own.Rides));
        return Array.TrueForAll(deliveries, own => sketch.TryAdd(own.Group, own.Rides))
            ? sketch
            : throw new InvalidOperationException("The bound's model of the times does not admit the plan.");
    }
}
