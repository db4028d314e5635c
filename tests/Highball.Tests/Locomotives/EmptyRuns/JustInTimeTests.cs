using Highball.Checking;

namespace Highball.Tests.Locomotives;

public class JustInTimeTests
{
    private static readonly Tables EveningTrain = new()
    {
        Locomotives = "L,A",
        Timetable = "F,C,,20:00,,freight / F,B,20:10,",
    };

    [Fact]
    public void A_light_engine_arrives_one_turnaround_before_its_train() =>
        Assert.Equal("A 19:10:00, B 19:20:00, C 19:30:00", LightEngineOf(EveningTrain));

    [Fact]
    public void A_light_engine_runs_at_full_speed_ahead_of_a_train_that_takes_its_last_path()
    {
        Tables tables = EveningTrain with { Timetable = $"{EveningTrain.Timetable} / P,B,,19:00 / P,A,19:25," };

        Assert.Equal("A 18:48:00, B 18:58:00, C 19:08:00", LightEngineOf(tables));
    }

    [Fact]
    public void A_light_engine_reaches_its_depot_before_the_locomotive_is_overdue()
    {
        Tables tables = EveningTrain with { Stations = "A / B / C,,,,yes", Locomotives = "L,A,45" };

        Assert.Equal("A 02:40:00, B 02:50:00, C 03:00:00", LightEngineOf(tables));
    }

    [Fact]
    public void No_light_engine_of_a_random_plan_could_simply_run_later()
    {
        int tried = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            Scenario scenario = RandomFleet.Crowded(seed, operating: seed % 2 == 0);
            Plan plan = scenario.Roster(20).Plan;
            foreach (Train engine in plan.Trains.Where(train => train.Kind == TrainKind.Light))
            {
                tried++;
                Plan later = Postponed(plan, engine, scenario.Settings.RoundSeconds);
                Assert.True(Checker.Check(scenario, later).Count > 0, $"seed {seed}: {engine.Id} could run later");
            }
        }

        Assert.InRange(tried, 50, int.MaxValue);
    }

    private static Plan Postponed(Plan plan, Train engine, int seconds)
    {
        Train later = new(
            engine.Id,
            engine.Kind,
            [
                .. engine.Visits.Select(visit => new Visit(
                    visit.Station,
                    Later(visit.Arrival),
                    Later(visit.Departure),
                    visit.Track
                )),
            ]
        );
        return new Plan([.. plan.Trains.Select(train => train == engine ? later : train)], plan.RejectedRequests)
        {
            HoldsLocomotives = true,
            Rosters =
            [
                .. plan.Rosters.Select(roster => new Roster(roster.Locomotive, [.. roster.Duties.Select(Moved)])),
            ],
            UnhauledTrains = plan.UnhauledTrains,
        };

        Time Later(Time time) => new(time.Seconds + seconds);

        Duty Moved(Duty duty) =>
            duty.Train == engine.Id
                ? new Duty(duty.Activity, duty.Train, duty.From, duty.To, Later(duty.Start), Later(duty.End))
                : duty;
    }

    private static string LightEngineOf(Tables tables)
    {
        PlanResult result = tables.Read().Roster();
        return Assert.Single(result.Plan.Trains).Times();
    }
}
