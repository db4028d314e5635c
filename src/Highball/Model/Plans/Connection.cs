namespace Highball.Model;

/// <summary>A wagon group's change from one train to another.</summary>
public sealed class Connection
{
    internal Connection(string group, Station station, string fromTrain, string toTrain, Time arrival, Time departure)
    {
        Group = group;
        Station = station;
        FromTrain = fromTrain;
        ToTrain = toTrain;
        Arrival = arrival;
        Departure = departure;
    }

    /// <summary>Gets the group's id.</summary>
    public string Group { get; }

    /// <summary>Gets the station where the group changes trains.</summary>
    public Station Station { get; }

    /// <summary>Gets the id of the train that sets the group down.</summary>
    public string FromTrain { get; }

    /// <summary>Gets the id of the train that picks the group up.</summary>
    public string ToTrain { get; }

    /// <summary>Gets the time at which <see cref="FromTrain"/> arrives.</summary>
    public Time Arrival { get; }

    /// <summary>Gets the time at which <see cref="ToTrain"/> leaves.</summary>
    public Time Departure { get; }

    internal int Seconds => Departure.Seconds - Arrival.Seconds;
}

/// <summary>A wagon group's ride on one train of its itinerary.</summary>
internal sealed record Carriage(string Group, string Train, Station From, Station To, Time Departure, Time Arrival);
