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
            List<ListedRoute> all = RandomLayout.Routes(layout);

            Assert.Equal(
                all.Select(route => $"{route.From} {route.To} {string.Join(',', route.DirectedTracks)}").Order(),
                RandomLayout.Describe(routes.Graph, routes.Routes())
            );
            Assert.Equal(all.Count, routes.Count);
            Assert.Equal(
                all.CountBy(route => (route.From.Index, route.To.Index))
                    .Select(pair => (pair.Key.Item1, pair.Key.Item2, (BigInteger)pair.Value))
                    .Order(),
                routes.Pairs()
            );
            bool hasSplitVertex = routes
                .States.Where(state => routes.Graph.Vertices[state.Vertex].Starts < 0)
                .CountBy(state => state.Vertex)
                .Any(states => states.Value > 1);
            unfolded += hasSplitVertex ? 1 : 0;
        }

        Assert.True(unfolded > Seeds / 10);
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
            [.. new RouteSet(graph, Deadline.Never).Routes().Select(route => DescribeRoute(graph, [.. route])).Order()];

        static string DescribeRoute(LayoutGraph graph, int[] route)
        {
            IEnumerable<LayoutVertex> vertices = route.Select(vertex => graph.Vertices[vertex]);
            string tracks = string.Join(' ', vertices.Select(vertex => (Track.IndexOf(vertex.Dart), vertex.Seconds)));
            return $"{tracks} {graph.PassagesOf(route).Sum(graph.SecondsThrough)}";
        }
    }

    [Fact]
    public void A_count_that_time_cuts_short_says_so_and_counts_only_routes_that_it_can_list()
    {
        Deadline passed = Deadline.After(TimeSpan.Zero, TestContext.Current.CancellationToken);

        RouteSet cut = Enumerable
            .Range(0, 50)
            .Select(seed => RandomLayout.Of(seed, 150))
            .Select(WithOnlyPlainTracks)
            .Select(layout => new RouteSet(LayoutGraph.BetweenTracks(layout), passed))
            .First(routes => !routes.IsWhole);

        Assert.Equal(cut.Count, cut.Routes().Select(route => string.Join(',', route)).Distinct().Count());
        Assert.NotEqual(0, cut.Count);

        static Layout WithOnlyPlainTracks(Layout layout) =>
            new([.. layout.Tracks.Select(track => track with { Kind = TrackKind.Plain })], layout.Nodes, []);
    }
}
