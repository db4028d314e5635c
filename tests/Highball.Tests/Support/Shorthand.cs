using Highball.Optimization;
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

    public static PlanResult Connect(
        this Scenario scenario,
        long iterations = 400,
        int threads = 1,
        WagonMethod method = WagonMethod.Search
    ) =>
        Planner.Plan(
            scenario,
            new()
            {
                Iterations = iterations,
                Threads = threads,
                Stages = Stages.Wagons,
                WagonMethod = method,
            },
            TestContext.Current.CancellationToken
        );

    public static PlanResult Roster(
        this Scenario scenario,
        long iterations = 100,
        int threads = 1,
        LocomotiveMethod method = LocomotiveMethod.Search
    ) =>
        Planner.Plan(
            scenario,
            new()
            {
                Iterations = iterations,
                Threads = threads,
                Stages = Stages.Locomotives,
                Feedback = false,
                LocomotiveMethod = method,
            },
            TestContext.Current.CancellationToken
        );

    /// <summary>Plans the paths, and routes them through the stations.</summary>
    public static PlanResult Routed(this Scenario scenario) =>
        Planner.Plan(
            scenario,
            new PlanOptions
            {
                Iterations = 20,
                Threads = 1,
                Stages = Stages.Stations,
            },
            TestContext.Current.CancellationToken
        );

    /// <summary>Plans every stage.</summary>
    public static PlanResult Together(
        this Scenario scenario,
        long iterations = 100,
        bool feedback = true,
        int? worth = null,
        int threads = 1,
        Plan? from = null,
        bool keepsAll = false
    ) =>
        Planner.Plan(
            scenario,
            new()
            {
                Iterations = iterations,
                Threads = threads,
                Stages = Stages.Wagons | Stages.Locomotives | Stages.Stations,
                Feedback = feedback,
                LocomotiveWorth = worth is int seconds ? TimeSpan.FromSeconds(seconds) : null,
                From = from,
                KeepsAll = keepsAll,
            },
            TestContext.Current.CancellationToken
        );

    /// <summary>The same with a few short closures, which may overlap.</summary>
    public static Scenario WithClosures(this Scenario s, Rng rng, int horizon) =>
        new(s.Network, s.FixedTrains, s.Requests, s.Settings)
        {
            Catalogue = s.Catalogue,
            Groups = s.Groups,
            Fleet = s.Fleet,
            Hauls = s.Hauls,
            Closures =
            [
                .. from number in Enumerable.Range(1, rng.Between(1, 4))
                let section = rng.Pick(s.Network.Sections)
                let start = rng.Next(horizon)
                select new SectionClosure($"closure {number}", section, new(start), new(start + rng.Between(1, 20)))
                {
                    Track = rng.Chance(0.3) ? rng.Between(1, section.Tracks) : null,
                },
            ],
        };

    /// <summary>Such as "L1: haul T1 A 08:00:00 B 08:10:00, maintenance B 08:10:00 B 16:10:00".</summary>
    public static string[] Rosters(this PlanResult result) =>
        [
            .. result.Plan.Rosters.Select(roster =>
                $"{roster.Locomotive}: {string.Join(", ", roster.Duties.Select(d => $"{d.Activity.ToString().ToLowerInvariant()} {d.Train}{(d.Train is null ? "" : " ")}{d.From} {d.Start} {d.To} {d.End}"))}"
            ),
        ];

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
