using Highball.Model;
using Highball.Operations;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// Delivers the groups on a schedule that was made from an earlier plan's. Groups keep their trains where those still
/// connect. A train that was kept moves only to deliver more wagons, or to keep a service whole.
/// </summary>
internal sealed class WagonReplanning(WagonProblem problem, BoardingPoints boardings, Plan earlier, SearchBudget budget)
{
    private const int Attempts = 6;

    private readonly ItinerarySearch itineraries = new(problem, boardings);

    public WagonSolution Plan(Schedule schedule)
    {
        (int Group, Ride[] Rides)[] known = [.. Itineraries()];
        WagonSolution loading = new(problem, schedule.Snapshot(), known);
        RepairMove replanning = new(problem, loading, itineraries, new(budget.Seed));
        foreach (
            (Service service, FreightTrain[] members) in problem.Services.Where(own =>
                !ServiceIntervals.Holds(problem, loading, own.Key)
            )
        )
        {
            FreightTrain[] running = Array.FindAll(members, loading.Runs);
            ServiceIntervals.Enforce(problem, loading, service);
            loading.Keep();
            Try(loading, replanning, running, []);
        }

        replanning.Reroute(problem.Free.Where(group => !loading.IsDelivered(group)), budget.Deadline.WithGrace(0.2));
        loading.Keep();
        HashSet<string> left = [.. earlier.UndeliveredGroups];
        foreach (
            int group in Enumerable
                .Range(0, problem.Groups.Count)
                .OrderByDescending(group => problem.Groups[group].Wagons)
        )
        {
            if (!loading.IsDelivered(group) && !budget.Deadline.HasPassed)
            {
                Ride[]? rides = loading.Itinerary(group)
                    ?? (
                        problem.Groups[group].Trains.Count == 0
                            ? itineraries
                                .Find(
                                    group,
                                    loading,
                                    new(Time.Horizon, 2 * problem.Model.LeastStand(StandPurpose.Shunting)),
                                    Time.Horizon
                                )
                                ?.Rides
                            : null
                    );
                FreightTrain[] trains = [.. rides?.Select(ride => ride.Carrier).Distinct() ?? []];
                if (trains.Length == rides?.Length && trains.All(loading.Runs))
                {
                    Try(
                        loading,
                        replanning,
                        trains,
                        [(group, rides)],
                        movesKept: !left.Contains(problem.Groups[group].Id)
                    );
                }
            }
        }

        return loading;
    }

    /// <summary>
    /// Replans the new ones of the trains, then one more that was kept, and then all, until that gains.
    /// </summary>
    private void Try(
        WagonSolution loading,
        RepairMove replanning,
        FreightTrain[] trains,
        (int, Ride[])[] wishes,
        bool movesKept = true
    )
    {
        FreightTrain[] fresh = Array.FindAll(trains, carrier =>
            carrier is { Timed: null, Demand.PinState: PinState.Free }
        );
        FreightTrain[] kept = Array.FindAll(trains, carrier =>
            movesKept && carrier is { Timed: null, Demand.PinState: PinState.Kept }
        );
        FreightTrain[][] choices =
        [
            fresh,
            .. kept.Select(one => (FreightTrain[])[.. fresh, one]),
            kept.Length > 1 ? [.. fresh, .. kept] : [],
        ];
        foreach (FreightTrain[] moving in choices.Where(choice => choice.Length > 0))
        {
            for (int attempt = 0; attempt < Attempts && !budget.Deadline.WithGrace(0.2).HasPassed; attempt++)
            {
                (WagonScore before, HashSet<FreightTrain> idle) = (
                    loading.Score,
                    [.. problem.Carriers.Where(carrier => !loading.Runs(carrier))]
                );
                int[] delivered = [.. loading.Deliveries.Select(own => own.Group)];
                replanning.Replan(
                    moving,
                    wishes,
                    attempt == 0 ? null : moving[attempt % moving.Length],
                    0,
                    budget.Deadline
                );
                if (
                    (loading.Score.Weight, loading.Score.Wagons).CompareTo((before.Weight, before.Wagons)) > 0
                    && problem.Carriers.All(carrier => loading.Runs(carrier) || idle.Contains(carrier))
                    && delivered.All(loading.IsDelivered)
                )
                {
                    loading.Keep();
                    return;
                }

                loading.GoBack();
            }
        }
    }

    /// <summary>The earlier plan's itineraries that the groups may still take.</summary>
    private IEnumerable<(int, Ride[])> Itineraries()
    {
        Dictionary<string, FreightTrain> carriers = problem.Carriers.ToDictionary(carrier => carrier.Id);
        ILookup<string, Carriage> ridden = earlier.Carriages.ToLookup(ride => ride.Group);
        foreach ((int index, Group group) in problem.Groups.Index().Where(group => ridden.Contains(group.Item.Id)))
        {
            Carriage[] steps = [.. ridden[group.Id].OrderBy(step => step.Departure.Seconds)];
            Station[] exchanges = [.. steps.Skip(1).Select(step => step.From)];
            Ride[]? rides =
                group.Trains.Count > 0 ? problem.Given[index]
                : (group.Exchanges.Count > 0 && !group.Exchanges.SequenceEqual(exchanges))
                || steps.Zip(steps.Skip(1)).Any(pair => pair.First.Train == pair.Second.Train)
                    ? null
                : GivenItinerary
                    .Follow(
                        group with
                        {
                            Trains = [.. steps.Select(step => step.Train)],
                            Exchanges = exchanges,
                        },
                        carriers
                    )
                    .Rides;
            if (rides is not null)
            {
                yield return (index, rides);
            }
        }
    }
}
