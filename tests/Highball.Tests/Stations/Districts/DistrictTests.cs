using System.Numerics;
using Highball.Optimization;
using Highball.Stations;

namespace Highball.Tests.Stations;

public class DistrictTests
{
    private const int Seeds = 1500;

    [Fact]
    public void Composed_routes_equal_the_direct_ones_wherever_the_cuts_are()
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            Layout layout = RandomLayout.Of(seed, 10);
            Rng rng = new(seed);
            Track[] randomCuts = [.. layout.Tracks.Where(track => track.Kind == TrackKind.Plain && rng.Chance(0.4))];
            LayoutAnalysis analysis = new(layout, Deadline.Never, cuts: seed % 2 == 0 ? null : randomCuts);

            Assert.Equal(
                RandomLayout.Describe(analysis.Routes.Graph, analysis.Routes.Routes()),
                RandomLayout.Describe(analysis.Routes.Graph, analysis.Districts.Composed())
            );
            Assert.Equal(
                analysis.Districts.Stored.Count,
                analysis.Districts.All.Aggregate(BigInteger.Zero, (sum, district) => sum + district.Routes)
            );
            Assert.True(seed % 2 == 1 || analysis.Districts.Stored.Count <= analysis.Routes.Count);
        }
    }

    [Fact]
    public void Two_to_the_power_of_150_routes_are_counted_exactly_and_cut_to_a_few()
    {
        // A line of 150 passing loops, each of which is one track and then two side by side.
        List<string> rows = ["last,n300,z,10"];
        for (int i = 0; i < 150; i++)
        {
            string loopEnds = $"n{(2 * i) + 1},n{(2 * i) + 2}";
            rows.Add($"a{i},n{2 * i},n{(2 * i) + 1},10 / b{i},{loopEnds},10 / c{i},{loopEnds},10");
        }

        Layout layout = new Tracks
        {
            Nodes = "n0,exit / z,exit / " + string.Join(" / ", Enumerable.Range(1, 300).Select(i => $"n{i}")),
            Rows = string.Join(" / ", rows),
        }.Read();

        LayoutAnalysis analysis = new(layout, Deadline.Never);

        Assert.Equal(2 * BigInteger.Pow(2, 150), analysis.Routes.Count);
        Assert.True(analysis.Districts.Stored.Count < analysis.Routes.Count >> 100);
    }

    [Fact]
    public void A_neck_between_two_fans_is_found_and_stores_their_sum_for_their_product()
    {
        // Four tracks meet in two, those two in the neck, and the neck parts likewise.
        Layout layout = new Tracks
        {
            Nodes = "p / q / r / s / t / u / " + string.Join(" / ", Enumerable.Range(1, 8).Select(i => $"b{i}")),
            Rows =
                "1,b1,p,300,stabling / 2,b2,p,300,stabling / 3,b3,q,300,stabling / 4,b4,q,300,stabling / "
                + "pr,p,r,50 / qr,q,r,50 / neck,r,s,900 / st,s,t,50 / su,s,u,50 / "
                + "5,t,b5,300,stabling / 6,t,b6,300,stabling / 7,u,b7,300,stabling / 8,u,b8,300,stabling",
        }.Read();

        LayoutAnalysis analysis = new(layout, Deadline.Never);

        Assert.Equal(
            ["1 2 3 4", "5 6 7 8"],
            analysis.Areas.Select(area => string.Join(' ', area.Places.Select(place => place.Id)))
        );
        Assert.Equal(["neck"], analysis.Districts.Cuts.Select(track => track.Id));
        Assert.Equal((32, 16), ((int)analysis.Routes.Count, (int)analysis.Districts.Stored.Count));
        Assert.Equal(["pr", "qr", "neck", "st", "su"], analysis.Suggested.Select(track => track.Id));
    }
}
