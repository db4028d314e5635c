using Highball.Checking;
using Highball.Optimization;
using Highball.Planning;
using Highball.Stations;

namespace Highball.Tests.Stations;

public class RandomStationTests
{
    [Fact]
    public void Random_work_passes_the_checker_never_loses_to_the_baseline_and_repeats_on_any_threads()
    {
        int reversals = 0;
        int delays = 0;
        int gains = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            StationWork work = RandomStationWork.Of(seed, calls: 8, mostMovements: 3, mostDelay: 900);
            StationsResult baseline = Assign(work, StationMethod.LeastOverlap);
            StationsResult search = Assign(work);

            Assert.True(
                Cost(search).CompareTo(Cost(baseline)) <= 0
                    || search.Changed("reversal") + baseline.Changed("reversal") > 0,
                $"seed {seed}"
            );
            if (seed % 10 == 0)
            {
                Assert.Equal(search.Movements.Select(Text), Assign(work, threads: 2).Movements.Select(Text));
            }

            reversals += search.Changed("reversal");
            delays += search.Changed("delay");
            gains += Cost(search) == Cost(baseline) ? 0 : 1;
        }

        Assert.All([reversals, delays, gains], count => Assert.True(count > 40));

        static (decimal, decimal) Cost(StationsResult result) => (result.Unrouted.Value, result.DelaySeconds.Value);
        static string Text(RoutedMovement movement) =>
            $"{movement.Route.Time} {string.Join('|', movement.Route.Tracks)}";
    }

    [Fact]
    public void The_bound_for_two_trains_is_the_least_delay_that_the_checker_accepts()
    {
        int delayed = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            StationWork work = RandomStationWork.Of(seed, calls: 2, mostMovements: 1, mostDelay: 1500);
            if (Assign(work) is not { Movements.Count: 2, DelaySeconds.Value: > 0 } result)
            {
                continue;
            }

            // With the bound met, one second less for either train must be a conflict.
            Assert.True(result.DelaySeconds.IsOptimal || result.Changed("reversal") > 0, $"seed {seed}");
            StationRoute[] sooner =
            [
                .. result.Movements.Select(movement =>
                    movement.Route with
                    {
                        Time = new Time(movement.Route.Time.Seconds - (movement.Delay > 0 ? 1 : 0)),
                        Start = null,
                        End = null,
                    }
                ),
            ];
            Assert.Contains(LayoutRules.Check([work], sooner, []), violation => violation.Rule == "station-conflict");
            foreach (StationRoute[] routes in Choices(work, (int)result.DelaySeconds.Bound - 1))
            {
                Assert.NotEmpty(LayoutRules.Check([work], routes, []));
            }

            delayed++;
        }

        Assert.True(delayed > 40);
    }

    /// <summary>Each pair of the routes that two calls are offered, with either train late by so much.</summary>
    private static IEnumerable<StationRoute[]> Choices(StationWork work, int delay)
    {
        if (delay < 0)
        {
            yield break;
        }

        RouteStore store = new(work.Layout, work.Settings, CandidateParameters.Default);
        StationRoute[][] offered = Array.ConvertAll(work.Calls, call => OfferedOnTime(work, call, store));
        foreach (StationRoute first in offered[0])
        {
            foreach (StationRoute second in offered[1])
            {
                yield return [Late(first), second];
                yield return [first, Late(second)];
            }
        }

        StationRoute Late(StationRoute route) => route with { Time = new Time(route.Time.Seconds + delay) };
    }

    private static StationRoute[] OfferedOnTime(StationWork work, Call call, RouteStore store)
    {
        CandidateRoutes candidates = new(call, work.Layout, store, CandidateParameters.Default.MostTracks);
        return
        [
            .. from option in candidates.Options[0]
            where option.DetourSeconds == 0
            let route = option.Route
            let tracks = Array.ConvertAll(route.DirectedTracks, track => work.Layout.TrackOf(track).Id)
            select new StationRoute("", call.Train, 1, route.From.Id, route.To.Id, call.Movements[0].Time, tracks),
        ];
    }

    private static StationsResult Assign(
        StationWork work,
        StationMethod method = StationMethod.Search,
        int threads = 1
    ) => StationsStage.Plan([work], method, new SearchBudget(Deadline.Never, 300, 1, threads));
}
