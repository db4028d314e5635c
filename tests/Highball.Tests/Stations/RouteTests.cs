using System.Numerics;
using Highball.Formats;
using Highball.Optimization;
using Highball.Stations;

namespace Highball.Tests.Stations;

public class RouteTests
{
    private const int Seeds = 1500;

    [Fact]
    public void Routes_are_counted_and_listed_as_trying_every_way_finds_them()
    {
        int unfolded = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            Layout layout = RandomLayout.Of(seed, 12);
            RouteSet routes = new(LayoutGraph.BetweenTracks(layout), Deadline.Never);
            var all = RandomLayout.Routes(layout);

            Assert.Equal(
                all.Select(route => $"{route.From} {route.To} {string.Join(',', route.Darts)}").Order(),
                Texts(routes.Graph, routes.Routes())
            );
            Assert.Equal(all.Count, routes.Count);
            Assert.Equal(
                all.CountBy(route => (route.From.Index, route.To.Index))
                    .Select(pair => (pair.Key.Item1, pair.Key.Item2, (BigInteger)pair.Value))
                    .Order(),
                routes.Pairs()
            );
            unfolded += routes
                .States.Where(state => routes.Graph.Vertices[state.Vertex].Starts < 0)
                .CountBy(state => state.Vertex)
                .Any(states => states.Value > 1)
                ? 1
                : 0;
        }

