using System.Globalization;
using System.Text.RegularExpressions;
using Highball.Locomotives;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Tests.Locomotives;

/// <summary>Follows the advice for unhauled trains from its words alone, as a user would.</summary>
public partial class HaulingAdviceTests
{
    [Fact]
    public void Every_remedy_for_an_unhauled_train_works()
    {
        HashSet<string> followed = [];
        for (int seed = 0; seed < 150; seed++)
        {
            Scenario scenario = RandomFleet.Plain(seed, trains: 4);
            if (scenario.Fleet is null)
            {
                // With a haul for each section, or with a short maintenance interval, many trains need a change of
                // locomotives.
                Haul[] hauls =
                [
                    .. scenario.Network.Sections.Select(section => new Haul(
                        $"H{section.Index}",
                        new HashSet<Section> { section }
                    )),
                ];
                scenario =
                    seed % 2 == 0
                        ? Changed(scenario, hauls: hauls)
                        : Changed(scenario, settings: scenario.Settings with { MaintenanceIntervalSeconds = 6 });
            }

            LocomotivesResult before = scenario.Roster(30).Locomotives!;
            foreach (UnhauledTrain train in before.Unhauled)
            {
                string where = $"seed {seed}, {train.Train}: {train.Explanation}";
                (string Kind, Scenario Changed)[] remedies = [.. Remedies(scenario, train)];
                Assert.True(remedies.Length > 0, where);
                foreach ((string kind, Scenario changed) in remedies)
                {
                    LocomotivesResult after = changed.Roster(30).Locomotives!;
                    UnhauledTrain? still = after.Unhauled.FirstOrDefault(other => other.Train == train.Train);

                    // A new locomotive may be of more use for other trains. The other remedies remove their own cause.
                    bool works = kind switch
                    {
                        "locomotives" => still is null || after.Unhauled.Count < before.Unhauled.Count,
                        "hauls" => still?.Reason != UnhauledReason.Haul,
                        _ => still is null
                            || (still.Reason != UnhauledReason.Haul && !IntervalAdvice().IsMatch(still.Explanation)),
                    };
                    Assert.True(works, $"{where} After following the advice on {kind}: {still?.Explanation}");
                    followed.Add($"{train.Reason} {kind}");
                }
            }
        }

        HashSet<string> expected =
        [
            "Class locomotives",
            "Haul hauls",
            "Haul stands",
            "Unreachable locomotives",
            "Maintenance locomotives",
            "Maintenance interval",
            "Busy locomotives",
        ];
        Assert.Superset(expected, followed);
    }

    [Fact]
    public void A_train_that_time_ran_out_on_is_undecided_and_more_time_hauls_it()
    {
        Scenario scenario = new Tables { Locomotives = "L,A", Timetable = "F,C,,8:00,,freight / F,B,8:10," }.Read();
        Deadline passed = Deadline.After(TimeSpan.Zero, CancellationToken.None).Earlier(seconds: 60);
        LocomotivePlanner planner = new(new OperatingModel(scenario), [], new SearchBudget(passed, null, 1, 1), null);

        UnhauledTrain train = Assert.Single(planner.PlanBySearch().Unhauled);

        Assert.Equal(UnhauledReason.Undecided, train.Reason);
        Assert.Contains("--time-limit", train.Explanation, StringComparison.Ordinal);
        Assert.Empty(scenario.Roster().Locomotives!.Unhauled);
    }

