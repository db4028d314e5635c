namespace Highball.Importing;

/// <summary>Reads the departures of the trips that run at a frequency.</summary>
internal static class TripFrequencies
{
    private const int MostDeparturesPerTrip = 10_000;

    /// <summary>Adds the departures of one row of the table frequencies to its trip.</summary>
    public static void Read(FeedRow row, FeedTrip trip, ImportAssumptions assumptions)
    {
        int? firstStart = row.Required("start_time", row.Seconds);
        int? writtenEnd = row.Required("end_time", row.Seconds);
        long? headway = row.Required("headway_secs", row.WholeNumber);
        if (firstStart is not int start || writtenEnd is not int end || headway is not long interval)
        {
            return;
        }

        if (end < start)
        {
            end += ServiceDays.SecondsPerDay;
            assumptions.Add("A frequency that ends before it starts ends on the next day.", trip.Id);
        }
        else if (end == start)
        {
            end++;
            assumptions.Add("A frequency that ends as it starts has one departure.", trip.Id);
        }

        if (end <= start)
        {
            row.Error("end_time", "out-of-range", "The frequency ends a day or more before it starts.");
            return;
        }

        if (interval == 0 || trip.Starts.Count + ((end - start) / interval) > MostDeparturesPerTrip)
        {
            row.Error("headway_secs", "out-of-range", "The trip would run more than 10,000 times a day.");
            return;
        }

        // The end itself belongs to the next frequency.
        for (long time = start; time < end; time += Math.Min(interval, end))
        {
            if (!trip.Starts.Add((int)time))
            {
                assumptions.Add("A departure that two frequencies of a trip give is one train.", trip.Id);
            }
        }

        if (row["exact_times"] != "1")
        {
            assumptions.Add("Trips that have only a frequency leave at even intervals from its start.", trip.Id);
        }
    }
}
