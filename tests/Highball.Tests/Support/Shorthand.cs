using Highball.Planning;

namespace Highball.Tests.Support;

internal static class Shorthand
{
    public static PlanResult Plan(
        this Scenario scenario,
        long iterations,
        int threads = 1,
        int seed = 1,
        PathMethod method = PathMethod.Search
    ) =>
        Planner.Plan(
            scenario,
            new()
            {
                Iterations = iterations,
                Threads = threads,
                Seed = seed,
                PathMethod = method,
            },
            TestContext.Current.CancellationToken
        );

    /// <summary>Such as "A 08:00:00, B 08:10:00-08:15:00, C 08:25:00".</summary>
    public static string Times(this Train train) =>
        string.Join(
            ", ",
            train.Visits.Select(visit =>
                visit.Arrival == visit.Departure
                    ? $"{visit.Station} {visit.Arrival}"
                    : $"{visit.Station} {visit.Arrival}-{visit.Departure}"
            )
        );

    public static string Route(this Train train) => string.Join(' ', train.Visits.Select(visit => visit.Station));

    public static string Timetable(this PlanResult result) =>
        string.Join(
            '\n',
            result.Plan.Trains.Select(train =>
                $"{train}: {train.Times()} on {string.Concat(train.Visits.Select(visit => visit.Track))}"
            )
        );

    public static Scenario With(this Scenario scenario, IEnumerable<Train> fixedTrains, params Request[] requests) =>
        new(scenario.Network, [.. fixedTrains], requests, scenario.Settings);
}
