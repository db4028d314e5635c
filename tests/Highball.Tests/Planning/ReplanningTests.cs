using Highball.Optimization;
using Highball.Planning;

namespace Highball.Tests.Planning;

public sealed class ReplanningTests : IDisposable
{
    private static readonly Tables Two = new() { Requests = "F1,A,C,8:00,12:00 / F2,A,C,10:00,12:00" };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void With_the_same_tables_nothing_changes_in_any_stage()
    {
        Command.Run("plan", Surroundings.Example, "--out", folder["a"], "--iterations", "60");

        Command again = Command.Run(
            "plan",
            Surroundings.Example,
            "--out",
            folder["b"],
            "--from",
            folder["a/plan.xlsx"],
            "--iterations",
            "60",
            "--seed",
            "2"
        );

        Assert.Contains("Nothing changed", again.Output, StringComparison.Ordinal);
        Assert.All(["timetable", "itineraries", "rosters", "station_routes"], table =>
            Assert.Equal(File.ReadAllText(folder[$"a/{table}.csv"]), File.ReadAllText(folder[$"b/{table}.csv"]))
        );
    }

    [Theory]
    [InlineData("N,C,A,8:00,12:00", "", "N added")]
    [InlineData("N,C,A,8:00,8:20", "", "F1 retimed, N added")]
    [InlineData("N,C,A,8:00,8:20", "--pin F1", "")]
    [InlineData("N,C,A,8:00,8:20", "--keep-all", "")]
    public void A_new_request_moves_another_train_only_if_it_must_and_may(
        string request,
        string options,
        string changes
    ) => Assert.Equal(changes, Changes(Two, Two with { Requests = $"{Two.Requests} / {request}" }, options));

    [Theory]
    [InlineData("2", "")]
    [InlineData("1000", "Y added, X removed")]
    public void A_rejected_request_runs_once_its_weight_is_raised_above_its_rivals(string weight, string changes) =>
        Assert.Equal(
            changes,
            Changes(
                new() { Requests = "X,A,B,8:00,8:15,2 / Y,B,A,8:00,8:15,1" },
                new() { Requests = $"X,A,B,8:00,8:15,2 / Y,B,A,8:00,8:15,{weight}" }
            )
        );

    [Fact]
    public void With_the_same_tables_a_rejected_request_displaces_no_train()
    {
        Scenario scenario = new Tables { Requests = "X,A,B,8:00,8:15,1 / Y,B,A,8:01,8:16,2" }.Read();
        PlanResult first = scenario.Plan(iterations: 1, method: PathMethod.FirstComeFirstServed);

        Assert.Equal(["Y"], first.Plan.RejectedRequests);
        Assert.Equal(["Y"], scenario.Together(from: first.Plan).Plan.RejectedRequests);
    }

    [Theory]
    [InlineData("buffer_s,60")]
    [InlineData("station_margin_s,300")]
    [InlineData("terminal_stand_min,5")]
    public void Where_a_new_rule_parts_two_trains_one_of_them_keeps_its_path(string setting)
    {
        Tables before = new() { Stations = "A,1 / B,1 / C", Requests = "F1,A,C,8:00,12:00 / F2,A,C,8:04,12:00,2" };

        Assert.Equal(
            "F1 retimed",
            Changes(
                before with
                {
                    Requests = "F1,A,C,8:00,8:20 / F2,A,C,8:04,8:24,2",
                },
                before with
                {
                    Settings = $"{before.Settings} / {setting}",
                }
            )
        );
    }

    [Fact]
    public void An_unchosen_catalogue_path_runs_once_its_weight_is_raised()
    {
        const string Paths = "X,A,,8:00,,2 / X,B,8:10, / Y,B,,8:00,,{0} / Y,A,8:10,";

        Assert.Equal(
            "Y added, X removed",
            Changes(new() { Catalogue = Paths.Replace("{0}", "1") }, new() { Catalogue = Paths.Replace("{0}", "9") })
        );
    }

    [Theory]
    [InlineData("1", "")]
    [InlineData("2", "N added, F1 removed")]
    public void A_train_loses_its_path_only_to_a_weightier_one(string weight, string changes) =>
        Assert.Equal(
            changes,
            Changes(
                new() { Requests = "F1,A,C,8:00,8:20" },
                new() { Requests = $"F1,A,C,8:00,8:20 / N,C,A,8:00,8:20,{weight}" }
            )
        );

    [Fact]
    public void A_closure_moves_the_trains_in_it_as_little_as_can_be_and_says_why()
    {
        Assert.Equal("F2 retimed", Changes(Two, Two with { Closures = "B,C,10:00,10:30" }));

        string change = File.ReadAllLines(folder["plan/changes.csv"])[1];
        Assert.StartsWith(
            "train,F2,retimed,A 10:00:00 to C 10:20:00,A 10:20:00 to C 10:40:00,",
            change,
            StringComparison.Ordinal
        );
        Assert.Contains("during closure 1", change, StringComparison.Ordinal);
    }

    [Fact]
    public void A_station_or_a_request_may_be_gone() =>
        Assert.Equal(
            "F1 rerouted, F2 removed",
            Changes(
                Two,
                new()
                {
                    Stations = "A / C",
                    Sections = "A,C,20,1,60",
                    Requests = "F1,A,C,8:00,12:00",
                }
            )
        );

    [Fact]
    public void A_kept_train_moves_to_make_a_new_groups_connection()
    {
        Tables before = new()
        {
            Requests = "F1,A,B,8:00,12:00 / F2,B,C,8:00,12:00 / F3,C,A,14:00,15:00",
            Groups = "Old,1,C,A,F3",
        };

        Assert.Equal(
            "F2 retimed, New added",
            Changes(before, before with { Groups = "Old,1,C,A,F3 / New,5,A,C,F1|F2" })
        );
    }

