using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Highball.Formats;
using Highball.Optimization;

namespace Highball.Tests.Formats;

public sealed class LayoutFilesTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("small_infra.json", 70)]
    [InlineData("tiny_infra.json", 8)]
    public void RailJson_gives_exactly_its_listed_routes_without_the_list(string name, int count)
    {
        JsonElement source = JsonElement.Parse(File.ReadAllText(Surroundings.SharedData("layouts", name)));
        JsonObject withoutRoutes = JsonObject.Create(source)!;
        withoutRoutes.Remove("routes");
        Layout layout = LayoutFiles.Read(folder.Write(name, withoutRoutes.ToJsonString()));

        // The file's routes name the detector just beyond each signal.
        Dictionary<string, string> detectorsBySignal = source
            .GetProperty("signals")
            .EnumerateArray()
            .Where(signal => layout.Signals.Any(read => read.Id == Text(signal, "id")))
            .ToDictionary(signal => Text(signal, "id"), signal => DetectorBeyond(signal, source));
        string[] found = [.. Tracks.Listed(layout, bySignals: true).Select(WithDetectors)];
        IEnumerable<string> listed = source.GetProperty("routes").EnumerateArray().Select(EndsOf);

        Assert.Equal(listed.Order(), found.Order());
        Assert.Equal(count, found.Length);

        string WithDetectors(string route) =>
            string.Join('>', route.Split('>').Select(end => detectorsBySignal.GetValueOrDefault(end, end)));

        static string EndsOf(JsonElement route) =>
            $"{Text(route.GetProperty("entry_point"), "id")}>{Text(route.GetProperty("exit_point"), "id")}";
    }

    [Theory]
    [InlineData("simple", 11)]
    [InlineData("simplest", 2)]
    public void RailMl_gives_every_listed_route_and_the_same_in_both_versions(string name, int count)
    {
        string older = Surroundings.SharedData("layouts", $"railml-2.4-{name}.xml");
        Layout version2 = LayoutFiles.Read(older);
        Layout version3 = LayoutFiles.Read(older.Replace("railml-2.4", "railml-3.2"));
        XElement source = XElement.Load(older);
        Dictionary<string, string?> names = source
            .All("signal")
            .ToDictionary(signal => signal.Required("id"), signal => signal.Text("name"));
        string[] listed =
        [
            .. source
                .All("route")
                .Select(route => $"{names[route.Required("entryRef")]}>{names[route.Required("exitRef")]}"),
        ];

        Assert.Equal(count, listed.Length);
        Assert.Subset(Tracks.Listed(version2, bySignals: true).ToHashSet(), listed.ToHashSet());
        Assert.Equal(ComparableRoutes(version2, bySignals: true), ComparableRoutes(version3, bySignals: true));
        Assert.Equal(ComparableRoutes(version2, bySignals: false), ComparableRoutes(version3, bySignals: false));
        Assert.Equal(
            version2.Tracks.Select(track => (track.Kind, track.Metres)).Order(),
            version3.Tracks.Select(track => (track.Kind, track.Metres)).Order()
        );

        // The two files give unnamed things the same numbers, after different letters.
        static IEnumerable<string> ComparableRoutes(Layout layout, bool bySignals) =>
            Tracks.Listed(layout, bySignals).Select(route => string.Concat(route.Where(c => !char.IsLower(c)))).Order();
    }

    [Theory]
    [InlineData("W,exit / E,exit / a / b", "w,W,x,1", "unknown-node")]
    [InlineData("W,exit / E,exit / a,crossing / b", null, "bad-node")]
    [InlineData("W,exit / E,exit / a,,w,1 / b", null, "bad-node")]
    [InlineData("W,exit / E,exit / a,,w,1|e / b", null, "bad-node")]
    [InlineData("W,exit,,,c / E,exit / a / b", null, "bad-node")]
    [InlineData("W,tunnel / E,exit / a / b", null, "bad-choice")]
    [InlineData("W,exit / W,exit", "w,W,W,1", "duplicate-id")]
    [InlineData("1,exit / z", "1,1,z,100,platform", "duplicate-id")]
    [InlineData("a / b / c / d / x", "1,a,x,1 / 2,b,x,1 / 3,x,c,1 / 4,x,d,1", "missing-value")]
    [InlineData("a / b / c / d / x,crossing", "1,a,x,1 / 2,b,x,1 / 3,x,c,1 / 4,x,d,1", "bad-node")]
    [InlineData("a / b / c / x", "1,a,x,1 / 2,b,x,1 / 3,c,x,1", "bad-node")]
    [InlineData("a / b", "1|2,a,b,1", "bad-id")]
    [InlineData("a / b", "1,a,b,-1", "out-of-range")]
    public void A_faulty_table_names_its_cell(string nodes, string? tracks, string code)
    {
        Tracks tables = new() { Nodes = nodes, Rows = tracks ?? new Tracks().Rows };

        InputFault fault = Assert.Throws<InputException>(tables.Read).Faults[0];

        Assert.Equal(code, fault.Code);
        Assert.True(fault.Row > 1);
        Assert.NotNull(fault.Column);
    }

    [Theory]
    [InlineData("", "unknown-format")]
    [InlineData("id,from,to", "unknown-format")]
    [InlineData("<svg/>", "unknown-format")]
    [InlineData("<osm><node", "bad-xml")]
    [InlineData("<osm><way id='x'/></osm>", "bad-xml")]
    [InlineData("<!DOCTYPE osm [<!ENTITY e 'x'>]><osm>&e;</osm>", "bad-xml")]
    [InlineData("<osm/>", "no-track")]
    [InlineData("<railML><netElement id='a' length='long'/></railML>", "bad-xml")]
    [InlineData("{}", "missing-value")]
    [InlineData(
        "{\"track_sections\": [{\"id\": \"a\", \"length\": 1}], \"signals\": [{\"track\": \"b\"}]}",
        "unknown-track"
    )]
    [InlineData("\0\0\0\r\n\tOSMHeader\u0018x", "bad-pbf")]
    public void A_faulty_file_says_what_is_wrong(string text, string code) =>
        Assert.Equal(
            code,
            Assert.Throws<InputException>(() => LayoutFiles.Read(folder.Write("layout", text))).Faults[0].Code
        );

    [Theory]
    [InlineData("tiny_infra.json")]
    [InlineData("railml-2.4-simple.xml")]
    [InlineData("railml-3.2-simple.xml")]
    public void A_file_with_values_swapped_at_random_is_read_or_refused(string name)
    {
        string[] parts = File.ReadAllText(Surroundings.SharedData("layouts", name)).Split('"');
        int refused = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            string file = folder.Write(name, SwapValues(parts, new Rng(seed)));

            Exception? failure = Xunit.Record.Exception(() => Tracks.Listed(LayoutFiles.Read(file), bySignals: true));

            Assert.True(failure is null or InputException, $"seed {seed}: {failure}");
            if (failure is not null)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, 299);
    }

    /// <summary>
    /// Replaces some values by other values that follow the same text. The parts are a file split at its quotes, so
    /// those at odd positions were quoted. The keys of JSON are left alone.
    /// </summary>
    private static string SwapValues(string[] parts, Rng rng)
    {
        int[] quoted = [.. Enumerable.Range(0, parts.Length).Where(int.IsOddInteger)];
        string[] changed = [.. parts];
        for (int swap = 0; swap < 12; swap++)
        {
            int position = rng.Pick(quoted);
            bool isKey = parts[position + 1].StartsWith(':');
            if (!isKey)
            {
                changed[position] = parts[
                    rng.Pick(Array.FindAll(quoted, other => parts[other - 1] == parts[position - 1]))
                ];
            }
        }

        return string.Join('"', changed);
    }

    private static string Text(JsonElement item, string key) => item.GetProperty(key).GetString()!;

    private static string DetectorBeyond(JsonElement signal, JsonElement railJson)
    {
        IEnumerable<JsonElement> detectors = railJson.GetProperty("detectors").EnumerateArray();
        IEnumerable<JsonElement> onTrack = detectors.Where(detector =>
            Text(detector, "track") == Text(signal, "track")
        );
        return Text(onTrack.Where(detector => MetresBeyond(detector) >= 0).MinBy(MetresBeyond), "id");

        double MetresBeyond(JsonElement detector)
        {
            double metres = detector.GetProperty("position").GetDouble() - signal.GetProperty("position").GetDouble();
            return Text(signal, "direction") == "START_TO_STOP" ? metres : -metres;
        }
    }
}