    private static IEnumerable<(string Kind, Scenario Changed)> Remedies(Scenario scenario, UnhauledTrain train)
    {
        if (LocomotiveAdvice().Matches(train.Explanation) is { Count: > 0 } sets)
        {
            Locomotive[] added = [.. sets.SelectMany(set => LocomotivesOf(set, scenario))];
            yield return ("locomotives", Changed(scenario, fleet: [.. scenario.Fleet!, .. added]));
        }

        if (HaulAdvice().Matches(train.Explanation) is { Count: > 0 } extensions)
        {
            Haul[] hauls = [.. scenario.Hauls.Select(haul => Extended(haul, extensions, scenario.Network))];
            Locomotive[]? fleet = scenario
                .Fleet?.Select(given => given with { Haul = Array.Find(hauls, haul => haul.Id == given.Haul?.Id) })
                .ToArray();
            yield return ("hauls", Changed(scenario, fleet, hauls));
        }

        if (StandAdvice().Match(train.Explanation) is { Success: true } stands)
        {
            Train[] trains =
            [
                .. scenario.FixedTrains.Select(own => own.Id == train.Train ? WithStands(own, stands) : own),
            ];
            yield return ("stands", Changed(scenario, trains: trains));
        }

        if (IntervalAdvice().Match(train.Explanation) is { Success: true } interval)
        {
            Settings settings = scenario.Settings with { MaintenanceIntervalSeconds = NumberIn(interval, "seconds") };
            yield return ("interval", Changed(scenario, settings: settings));
        }
    }

    private static Scenario Changed(
        Scenario scenario,
        Locomotive[]? fleet = null,
        Haul[]? hauls = null,
        Train[]? trains = null,
        Settings? settings = null
    ) =>
        new(scenario.Network, trains ?? scenario.FixedTrains, [], settings ?? scenario.Settings)
        {
            Fleet = fleet ?? scenario.Fleet,
            Hauls = hauls ?? scenario.Hauls,
        };

    private static IEnumerable<Locomotive> LocomotivesOf(Match set, Scenario scenario)
    {
        Station station = scenario.Network.FindStation(set.Groups["station"].Value)!;
        Time available = new(SecondsOf(set.Groups["available"].Value));
        int due = set.Groups["due"].Success ? SecondsOf(set.Groups["due"].Value) : 0;
        int maintainedAt = due - scenario.Settings.MaintenanceIntervalSeconds;
        for (int i = 0; i < NumberIn(set, "count"); i++)
        {
            yield return new Locomotive($"New{set.Index}-{i}", station, available, maintainedAt)
            {
                Class = set.Groups["class"].Success ? set.Groups["class"].Value : null,
            };
        }
    }

    private static Haul Extended(Haul haul, MatchCollection extensions, Network network)
    {
        string named = extensions.FirstOrDefault(match => match.Groups["haul"].Value == haul.Id)?.Value ?? "";
        IEnumerable<Section> added = network.Sections.Where(section =>
            named.Contains(section.ToString(), StringComparison.Ordinal)
        );
        return haul with { Sections = haul.Sections.Union(added).ToHashSet() };
    }

    private static Train WithStands(Train train, Match advice)
    {
        int[] arrivals = [.. advice.Groups["arrival"].Captures.Select(capture => SecondsOf(capture.Value))];
        List<Visit> visits = [];
        int delay = 0;
        foreach (Visit visit in train.Visits)
        {
            int arrival = visit.Arrival.Seconds + delay;
            int departure = arrivals.Contains(visit.Arrival.Seconds)
                ? arrival + NumberIn(advice, "seconds")
                : visit.Departure.Seconds + delay;
            visits.Add(new Visit(visit.Station, new Time(arrival), new Time(departure)));
            delay = departure - visit.Departure.Seconds;
        }

        return new Train(train.Id, train.Kind, visits) { Traction = train.Traction };
    }

    private static int NumberIn(Match match, string group) =>
        int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    private static int SecondsOf(string time) => (int)TimeSpan.Parse(time, CultureInfo.InvariantCulture).TotalSeconds;

    [GeneratedRegex(
        @"(?<count>\d+) more locomotives?( of class (?<class>\w+)( or \w+)*)? at (?<station>\w+), "
            + @"available by (?<available>[\d:]+)([^.;]* maintenance before (?<due>[\d:]+))?"
    )]
    private static partial Regex LocomotiveAdvice();

    [GeneratedRegex(@"(, add|; and) [^.;]+ to haul (?<haul>\w+)")]
    private static partial Regex HaulAdvice();

    [GeneratedRegex(
        @"a stand of (?<seconds>\d+) s .* stand that long([^.;]* where it [^.;]+ at (?<arrival>[\d:]+);?)+"
    )]
    private static partial Regex StandAdvice();

    [GeneratedRegex(@"maintenance_interval_h of (?<seconds>\d+) s")]
    private static partial Regex IntervalAdvice();
}
