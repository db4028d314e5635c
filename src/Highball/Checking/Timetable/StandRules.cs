using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A request or a light engine stands long enough, leaves its stands at round times, and has time to reverse. No
/// planned train reverses where that is forbidden.
/// </summary>
internal static class StandRules
{
    /// <summary>The rules for a train whose times are the planner's choice: a request or a light engine.</summary>
    public static IEnumerable<Violation> Check(Train train, Network network, Settings settings) =>
        [
            .. CheckLeastStands(train, settings),
            .. CheckRounding(train, settings),
            .. CheckRunRounds(train, network, settings),
        ];

    public static IEnumerable<Violation> CheckReversing(Train train, Network network)
    {
        foreach (Visit visit in Reversals(train, network).Where(visit => !visit.Station.AllowsReversing))
        {
            string message = $"{train} reverses at {visit.Station} at {visit.Arrival}, where no train may reverse.";
            yield return Violation.At("reversing", train, visit, message);
        }
    }

    /// <summary>A departure before the arrival breaks the rule on the order of times instead.</summary>
    public static int StandSeconds(Visit visit) => Math.Max(0, visit.Departure.Seconds - visit.Arrival.Seconds);

    private static IEnumerable<Violation> CheckLeastStands(Train train, Settings settings)
    {
        foreach (Visit visit in train.Visits.Skip(1).SkipLast(1))
        {
            int stand = StandSeconds(visit);
            if (stand > 0 && stand < settings.MinStandSeconds)
            {
                string message =
                    $"{train} stands {Words.Duration(stand)} at {visit.Station} from {visit.Arrival}; "
                    + $"a stand takes at least {Words.Duration(settings.MinStandSeconds)}.";
                yield return Violation.At("min-stand", train, visit, message);
            }
        }
    }

    private static IEnumerable<Violation> CheckRounding(Train train, Settings settings)
    {
        foreach ((int position, Visit visit) in train.Visits.SkipLast(1).Index())
        {
            bool leavesStand = position == 0 || StandSeconds(visit) > 0;
            if (leavesStand && visit.Departure.Seconds % settings.RoundSeconds != 0)
            {
                string message =
                    $"{train} leaves its stand at {visit.Station} at {visit.Departure}, "
                    + $"which is no multiple of {Words.Duration(settings.RoundSeconds)}.";
                yield return Violation.At("rounding", train, visit, message);
            }
        }
    }

    /// <summary>A light engine has no train to run round: its driver only changes cabs.</summary>
    private static IEnumerable<Violation> CheckRunRounds(Train train, Network network, Settings settings)
    {
        int needed =
            train.Kind == TrainKind.Light
                ? Math.Min(settings.RunRoundSeconds, settings.Stations.ReversalSeconds)
                : settings.RunRoundSeconds;
        foreach (Visit visit in Reversals(train, network))
        {
            if (visit.Station.AllowsReversing && StandSeconds(visit) < needed)
            {
                string message =
                    $"{train} reverses at {visit.Station} at {visit.Arrival} in {Words.Duration(StandSeconds(visit))}; "
                    + $"it needs {Words.Duration(needed)}.";
                yield return Violation.At("run-round", train, visit, message);
            }
        }
    }

    /// <summary>The visits that the train leaves by the section it came by, or by another on the same side.</summary>
    private static IEnumerable<Visit> Reversals(Train train, Network network)
    {
        for (int position = 1; position + 1 < train.Visits.Count; position++)
        {
            Station station = train.Visits[position].Station;
            Section? cameBy = network.SectionBetween(train.Visits[position - 1].Station, station);
            Section? leavesBy = network.SectionBetween(station, train.Visits[position + 1].Station);
            if (cameBy is null || leavesBy is null)
            {
                continue;
            }

            bool onSameSide = cameBy.SideAt(station) is string side && side == leavesBy.SideAt(station);
            if (cameBy.Index == leavesBy.Index || onSameSide)
            {
                yield return train.Visits[position];
            }
        }
    }
}
