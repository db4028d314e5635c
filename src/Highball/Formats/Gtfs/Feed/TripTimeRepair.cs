namespace Highball.Formats;

/// <summary>
/// Puts a trip's calls in order, so that the first and the last have times and no time is before the previous time.
/// </summary>
internal sealed class TripTimeRepair
{
    private const int Day = ServiceDays.SecondsPerDay;

    private readonly string tripId;
    private readonly ImportAssumptions assumptions;
    private int previousTime;

    // Some feeds write 00:10 for 24:10. This is a day for each midnight that the trip has passed in that way.
    private int wrappedSeconds;

    private TripTimeRepair(string tripId, ImportAssumptions assumptions)
    {
        this.tripId = tripId;
        this.assumptions = assumptions;
    }

    /// <summary>Changes the trip's calls in place. A trip that has no times is left with no calls.</summary>
    public static void Apply(FeedTrip trip, ImportAssumptions assumptions)
    {
        List<FeedCall> calls = [.. trip.Calls.OrderBy(call => call.Sequence).SkipWhile(call => call.Arrival is null)];
        int lastWithTime = calls.FindLastIndex(call => call.Arrival is not null);
        calls = calls[..(lastWithTime + 1)];
        if (calls.Count == 0)
        {
            assumptions.Add("Trips with no times are left out.", trip.Id);
        }
        else if (calls.Count < trip.Calls.Count)
        {
            assumptions.Add("Stops with no time at the start or the end of a trip are left out.", trip.Id);
        }

        TripTimeRepair repair = new(trip.Id, assumptions);
        trip.Calls.Clear();
        foreach (FeedCall call in calls)
        {
            int? arrival = repair.NextTime(call.Arrival);
            int? departure = repair.NextTime(call.Departure);
            trip.Calls.Add(call with { Arrival = arrival, Departure = departure });
        }
    }

    private int? NextTime(int? written)
    {
        if (written is not int time)
        {
            return null;
        }

        bool mayHaveWrapped = time < Day;
        if (mayHaveWrapped)
        {
            time += wrappedSeconds;
        }

        if (mayHaveWrapped && previousTime - time > Day / 2 && time + Day >= previousTime)
        {
            wrappedSeconds += Day;
            time += Day;
            assumptions.Add("A time that goes back by more than twelve hours is on the next day.", tripId);
        }
        else if (time < previousTime)
        {
            time = previousTime;
            assumptions.Add("A time that goes back is replaced by the one before it.", tripId);
        }

        previousTime = time;
        return time;
    }
}
