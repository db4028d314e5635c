using Highball.Model;

namespace Highball.Wagons;

/// <summary>A group's time on one train, between two of its calls.</summary>
internal readonly record struct Ride(FreightTrain Train, int Board, int Alight)
{
    public Station From => Train.Calls[Board];

    public Station To => Train.Calls[Alight];

    /// <summary>Whether it holds the train to a route that is not its quickest.</summary>
    public bool NeedsDetour => Train.Detour > 0 && (Board > 0 || Alight < Train.Last);

    /// <summary>The calls that the train leaves with the group aboard.</summary>
    public IEnumerable<int> CallsLeft => Enumerable.Range(Board, Alight - Board);

    /// <summary>Whether the train leaves this call with the group aboard.</summary>
    public bool Leaves(int call) => Board <= call && call < Alight;
}

/// <summary>How a group travels.</summary>
/// <param name="Group">The group's position among the scenario's groups.</param>
/// <param name="Rides">Its rides, in running order.</param>
internal readonly record struct Itinerary(int Group, Ride[] Rides)
{
    public IEnumerable<(Ride Inbound, Ride Onward)> Exchanges => Rides.Zip(Rides.Skip(1));

    /// <summary>The trains that it rides, each once.</summary>
    public IEnumerable<FreightTrain> Trains => Rides.Select(ride => ride.Train).Distinct();

    /// <summary>The calls at which the group is picked up or set down.</summary>
    public IEnumerable<(FreightTrain Train, int Call)> Calls
    {
        get
        {
            foreach (Ride ride in Rides)
            {
                yield return (ride.Train, ride.Board);
                yield return (ride.Train, ride.Alight);
            }
        }
    }
}
