namespace Highball.Model;

/// <summary>What a train carries.</summary>
internal enum TrainKind
{
    Passenger,
    Freight,
    Other,

    /// <summary>A locomotive on its own. Only plans hold these.</summary>
    Light,
}

/// <summary>A train's visit to one station, standing or passing.</summary>
public sealed class Visit
{
    internal Visit(Station station, Time arrival, Time departure, int? track = null) =>
        (Station, Arrival, Departure, Track) = (station, arrival, departure, track);

    /// <summary>Where.</summary>
    public Station Station { get; }

    /// <summary>When the train arrives.</summary>
    public Time Arrival { get; }

    /// <summary>When it leaves: later than <see cref="Arrival"/> if it stands, the same if it passes.</summary>
    public Time Departure { get; }

    /// <summary>The track of the section that it leaves by; null for the default, and at its last station.</summary>
    public int? Track { get; }

    /// <summary>The track that a fixed train is meant to use, in a station that has a layout.</summary>
    internal string? Platform { get; init; }
}

/// <summary>A train with its times, fixed or planned.</summary>
public sealed class Train
{
    internal Train(string id, TrainKind kind, IReadOnlyList<Visit> visits) => (Id, Kind, Visits) = (id, kind, visits);

    /// <summary>The train's name. A planned freight train has its request's id.</summary>
    public string Id { get; }

    /// <summary>Its stations in running order. A station may recur, but never twice in succession.</summary>
    public IReadOnlyList<Visit> Visits { get; }

    internal TrainKind Kind { get; }

    /// <summary>The train type of a fixed train, if it has one. The type of a planned train is its request's.</summary>
    internal string? Type { get; init; }

    /// <summary>What a fixed freight train needs. A planned one needs what its request does.</summary>
    internal Traction Traction { get; init; } = Traction.Any;

    /// <summary>A fixed train's length, for stations that have a layout.</summary>
    internal decimal? LengthM { get; init; }

    /// <summary>From the first departure to the last arrival.</summary>
    internal int JourneySeconds => Visits[^1].Arrival.Seconds - Visits[0].Departure.Seconds;

    /// <summary>The id.</summary>
    public override string ToString() => Id;
}
