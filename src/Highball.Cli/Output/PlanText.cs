using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli.Output;

/// <summary>A plan in a few lines, for a person at a terminal.</summary>
internal static class PlanText
{
    public static IEnumerable<string> Lines(PlanResult result)
    {
        PathsResult paths = result.Paths;
        (int requests, int offers) = (result.Scenario.Requests.Count, result.Scenario.PathsOnOffer.Count);
        bool hasPaths = requests + offers > 0 || result.Run.Stages.Count == 1;
        string?[] planned =
        [
            hasPaths && (requests > 0 || offers == 0)
                ? $"{requests - paths.Rejections.Count:N0} of {Words.Count(requests, "request")}"
                : null,
            offers > 0 ? $"{offers - paths.Unchosen.Count:N0} of {Words.Count(offers, "catalogue path")}" : null,
            result.Wagons is { } w
                ? $"{result.Scenario.Groups.Count - w.Undelivered.Count:N0} of {Words.Count(result.Scenario.Groups.Count, "wagon group")}"
                : null,
            result.Locomotives is { } l
                ? $"locomotives for {l.Trains - l.Unhauled.Count:N0} of {Words.Count(l.Trains, "freight train")}"
                : null,
            result.Stations is { } s ? $"routes for {Routed(s)}" : null,
        ];
        string stopped = result.Run.Interrupted ? " Stopped early: this is the best plan so far." : "";
        return
        [
            $"Planned {Words.List(planned.OfType<string>())}, and checked the plan.{stopped}",
            .. hasPaths ? Paths(paths) : [],
            .. result.Wagons is null || result.Scenario.Groups.Count == 0 ? [] : Wagons(result.Wagons),
            .. result.Locomotives is null ? [] : Locomotives(result.Locomotives, result),
            .. result.Stations is null ? [] : Stations(result.Stations),
            .. result.Feedback is { Moved: > 0 } feedback ? [Feedback(feedback)] : Array.Empty<string>(),
            .. result.Changes is null ? [] : Changes(result.Changes),
        ];
    }

    public static string Routed(StationsResult result) =>
        $"{result.Movements.Count:N0} of {Words.Count(result.Work.SelectMany(work => work.Calls).Sum(call => call.Movements.Length), "movement")}";

    public static IEnumerable<string> Stations(StationsResult result)
    {
        if (result.UnroutedCalls.Count > 0)
        {
            yield return Line(
                "Unrouted",
                Words.Count(result.UnroutedCalls.Count, "call"),
                result.Unrouted,
                "optimal for the routes offered",
                $"at least {result.Unrouted.Bound:N0}"
            ) + "; unrouted.csv says why";
        }

        yield return Line(
            "Station delay",
            Words.Duration((long)result.DelaySeconds.Value),
            result.DelaySeconds,
            "optimal for the routes offered",
            $"at least {Words.Duration((long)result.DelaySeconds.Bound)}"
        );
        if (result.Movements.Any(movement => movement.Changes.Length > 0))
        {
            yield return $"  Changes       {result.Changed("delay"):N0} later, {result.Changed("track"):N0} on another track, {result.Changed("reversal"):N0} reversing; station_routes.csv says why";
        }
    }

    private static IEnumerable<string> Paths(PathsResult paths)
    {
        yield return Line(
            "Weight",
            Words.Number(paths.Weight.Value),
            paths.Weight,
            "optimal",
            $"no plan runs more than {Words.Number(paths.Weight.Bound)}"
        );

        // Bounds are rounded down, so that they stay true.
        yield return Line(
            "Journey time",
            $"{paths.JourneySeconds.Value / 3600:0.00} h",
            paths.JourneySeconds,
            "optimal for this weight",
            $"no plan of this weight takes under {Math.Floor(paths.JourneySeconds.Bound / 36) / 100:0.00} h"
        );
        if (paths.Rejections.Count > 0)
        {
            yield return $"  Rejected      {ByReason(paths.Rejections.Select(r => r.Reason))}; rejected.csv says why";
        }
    }