        Assert.True(unfolded > Seeds / 10);
    }

    [Fact]
    public void Composed_routes_equal_the_direct_ones_wherever_the_cuts_are()
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            (Layout layout, Rng rng) = (RandomLayout.Of(seed, 10), new(seed));
            LayoutAnalysis survey = new(
                layout,
                Deadline.Never,
                cuts: seed % 2 == 0
                    ? null
                    : [.. layout.Tracks.Where(track => track.Kind == TrackKind.Plain && rng.Chance(0.4))]
            );

            Assert.Equal(
                Texts(survey.Routes.Graph, survey.Routes.Routes()),
                Texts(survey.Routes.Graph, survey.Districts.Composed())
            );
            Assert.Equal(
                survey.Districts.Stored.Count,
                survey.Districts.All.Aggregate(BigInteger.Zero, (sum, district) => sum + district.Routes)
            );
            Assert.True(seed % 2 == 1 || survey.Districts.Stored.Count <= survey.Routes.Count);
        }
    }

    [Fact]
    public void Usage_is_the_mean_share_among_the_pairs_that_use_a_track()
    {
        for (int seed = 0; seed < Seeds / 3; seed++)
        {
            Layout layout = RandomLayout.Of(seed, 10);
            Area[] areas =
            [
                .. layout
                    .Places.GroupBy(place => place.Index % 2)
                    .Select(group => new Area($"{group.Key}", [.. group])),
            ];
            foreach (Usage usage in new LayoutAnalysis(layout, Deadline.Never, areas).Usages)
            {
                var shares = RandomLayout
                    .Routes(layout)
                    .Where(route => usage.From.Places.Contains(route.From) && usage.To.Places.Contains(route.To))
                    .GroupBy(route => (route.From, route.To))
                    .SelectMany(pair =>
                        pair.SelectMany(route => route.Darts)
                            .CountBy(layout.TrackOf)
                            .Select(count => (Track: count.Key, Share: count.Value / (double)pair.Count()))
                    )
                    .ToLookup(share => share.Track, share => share.Share);

                Assert.Equal(shares.Count, usage.Tracks.Count);
                Assert.All(shares, own => Assert.Equal(own.Average(), usage.Tracks[own.Key].Usage, 1e-8));
                Assert.All(shares, own => Assert.Equal(own.Count(), usage.Tracks[own.Key].Pairs));
            }
        }
    }

    [Fact]
    public void The_best_routes_are_the_quickest_of_all()
    {
        for (int seed = 0; seed < Seeds / 3; seed++)
        {
            LayoutGraph graph = LayoutGraph.BetweenTracks(RandomLayout.Of(seed, 12));
            foreach (
                var pair in new RouteSet(graph, Deadline.Never)
                    .Routes()
                    .Select(route => route.ToArray())
                    .GroupBy(route => (graph.Vertices[route[0]].Starts, graph.Vertices[route[^1]].Ends))
            )
            {
                double[] times =
                [
                    .. pair.Select(route =>
                            route.Sum(vertex => graph.Vertices[vertex].Seconds)
                            + graph.PassagesOf(route).Sum(graph.SecondsThrough)
                        )
                        .Order()
                        .Take(3),
                ];
                RankedRoute[] best =
                [
                    .. new BestRoutes(graph)
                        .Between(pair.Key.Starts, pair.Key.Ends, 3)
                        .Where(route => route.Passed == 0),
                ];

                Assert.Equal(times.Length, best.Length);
                Assert.All(times.Zip(best), both => Assert.Equal(both.First, both.Second.Seconds, 0.05));
            }
        }
    }

    [Fact]
    public void A_layout_reads_back_from_its_tables()
    {
        using TempFolder folder = new();
        for (int seed = 0; seed < 60; seed++)
        {
            Layout layout = RandomLayout.Of(seed);
            Layout again = LayoutFiles.Read(NewFolder.Write(folder[$"{seed}"], LayoutExport.Of(layout)));

            Assert.Equal(Describe(LayoutGraph.BetweenTracks(layout)), Describe(LayoutGraph.BetweenTracks(again)));
            Assert.Equal(Describe(LayoutGraph.BetweenSignals(layout)), Describe(LayoutGraph.BetweenSignals(again)));
        }

        static string[] Describe(LayoutGraph graph) =>
            [
                .. new RouteSet(graph, Deadline.Never)
                    .Routes()
                    .Select(route =>
                        $"{string.Join(' ', route.Select(vertex => (graph.Vertices[vertex].Dart / 2, graph.Vertices[vertex].Seconds)))} {graph.PassagesOf([.. route]).Sum(graph.SecondsThrough)}"
                    )
                    .Order(),
            ];
    }

    [Fact]
    public void Two_to_the_power_of_150_routes_are_counted_exactly_and_cut_to_a_few()
    {
        Layout layout = new Tracks
        {
            Nodes = "n0,exit / z,exit / " + string.Join(" / ", Enumerable.Range(1, 300).Select(i => $"n{i}")),
            Rows =
                "last,n300,z,10 / "
                + string.Join(
                    " / ",
                    Enumerable
                        .Range(0, 150)
                        .Select(i =>
                            $"a{i},n{2 * i},n{(2 * i) + 1},10 / b{i},n{(2 * i) + 1},n{(2 * i) + 2},10 / c{i},n{(2 * i) + 1},n{(2 * i) + 2},10"
                        )
                ),
        }.Read();

        LayoutAnalysis survey = new(layout, Deadline.Never);

        Assert.Equal(2 * BigInteger.Pow(2, 150), survey.Routes.Count);
        Assert.True(survey.Districts.Stored.Count < survey.Routes.Count >> 100);
    }

    [Fact]
    public void A_neck_between_two_fans_is_found_and_stores_their_sum_for_their_product()
    {
        // Four tracks meet in two, those two in the neck, and the neck parts likewise.
        Layout layout = new Tracks
        {
            Nodes = "p / q / r / s / t / u / " + string.Join(" / ", Enumerable.Range(1, 8).Select(i => $"b{i}")),
            Rows =
                "1,b1,p,300,stabling / 2,b2,p,300,stabling / 3,b3,q,300,stabling / 4,b4,q,300,stabling / pr,p,r,50 / qr,q,r,50 / neck,r,s,900 / st,s,t,50 / su,s,u,50 / "
                + "5,t,b5,300,stabling / 6,t,b6,300,stabling / 7,u,b7,300,stabling / 8,u,b8,300,stabling",
        }.Read();

        LayoutAnalysis survey = new(layout, Deadline.Never);

        Assert.Equal(
            ["1 2 3 4", "5 6 7 8"],
            survey.Areas.Select(area => string.Join(' ', area.Places.Select(place => place.Id)))
        );
        Assert.Equal(["neck"], survey.Districts.Cuts.Select(track => track.Id));
        Assert.Equal((32, 16), ((int)survey.Routes.Count, (int)survey.Districts.Stored.Count));
        Assert.Equal(["pr", "qr", "neck", "st", "su"], survey.Suggested.Select(track => track.Id));
    }

    [Fact]
    public void A_count_that_time_cuts_short_says_so_and_counts_only_routes_that_it_can_list()
    {
        Deadline passed = Deadline.After(TimeSpan.Zero, TestContext.Current.CancellationToken);

        RouteSet cut = Enumerable
            .Range(0, 50)
            .Select(seed => RandomLayout.Of(seed, 150))
            .Select(layout => new RouteSet(
                LayoutGraph.BetweenTracks(
                    new([.. layout.Tracks.Select(track => track with { Kind = TrackKind.Plain })], layout.Nodes, [])
                ),
                passed
            ))
            .First(routes => !routes.IsWhole);

        Assert.Equal(cut.Count, cut.Routes().Select(route => string.Join(',', route)).Distinct().Count());
        Assert.NotEqual(0, cut.Count);
    }

    private static IEnumerable<string> Texts(LayoutGraph graph, IEnumerable<ArraySegment<int>> routes) =>
        routes
            .Select(route =>
                $"{graph.Terminals[graph.Vertices[route[0]].Starts]} {graph.Terminals[graph.Vertices[route[^1]].Ends]} {string.Join(',', route.Select(vertex => graph.Vertices[vertex].Dart).Where(dart => dart >= 0))}"
            )
            .Order();
}
