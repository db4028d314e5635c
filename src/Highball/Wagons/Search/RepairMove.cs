using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// Plans some requests afresh, with all other trains where they are: it takes on as many of their groups as the times
/// and loads allow, works out the best times on an empty line, finds real paths near those, and tightens them. With all
/// requests, that is the first plan; with a few, a move of the search. One thread uses one of these.
/// </summary>
internal sealed class RepairMove(WagonProblem problem, WagonSolution loading, ItinerarySearch itineraries, Rng rng)
{
    private readonly PathPlacement placement = new(loading, rng);

    /// <param name="requests">The requests, running or not.</param>
    /// <param name="wishes">Groups that come before the others, with their itineraries.</param>
    /// <param name="first">A request to place before the others. With none, nothing is left to chance.</param>
    /// <param name="buffer">Seconds to aim for beyond each exchange's least, so that conflicts break fewer.</param>
    /// <param name="deadline">After it, the best times are no longer sought.</param>
    public void Replan(
        FreightTrain[] requests,
        (int Group, Ride[] Rides)[] wishes,
        FreightTrain? first,
        int buffer,
        Deadline deadline
    )
    {
        EventActivityNetwork sketch = Lift(requests, wishes, isPlain: first is null);
        int[] wanted = sketch.Best((requests.Length + 1, 0, 1), deadline, buffer).Times;
        Place(requests, sketch, wanted, first);
        RetimingMove.Apply(problem, loading, requests, deadline);
        Reroute(
            loading.Touched().Where(group => !loading.IsDelivered(group) || (first is not null && rng.Chance(0.1))),
            deadline
        );
    }

    /// <summary>Takes the requests' paths away, and sketches them with the demands that can hold together.</summary>
    public EventActivityNetwork Lift(FreightTrain[] requests, (int Group, Ride[] Rides)[] wishes, bool isPlain)
    {
        (Service Service, FreightTrain[] Trains)[] services =
        [
            .. ServiceIntervals.Of(requests).Select(service => (service, InOrder(service, requests, isPlain))),
        ];
        double noise = isPlain || rng.Chance(0.5) ? 0 : 2 * rng.NextDouble();
        (int Group, Ride[] Rides)[] groups =
        [
            .. wishes,
            .. requests
                .SelectMany(loading.Riders)
                .Except(wishes.Select(wish => wish.Group))
                .OrderByDescending(group =>
                    (
                        noise == 0 && !isPlain && loading.IsDelivered(group),
                        problem.Groups[group].Wagons * (1 + (noise * rng.NextDouble()))
                    )
                )
                .Select(group => (group, loading.Itinerary(group)!)),
        ];
        Array.ForEach(groups, own => loading.Withdraw(own.Group));

        // A sketch makes the detours of all its groups, even of those that it can't take, and that may shut out others.
        if (isPlain ? wishes.Length > 0 : requests.Any(carrier => carrier.Detour > 0) && rng.Chance(0.2))
        {
            groups = [.. wishes, .. groups.Skip(wishes.Length).Where(own => !own.Rides.Any(ride => ride.NeedsDetour))];
        }

        EventActivityNetwork sketch = new(
            problem,
            loading,
            requests,
            groups.Select(own => own.Rides),
            NetworkPurpose.Planning
        );
        Array.ForEach(requests, carrier => loading.SetPath(carrier, null));
        Array.ForEach(services, own => ServiceIntervals.AddInOrder(sketch, own.Service, own.Trains));
        Dictionary<(FreightTrain Carrier, int Call), int> loads = [];
        foreach ((int group, Ride[] rides) in groups)
        {
            int wagons = problem.Groups[group].Wagons;
            (FreightTrain Carrier, int Call)[] steps =
            [
                .. rides
                    .Where(ride => ride.Carrier.Capacity < int.MaxValue)
                    .SelectMany(ride =>
                        Enumerable.Range(ride.Board, ride.Alight - ride.Board).Select(call => (ride.Carrier, call))
                    ),
            ];
            if (
                Array.TrueForAll(steps, step =>
                    loading.Load(step.Carrier, step.Call) + loads.GetValueOrDefault(step) + wagons
                    <= step.Carrier.Capacity
                ) && sketch.TryAdd(group, rides)
            )
            {
                Array.ForEach(steps, step => loads[step] = loads.GetValueOrDefault(step) + wagons);
            }
        }

        return sketch;
    }

