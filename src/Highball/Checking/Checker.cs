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
        PlannedTrains none = new(scenario, trains: []);
        return InOrderOfTime([
            .. TrackRules.Check(runs),
            .. ConflictRules.Check(runs, scenario.Settings, none, isJudged: _ => true),
            .. StationRules.Check(scenario.FixedTrains, scenario.Settings, none, isJudged: _ => true),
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

        if (scenario.Settings.Rules == RuleSet.Operating)
        {
            violations.AddRange(OnePlanRules.Check(scenario, plan));
        }

        return InOrderOfTime(violations);
    }

    private static List<Violation> CheckTimetable(Scenario scenario, Plan plan)
    {
        PlannedTrains planned = new(scenario, plan.Trains);
        Train[] allTrains = [.. scenario.FixedTrains, .. plan.Trains];
        List<CheckedRun> allRuns = RunsOf(allTrains, scenario.Network);
        List<CheckedRun> plannedRuns = allRuns.FindAll(run => planned.Contains(run.Train));
        return
        [
            .. plan.Trains.SelectMany(train => RouteRules.Check(train, scenario.Network)),
            .. plan.Trains.SelectMany(train => StandRules.CheckReversing(train, scenario.Network)),
            .. TrackRules.Check(plannedRuns),
            .. ClosureRules.Check(plannedRuns, scenario.Closures),
            .. ConflictRules.Check(allRuns, scenario.Settings, planned, isJudged: planned.Contains),
            .. JunctionRules.Check(allRuns, scenario.Settings, planned),
            .. StationRules.Check(allTrains, scenario.Settings, planned, isJudged: planned.Contains),
            .. LoopRules.Check(plan.Trains, planned),
            .. RequestRules.Check(scenario, plan),
        ];
    }

    private static List<CheckedRun> RunsOf(IEnumerable<Train> trains, Network network) =>
        [.. trains.SelectMany(train => CheckedRun.Of(train, network))];

    private static Violation[] InOrderOfTime(List<Violation> violations) =>
        [.. violations.OrderBy(violation => violation.Start.Seconds)];
}
