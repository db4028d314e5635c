namespace Highball.Model;

/// <summary>What a movement does, by whether it starts and ends at an exit or on a track.</summary>
internal enum MovementKind
{
    Arrival,
    Departure,
    Through,
    Shunt,
}

/// <summary>A run that is wanted within a station, between one of some places and one of some others.</summary>
/// <param name="Number">Its position among its train's movements at the station, from 1.</param>
/// <param name="From">All exits, or all tracks.</param>
/// <param name="To">All exits, or all tracks. Unless it is pinned, others of the same kind may be taken.</param>
/// <param name="Time">When an arrival stops, a through train is halfway, or any other sets off.</param>
internal sealed record Movement(int Number, Place[] From, Place[] To, Time Time)
{
    /// <summary>A through train runs over one of these tracks, if there are any and they are pinned.</summary>
    public Place[] Via { get; init; } = [];

    public bool IsPinned { get; init; }

    /// <summary>The very tracks to take; null for any.</summary>
    public Track[]? Route { get; init; }

    public int MostDelay { get; init; }

    /// <summary>The least time from the end of the movement before.</summary>
    public int LeastStand { get; init; }

    public bool MayReverse { get; init; } = true;

    public MovementKind Kind =>
        (From[0].Track, To[0].Track) switch
        {
            (null, null) => MovementKind.Through,
            (null, _) => MovementKind.Arrival,
            (_, null) => MovementKind.Departure,
            _ => MovementKind.Shunt,
        };
}

/// <summary>
/// A train's time in a station: movements of which each starts on the track where the one before ends.
/// </summary>
internal sealed record Call(string Train, double Metres, Movement[] Movements)
{
    /// <summary>Its top speed; null if only the layout limits it.</summary>
    public double? Kmh { get; init; }

    /// <summary>What kind of train it is, for tracks that serve only some; null if it may use all.</summary>
    public string? Use { get; init; }

    /// <summary>What each second of its delay counts for.</summary>
    public int Weight { get; init; } = 1;

    /// <summary>Whether it is a scenario's fixed train, which is routed before any other.</summary>
    public bool IsFixed { get; init; }

    /// <summary>From when it stands on its first track, unless it comes in by an exit.</summary>
    public int Since { get; init; }

    /// <summary>Until when at least it stands on its last track, unless it leaves by an exit.</summary>
    public int Until { get; init; }
}

/// <summary>
/// All that is to be routed through one layout. The station is empty if the layout stands on its own.
/// </summary>
internal sealed record StationWork(string Station, Layout Layout, Call[] Calls, StationSettings Settings);
