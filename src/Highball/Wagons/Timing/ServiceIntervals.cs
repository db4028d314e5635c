using Highball.Model;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>Keeps the departures of each service at its intervals.</summary>
internal static class ServiceIntervals
{
    /// <summary>A pinned train counts as more than all weights together.</summary>
    private const decimal PinnedWeight = 1e15m;

    public static IEnumerable<Service> Of(IEnumerable<FreightTrain> trains) =>
        trains.Select(train => train.Service).OfType<Service>().Distinct();

    /// <summary>Whether these departures, in any order, keep the service's intervals.</summary>
    public static bool Allows(Service service, IEnumerable<int> departures)
    {
        int[] inOrder = [.. departures.Order()];
        return inOrder.Zip(inOrder.Skip(1)).All(pair => AllowsGap(service, pair.Second - pair.First));
    }

    public static bool Holds(WagonProblem problem, WagonSolution solution, Service service) =>
        Allows(service, problem.Services[service].Where(solution.Runs).Select(train => solution.Departure(train, 0)));

    /// <summary>Whether the services of all these trains hold.</summary>
    public static bool HoldFor(WagonProblem problem, WagonSolution solution, IEnumerable<FreightTrain> trains) =>
        Of(trains).All(service => Holds(problem, solution, service));

    /// <summary>Cancels the least weight of trains that leaves the others at the service's intervals.</summary>
    public static void Enforce(WagonProblem problem, WagonSolution solution, Service service)
    {
        const int NoTrain = -1;
        FreightTrain[] trains = Running(problem, solution, service);

        // By train: the heaviest chain that ends with it, and the train before it in that chain.
        (decimal Weight, int Before)[] chains = new (decimal, int)[trains.Length];
        int heaviest = NoTrain;
        for (int i = 0; i < trains.Length; i++)
        {
            chains[i] = (0, NoTrain);
            for (int before = 0; before < i; before++)
            {
                int gap = solution.Departure(trains[i], 0) - solution.Departure(trains[before], 0);
                if (AllowsGap(service, gap) && chains[before].Weight >= chains[i].Weight)
                {
                    chains[i] = (chains[before].Weight, before);
                }
            }

            CandidateTrain candidate = trains[i].Candidate!;
            chains[i].Weight += candidate.Weight + (candidate.PinState == PinState.Pinned ? PinnedWeight : 0);
            if (heaviest == NoTrain || chains[i].CompareTo(chains[heaviest]) > 0)
            {
                heaviest = i;
            }
        }

        HashSet<FreightTrain> kept = [];
        for (int i = heaviest; i != NoTrain; i = chains[i].Before)
        {
            kept.Add(trains[i]);
        }

        foreach (FreightTrain train in trains.Except(kept))
        {
            solution.SetPath(train, null);
        }
    }

    /// <summary>The service's trains that run, in order of departure.</summary>
    public static FreightTrain[] Running(WagonProblem problem, WagonSolution solution, Service service) =>
        [.. problem.Services[service].Where(solution.Runs).OrderBy(train => solution.Departure(train, 0))];

    /// <summary>Adds the intervals between the trains in this order, as far as they can hold.</summary>
    public static void AddInOrder(EventActivityNetwork network, Service service, IReadOnlyList<FreightTrain> trains)
    {
        foreach ((FreightTrain first, FreightTrain second) in trains.Zip(trains.Skip(1)))
        {
            network.TryAdd(TimeConstraint.Of(service, first, second, areSuccessive: true, network));
        }
    }

    /// <summary>
    /// Adds the intervals that every plan keeps, because the windows leave the trains no other order.
    /// </summary>
    public static void AddForced(EventActivityNetwork network, Service service, FreightTrain[] trains)
    {
        (FreightTrain Train, Interval Leaves)[] order =
        [
            .. trains
                .Select(train => (Train: train, Leaves: network.Range(network.Departure(train, 0))))
                .OrderBy(train => (train.Leaves.From, train.Leaves.To)),
        ];
        for (int i = 1; i < order.Length; i++)
        {
            int second = i;
            if (Precedes(second - 1, second))
            {
                bool areSuccessive =
                    Enumerable.Range(0, second - 1).All(other => Precedes(other, second - 1))
                    && Enumerable.Range(second + 1, order.Length - second - 1).All(other => Precedes(second, other));
                network.TryAdd(
                    TimeConstraint.Of(service, order[second - 1].Train, order[second].Train, areSuccessive, network)
                );
            }
        }

        bool Precedes(int first, int second) =>
            order[second].Leaves.From + service.LeastSeconds > order[first].Leaves.To;
    }

    private static bool AllowsGap(Service service, int gap) =>
        gap >= service.LeastSeconds && gap <= service.MostSeconds;
}
