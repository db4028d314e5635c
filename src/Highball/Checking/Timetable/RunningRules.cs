using Highball.Model;

namespace Highball.Checking;

/// <summary>A request or a light engine takes a possible time over each section, and reverses only as it can.</summary>
internal static class RunningRules
{
    /// <param name="train">The planned train.</param>
    /// <param name="request">Its request; null for a light engine.</param>
    /// <param name="scenario">The network and the figures in the rules.</param>
    public static IEnumerable<Violation> CheckRunningTimes(Train train, Request? request, Scenario scenario)
    {
        // A catalogue leg brings its own running time.
        if (scenario.Settings.RunsOnLegs)
        {
            yield break;
        }

        foreach (CheckedRun run in CheckedRun.Of(train, scenario.Network))
        {
            (long baseTime, long least) = LeastTime(run, request, scenario.Settings);
            long most = least + ((Fraction)scenario.Settings.Stretch * baseTime).Ceiling() - baseTime;

            // A negative time breaks the rule on the order of times instead.
            int taken = run.Leaves - run.Enters;
            if (taken >= 0 && (taken < least || taken > most))
            {
                yield return run.Breaks(
                    "running-time",
                    $"{run} takes {Words.Duration(taken)} over {run.Section}; "
                        + $"it must take from {Words.Duration(least)} to {Words.Duration(most)}."
                );
            }
        }
    }

    /// <summary>A train reverses where it goes back to the station that it has just come from.</summary>
    public static IEnumerable<Violation> CheckReversals(Train train, Settings settings)
    {
        int leastStand =
            train.Kind == TrainKind.Light
                ? Math.Min(settings.RunRoundSeconds, settings.Stations.ReversalSeconds)
                : settings.RunRoundSeconds;
        for (int i = 1; i + 1 < train.Visits.Count; i++)
        {
            Visit visit = train.Visits[i];
            if (train.Visits[i - 1].Station != train.Visits[i + 1].Station)
            {
                continue;
            }

            // A departure before the arrival breaks the rule on the order of times instead.
            int stand = Math.Max(0, visit.Departure.Seconds - visit.Arrival.Seconds);
            string reverses = $"{train} reverses at {visit.Station} at {visit.Arrival}";
            if (!visit.Station.AllowsReversing)
            {
                yield return Violation.At("reversing", train, visit, $"{reverses}, where no train may reverse.");
            }
            else if (stand < leastStand)
            {
                string message = $"{reverses} in {Words.Duration(stand)}; it needs {Words.Duration(leastStand)}.";
                yield return Violation.At("reversing", train, visit, message);
            }
        }
    }

    /// <summary>The time over the section without a stand, and the least time with this run's stands.</summary>
    private static (long Base, long Least) LeastTime(CheckedRun run, Request? request, Settings settings)
    {
        bool starts = run.Step == 0 || run.From.Departure.Seconds > run.From.Arrival.Seconds;
        bool stops = run.Step == run.Train.Visits.Count - 2 || run.To.Departure.Seconds > run.To.Arrival.Seconds;
        string? type = request is null ? TypeOnSection.LightEngine : request.Type;
        if (type is not null && settings.RunningTimesByType.TryGetValue(run.ByType(type), out GivenRunningTime? given))
        {
            int least = (starts, stops) switch
            {
                (false, false) => given.PassPass,
                (true, false) => given.StartPass,
                (false, true) => given.PassStop,
                (true, true) => given.StartStop,
            };
            return (given.PassPass, least);
        }

        decimal speed = Math.Min(run.Section.SpeedKmh, request?.SpeedKmh ?? decimal.MaxValue);
        long baseTime = ((Fraction)run.Section.LengthKm * Time.SecondsPerHour / speed).Ceiling();
        return (baseTime, baseTime + (starts ? settings.StartSeconds : 0) + (stops ? settings.StopSeconds : 0));
    }
}
