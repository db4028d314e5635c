using Highball.Optimization;
using Highball.Stations;

namespace Highball.Tests.Stations;

public class UsageMeasureTests
{
    [Fact]
    public void Usage_is_the_mean_share_among_the_pairs_that_use_a_track()
    {
        for (int seed = 0; seed < 500; seed++)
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
                        pair.SelectMany(route => route.DirectedTracks)
                            .CountBy(layout.TrackOf)
                            .Select(count => (Track: count.Key, Share: count.Value / (double)pair.Count()))
                    )
                    .ToLookup(share => share.Track, share => share.Share);

                Assert.Equal(shares.Count, usage.Tracks.Count);
                Assert.All(shares, track => Assert.Equal(track.Average(), usage.Tracks[track.Key].Usage, 1e-8));
                Assert.All(shares, track => Assert.Equal(track.Count(), usage.Tracks[track.Key].Pairs));
            }
        }
    }
}
