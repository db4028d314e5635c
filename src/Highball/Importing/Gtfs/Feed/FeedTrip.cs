namespace Highball.Importing;

/// <summary>A trip in the sense of GTFS: a passenger train that makes the same calls on each of its days.</summary>
/// <param name="Id">The feed's <c>trip_id</c>.</param>
/// <param name="TrainNumber">The feed's <c>trip_short_name</c>, which may be empty.</param>
/// <param name="LineName">The name of the trip's GTFS route.</param>
/// <param name="Days">The service days on which the trip runs, in order. There is at least one.</param>
internal sealed record FeedTrip(string Id, string TrainNumber, string LineName, DateOnly[] Days)
{
    public List<FeedCall> Calls { get; } = [];

    /// <summary>
    /// Whether the trip leaves at each of <see cref="Starts"/>, and not at the time of its first call.
    /// </summary>
    public bool HasFrequency => Starts.Count > 0;

    public SortedSet<int> Starts { get; } = [];
}

/// <summary>
/// A trip's call at a station. It has both times or neither, in seconds from the service day's start.
/// </summary>
internal sealed record FeedCall(long Sequence, FeedStop Station, int? Arrival, int? Departure)
{
    /// <summary>False if the feed calls the times approximate, or if they are out of order.</summary>
    public bool IsExact { get; init; } = true;
}

/// <summary>One of the times that a trip runs.</summary>
/// <param name="Day">The service day.</param>
/// <param name="Start">The departure on that day, if the trip runs at a frequency.</param>
/// <param name="Shift">The seconds to add to the trip's times, so that they count from the import's first day.</param>
internal sealed record DatedTrip(DateOnly Day, int? Start, int Shift);
