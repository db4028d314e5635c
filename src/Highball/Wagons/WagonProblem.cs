using Highball.Model;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>A scenario's groups and services, made ready for planning on top of its paths.</summary>
internal sealed class WagonProblem
{
    /// <param name="paths">The demands, with their routes.</param>
    /// <param name="start">What the paths stage found.</param>
    public WagonProblem(PathProblem paths, Schedule start)
    {
        (Paths, Groups, Settings) = (paths, paths.Scenario.Groups, paths.Railway.Settings);
        Routing routing = new(paths, start);
        List<Carrier> carriers = [];
        foreach (
            Train train in paths.Scenario.FixedTrains.Where(train =>
                train.Kind == TrainKind.Freight && train.Visits.Count > 1
            )
        )
        {
            carriers.Add(new(carriers.Count, train, null));
        }

        OfDemand = new Carrier[paths.Demands.Length];
        foreach (
            Demand demand in paths.Candidates().Where(demand => demand.Offer is null || start[demand.Index] is not null)
        )
        {
            carriers.Add(
                OfDemand[demand.Index] = demand.Offer is null
                    ? routing.CarrierFor(carriers.Count, demand)
                    : new(carriers.Count, demand.Offer.Train, demand)
            );
        }

        Carriers = [.. carriers];
        Dictionary<string, Carrier> byId = carriers.ToDictionary(carrier => carrier.Id);
        (Given, Faults) = (new Ride[Groups.Count][], new UndeliveredGroup[Groups.Count]);
        foreach ((int index, Group group) in Groups.Index().Where(group => group.Item.Trains.Count > 0))
        {
            (Given[index], Faults[index]) = GivenItinerary.Follow(group, byId, Settings);
        }

        Services = carriers
            .Where(carrier => carrier.Demand?.Request.Service is not null)
            .GroupBy(carrier => carrier.Demand!.Request.Service!)
            .ToDictionary(service => service.Key, service => service.ToArray());
        Free =
        [
            .. Enumerable
                .Range(0, Groups.Count)
                .Where(group => Groups[group].Trains.Count == 0)
                .OrderByDescending(group => Groups[group].Wagons),
        ];
    }

    public PathProblem Paths { get; }

    public IReadOnlyList<Group> Groups { get; }

    public Settings Settings { get; }

    /// <summary>The fixed freight trains, the chosen catalogue paths, and the requests that could run.</summary>
    public Carrier[] Carriers { get; }

    public Carrier?[] OfDemand { get; }

    /// <summary>By group: its itinerary, if its trains are given and can take it.</summary>
    public Ride[]?[] Given { get; }

    /// <summary>By group: why its given trains can't take it, whatever their times.</summary>
    public UndeliveredGroup?[] Faults { get; }

    /// <summary>The groups whose trains are to be chosen, the largest first.</summary>
    public int[] Free { get; }

    public Dictionary<Service, Carrier[]> Services { get; }

    /// <summary>Starting and stopping for a stand to shunt. With no time to shunt, a train need not stand.</summary>
    public (int Start, int Stop) ShuntLosses =>
        Settings.ShuntSeconds > 0 ? (Settings.StartSeconds, Settings.StopSeconds) : (0, 0);

    public Interval ExchangeAt(Station station) =>
        new(
            station.LeastExchangeSeconds ?? Settings.LeastExchangeSeconds,
            station.MostExchangeSeconds ?? Settings.MostExchangeSeconds
        );
}
