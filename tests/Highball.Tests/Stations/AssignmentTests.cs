using Highball.Checking;
using Highball.Optimization;
using Highball.Planning;
using Highball.Stations;

namespace Highball.Tests.Stations;

public class AssignmentTests
{
    private static readonly Tracks Passing = new();

    [Fact]
    public void Times_follow_the_speed_profile_and_each_part_is_released_behind_the_tail()
    {
        // The head stops 550 m in: 450 m at 10 m/s, and 20 s of braking. The tail clears the switch when the head is at
        // 400 m.
        StationWork work = Passing.Work("A,W,1,8:00,100");
        TimedRoute route = new RouteStore(work.Layout, work.Settings)
            .Direct(work.Calls[0].Movements[0].From[0], work.Calls[0].Movements[0].To[0], new(100, null, null))
            .Single();

        Assert.Equal((65, 65), (route.Seconds, route.Lead));
        Assert.Equal([10, 40], route.Nodes.Values);
        Assert.Equal("07:58:55", Passing.Assign("A,W,1,8:00,100").Movements[0].Route.Start.ToString());
    }

    [Fact]
    public void A_limit_holds_until_the_tail_has_passed_it()
    {
        // 150 m of braking from 10 to 5 m/s and back, 100 m at 5 m/s, and the other 750 m at 10 m/s.
        Tracks slow = Passing with { Nodes = "W,exit / E,exit / a,,,,,18 / b" };

        StationRoute route = slow.Assign("A,W,E,8:00,100,yes,,2").Movements[0].Route;

        Assert.Equal(20 + 20 + 75, route.End!.Value.Seconds - route.Start!.Value.Seconds);
    }

    [Fact]
    public void A_follower_waits_only_for_the_switch_and_the_interval()
    {
        StationsResult result = Passing.Assign("A,W,1,8:00,100,yes,0 / B,W,2,8:00,100,yes");

        // A starts at 7:58:55 and clears the switch 40 s later. After 20 s more, B takes 60 s.
        Assert.Equal((55m, 55m), (result.DelaySeconds.Value, result.DelaySeconds.Bound));
        Assert.Equal("Is 55 s late, behind A.", result.Movements[1].Explanation);
    }

    [Theory]
    [InlineData("", "2", "track", 0)]
    [InlineData("yes", "1", "delay", 445)]
    public void A_train_whose_track_is_taken_changes_it_unless_it_is_pinned(
        string pinned,
        string track,
        string change,
        int delay
    )
    {
        RoutedMovement second = Passing.Assign($"A,W,1,8:00,100,yes,0 / B,E,1,8:04,100,{pinned}").Movements[1];

        Assert.Equal((track, change, delay), (second.Route.To, second.Changes.Single(), second.Delay));
        Assert.Contains(" A.", second.Explanation);
    }

    [Fact]
    public void A_change_of_track_can_be_made_to_count() =>
        Assert.Equal(
            445,
            (Passing with { Settings = "track_change_s,446" })
                .Assign("A,W,1,8:00,100,yes,0 / B,E,1,8:04,100")
                .DelaySeconds.Value
        );

    [Theory]
    [InlineData("A,W,2,8:00,350", "holds 300 m")]
    [InlineData("A,W,2,8:00,100,,,,,freight", "only for passenger")]
    public void Length_and_specialisation_decide_the_track(string movement, string cause)
    {
        RoutedMovement only = (
            Passing with
            {
                Rows = Passing.Rows.Replace("300,platform,36", "300,platform,36,,passenger"),
            }
        )
            .Assign(movement)
            .Movements.Single();

        Assert.Equal("1", only.Route.To);
        Assert.Contains(cause, only.Explanation);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("x", 60)]
    public void Coupled_switches_make_routes_hostile_that_share_nothing(string coupling, int delay)
    {
        Tracks apart = new()
        {
            Nodes = $"W,exit / V,exit / a,,,,{coupling} / b,,,,{coupling} / e1 / e2 / e3 / e4",
            Rows =
                "w,W,a,300,,36 / 1,a,e1,300,platform,36 / 2,a,e2,300,platform,36 / v,V,b,300,,36 / 3,b,e3,300,platform,36 / 4,b,e4,300,platform,36",
        };

        Assert.Equal(delay, apart.Assign("A,W,1,8:00,100,yes / B,V,4,8:00,100,yes").DelaySeconds.Value);
        Assert.Equal(0, apart.Assign("A,W,1,8:00,100,yes / B,V,3,8:00,100,yes").DelaySeconds.Value);
    }

