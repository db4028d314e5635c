namespace Highball.Importing;

/// <summary>
/// Puts a trip's calls in order, so that the first and the last have times and no time is before the previous time.
/// </summary>
internal sealed class TripTimeRepair
{
    private const int Day = ServiceDays.SecondsPerDay;

    private readonly string tripId;
    private readonly ImportAssumptions assumptions;
    private int previousTime;
    private bool wentBack;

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
        IEnumerable<FeedCall> inOrder = trip.Calls.OrderBy(call => call.Sequence).ThenBy(call => call.Arrival);
        List<FeedCall> calls = [.. inOrder.SkipWhile(call => call.Arrival is null)];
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
            repair.Append(call, trip.Calls, isEnd: trip.Calls.Count == 0 || trip.Calls.Count == calls.Count - 1);
        }
    }

    /// <summary>The times at a trip's ends count as exact, since there is nothing to interpolate them from.</summary>
    private void Append(FeedCall call, List<FeedCall> calls, bool isEnd)
    {
        if (calls.Count > 0 && calls[^1].Sequence == call.Sequence)
        {
            assumptions.Add(
                "Stops of a trip that have one stop_sequence are taken in the order of their times.",
                tripId
            );
        }

        wentBack = false;
        int? arrival = NextTime(call.Arrival);
        int? departure = NextTime(call.Departure);
        if (wentBack && calls.Count > 0)
        {
            // Either of the two times may be the wrong one.
            int lastTimed = calls.FindLastIndex(earlier => earlier.Arrival is not null);
            calls[lastTimed] = calls[lastTimed] with { IsExact = false };
        }

        bool isExact = (call.IsExact || isEnd) && !wentBack;
        calls.Add(call with { Arrival = arrival, Departure = departure, IsExact = isExact });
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
            wentBack = true;
            assumptions.Add("A time that goes back is replaced by the one before it.", tripId);
        }

        previousTime = time;
        return time;
    }
}
