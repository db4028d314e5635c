using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Highball.Formats;

namespace Highball.Tests.Formats;

/// <summary>Small files in tests/cases/layouts, each of which uses one feature of its format.</summary>
public sealed class LayoutCasesTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_deactivated_signal_ends_no_route()
    {
        Layout layout = Read("osm-deactivated-signal/station.osm");

        Assert.Equal(["A", "N1", "N2"], layout.Signals.Select(signal => signal.Id).Order());
        Assert.Contains("A>N1", Tracks.Listed(layout, bySignals: true));
    }

    [Fact]
    public void No_route_changes_its_gauge()
    {
        Layout layout = Read("osm-gauge/station.osm");

        Assert.Equal(2, Tracks.Listed(layout).Count(route => route.Contains("W1", StringComparison.Ordinal)));
        Assert.Contains(layout.Warnings, warning => warning.Code == "guessed-gauge");
    }

    [Theory]
    [InlineData("w101", 80.5)]
    [InlineData("w102", 80.5)]
    [InlineData("w104", 60)]
    [InlineData("w111", 25)]
    public void A_limit_is_read_with_its_unit_or_from_its_switch(string track, double kmh) =>
        Assert.Equal(kmh, Read("osm-maxspeed/station.osm").TracksById[track].Kmh);

    [Theory]
    [InlineData("plain.osm", false)]
    [InlineData("plain.osm", true)]
    [InlineData("overpass.osm", false)]
    [InlineData("overpass.osm", true)]
    public void Every_form_that_Overpass_writes_gives_the_same_layout(string name, bool asJson)
    {
        string path = PathOf($"osm-overpass-geom/{name}");
        Layout layout = LayoutFiles.Read(asJson ? folder.Write("map.json", OverpassJson(XElement.Load(path))) : path);
        Layout plain = Read("osm-overpass-geom/plain.osm");

        Assert.Equal(8, Tracks.Listed(layout).Length);
        Assert.Equal(Tracks.Listed(plain, bySignals: true), Tracks.Listed(layout, bySignals: true));
        Assert.Equal(plain.Tracks.Select(Summary), layout.Tracks.Select(Summary));

        static (string, double, double) Summary(Track track) => (track.Id, track.Metres, track.Kmh);
    }

    [Theory]
    [InlineData("<osm><remark>runtime error: Query timed out</remark></osm>", "failed-query")]
    [InlineData("{\"elements\": [], \"remark\": \"runtime error: out of memory\"}", "failed-query")]
    [InlineData("{\"type\": \"FeatureCollection\", \"features\": []}", "unknown-format")]
    [InlineData("<osm><way id='1'><nd ref='1'/><nd ref='2'/><tag k='railway' v='rail'/></way></osm>", "no-track")]
    public void An_export_that_lacks_the_track_is_refused(string text, string code) =>
        Assert.Equal(
            code,
            Assert.Throws<InputException>(() => LayoutFiles.Read(folder.Write("map", text))).Faults[0].Code
        );

    [Fact]
    public void Closed_track_is_left_out_unless_there_is_no_other()
    {
        Layout layout = Read("railml-closed-track/layout3.xml");

        Assert.Equal(1500, Assert.Single(layout.Tracks).Metres);
        Assert.Contains(layout.Warnings, warning => warning.Code == "closed-element");
        Assert.Contains(Read("railml-closed-track/layout2.xml").Warnings, warning => warning.Code == "guessed-state");
    }

    [Fact]
    public void A_main_direction_forbids_nothing()
    {
        Assert.Equal(2, Tracks.Listed(Read("railml-main-direction/layout2.xml")).Length);
        Assert.Empty(Unrouted("railml-main-direction", "layout3.xml"));
    }

    [Theory]
    [InlineData("railml2-tilting-profile/layout.xml", null, 2000, 90)]
    [InlineData("railml2-tilting-profile/layout.xml", "tilt", 2000, 45)]
    [InlineData("railml3-miles/layout.xml", null, 2414, 87)]
    [InlineData("railml3-speed-by-measure/layout.xml", null, 2000, 78)]
    [InlineData("railjson-speed-by-tag/infra.json", null, 2000, 45)]
    [InlineData("railjson-speed-by-tag/infra.json", "MA100", 2000, 120)]
    public void Lengths_and_limits_heed_units_mileages_and_profiles(
        string file,
        string? profile,
        int metres,
        int seconds
    )
    {
        string[] choice = profile is null ? [] : ["--speed-profile", profile];

        JsonElement route = Command
            .Run(["station", "routes", PathOf(file), "--list", "--json", .. choice])
            .Json.GetProperty("list")[0];

        Assert.Equal(metres, route.GetProperty("length_m").GetDouble(), 0.5);
        Assert.Equal(seconds, route.GetProperty("seconds").GetDouble(), 0.5);
    }

    [Fact]
    public void Limits_for_some_trains_get_a_warning_and_an_unknown_tag_is_refused()
    {
        const string File = "railjson-speed-by-tag/infra.json";
        LayoutOptions unknown = new() { SpeedProfile = "MA80" };

        InputFault fault = Assert.Throws<InputException>(() => LayoutFiles.Read(PathOf(File), unknown)).Faults[0];

        Assert.Equal("unknown-profile", fault.Code);
        Assert.Contains("MA100", fault.Remedy);
        Assert.Contains("MA100", Read(File).Warnings.Single(warning => warning.Code == "ignored-limits").Message);
    }

    [Fact]
    public void A_track_ends_where_its_buffer_stop_is() =>
        Assert.Contains("holds 600 m", Assert.Single(Unrouted("railjson-buffer-position", "infra.json")));

    [Fact]
    public void Buffer_stops_can_be_named_as_exits()
    {
        Assert.Contains(Read("railjson-no-exits/infra.json").Warnings, warning => warning.Code == "no-exit");
        Assert.Empty(Unrouted("railjson-no-exits", "infra.json", "--exits", "west,east"));
    }

    [Fact]
    public void A_scenario_names_buffer_stops_as_exits_and_chooses_a_tag()
    {
        string scenario = new Tables().WriteTo(folder);
        File.Copy(PathOf("railjson-no-exits/infra.json"), folder["scenario/b.json"]);
        folder.Write("scenario/layouts.csv", "station,file,speed_profile\nB,b.json,MA100\n");
        folder.Write("scenario/exits.csv", "station,towards,exits\nB,A,west\nB,C,east\n");

        StationSite site = ScenarioFiles.Read(scenario).Sites.Single();

        Assert.Equal(["east", "west"], site.Exits.Values.Select(exits => exits.Single().Id).Order());
        Assert.All(site.Layout.Tracks, track => Assert.Equal(60, track.Kmh));
    }

    [Fact]
    public void A_headshunt_that_is_too_short_is_named_with_both_lengths() =>
        Assert.Contains(
            "reverse on h, which holds 300 m, and the train is 301 m long",
            Assert.Single(Unrouted("headshunt-reason", "."))
        );

    [Fact]
    public void The_usage_measure_does_not_cut_the_track_that_ends_in_an_exit()
    {
        string layout = PathOf("usage-cuts-exit-lead");
        string areas = Path.Combine(layout, "areas.csv");

        JsonElement answer = Command
            .Run("station", "districts", layout, "--areas", areas, "--method", "usage", "--json")
            .Json;

        Assert.Contains("6-7", Assert.Single(answer.GetProperty("cuts").EnumerateArray()).ToString());
        Assert.Equal(12, answer.GetProperty("stored").GetInt32());
    }

    private static string PathOf(string name) =>
        Path.Combine(Surroundings.Repository, "tests", "cases", "layouts", name);

    private static Layout Read(string name) => LayoutFiles.Read(PathOf(name));

    /// <summary>The same elements as Overpass writes them with [out:json], and in the opposite order.</summary>
    private static string OverpassJson(XElement osm)
    {
        JsonNode[] elements = [.. osm.Elements().Where(element => element.Attribute("id") is not null).Select(ToJson)];
        return new JsonObject { ["elements"] = new JsonArray([.. elements.Reverse()]) }.ToJsonString();

        static JsonObject PositionOf(XElement point) =>
            new() { ["lat"] = (double?)point.Attribute("lat"), ["lon"] = (double?)point.Attribute("lon") };

        static JsonNode ToJson(XElement element)
        {
            XElement[] nodes = [.. element.Elements("nd")];
            JsonObject json = PositionOf(element);
            json["type"] = element.Name.LocalName;
            json["id"] = (long?)element.Attribute("id");
            json["nodes"] = new JsonArray([.. nodes.Select(node => (JsonNode?)(long?)node.Attribute("ref"))]);
            json["geometry"] = new JsonArray([.. nodes.Where(node => node.Text("lat") is not null).Select(PositionOf)]);
            json["tags"] = JsonSerializer.SerializeToNode(
                element.Elements("tag").ToDictionary(tag => tag.Required("k"), tag => tag.Required("v"))
            );
            return json;
        }
    }

    /// <summary>The rows of unrouted.csv, after a case's movements have been assigned.</summary>
    private string[] Unrouted(string name, string layout, params string[] options)
    {
        string[] inputs = [PathOf($"{name}/{layout}"), PathOf($"{name}/movements.csv")];
        Command run = Command.Run([
            "station",
            "assign",
            .. inputs,
            "--out",
            folder["out"],
            "--iterations",
            "50",
            .. options,
        ]);
        Assert.True(run.Exit == 0, run.Error);
        return File.ReadAllLines(folder["out/unrouted.csv"])[1..];
    }
}
