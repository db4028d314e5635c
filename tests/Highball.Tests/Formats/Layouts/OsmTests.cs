using Highball.Formats;

namespace Highball.Tests.Formats;

public sealed class OsmTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("railway=railway_crossing", 4, null)]
    [InlineData("", 4, "guessed-crossing")]
    [InlineData("railway=switch;railway:switch=single_slip", 6, "guessed-slip")]
    [InlineData("railway=switch;railway:switch=double_slip", 8, null)]
    [InlineData("railway=switch", 8, "guessed-slip")]
    public void Tags_decide_what_a_node_with_four_tracks_is(string tags, int routes, string? guess)
    {
        // The ways bend at the node, so following a way would turn.
        Layout layout = Read($"0,0,0,{tags} / 1,-200,-15 / 2,-200,15 / 3,200,15 / 4,200,-15", "1 0 4 / 2 0 3");

        Assert.Equal(routes, Tracks.Listed(layout).Length);
        Assert.Subset(Tracks.Listed(layout).ToHashSet(), new HashSet<string> { "W1>E1", "W2>E2" });
        Assert.Equal(
            guess,
            layout.Warnings.SingleOrDefault(warning => warning.Code is "guessed-slip" or "guessed-crossing")?.Code
        );
    }

    [Fact]
    public void Lines_that_cross_squarely_go_straight_on() =>
        Assert.Equal(
            ["E1>W1", "N1>S1", "S1>N1", "W1>E1"],
            Tracks.Listed(
                Read(
                    "0,0,0,railway=railway_crossing / 1,-200,3 / 2,5,200 / 3,200,2 / 4,4,-200 / 5,100,1",
                    "1 0 2 / 3 5 0 4"
                )
            )
        );

    [Fact]
    public void No_route_joins_the_branches_of_a_switch_even_if_its_toe_is_missing()
    {
        const string Nodes = "0,0,0,railway=switch / 2,200,0 / 3,200,20";

        Assert.Equal(4, Tracks.Listed(Read(Nodes + " / 1,-200,0", "1 0 / 2 0 3")).Length);
        Assert.All(Read(Nodes, "1 0 / 2 0 3").Nodes, node => Assert.Equal(NodeKind.Exit, node.Kind));
    }

    [Fact]
    public void Trams_and_abandoned_track_are_left_out_and_repeats_do_no_harm()
    {
        Layout layout = Read(
            "0,0,0,railway=switch / 1,-200,0 / 2,200,0 / 3,200,20 / 4,0,90",
            "1 0 0 2 / 0 2 / 0 3,railway=abandoned / 0 4,railway=tram"
        );

        Assert.Equal(400, Assert.Single(layout.Tracks).Metres, 1.0);
    }

    [Fact]
    public void Platforms_signals_limits_and_directions_are_read()
    {
        Layout layout = Read(
            "1,-300,0 / 2,-100,0,railway=signal;railway:signal:main=x;railway:signal:direction=backward;ref=P3"
                + " / 3,0,0,railway=stop;local_ref=3 / 4,300,0,railway=buffer_stop",
            "1 2,maxspeed=50 mph / 4 3 2,maxspeed:forward=30;maxspeed=60"
        );

        Assert.Equal(["3>W1", "W1>3"], Tracks.Listed(layout));
        Assert.Equal(["P3>W1", "W1>n4", "n4>P3"], Tracks.Listed(layout, bySignals: true));
        Assert.Equal([80.5, 60], layout.Tracks[0].LimitsAlong(0).Select(limit => limit.Kmh));
        Assert.Equal([30, 80.5], layout.Tracks[0].LimitsAlong(1).Select(limit => limit.Kmh));
        Assert.Equal(["W1>E1"], Tracks.Listed(Read("1,-300,0 / 2,0,0 / 3,300,0", "1 2 3,oneway=yes")));
    }

    [Fact]
    public void A_turning_loop_and_a_triangle_end_the_search()
    {
        Layout loop = Read(
            "1,-400,0 / 0,0,0,railway=switch / 2,200,60 / 3,300,60 / 4,340,0 / 5,300,-60 / 6,200,-60",
            "1 0 2 3 4 5 6 0"
        );
        Layout triangle = Read(
            "1,-500,0 / 2,-200,0,railway=switch / 3,200,0,railway=switch / 4,500,0"
                + " / 5,0,300,railway=switch / 6,0,600 / 7,-100,20 / 8,-20,150 / 9,100,20 / 10,20,150",
            "1 2 3 4 / 2 7 8 5 6 / 3 9 10 5"
        );

        Assert.Empty(Tracks.Listed(loop));
        Assert.Equal(6, Tracks.Listed(triangle).Length);
    }

    [Fact]
    public void A_box_cut_from_the_region_has_the_routes_of_the_same_box_cut_from_an_extract()
    {
        LayoutOptions box = new() { Box = new BoundingBox(6.953, 50.9405, 6.964, 50.9465) };

        string[] fromPbf = Tracks.Listed(
            LayoutFiles.Read(Surroundings.SharedData("layouts", "cologne-railway.osm.pbf"), box)
        );

        Assert.Equal(
            Tracks.Listed(LayoutFiles.Read(Surroundings.SharedData("layouts", "koeln-hbf-depot-deutz.osm.gz"), box)),
            fromPbf
        );
        Assert.True(fromPbf.Length > 100);
    }

    [Fact]
    public void Koeln_Hbf_has_its_eleven_platforms_and_each_leads_both_ways()
    {
        Layout layout = LayoutFiles.Read(Surroundings.SharedData("layouts", "koeln-hbf.osm.gz"));
        string[] routes = Tracks.Listed(layout);

        Assert.Equal(
            Enumerable.Range(1, 11).Select(number => $"{number}"),
            layout.PlacesNamed("platform").Select(place => place.Id)
        );
        Assert.All(layout.PlacesNamed("platform").SelectMany(place => new[] { $"{place}>E", $"{place}>NW" }), start =>
            Assert.Contains(routes, route => route.StartsWith(start, StringComparison.Ordinal))
        );
    }

    /// <summary>A node's row is its id, its metres east and north, and its tags.</summary>
    private static string NodeXml(string row)
    {
        const double MetresPerDegree = 111_195;
        string[] cells = row.Split(',');
        double longitude = int.Parse(cells[1], null) / MetresPerDegree;
        double latitude = int.Parse(cells[2], null) / MetresPerDegree;
        string tags = TagsXml(cells.ElementAtOrDefault(3) ?? "");
        return FormattableString.Invariant($"<node id='{cells[0]}' lon='{longitude}' lat='{latitude}'>{tags}</node>");
    }

    /// <summary>A way's row is its nodes and its tags. A way is a railway unless its tags say otherwise.</summary>
    private static string WayXml(string row, int id)
    {
        string[] cells = row.Split(',');
        string nodes = string.Concat(cells[0].Split(' ').Select(node => $"<nd ref='{node}'/>"));
        return $"<way id='{id}'>{nodes}{TagsXml("railway=rail;" + cells.ElementAtOrDefault(1))}</way>";
    }

    private static string TagsXml(string text)
    {
        string[] tags = text.Split(';', StringSplitOptions.RemoveEmptyEntries);
        return string.Concat(tags.Select(tag => $"<tag k='{tag.Replace("=", "' v='")}'/>"));
    }

    /// <summary>Reads a map whose nodes and ways are rows, with " / " between them.</summary>
    private Layout Read(string nodes, string ways)
    {
        IEnumerable<string> elements = nodes.Split(" / ").Select(NodeXml).Concat(ways.Split(" / ").Select(WayXml));
        return LayoutFiles.Read(folder.Write("map.osm", $"<osm>{string.Concat(elements)}</osm>"));
    }
}
