using Highball.Model;

namespace Highball.Checking;

/// <summary>A station holds only so many trains, and only so long a train.</summary>
internal static class StationRules
{
    /// <summary>One violation for each arrival that leaves a station overfull with a judged train in it.</summary>
    public static IEnumerable<Violation> CheckTracks(IEnumerable<Train> trains, Func<Train, bool> isJudged)
    {
        IEnumerable<Stay> stays = trains.SelectMany(train =>
            BetweenEnds(train).Where(visit => visit.Station.Tracks is not null).Select(visit => new Stay(train, visit))
        );
        foreach (IGrouping<Station, Stay> station in stays.GroupBy(stay => stay.Visit.Station))
        {
            // The number present only rises at an arrival, so those instants decide.
            List<Stay> present = [];
            foreach (
                IGrouping<int, Stay> arriving in station
                    .GroupBy(stay => stay.Visit.Arrival.Seconds)
                    .OrderBy(group => group.Key)
            )
            {
                present.RemoveAll(stay => stay.Visit.Departure.Seconds < arriving.Key);
                present.AddRange(arriving);
                if (
                    present.Count > station.Key.Tracks
                    && present.DistinctBy(stay => stay.Train).Count() > station.Key.Tracks
                    && present.Any(stay => isJudged(stay.Train))
                )
                {
                    yield return Overfull(station.Key, new(arriving.Key), present);
                }
            }
        }
    }

    public static IEnumerable<Violation> CheckLoops(Train train, decimal lengthM) =>
        from visit in BetweenEnds(train)
        where visit.Departure.Seconds > visit.Arrival.Seconds && lengthM > visit.Station.LoopLengthM
        select Violation.At(
            "loop-length",
            train,
            visit,
            $"{train} stands at {visit.Station} from {visit.Arrival} to {visit.Departure}, but is {Words.Number(lengthM)} m long; "
                + $"the loop takes {Words.Number(visit.Station.LoopLengthM ?? 0)} m."
        );

    private static IEnumerable<Visit> BetweenEnds(Train train) => train.Visits.Skip(1).SkipLast(1);

    private static Violation Overfull(Station station, Time instant, List<Stay> present)
    {
        string[] trains = [.. present.Select(stay => stay.Train.Id).Distinct()];
        string stays = Words.List(
            present.Select(stay => $"{stay.Train} ({stay.Visit.Arrival} to {stay.Visit.Departure})"),
            most: 12
        );
        return new(
            "station-tracks",
            trains,
            station.Id,
            instant,
            new(present.Min(stay => stay.Visit.Departure.Seconds)),
            $"{station} has {Words.Count(station.Tracks ?? 0, "track")}, but holds {trains.Length} trains at {instant}: {stays}."
        );
    }

    private sealed record Stay(Train Train, Visit Visit);
}
