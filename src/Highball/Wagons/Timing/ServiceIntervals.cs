using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>Keeps the departures of each service at its intervals.</summary>
internal static class ServiceIntervals
{
    /// <summary>More than all weights together.</summary>
    private const decimal Pin = 1e15m;

    public static IEnumerable<Service> Of(IEnumerable<FreightTrain> carriers) =>
        carriers.Select(carrier => carrier.Demand!.Request.Service).OfType<Service>().Distinct();

    public static bool Holds(WagonProblem problem, WagonSolution loading, Service service)
    {
        int[] departures = [.. Running(problem, loading, service).Select(carrier => loading.Departure(carrier, 0))];
        return departures.Zip(departures.Skip(1)).All(pair => Allows(service, pair.Second - pair.First));
    }

    /// <summary>Cancels the least weight of trains that leaves the others at the service's intervals.</summary>
    public static void Enforce(WagonProblem problem, WagonSolution loading, Service service)
    {
        FreightTrain[] trains = Running(problem, loading, service);
        (decimal Weight, int Before)[] best = new (decimal, int)[trains.Length];
        for (int i = 0; i < trains.Length; i++)
        {
            best[i] = Enumerable
                .Range(0, i)
                .Where(before =>
                    Allows(service, loading.Departure(trains[i], 0) - loading.Departure(trains[before], 0))
                )
                .Select(before => (best[before].Weight, before))
                .Append((Weight: 0, -1))
                .Max();
            best[i].Weight += trains[i].Demand!.Weight + (trains[i].Demand!.PinState == PinState.Pinned ? Pin : 0);
        }

        HashSet<FreightTrain> kept = [];
        for (int i = trains.Length == 0 ? -1 : Array.IndexOf(best, best.Max()); i >= 0; i = best[i].Before)
        {
            kept.Add(trains[i]);
        }

        Array.ForEach([.. trains.Except(kept)], carrier => loading.SetPath(carrier, null));
    }

    /// <summary>The service's trains that run, in order of departure.</summary>
    public static FreightTrain[] Running(WagonProblem problem, WagonSolution loading, Service service) =>
        [.. problem.Services[service].Where(loading.Runs).OrderBy(carrier => loading.Departure(carrier, 0))];

    /// <summary>Adds the intervals between the trains in this order, as far as they can hold.</summary>
    public static void AddInOrder(EventActivityNetwork sketch, Service service, IReadOnlyList<FreightTrain> trains)
    {
        foreach ((FreightTrain first, FreightTrain second) in trains.Zip(trains.Skip(1)))
        {
            sketch.TryAdd(TimeConstraint.Of(service, first, second, areSuccessive: true, sketch));
        }
    }

    /// <summary>
    /// Adds the intervals that every plan keeps, because the windows leave the trains no other order.
    /// </summary>
    public static void AddForced(EventActivityNetwork sketch, Service service, FreightTrain[] trains)
    {
        (FreightTrain Carrier, Interval Leaves)[] order =
        [
            .. trains
                .Select(train => (train, sketch.Range(sketch.Departure(train, 0))))
                .OrderBy(train => (train.Item2.From, train.Item2.To)),
        ];
        for (int i = 1; i < order.Length; i++)
        {
            int second = i;
            if (Precedes(second - 1, second))
            {
                bool areSuccessive =
                    Enumerable.Range(0, second - 1).All(other => Precedes(other, second - 1))
                    && Enumerable.Range(second + 1, order.Length - second - 1).All(other => Precedes(second, other));
                sketch.TryAdd(
                    TimeConstraint.Of(service, order[second - 1].Carrier, order[second].Carrier, areSuccessive, sketch)
                );
            }
        }

        bool Precedes(int first, int second) =>
            order[second].Leaves.From + service.LeastSeconds > order[first].Leaves.To;
    }

    private static bool Allows(Service service, int gap) => gap >= service.LeastSeconds && gap <= service.MostSeconds;
}
