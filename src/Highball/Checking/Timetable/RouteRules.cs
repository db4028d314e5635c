using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A train visits at least two stations, runs over sections between them, and never goes back in time.
/// </summary>
internal static class RouteRules
{
    public static IEnumerable<Violation> Check(Train train, Network network)
    {
        if (train.Visits is [Visit only])
        {
            string message = $"{train} has only one station, {only.Station} at {only.Departure}.";
            yield return Violation.At("route", train, only, message);
        }

        foreach (Visit visit in train.Visits.Where(visit => visit.Departure.Seconds < visit.Arrival.Seconds))
        {
            string message =
                $"{train} leaves {visit.Station} at {visit.Departure}, before it arrives at {visit.Arrival}.";
            yield return Violation.At("time-order", train, visit, message);
        }

        foreach ((Visit from, Visit to) in train.Visits.Zip(train.Visits.Skip(1)))
        {
            if (to.Arrival.Seconds < from.Departure.Seconds)
            {
                string message =
                    $"{train} reaches {to.Station} at {to.Arrival}, "
                    + $"before it leaves {from.Station} at {from.Departure}.";
                yield return Violation.At("time-order", train, to, message);
            }

            if (from.Station != to.Station && network.SectionBetween(from.Station, to.Station) is null)
            {
                string place = $"{from.Station}–{to.Station}";
                string message =
                    $"{train} runs from {from.Station} at {from.Departure} to {to.Station} at {to.Arrival}, "
                    + "but no section joins them.";
                yield return new Violation("route", [train.Id], place, from.Departure, to.Arrival, message);
            }
        }
    }
}
