using Highball.Checking;
using Highball.Formats;

namespace Highball.Tests.Checking;

/// <summary>
/// The reference plan for a railway with every operating rule, which another program made and judged.
/// </summary>
public class OperatingAnswerTests
{
    [Fact]
    public void The_reference_plan_passes()
    {
        (Scenario scenario, Plan plan) = Read();

        Assert.Equal(255, plan.Trains.Count);
        Assert.Empty(Checker.Check(scenario, plan));
    }

    /// <summary>
    /// Most rules bind somewhere in the plan, or would if it were moved a little. Each setting is raised until the plan
    /// breaks it, and at that first second nothing but the setting's own rule may be broken.
    /// </summary>
    [Theory]
    [InlineData("min-stand")]
    [InlineData("run-round")]
    [InlineData("station-margin")]
    [InlineData("terminal-stand")]
    [InlineData("junction")]
    [InlineData("stop")]
    [InlineData("headway-buffer")]
    [InlineData("clearance-buffer")]
    public void The_first_second_by_which_a_rule_is_broken_is_caught_under_its_own_code(string rule)
    {
        const int MostSeconds = 2048;
        (Scenario scenario, Plan plan) = Read();

        int kept = 0;
        int broken = MostSeconds;
        while (broken - kept > 1)
        {
            int middle = (kept + broken) / 2;
            (kept, broken) = RulesBroken(middle).Length == 0 ? (middle, broken) : (kept, middle);
        }

        // The one-train sections wait for the clearance too.
        Assert.Equal([rule], RulesBroken(broken).Except(rule == "clearance-buffer" ? ["one-train"] : []));

        string[] RulesBroken(int seconds) => Rules(Checker.Check(Tightened(scenario, rule, seconds), plan));
    }

    [Theory]
    [InlineData(0, 1, "rounding")]
    [InlineData(1, -1, "supplement")]
    public void A_time_that_is_moved_by_a_second_is_caught(int position, int seconds, string rule)
    {
        (Scenario scenario, Plan plan) = Read();
        Train[] moved =
        [
            .. plan.Trains.Select(train => new Train(train.Id, train.Kind, [.. train.Visits.Select(Move)])),
        ];

        Assert.Contains(rule, Rules(Checker.Check(scenario, new Plan(moved, rejectedRequests: []))));

        Visit Move(Visit visit, int at) =>
            at == position
                ? new(
                    visit.Station,
                    new(visit.Arrival.Seconds + seconds),
                    new(visit.Departure.Seconds + seconds),
                    visit.Track
                )
                : visit;
    }

    private static (Scenario Scenario, Plan Plan) Read()
    {
        Scenario scenario = ScenarioFiles.Read(Surroundings.SharedData("scenarios", "operating"));
        return (scenario, PlanFiles.Read(Surroundings.SharedData("scenarios", "operating.answer"), scenario));
    }

    private static string[] Rules(IEnumerable<Violation> violations) =>
        [.. violations.Select(violation => violation.Rule).Distinct()];

    private static Scenario Tightened(Scenario scenario, string rule, int seconds)
    {
        Settings given = scenario.Settings;
        Settings settings = rule switch
        {
            "min-stand" => given with { MinStandSeconds = given.MinStandSeconds + seconds },
            "run-round" => given with { RunRoundSeconds = given.RunRoundSeconds + seconds },
            "station-margin" => given with
            {
                StationMarginSeconds = given.StationMarginSeconds + seconds,
                TerminalStandSeconds = null,
            },
            "terminal-stand" => given with { TerminalStandSeconds = given.TerminalStandSeconds + seconds },
            "headway-buffer" => given with { HeadwaySeconds = given.HeadwaySeconds + seconds },
            "clearance-buffer" => given with { ClearanceSeconds = given.ClearanceSeconds + seconds },
            "junction" => given with
            {
                JunctionMargins =
                [
                    .. given.JunctionMargins.Select(row => row with { Seconds = row.Seconds + seconds }),
                ],
            },
            _ => given,
        };
        IEnumerable<Request> requests = rule == "stop" ? scenario.Requests.Select(WithLongerStops) : scenario.Requests;
        return new Scenario(scenario.Network, scenario.FixedTrains, [.. requests], settings)
        {
            Closures = scenario.Closures,
        };

        Request WithLongerStops(Request request) =>
            request with
            {
                Stops = [.. request.Stops.Select(stop => stop with { StandSeconds = stop.StandSeconds + seconds })],
            };
    }
}