    [Fact]
    public void A_shunting_move_reverses_once_its_tail_has_cleared_the_switch()
    {
        // At 5 m/s, with 10 s for each start and stop together: 150 + 100 m out, two minutes, and 200 m back.
        RoutedMovement move = (Passing with { Settings = "shunting_kmh,18" })
            .Assign("A,1,2,8:00,100")
            .Movements.Single();

        Assert.Equal(["1", "w", "w", "2"], move.Route.Tracks);
        Assert.Equal(
            ("Reverses on w.", 60 + 120 + 50),
            (move.Explanation, move.Route.End!.Value.Seconds - move.Route.Start!.Value.Seconds)
        );
    }

    [Fact]
    public void Tracks_that_were_asked_for_are_kept_in_an_empty_station_though_others_are_nearer()
    {
        Tracks three = Passing with
        {
            Nodes = Passing.Nodes + " / c / z",
            Rows = "w,W,c,300 / x,c,a,300 / 3,c,z,300,platform / 1,a,b,400,platform / 2,a,b,300,platform / e,b,E,300",
        };

        Assert.Equal("3", three.Assign("A,1,3,8:00,100").Movements.Single().Route.To);
    }

    [Fact]
    public void In_a_large_yard_the_one_track_that_leads_on_is_among_those_offered()
    {
        IEnumerable<int> ladder = Enumerable.Range(1, 60);
        Tracks yard = new()
        {
            Nodes = "s0,exit / E,exit / " + string.Join(" / ", ladder.Select(i => $"s{i} / b{i}")),
            Rows =
                "last,s60,E,50 / "
                + string.Join(
                    " / ",
                    ladder.Select(i =>
                        $"l{i},s{i - 1},s{i},30,{(i == 47 ? "stabling" : "")} / {i},s{i},b{i},300,stabling"
                    )
                ),
        };

        Assert.Equal("l47", yard.Assign("A,s0,,8:00,20,,,,,,,no / A,,E,9:00,,,,,,,,no").Movements[0].Route.To);
    }

    [Theory]
    [InlineData("A,W,,8:00,500", "impossible", "not even the longest: track 1 holds 400 m")]
    [InlineData("A,W,W,8:00", "impossible", "No route leads from W to W")]
    [InlineData("A,1,2,8:00,100,yes,,,,,,no", "impossible", "without reversing")]
    [InlineData("A,W,1,8:00,100,,,,w|2", "impossible", "pinned route")]
    [InlineData("A,1,2,8:00,100 / A,,E,8:01,,,0", "impossible", "can't follow")]
    [InlineData(
        "B,W,1,8:00,100,yes,0,,,,2 / B,,E,8:30 / C,W,1,8:40,,yes,0 / A,E,1,8:04,100,yes,1",
        "blocked",
        "later, and may be"
    )]
    public void A_call_with_no_route_has_a_reason(string movements, string reason, string explanation)
    {
        UnroutedCall call = Passing.Assign(movements).UnroutedCalls.Single();

        Assert.Equal(reason, call.Reason);
        Assert.Contains(explanation, call.Explanation);
    }

    [Fact]
    public void The_baseline_takes_the_route_that_leaves_the_next_train_its_own()
    {
        // A can reach 1 straight, or over the crossing that B needs; the two differ only in which is quicker.
        Tracks choice = new()
        {
            Nodes = "W,exit / N,exit / a / b / x,crossing,p|n,q|2 / e1 / e2",
            Rows =
                "w,W,a,200 / p,a,x,50 / slow,a,b,400 / q,x,b,50 / 1,b,e1,300,platform / n,N,x,200 / 2,x,e2,300,platform",
        };

        Assert.Contains(
            "slow",
            choice.Assign("A,W,1,8:00 / B,N,2,8:00:20", StationMethod.LeastOverlap).Movements[0].Route.Tracks
        );
        Assert.Contains(
            "p",
            choice.Assign("A,W,1,8:00 / B,N,2,9:00", StationMethod.LeastOverlap).Movements[0].Route.Tracks
        );
    }

    [Fact]
    public void The_search_lets_the_weightier_train_go_first_and_the_baseline_does_not()
    {
        const string Movements = "A,W,1,8:00,100,yes / B,W,2,8:00,100,yes,,,,,10";

        Assert.Equal(550, Passing.Assign(Movements, StationMethod.LeastOverlap).DelaySeconds.Value);
        Assert.Equal(
            (65m, true),
            (Passing.Assign(Movements).DelaySeconds.Value, Passing.Assign(Movements).DelaySeconds.IsOptimal)
        );
    }

