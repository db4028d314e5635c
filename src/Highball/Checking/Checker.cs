using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// Judges timetables and plans by the rules. The checker shares no logic with the planners, so that it can catch their
/// faults.
/// </summary>
public static class Checker
{
    /// <summary>Finds where the scenario's fixed trains break a rule among themselves.</summary>
    /// <param name="scenario">The network, its rules and the fixed trains.</param>
    /// <returns>The violations, in order of time.</returns>
    public static IReadOnlyList<Violation> Check(Scenario scenario)
    {
        List<CheckedRun> runs = RunsOf(scenario.FixedTrains, scenario.Network);
        return InOrderOfTime([
            .. TrackRules.Check(runs),
            .. ConflictRules.Check(runs, scenario.Settings, typeOf: train => train.Type, isJudged: _ => true),
            .. StationRules.CheckTracks(scenario.FixedTrains, isJudged: _ => true),
        ]);
    }

    /// <summary>Finds every breach of a rule that involves the plan.</summary>
    /// <param name="scenario">The network, its rules, the fixed trains and the freight that is wanted.</param>
    /// <param name="plan">The plan. Each stage is judged only if the plan holds it.</param>
    /// <returns>The violations, in order of time. The plan is valid if there are none.</returns>
    public static IReadOnlyList<Violation> Check(Scenario scenario, Plan plan)
    {
        List<Violation> violations = CheckTimetable(scenario, plan);
        if (plan.HoldsWagons)
        {
            violations.AddRange(GroupRules.Check(scenario, plan));
            violations.AddRange(ServiceRules.Check(scenario, plan));
        }

        if (plan.HoldsLocomotives)
        {
            violations.AddRange(new TractionRules(scenario, plan).Check());
        }

        if (plan.HoldsStations)
        {
            StationWork[] stations = [.. scenario.Sites.Select(site => site.Work(scenario, plan.Trains))];
            violations.AddRange(LayoutRules.Check(stations, plan.StationRoutes, plan.UnroutedCalls));
        }

        return InOrderOfTime(violations);
    }

    private static List<Violation> CheckTimetable(Scenario scenario, Plan plan)
    {
        HashSet<Train> planned = [.. plan.Trains];
        Dictionary<string, Request> requests = scenario.Requests.ToDictionary(request => request.Id);
        Train[] allTrains = [.. scenario.FixedTrains, .. plan.Trains];
        List<CheckedRun> allRuns = RunsOf(allTrains, scenario.Network);
        List<CheckedRun> plannedRuns = allRuns.FindAll(run => planned.Contains(run.Train));
        return
        [
            .. plan.Trains.SelectMany(train => RouteRules.Check(train, scenario.Network)),
            .. TrackRules.Check(plannedRuns),
            .. ClosureRules.Check(plannedRuns, scenario.Closures),
            .. ConflictRules.Check(allRuns, scenario.Settings, TypeOf, isJudged: planned.Contains),
            .. StationRules.CheckTracks(allTrains, isJudged: planned.Contains),
            .. RequestRules.Check(scenario, plan),
        ];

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

    private static List<CheckedRun> RunsOf(IEnumerable<Train> trains, Network network) =>
        [.. trains.SelectMany(train => CheckedRun.Of(train, network))];

    private static Violation[] InOrderOfTime(List<Violation> violations) =>
        [.. violations.OrderBy(violation => violation.Start.Seconds)];
}
