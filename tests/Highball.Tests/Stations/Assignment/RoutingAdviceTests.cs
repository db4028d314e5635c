using System.Text.RegularExpressions;
using Highball.Optimization;
using Highball.Planning;

namespace Highball.Tests.Stations;

/// <summary>Reads the advice in each explanation as a user would, follows it, and routes the station again.</summary>
public class RoutingAdviceTests
{
    private static readonly Advice[] Kinds =
    [
        new(@"would fit (.+?) later", (work, call, text) => With(work, call.Later(SecondsIn(text[0])))),
        new(@"movement (\d+) can't follow the one before in time. It would be (.+?) late", AllowDelays),
        new(@"A train of (\d+) m would have a route", (work, call, text) =>
            With(work, call with { Metres = int.Parse(text[0], null) })
        ),
        new(@"if passenger trains could use (.+)\.", (work, call, text) =>
            WithTracks(work, call, text[0], track => track with { Uses = [] })
        ),
        new(@"if it could run both ways on (.+)\.", (work, call, text) =>
            WithTracks(work, call, text[0], track => track with { Direction = Direction.Both })
        ),
        new("if it could reverse", (work, call, _) =>
            WithMovements(work, call, movement => movement with { MayReverse = true })
        ),
        new("nor its route were pinned", (work, call, _) =>
            WithMovements(work, call, movement => movement with { IsPinned = false })
        ),
    ];

    [Fact]
    public void Every_kind_of_advice_works_when_it_is_followed()
    {
        Dictionary<Advice, int> counts = Kinds.ToDictionary(kind => kind, _ => 0);
        for (int seed = 0; seed < 250; seed++)
        {
            StationWork work = RandomStationWork.Of(seed, calls: 6, mostMovements: 3, mostDelay: 60 * (seed % 3));
            StationsResult result = Assign(work);
            Call[] routed = [.. result.Movements.Select(movement => movement.Call).Distinct()];
            foreach (UnroutedCall unrouted in result.UnroutedCalls)
            {
                bool isBlocked = unrouted.Reason == UnroutedReason.Blocked;
                Advice? advice = Array.Find(Kinds, kind => Regex.IsMatch(unrouted.Explanation, kind.Pattern));
                Assert.False(isBlocked && advice is null, $"seed {seed}: {unrouted.Explanation}");
                if (advice is null)
                {
                    continue;
                }

                string[] text =
                [
                    .. from match in Regex.Matches(unrouted.Explanation, advice.Pattern)
                    from capture in match.Groups.Values.Skip(1)
                    select capture.Value,
                ];
                Call call = work.Calls.Single(call => call.Train == unrouted.Name.Train);
                StationWork followed = advice.Follow(work with { Calls = isBlocked ? routed : [] }, call, text);

                // A call that has been given a route may only now show that its times are too tight.
                bool promisesTimes = Array.IndexOf(Kinds, advice) < 2;
                Assert.All(Assign(followed, iterations: 3000).UnroutedCalls, left =>
                    Assert.True(
                        !promisesTimes && left.Explanation.Contains("can't follow", StringComparison.Ordinal),
                        $"seed {seed}: {unrouted.Explanation} Then: {left.Explanation}"
                    )
                );
                counts[advice]++;
            }
        }

        Assert.All(counts, count => Assert.True(count.Value >= 3, $"{count.Key.Pattern}: {count.Value}"));
    }

    [Fact]
    public void A_call_is_undecided_if_time_ran_out_before_the_search_could_make_room()
    {
        // The published rule routes A on time, which shuts B out. The search lets A wait.
        StationWork work = new Tracks().Work("A,W,1,8:00,100,yes / B,W,2,8:00:10,100,yes,0,,,,,no");
        SearchBudget noTime = new(Deadline.After(TimeSpan.Zero, CancellationToken.None), null, 1, 1);

        UnroutedCall call = StationsStage.Plan([work], StationMethod.Search, noTime).UnroutedCalls.Single();

        Assert.Equal(UnroutedReason.Undecided, call.Reason);
        Assert.Contains("Time ran out", call.Explanation);
        Assert.Empty(Assign(work).UnroutedCalls);
    }

    [Fact]
    public void The_shift_that_is_advised_moves_the_stand_before_a_departure_too() =>
        Assert.Contains(
            "It would fit 12 min 20 s later",
            new Tracks()
                .Assign("In,W,1,8:00,100,yes,0 / Out,1,W,8:08,100,yes,0", StationMethod.LeastOverlap)
                .UnroutedCalls.Single()
                .Explanation
        );

    private static StationsResult Assign(StationWork work, int iterations = 300) =>
        StationsStage.Plan([work], StationMethod.Search, new SearchBudget(Deadline.Never, iterations, 1, 1));

    private static int SecondsIn(string duration) =>
        Regex
            .Matches(duration, @"(\d+) (h|min|s)")
            .Sum(part =>
                int.Parse(part.Groups[1].Value, null)
                * part.Groups[2].Value switch
                {
                    "h" => 3600,
                    "min" => 60,
                    _ => 1,
                }
            );

    private static StationWork With(StationWork work, Call call) => work with { Calls = [.. work.Calls, call] };

    private static StationWork WithMovements(StationWork work, Call call, Func<Movement, Movement> change) =>
        With(work, call with { Movements = [.. call.Movements.Select(change)] });

    private static StationWork AllowDelays(StationWork work, Call call, string[] numbersAndDelays)
    {
        Dictionary<int, int> delays = numbersAndDelays
            .Chunk(2)
            .ToDictionary(pair => int.Parse(pair[0], null), pair => SecondsIn(pair[1]));
        return WithMovements(work, call, movement =>
            movement with
            {
                MostDelay = delays.GetValueOrDefault(movement.Number, movement.MostDelay),
            }
        );
    }

    private static StationWork WithTracks(StationWork work, Call call, string list, Func<Track, Track> change)
    {
        string[] ids = list.Split([", ", " and "], StringSplitOptions.None);
        Track[] tracks = Array.ConvertAll(work.Layout.Tracks, track => ids.Contains(track.Id) ? change(track) : track);
        Layout layout = new(tracks, work.Layout.Nodes, work.Layout.Signals);
        return WithMovements(work with { Layout = layout }, call, movement =>
            movement with
            {
                From = Array.ConvertAll(movement.From, place => layout.Places[place.Index]),
                To = Array.ConvertAll(movement.To, place => layout.Places[place.Index]),
            }
        );
    }

    /// <summary>The words of a kind of advice, and how to follow it, given the text of the pattern's groups.</summary>
    private sealed record Advice(string Pattern, Func<StationWork, Call, string[], StationWork> Follow);
}