    /// <summary>
    /// Places the sketched requests one by one, mostly in order of time, so that a delay is passed on forwards.
    /// </summary>
    public void Place(FreightTrain[] requests, EventActivityNetwork sketch, int[] wanted, FreightTrain? first)
    {
        int jitter = first is null || rng.Chance(0.3) ? 0 : rng.Between(600, 30_000);
        foreach (
            FreightTrain carrier in requests.OrderBy(carrier =>
                (carrier != first, wanted[sketch.Departure(carrier, 0).Event] + rng.Between(0, jitter))
            )
        )
        {
            loading.SetPath(carrier, placement.Find(carrier, sketch, wanted, isPlain: first is null));
            sketch.Pin(carrier);
        }

        foreach (Service service in ServiceIntervals.Of(requests))
        {
            ServiceIntervals.Enforce(problem, loading, service);
        }

        loading.Deliver(sketch.Added, loading.Touched());
    }

    /// <summary>Gives requests the paths that they had where those still fit, and the rest their quickest.</summary>
    public void PutBack(FreightTrain[] requests, Schedule before)
    {
        (Traffic traffic, PathSearch search) = (loading.Schedule.Traffic, new());
        foreach (FreightTrain carrier in requests.Where(carrier => traffic.Fits(before[carrier.Demand!.Index]!)))
        {
            loading.SetPath(carrier, before[carrier.Demand!.Index]);
        }

        foreach (
            FreightTrain carrier in requests
                .Where(carrier => !loading.Runs(carrier))
                .OrderByDescending(carrier => carrier.Demand!.Weight)
        )
        {
            loading.SetPath(carrier, search.Quickest(carrier.Demand!.Routes!, traffic, carrier.Demand.Window));
        }

        loading.Deliver([], loading.Touched());
    }

    /// <summary>
    /// Gives those of the groups whose trains are not given their quickest itinerary as the trains now run.
    /// </summary>
    public void Reroute(IEnumerable<int> groups, Deadline deadline)
    {
        foreach (
            int group in groups
                .Where(group => problem.Groups[group].Trains.Count == 0)
                .OrderByDescending(group => problem.Groups[group].Wagons)
                .TakeWhile(_ => !deadline.HasPassed)
        )
        {
            (Ride[]? old, int limit) = loading.IsDelivered(group)
                ? (loading.Itinerary(group), loading.Transit(group) - 1)
                : (null, Time.Horizon);
            loading.Withdraw(group);
            if (
                !(
                    itineraries.Find(group, loading, Leeway.None, limit) is { } found
                    && loading.TryDeliver(group, found.Rides)
                ) && old is not null
            )
            {
                loading.TryDeliver(group, old);
            }
        }
    }

    /// <summary>The service's trains that will run. One that has no departure yet goes by its window.</summary>
    private FreightTrain[] InOrder(Service service, FreightTrain[] requests, bool isPlain)
    {
        bool shuffles = !isPlain && rng.Chance(0.3);
        return
        [
            .. problem
                .Services[service]
                .Where(carrier => loading.Runs(carrier) || requests.Contains(carrier))
                .OrderBy(carrier =>
                {
                    (int ready, int slack) = (
                        carrier.Demand!.Window.From,
                        carrier.Demand.Window.Length - carrier.Demand.LeastJourney
                    );
                    return isPlain ? ready + (slack / 2)
                        : !loading.Runs(carrier) || (shuffles && requests.Contains(carrier))
                            ? ready + rng.Between(0, slack)
                        : loading.Departure(carrier, 0);
                }),
        ];
    }
}