    [Theory]
    [InlineData("yes", "", "broken-pin")]
    [InlineData("", "--pin F2,F1", "broken-pin")]
    [InlineData("", "--pin F9", "unknown-train")]
    public void A_pin_that_cannot_hold_is_a_fault_and_the_earlier_plan_stays(string cell, string options, string code)
    {
        Changes(Two, Two);
        string before = File.ReadAllText(folder["plan/summary.json"]);
        (Two with { Closures = "A,B,8:00,9:00" }).WriteTo(folder);
        folder.Write(
            "scenario/requests.csv",
            $"id,origin,destination,ready,due,pinned\nF1,A,C,8:00,12:00,{cell}\nF2,A,C,10:00,12:00,yes"
        );

        Command command = Replan(options);

        Assert.Equal(2, command.Exit);
        Assert.EndsWith($"[{code}]", command.Error.Trim(), StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllText(folder["plan/summary.json"]));
    }

    /// <summary>The planner checks each plan.</summary>
    [Fact]
    public void After_random_closures_every_train_that_can_stay_does_if_all_are_kept()
    {
        int changed = 0;
        for (int seed = 0; seed < 240; seed++)
        {
            Scenario scenario = seed % 2 == 0 ? RandomFleet.Crowded(seed) : RandomWagons.Crowded(seed);
            (PlanResult before, Scenario closed) = (scenario.Together(10), scenario.WithClosures(new Rng(seed, 7), 60));
            string[] hit =
            [
                .. Highball.Checking.Checker.Check(closed, before.Plan).SelectMany(violation => violation.Trains),
            ];

            PlanResult after = closed.Together(10, from: before.Plan, keepsAll: seed % 4 < 2);

            string[] moved =
            [
                .. after
                    .Changes!.Where(change => change is { Kind: "train", What: not "added" })
                    .Select(change => change.Id),
            ];
            bool servicesBreak = scenario.Requests.Any(request => request.Service is not null);
            Assert.Equal((seed, true), (seed, seed % 4 >= 2 || servicesBreak || !moved.Except(hit).Any()));

            // With the same tables, a train moves only so that more weight can run than the short search found.
            PlanResult again = scenario.Together(10, from: before.Plan);
            bool gainsWeight = again.Paths.Weight.Value > before.Paths.Weight.Value;
            Assert.DoesNotContain(again.Changes!, change =>
                change is { Kind: "train", What: "removed" }
                || (change is { Kind: "train", What: "retimed" or "rerouted" } && !gainsWeight)
            );
            changed += moved.Length > 0 ? 1 : 0;
        }

        Assert.InRange(changed, 30, 240);
    }

    /// <summary>Random scenarios share their names, so another's plan is wrong in every way at once.</summary>
    [Fact]
    public void A_plan_of_other_tables_altogether_still_leads_to_a_valid_one()
    {
        int kept = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            Scenario scenario = Random(seed);
            Scenario other = seed % 3 == 0 ? Random(seed + 2) : Altered(scenario, new(seed, 9));

            PlanResult result = other.Together(10, worth: 5, from: scenario.Together(10, worth: 5).Plan);

            Assert.Empty(Highball.Checking.Checker.Check(other, result.Plan));
            kept += result.Paths.Trains.Count(train => !result.Changes!.Any(change => change.Id == train.Id));
        }

        Assert.True(kept > 50, $"Only {kept} trains were kept.");

        static Scenario Random(int seed) => seed % 2 == 0 ? RandomFleet.Crowded(seed) : RandomWagons.Crowded(seed);

        static Scenario Altered(Scenario s, Rng rng) =>
            new(
                s.Network,
                [.. s.FixedTrains.Where(train => train.Kind == TrainKind.Freight || rng.Chance(0.8))],
                [
                    .. s.Requests.Select(r =>
                        rng.Chance(0.3)
                            ? r with
                            {
                                Ready = new(r.Ready.Seconds + 7),
                                Due = new(r.Due.Seconds + 20),
                                Weight = 9,
                            }
                            : r
                    ),
                ],
                s.Settings with
                {
                    HeadwaySeconds = s.Settings.HeadwaySeconds + rng.Next(2),
                    TurnaroundSeconds = s.Settings.TurnaroundSeconds + rng.Next(3),
                    LeastExchangeSeconds = Math.Min(
                        s.Settings.MostExchangeSeconds,
                        s.Settings.LeastExchangeSeconds + rng.Next(3)
                    ),
                }
            )
            {
                Catalogue = s.Catalogue,
                Groups = s.Groups,
                Fleet = s.Fleet?.Skip(rng.Next(2)).ToArray(),
                Hauls = s.Hauls,
            };
    }

    private Command Replan(string options) =>
        Command.Run([
            "plan",
            folder["scenario"],
            "--out",
            folder["plan"],
            "--from",
            folder["plan"],
            "--iterations",
            "50",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

    private string Changes(Tables before, Tables after, string options = "")
    {
        Command.Run("plan", before.WriteTo(folder), "--out", folder["plan"], "--iterations", "50");
        after.WriteTo(folder);
        Assert.Equal(0, Replan(options).Exit);
        Assert.Equal(0, Command.Run("check", folder["scenario"], folder["plan"]).Exit);
        return string.Join(
            ", ",
            File.ReadAllLines(folder["plan/changes.csv"])
                .Skip(1)
                .Select(line => string.Join(' ', line.Split(',')[1..3]))
        );
    }
}
