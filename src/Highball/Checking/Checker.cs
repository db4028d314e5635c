using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// Judges timetables by the rules. It shares no logic with the planners, so that it can catch their faults.
/// </summary>
public static class Checker
{
    /// <summary>Where the scenario's fixed trains break a rule among themselves, in order of time.</summary>
    public static IReadOnlyList<Violation> Check(Scenario scenario)
    {
        List<CheckedRun> runs = [.. scenario.FixedTrains.SelectMany(train => CheckedRun.Of(train, scenario.Network))];
        return InOrder([
            .. TrackRules.Check(runs),
            .. ConflictRules.Check(runs, scenario.Settings, train => train.Type, _ => true),
            .. StationRules.CheckTracks(scenario.FixedTrains, _ => true),
        ]);
    }

    /// <summary>Every breach that involves the plan, in order of time. The plan is valid if there is none.</summary>
    public static IReadOnlyList<Violation> Check(Scenario scenario, Plan plan)
    {
        HashSet<Train> planned = [.. plan.Trains];
        Dictionary<string, Request> requests = scenario.Requests.ToDictionary(request => request.Id);
        Train[] trains = [.. scenario.FixedTrains, .. plan.Trains];
        List<CheckedRun> runs = [.. trains.SelectMany(train => CheckedRun.Of(train, scenario.Network))];
        return InOrder([
            .. plan.Trains.SelectMany(train => RouteRules.Check(train, scenario.Network)),
            .. TrackRules.Check(runs.Where(run => planned.Contains(run.Train))),
            .. ClosureRules.Check(runs.Where(run => planned.Contains(run.Train)), scenario.Closures),
            .. ConflictRules.Check(runs, scenario.Settings, TypeOf, planned.Contains),
            .. StationRules.CheckTracks(trains, planned.Contains),
            .. RequestRules.Check(scenario, plan),
            .. plan.HoldsWagons
                ? new GroupRules(scenario, plan).Check().Concat(ServiceRules.Check(scenario, plan))
                : [],
            .. plan.HoldsLocomotives ? new TractionRules(scenario, plan).Check() : [],
            .. plan.HoldsStations
                ? LayoutRules.Check(
                    [.. scenario.Sites.Select(site => site.Work(scenario, plan.Trains))],
                    plan.StationRoutes,
                    plan.UnroutedCalls
                )
                : [],
        ]);

        // A plan does not get to say what type its trains are.
        string? TypeOf(Train train)
        {
            if (train.Kind == TrainKind.Light)
            {
                return TypeOnSection.LightEngine;
            }

            return planned.Contains(train) ? requests.GetValueOrDefault(train.Id)?.Type : train.Type;
        }
    }

    private static Violation[] InOrder(List<Violation> violations) =>
        [.. violations.OrderBy(violation => violation.Start.Seconds)];
}
