using Highball.Checking;
using Highball.Planning;

namespace Highball.Tests.Wagons;

public class AgainstBruteForceTests
{
    [Fact]
    public void The_optimum_lies_between_the_bounds_and_the_plan_which_mostly_reaches_it()
    {
        (int compared, int reached) = (0, 0);
        for (int seed = 0; seed < 400; seed++)
        {
            Scenario scenario = RandomWagons.Plain(seed);
            PlanResult result = scenario.Connect();
            WagonsResult ours = result.Wagons!;
            Outcome[] all = [.. Outcomes(scenario)];
            Assert.True(all.Length > 0 == (result.Plan.Trains.Count == 3), $"seed {seed}");
            if (all.Length == 0)
            {
                continue;
            }

            int delivered = scenario
                .Groups.Index()
                .Sum(group => result.Plan.UndeliveredGroups.Contains(group.Item.Id) ? 0 : 1 << group.Index);
            Outcome best = all.MaxBy(outcome => (outcome.Wagons, -outcome.Transit))!;
            Outcome[] alike = Array.FindAll(all, outcome => outcome.Groups == delivered);
            Assert.True(ours.Delivered.Bound >= best.Wagons, $"seed {seed}");
            Assert.True(
                ours.TransitHours.Bound <= WagonsResult.Hours(alike.Min(outcome => outcome.Transit)),
                $"seed {seed}"
            );
            Assert.True(
                ours.StandingHours.Bound
                    <= WagonsResult.Hours(
                        alike
                            .Where(outcome => outcome.Journey <= result.Paths.JourneySeconds.Value)
                            .Min(outcome => outcome.Standing)
                    ),
                $"seed {seed}"
            );
            (compared, reached) = (
                compared + 1,
                reached
                    + (
                        (ours.Delivered.Value, ours.TransitHours.Value)
                        == (best.Wagons, WagonsResult.Hours(best.Transit))
                            ? 1
                            : 0
                    )
            );
        }

        Assert.InRange(compared, 350, 400);
        Assert.InRange(reached, 0.98 * compared, compared);
    }

    [Fact]
    public void On_crowded_lines_both_methods_give_valid_plans_and_every_reason_turns_up()
    {
        HashSet<UndeliveredReason> reasons = [];
        for (int seed = 0; seed < 300; seed++)
        {
            Scenario scenario = RandomWagons.Crowded(seed);
            PlanResult[] results = [scenario.Connect(120), scenario.Connect(10, method: WagonMethod.Genetic)];

            Assert.All(results, result => Assert.Empty(Checker.Check(scenario, result.Plan)));
            reasons.UnionWith(results[0].Wagons!.Undelivered.Select(group => group.Reason));
        }

        Assert.Equal(Enum.GetValues<UndeliveredReason>(), reasons.Order());
    }

    /// <summary>
    /// Every timing of the three trains that keeps the service, with every set of groups that it can deliver.
    /// </summary>
    private static IEnumerable<Outcome> Outcomes(Scenario scenario)
    {
        (int Arrival, int Departure)[][][] timings =
        [
            .. scenario.Requests.Select(request => Timings(scenario, request).ToArray()),
        ];
        Dictionary<(int, int), (long Transit, long Standing)> seen = [];
        int[] loadable = [.. Enumerable.Range(0, 32).Where(groups => Fits(scenario, groups))];
        foreach (
            (int Arrival, int Departure)[][] times in timings[0]
                .SelectMany(a => timings[1].SelectMany(b => timings[2].Select(c => new[] { a, b, c })))
        )
        {
            int[] departures =
            [
                .. scenario.Requests.Select((request, i) => times[i][request.Origin.Index].Departure).Order(),
            ];
            if (
                scenario.Requests[0].Service is Service service
                && departures
                    .Zip(departures.Skip(1), (a, b) => b - a)
                    .Any(gap => gap < service.LeastSeconds || gap > service.MostSeconds)
            )
            {
                continue;
            }

            int journey =
                scenario.Requests.Select((request, i) => times[i][request.Destination.Index].Arrival).Sum()
                - departures.Sum();
            (long Transit, long Standing)?[] trips = [.. scenario.Groups.Select(group => Trip(scenario, group, times))];
            int possible = trips.Index().Sum(trip => trip.Item is null ? 0 : 1 << trip.Index);
            foreach (int groups in loadable.Where(groups => (groups & ~possible) == 0))
            {
                (long transit, long standing) = (
                    Members(groups).Sum(i => trips[i]!.Value.Transit),
                    Members(groups).Sum(i => trips[i]!.Value.Standing)
                );
                (long Transit, long Standing) old = seen.GetValueOrDefault((groups, journey), (transit, standing));
                seen[(groups, journey)] = (Math.Min(old.Transit, transit), Math.Min(old.Standing, standing));
            }
        }

        return seen.Select(own => new Outcome(
            own.Key.Item1,
            Members(own.Key.Item1).Sum(i => scenario.Groups[i].Wagons),
            own.Value.Transit,
            own.Value.Standing,
            own.Key.Item2
        ));
    }

