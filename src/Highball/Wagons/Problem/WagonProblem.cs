using Highball.Model;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>A scenario's groups and services, made ready for planning on top of its paths.</summary>
internal sealed class WagonProblem
{
    /// <param name="paths">The candidate trains, with their routes.</param>
    /// <param name="start">What the paths stage found.</param>
    public WagonProblem(PathProblem paths, Schedule start)
    {
        Paths = paths;
        Groups = paths.Scenario.Groups;
        Trains = CollectTrains(paths, start);
        Requests = Array.FindAll(Trains, train => train.IsRequest);
        OfCandidate = new FreightTrain[paths.Candidates.Length];
        foreach (FreightTrain train in Trains.Where(train => train.Candidate is not null))
        {
            OfCandidate[train.Candidate!.Index] = train;
        }

        Dictionary<string, FreightTrain> trainsById = Trains.ToDictionary(train => train.Id);
        Given = new Ride[Groups.Count][];
        Faults = new UndeliveredGroup[Groups.Count];
        List<int> free = [];
        foreach ((int index, Group group) in Groups.Index())
        {
            if (group.Trains.Count == 0)
            {
                free.Add(index);
            }
            else
            {
                (Given[index], Faults[index]) = GivenItinerary.Follow(group, trainsById);
            }
        }

        Free = [.. LargestFirst(free)];
        Boardings = new BoardingPoints(Model.Network, Free.Length > 0 ? Trains : []);
        Services = Requests
            .Where(train => train.Service is not null)
            .GroupBy(train => train.Service!)
            .ToDictionary(service => service.Key, service => service.ToArray());
    }

    public PathProblem Paths { get; }

    public IReadOnlyList<Group> Groups { get; }

    public IEnumerable<int> AllGroups => Enumerable.Range(0, Groups.Count);

    public OperatingModel Model => Paths.Model;

    /// <summary>The fixed freight trains, and the requests and catalogue paths that could run.</summary>
    public FreightTrain[] Trains { get; }

    /// <summary>The trains whose times can change.</summary>
    public FreightTrain[] Requests { get; }

    /// <summary>By candidate train: the same train here; null if it can't run.</summary>
    public FreightTrain?[] OfCandidate { get; }

    /// <summary>By group: its rides, if its trains are given and can take it.</summary>
    public Ride[]?[] Given { get; }

    /// <summary>By group: why its given trains can't take it, whatever their times.</summary>
    public UndeliveredGroup?[] Faults { get; }

    /// <summary>The groups whose trains are to be chosen, the largest first.</summary>
    public int[] Free { get; }

    /// <summary>Where those groups can board.</summary>
    public BoardingPoints Boardings { get; }

    public Dictionary<Service, FreightTrain[]> Services { get; }

    public bool IsFree(int group) => Groups[group].Trains.Count == 0;

    public long WagonsOf(int group) => Groups[group].Wagons;

    public IEnumerable<int> LargestFirst(IEnumerable<int> groups) => groups.OrderByDescending(WagonsOf);

    public Interval ExchangeAt(Station station) => Model.FacilitiesAt(station).ExchangeTime;

    /// <summary>The least seconds that a group spends at the exchanges between these rides.</summary>
    public long LeastAtExchanges(Ride[] rides) => rides.Skip(1).Sum(ride => (long)ExchangeAt(ride.From).From);

    private static FreightTrain[] CollectTrains(PathProblem paths, Schedule start)
    {
        List<FreightTrain> trains = [];
        foreach (Train train in paths.Scenario.FixedTrains)
        {
            if (train.Kind == TrainKind.Freight && train.Visits.Count > 1)
            {
                trains.Add(new FreightTrain(trains.Count, train, candidate: null, paths.Model));
            }
        }

        WagonRouting routing = new(paths, start);
        List<CandidateTrain> runnable = paths.Runnable();
        bool mayChangeCataloguePaths =
            paths.Scenario.Groups.Count > 0
            && runnable.Count(candidate => !candidate.IsRequest) <= WagonParameters.Default.MostCataloguePaths;
        foreach (CandidateTrain candidate in runnable)
        {
            if (candidate.IsRequest)
            {
                trains.Add(routing.TrainFor(trains.Count, candidate));
            }
            else if (mayChangeCataloguePaths || start[candidate.Index] is not null)
            {
                trains.Add(new FreightTrain(trains.Count, candidate.CataloguePath!.Train, candidate, paths.Model));
            }
        }

        return [.. trains];
    }
}