    private static IEnumerable<string> Wagons(WagonsResult result)
    {
        yield return Line(
            "Delivered",
            Words.Count((long)result.Delivered.Value, "wagon"),
            result.Delivered,
            "optimal for these trains",
            $"these trains deliver at most {result.Delivered.Bound:N0}"
        );
        yield return Hours("In transit", result.TransitHours);
        yield return Hours("At exchanges", result.StandingHours)
            + $", in {result.Connections.Sum(change => (long)change.Seconds) / 3600m:N2} group-hours";
        if (result.Undelivered.Count > 0)
        {
            yield return $"  Undelivered   {ByReason(result.Undelivered.Select(group => group.Reason))}; undelivered.csv says why";
        }

        static string Hours(string label, Figure figure) =>
            Line(
                label,
                $"{figure.Value:N2} wagon-hours",
                figure,
                "optimal",
                $"at least {Math.Floor(100 * figure.Bound) / 100:N2}"
            );
    }

    private static IEnumerable<string> Locomotives(LocomotivesResult result, PlanResult plan)
    {
        string any =
            plan.Scenario.Requests.Count == 0
                ? ""
                : $"; any timetable of these trains needs at least {plan.AnyTimetableBound:N0}";
        if (result.Unhauled.Count > 0)
        {
            yield return Line(
                "Unhauled",
                ByReason(result.Unhauled.Select(train => train.Reason)),
                result.UnhauledCount,
                "optimal for this timetable",
                $"this timetable leaves at least {result.UnhauledCount.Bound:N0}"
            ) + "; unhauled.csv says why";
        }

        yield return Line(
            "Locomotives",
            $"{result.Used.Value:N0}",
            result.Used,
            $"optimal for this timetable{any}",
            $"this timetable needs at least {result.Used.Bound:N0}{any}"
        );
        yield return Line(
            "Empty running",
            $"{result.EmptyKm.Value:N0} km",
            result.EmptyKm,
            "optimal for this fleet",
            $"this fleet needs at least {Math.Floor(result.EmptyKm.Bound):N0} km"
        );
    }

    private static string Feedback(FeedbackResult feedback)
    {
        string?[] before =
        [
            feedback.FleetBefore is (int unhauled, int used)
                ? $"{Words.Count(used, "locomotive")}{(unhauled > 0 ? $", {unhauled:N0} unhauled" : "")}"
                : null,
            feedback.StationsBefore is (int unrouted, long delay) and not (0, 0)
                ? ProgressReporter.Trouble(delay, unrouted)
                : null,
        ];
        string time = feedback.AddedSeconds > 0 ? $"{Words.Duration(feedback.AddedSeconds)} more" : "no more";
        return $"  Retimed       {Words.Count(feedback.Moved, "train")}, for {time} journey time (a first try had {Words.List(before.OfType<string>())})";
    }

    private static IEnumerable<string> Changes(IReadOnlyList<PlanChange> changes)
    {
        const int MostShown = 10;
        PlanChange[] trains = [.. changes.Where(change => change.Kind == "train")];
        IEnumerable<string> counts = changes
            .CountBy(change => change.Kind)
            .Select(count =>
                Words.Count(
                    count.Value,
                    count.Key switch
                    {
                        "light" => "light engine",
                        "station" => "station route",
                        _ => count.Key,
                    }
                )
            );
        yield return changes.Count == 0
            ? "Nothing changed from the earlier plan."
            : $"Changed from the earlier plan: {Words.List(counts)}; changes.csv lists all.";
        foreach (PlanChange change in trains.Take(MostShown))
        {
            yield return $"  {change.Id} {change.What}: {(change.Before.Length > 0 && change.After.Length > 0 ? $"{change.After}, was {change.Before}" : change.Before + change.After)}";
        }
    }

    private static string Line(string label, string value, Figure figure, string ifOptimal, string otherwise) =>
        $"  {label, -13} {value} ({(figure.IsOptimal ? ifOptimal : otherwise)})";

    private static string ByReason<T>(IEnumerable<T> reasons)
        where T : struct, Enum =>
        Words.List(
            reasons
                .CountBy(reason => reason)
                .OrderBy(count => count.Key)
                .Select(count => $"{count.Value:N0} {Names.Of(count.Key)}")
        );
}
