using Highball.Model;

namespace Highball.Checking;

/// <summary>A train goes somewhere, over sections, forwards in time.</summary>
internal static class RouteRules
{
    public static IEnumerable<Violation> Check(Train train, Network network)
    {
        if (train.Visits is [Visit only])
        {
            yield return Violation.At(
                "route",
                train,
                only,
                $"{train} has only one station, {only.Station} at {only.Departure}."
            );
        }

        foreach (Visit visit in train.Visits.Where(visit => visit.Departure.Seconds < visit.Arrival.Seconds))
        {
            yield return Violation.At(
                "time-order",
                train,
                visit,
                $"{train} leaves {visit.Station} at {visit.Departure}, before it arrives at {visit.Arrival}."
            );
        }

        foreach ((Visit from, Visit to) in train.Visits.Zip(train.Visits.Skip(1)))
        {
            if (to.Arrival.Seconds < from.Departure.Seconds)
            {
                yield return Violation.At(
                    "time-order",
                    train,
                    to,
                    $"{train} reaches {to.Station} at {to.Arrival}, before it leaves {from.Station} at {from.Departure}."
                );
            }

            if (from.Station != to.Station && network.SectionBetween(from.Station, to.Station) is null)
            {
                yield return new(
                    "route",
                    [train.Id],
                    $"{from.Station}–{to.Station}",
                    from.Departure,
                    to.Arrival,
                    $"{train} runs from {from.Station} at {from.Departure} to {to.Station} at {to.Arrival}, but no section joins them."
                );
            }
        }
    }
}