    private static IEnumerable<int> Members(int groups) => Enumerable.Range(0, 5).Where(i => ((groups >> i) & 1) == 1);

    private static IEnumerable<(int Train, int From, int To)> Rides(Group group)
    {
        Station[] stops = [group.Origin, .. group.Exchanges, group.Destination];
        return group.Trains.Select((train, i) => (train[1] - '0', stops[i].Index, stops[i + 1].Index));
    }

    private static bool Fits(Scenario scenario, int groups) =>
        Members(groups)
            .SelectMany(i =>
                Rides(scenario.Groups[i])
                    .SelectMany(r =>
                        Enumerable
                            .Range(Math.Min(r.From, r.To), Math.Abs(r.From - r.To))
                            .Select(section => (Place: (r.Train, section), scenario.Groups[i].Wagons))
                    )
            )
            .GroupBy(load => load.Place)
            .All(loads => !(loads.Sum(load => load.Wagons) > scenario.Requests[loads.Key.Train].MaxWagons));

    private static (long, long)? Trip(Scenario scenario, Group group, (int Arrival, int Departure)[][] times)
    {
        (int Train, int From, int To)[] rides = [.. Rides(group)];
        (int leaves, int arrives) = (
            times[rides[0].Train][rides[0].From].Departure,
            times[rides[^1].Train][rides[^1].To].Arrival
        );
        (int Station, int Seconds)[] waits =
        [
            .. rides.Zip(rides.Skip(1), (a, b) =>
                (a.To, times[b.Train][b.From].Departure - times[a.Train][a.To].Arrival)
            ),
        ];
        bool holds =
            leaves >= group.Ready.Seconds
            && arrives <= group.Due.Seconds
            && rides.All(ride => CanShunt(ride.Train, ride.From) && CanShunt(ride.Train, ride.To))
            && waits.All(wait =>
                wait.Seconds >= scenario.Settings.LeastExchangeSeconds
                && !(wait.Seconds > scenario.Network.Stations[wait.Station].MostExchangeSeconds)
            );
        return holds ? (group.Wagons * (arrives - leaves), group.Wagons * waits.Sum(wait => wait.Seconds)) : null;

        bool CanShunt(int train, int station) =>
            station == scenario.Requests[train].Origin.Index
            || station == scenario.Requests[train].Destination.Index
            || times[train][station].Departure - times[train][station].Arrival >= scenario.Settings.ShuntSeconds;
    }

    /// <summary>A request's arrival and departure by station, for every way to spend its slack.</summary>
    private static IEnumerable<(int Arrival, int Departure)[]> Timings(Scenario scenario, Request request)
    {
        return From(request.Origin.Index, request.Ready.Seconds, new (int, int)[4]);

        IEnumerable<(int, int)[]> From(int at, int arrival, (int, int)[] times)
        {
            int next = at + Math.Sign(request.Destination.Index - at);
            return Enumerable
                .Range(arrival, Math.Clamp(request.Due.Seconds - arrival + 1, 0, next == at ? 1 : 99))
                .Select(departure =>
                    (departure, Times: ((int, int)[])[.. times[..at], (arrival, departure), .. times[(at + 1)..]])
                )
                .SelectMany(own =>
                    next == at
                        ? [own.Times]
                        : From(
                            next,
                            own.departure + (int)(10 * scenario.Network.Sections[Math.Min(at, next)].LengthKm),
                            own.Times
                        )
                );
        }
    }

    private sealed record Outcome(int Groups, int Wagons, long Transit, long Standing, int Journey);
}
