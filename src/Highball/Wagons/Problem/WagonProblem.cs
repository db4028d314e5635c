using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>A scenario's groups and services, made ready for planning on top of its paths.</summary>
internal sealed class WagonProblem
{
    /// <param name="paths">The demands, with their routes.</param>
    /// <param name="start">What the paths stage found.</param>
    public WagonProblem(PathProblem paths, Schedule start)
    {
        Paths = paths;
        Groups = paths.Scenario.Groups;
        WagonRouting routing = new(paths, start);
        List<FreightTrain> carriers = [];
        foreach (
            Train train in paths.Scenario.FixedTrains.Where(train =>
                train.Kind == TrainKind.Freight && train.Visits.Count > 1
            )
        )
        {
            carriers.Add(new(carriers.Count, train, null, Model));
        }

        OfDemand = new FreightTrain[paths.Candidates.Length];
        foreach (
            CandidateTrain candidate in paths
                .Runnable()
                .Where(candidate => candidate.CataloguePath is null || start[candidate.Index] is not null)
        )
        {
            carriers.Add(
                OfDemand[candidate.Index] = candidate.CataloguePath is null
                    ? routing.TrainFor(carriers.Count, candidate)
                    : new(carriers.Count, candidate.CataloguePath.Train, candidate, Model)
            );
        }

        Carriers = [.. carriers];
        Dictionary<string, FreightTrain> byId = carriers.ToDictionary(carrier => carrier.Id);
        (Given, Faults) = (new Ride[Groups.Count][], new UndeliveredGroup[Groups.Count]);
        foreach ((int index, Group group) in Groups.Index().Where(group => group.Item.Trains.Count > 0))
        {
            (Given[index], Faults[index]) = GivenItinerary.Follow(group, byId);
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

    public OperatingModel Model => Paths.Model;

    /// <summary>The fixed freight trains, the chosen catalogue paths, and the requests that could run.</summary>
    public FreightTrain[] Carriers { get; }

    public FreightTrain?[] OfDemand { get; }

    /// <summary>By group: its itinerary, if its trains are given and can take it.</summary>
    public Ride[]?[] Given { get; }

    /// <summary>By group: why its given trains can't take it, whatever their times.</summary>
    public UndeliveredGroup?[] Faults { get; }

    /// <summary>The groups whose trains are to be chosen, the largest first.</summary>
    public int[] Free { get; }

    public Dictionary<Service, FreightTrain[]> Services { get; }

    public Interval ExchangeAt(Station station) => Model.FacilitiesAt(station).ExchangeTime;
}
