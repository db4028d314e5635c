namespace Highball.Formats;

/// <summary>A rail trip of a feed, and the days on which it runs, in order.</summary>
internal sealed record FeedTrip(string Id, string Number, string Route, DateOnly[] Days)
{
    public List<FeedCall> Calls { get; } = [];

    public bool HasFrequency { get; set; }

    /// <summary>Its departures, if it runs at a frequency.</summary>
    public List<int> Starts { get; } = [];

    /// <summary>Each time that it runs and is not over when a day starts.</summary>
    public IEnumerable<TripRun> Runs(ServiceDays days, DateOnly first) =>
        from day in Days
        from start in HasFrequency ? Starts.Select(start => (int?)start) : [null]
        let shift = days.Between(first, day) + ((start - Calls[0].Departure) ?? 0)
        where day >= first || Calls[^1].Arrival + shift > 0
        select new TripRun(day, start, shift);
}

/// <summary>A trip's call. It has both times or neither.</summary>
internal sealed record FeedCall(FeedStop Station, int? Arrival, int? Departure)
{
    public int Sequence { get; init; }
}

/// <param name="Day">The service day.</param>
/// <param name="Start">Its departure on that day, if it runs at a frequency.</param>
/// <param name="Shift">What to add to the trip's times to count them from the first day.</param>
internal sealed record TripRun(DateOnly Day, int? Start, int Shift);
