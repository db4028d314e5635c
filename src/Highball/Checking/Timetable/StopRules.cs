using Highball.Model;

namespace Highball.Checking;

/// <summary>A request makes its stops between its ends, in order, each for long enough and within its times.</summary>
internal static class StopRules
{
    /// <summary>
    /// Each stop takes the first visit that serves it, which leaves the most visits for the later stops. Only the first
    /// stop that is not served is reported.
    /// </summary>
    public static IEnumerable<Violation> Check(Train train, Request request)
    {
        List<Visit> ahead = [.. train.Visits.Skip(1).SkipLast(1)];
        foreach (CommercialStop stop in request.Stops)
        {
            int serving = ahead.FindIndex(visit => visit.Station == stop.Station && Fault(train, stop, visit) is null);
            if (serving < 0)
            {
                Visit? longest = ahead.Where(visit => visit.Station == stop.Station).MaxBy(StandRules.StandSeconds);
                return [longest is null ? Missed(train, stop) : Fault(train, stop, longest)!];
            }

            ahead.RemoveRange(0, serving + 1);
        }

        return [];
    }

    /// <summary>Why a visit to the stop's station does not serve the stop; null if it does.</summary>
    private static Violation? Fault(Train train, CommercialStop stop, Visit visit)
    {
        int stand = StandRules.StandSeconds(visit);
        if (stand == 0 || stand < stop.StandSeconds)
        {
            string fault = stand == 0 ? "passes" : $"stands only {Words.Duration(stand)} at";
            string message =
                $"{train} {fault} {stop.Station} at {visit.Arrival}; "
                + $"it must stop there for {Words.Duration(Math.Max(1, stop.StandSeconds))}.";
            return Violation.At("stop", train, visit, message);
        }

        if (visit.Arrival.Seconds < stop.Earliest?.Seconds)
        {
            string message = $"{train} reaches its stop at {stop.Station} at {visit.Arrival}, before {stop.Earliest}.";
            return Violation.At("stop-earliest", train, visit, message);
        }

        if (visit.Departure.Seconds > stop.Latest?.Seconds)
        {
            string message = $"{train} leaves its stop at {stop.Station} at {visit.Departure}, after {stop.Latest}.";
            return Violation.At("stop-latest", train, visit, message);
        }

        return null;
    }

    private static Violation Missed(Train train, CommercialStop stop)
    {
        Time start = train.Visits[0].Departure;
        Time end = train.Visits[^1].Arrival;
        string message = $"{train} does not stop at {stop.Station} in the order asked for, between {start} and {end}.";
        return new Violation("stop", [train.Id], stop.Station.Id, start, end, message);
    }
}
