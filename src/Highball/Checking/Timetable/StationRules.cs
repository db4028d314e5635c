using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A station holds no more trains than it has tracks, and no train stands in a loop that is too short. Neither rule holds
/// at a train's ends.
/// </summary>
internal static class StationRules
{
    /// <summary>One violation for each arrival that leaves a station overfull with a judged train in it.</summary>
    /// <param name="trains">All the trains.</param>
    /// <param name="isJudged">Whether a train's conflicts count.</param>
    public static IEnumerable<Violation> CheckTracks(IEnumerable<Train> trains, Func<Train, bool> isJudged)
    {
        IEnumerable<Stay> stays = trains.SelectMany(train =>
            BetweenEnds(train).Where(visit => visit.Station.Tracks is not null).Select(visit => new Stay(train, visit))
        );
        return stays
            .GroupBy(stay => stay.Visit.Station)
            .SelectMany(atStation => CheckTracksAt(atStation.Key, atStation, isJudged));
    }

    public static IEnumerable<Violation> CheckLoops(Train train, decimal lengthM)
    {
        foreach (Visit visit in BetweenEnds(train))
        {
            bool stands = visit.Departure.Seconds > visit.Arrival.Seconds;
            if (stands && visit.Station.LoopLengthM is decimal loopLengthM && lengthM > loopLengthM)
            {
                string message =
                    $"{train} stands at {visit.Station} from {visit.Arrival} to {visit.Departure}, "
                    + $"but is {Words.Number(lengthM)} m long; the loop takes {Words.Number(loopLengthM)} m.";
                yield return Violation.At("loop-length", train, visit, message);
            }
        }
    }

    private static IEnumerable<Visit> BetweenEnds(Train train) => train.Visits.Skip(1).SkipLast(1);

    /// <summary>The number of trains that are present rises only at an arrival, so those instants decide.</summary>
    private static IEnumerable<Violation> CheckTracksAt(
        Station station,
        IEnumerable<Stay> stays,
        Func<Train, bool> isJudged
    )
    {
        IEnumerable<IGrouping<int, Stay>> arrivals = stays
            .GroupBy(stay => stay.Visit.Arrival.Seconds)
            .OrderBy(arriving => arriving.Key);
        List<Stay> present = [];
        foreach (IGrouping<int, Stay> arriving in arrivals)
        {
            int instant = arriving.Key;
            present.RemoveAll(stay => stay.Visit.Departure.Seconds < instant);
            present.AddRange(arriving);
            if (IsOverfull(station, present) && present.Any(stay => isJudged(stay.Train)))
            {
                yield return Overfull(station, new Time(instant), present);
            }
        }
    }

    /// <summary>A train with two stays at one instant counts once. The first test only saves time.</summary>
    private static bool IsOverfull(Station station, List<Stay> present) =>
        present.Count > station.Tracks && present.DistinctBy(stay => stay.Train).Count() > station.Tracks;

    private static Violation Overfull(Station station, Time instant, List<Stay> present)
    {
        const int MostStaysNamed = 12;

        string[] trains = [.. present.Select(stay => stay.Train.Id).Distinct()];
        IEnumerable<string> stays = present.Select(stay =>
            $"{stay.Train} ({stay.Visit.Arrival} to {stay.Visit.Departure})"
        );
        Time firstDeparture = new(present.Min(stay => stay.Visit.Departure.Seconds));
        string message =
            $"{station} has {Words.Count(station.Tracks ?? 0, "track")}, "
            + $"but holds {trains.Length} trains at {instant}: {Words.List(stays, MostStaysNamed)}.";
        return new Violation("station-tracks", trains, station.Id, instant, firstDeparture, message);
    }

    /// <summary>A train is present from its arrival to its departure, both instants included.</summary>
    private sealed record Stay(Train Train, Visit Visit);
}