    [Fact]
    public void Random_work_passes_the_checker_never_loses_to_the_baseline_and_repeats_on_any_threads()
    {
        (int reversals, int delays, int gains) = (0, 0, 0);
        for (int seed = 0; seed < 400; seed++)
        {
            StationWork work = RandomWork(seed, calls: 8, mostMovements: 3, mostDelay: 900);
            (StationsResult baseline, StationsResult search) = (Assign(work, StationMethod.LeastOverlap), Assign(work));

            Assert.True(
                Cost(search).CompareTo(Cost(baseline)) <= 0
                    || search.Changed("reversal") + baseline.Changed("reversal") > 0,
                $"seed {seed}"
            );
            if (seed % 10 == 0)
            {
                Assert.Equal(search.Movements.Select(Text), Assign(work, threads: 2).Movements.Select(Text));
            }

            (reversals, delays, gains) = (
                reversals + search.Changed("reversal"),
                delays + search.Changed("delay"),
                gains + (Cost(search) == Cost(baseline) ? 0 : 1)
            );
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
            StationWork work = RandomWork(seed, calls: 2, mostMovements: 1, mostDelay: 1500);
            if (Assign(work) is not { Movements.Count: 2, DelaySeconds.Value: > 0 } result)
            {
                continue;
            }

            // With the bound met, one second less for either train must be a conflict.
            Assert.True(result.DelaySeconds.IsOptimal || result.Changed("reversal") > 0, $"seed {seed}");
            StationRoute[] sooner =
            [
                .. result.Movements.Select(m =>
                    m.Route with
                    {
                        Time = new(m.Route.Time.Seconds - (m.Delay > 0 ? 1 : 0)),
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

    /// <summary>Each pair of the ways offered, with either train late by so much.</summary>
    private static IEnumerable<StationRoute[]> Choices(StationWork work, int delay)
    {
        RouteStore store = new(work.Layout, work.Settings);
        StationRoute[][] ways = Array.ConvertAll(work.Calls, call =>
            new CandidateRoutes(call, work.Layout, store)
                .Ways[0]
                .Where(way => way.Detour == 0)
                .Select(way => new StationRoute(
                    "",
                    call.Train,
                    1,
                    way.Route.From.Id,
                    way.Route.To.Id,
                    call.Movements[0].Time,
                    [.. way.Route.Darts.Select(dart => work.Layout.TrackOf(dart).Id)]
                ))
                .ToArray()
        );
        return from one in delay < 0 ? [] : ways[0]
            from other in ways[1]
            from pair in new StationRoute[][] { [Late(one), other], [one, Late(other)] }
            select pair;

        StationRoute Late(StationRoute route) => route with { Time = new(route.Time.Seconds + delay) };
    }

    private static StationsResult Assign(
        StationWork work,
        StationMethod method = StationMethod.Search,
        int threads = 1
    ) => StationsStage.Plan([work], method, new(Deadline.Never, 300, 1, threads));

    private static StationWork RandomWork(int seed, int calls, int mostMovements, int mostDelay)
    {
        (Layout layout, Rng rng) = (RandomLayout.Of(seed), new(seed, 1));
        return new(
            "",
            layout,
            [.. Enumerable.Range(0, calls).Select(Call)],
            new()
            {
                IntervalSeconds = rng.Between(1, 30),
                ReversalSeconds = 30,
                Braking = 0.3 + rng.NextDouble(),
            }
        );

        Call Call(int number)
        {
            List<Movement> movements = [];
            for (
                (Place at, int time) = (rng.Pick(layout.Places), 20 + rng.Next(60 * calls));
                movements.Count < mostMovements && (movements.Count == 0 || at.Track is not null);
                time += rng.Next(400)
            )
            {
                Place from = at;
                movements.Add(
                    new(movements.Count + 1, [from], [at = rng.Pick(layout.Places)], new(time))
                    {
                        IsPinned = rng.Chance(0.3),
                        MostDelay = mostDelay,
                        LeastStand = rng.Next(40),
                        MayReverse = rng.Chance(0.6),
                    }
                );
            }

            return new($"T{number}", 10 * rng.Between(1, 12), [.. movements])
            {
                Kmh = rng.Chance(0.3) ? 30 : null,
                Use = rng.Chance(0.5) ? "passenger" : null,
                Since = movements[0].Time.Seconds - rng.Next(20),
                Until = movements[^1].Time.Seconds + rng.Next(200),
            };
        }
    }
}
