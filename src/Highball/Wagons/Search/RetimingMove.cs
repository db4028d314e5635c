using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>
/// Gives some requests the best times that keep every train in its place among the others, every delivered group
/// delivered, and every service at its intervals. Groups that only miss their times are taken on where that allows.
/// </summary>
internal sealed class RetimingMove(WagonProblem problem, WagonSolution loading, Retiming retiming) : ITrainEvents
{
    public static void Apply(
        WagonProblem problem,
        WagonSolution loading,
        IEnumerable<FreightTrain> requests,
        Deadline deadline
    )
    {
        FreightTrain[] moving = [.. requests.Where(loading.Runs)];
        if (problem.Model.CatalogueLegs is not null || moving.Length == 0)
        {
            return;
        }

        Retiming retiming = new(problem.Paths, loading.Schedule, moving.Select(carrier => carrier.Demand!.Index));
        (int Group, Ride[] Rides)[] deliveries =
        [
            .. moving
                .SelectMany(loading.Riders)
                .Distinct()
                .Where(loading.IsDelivered)
                .Select(group => (group, loading.Itinerary(group)!)),
        ];
        RetimingMove tightening = new(problem, loading, retiming);
        tightening.AddDemands(moving, deliveries);
        tightening.AddWishes(moving);
        if (retiming.Solve(deadline) is Dictionary<int, TimedPath> paths)
        {
            (WagonScore before, WagonMove back) = (loading.Score, To(demand => loading.Schedule[demand]!));
            loading.TryMake(To(demand => paths[demand]));

            // A wish that cost time may have lost its room to another.
            if (before.IsBetterThan(loading.Score))
            {
                loading.TryMake(back);
            }
        }

        WagonMove To(Func<int, TimedPath> path) =>
            new([.. moving.Select(carrier => (carrier, (TimedPath?)path(carrier.Demand!.Index)))], deliveries);
    }

    public EventTime Arrival(FreightTrain carrier, int call) =>
        Moves(carrier)
            ? new(retiming.Arrival(carrier.Demand!.Index, loading.VisitOf(carrier, call)), 0)
            : EventTime.At(loading.Arrival(carrier, call));

    public EventTime Departure(FreightTrain carrier, int call) =>
        Moves(carrier)
            ? new(retiming.Departure(carrier.Demand!.Index, call), 0)
            : EventTime.At(loading.Departure(carrier, call));

    public IEnumerable<Precedence> Shunting(FreightTrain carrier, int call) =>
        [Arrival(carrier, call).Before(Departure(carrier, call), carrier.ShuntSeconds(call))];

    private bool Moves(FreightTrain carrier) => carrier.Demand is not null && retiming.Moves(carrier.Demand.Index);

    private void AddDemands(FreightTrain[] moving, (int Group, Ride[] Rides)[] deliveries)
    {
        // One wagon-second outweighs a second of every journey.
        List<TimeConstraint> clauses = [];
        Array.ForEach(moving, carrier => Price(new(carrier, 0, carrier.Last), new(carrier, 0, carrier.Last), 1));
        foreach ((int group, Ride[] rides) in deliveries)
        {
            clauses.AddRange(TimeConstraint.Of(problem, group, rides, this));
            Price(rides[0], rides[^1], (moving.Length + 1L) * problem.Groups[group].Wagons);
        }

        foreach (Service service in ServiceIntervals.Of(moving))
        {
            FreightTrain[] trains = ServiceIntervals.Running(problem, loading, service);
            clauses.AddRange(
                trains
                    .Zip(trains.Skip(1))
                    .SelectMany(pair => TimeConstraint.Of(service, pair.First, pair.Second, areSuccessive: true, this))
            );
        }

        retiming.Limits.AddRange(clauses.Select(clause => clause.Limit).Where(limit => limit.From != limit.To));
    }

    private void AddWishes(FreightTrain[] moving)
    {
        foreach (
            int group in moving
                .SelectMany(loading.Riders)
                .Distinct()
                .Where(group => !loading.IsDelivered(group))
                .OrderByDescending(group => problem.Groups[group].Wagons)
        )
        {
            Ride[] rides = loading.Itinerary(group)!;
            if (Array.TrueForAll(rides, ride => loading.CanCarry(ride, problem.Groups[group].Wagons)))
            {
                retiming.Wishes.Add([.. TimeConstraint.Of(problem, group, rides, this).Select(clause => clause.Limit)]);
            }
        }
    }

    private void Price(Ride first, Ride last, long price)
    {
        retiming.Prices[Departure(first.Carrier, first.Board).Event] -= price;
        retiming.Prices[Arrival(last.Carrier, last.Alight).Event] += price;
    }
}
