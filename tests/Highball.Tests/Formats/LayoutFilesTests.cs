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
        JsonObject blind = JsonObject.Create(source)!;
        blind.Remove("routes");
        Layout layout = LayoutFiles.Read(folder.Write(name, blind.ToJsonString()));

        // The list names the detector just beyond each signal.
        Dictionary<string, string> detectors = source
            .GetProperty("signals")
            .EnumerateArray()
            .Where(signal => layout.Signals.Any(own => own.Id == Text(signal, "id")))
            .ToDictionary(
                signal => Text(signal, "id"),
                signal =>
                    Text(
                        source
                            .GetProperty("detectors")
                            .EnumerateArray()
                            .Where(detector =>
                                Text(detector, "track") == Text(signal, "track") && Ahead(signal, detector) >= 0
                            )
                            .MinBy(detector => Ahead(signal, detector)),
                        "id"
                    )
            );
        IEnumerable<string> found = Tracks
            .Listed(layout, bySignals: true)
            .Select(route => string.Join('>', route.Split('>').Select(end => detectors.GetValueOrDefault(end, end))));

        Assert.Equal(
            source
                .GetProperty("routes")
                .EnumerateArray()
                .Select(route =>
                    $"{Text(route.GetProperty("entry_point"), "id")}>{Text(route.GetProperty("exit_point"), "id")}"
                )
                .Order(),
            found.Order()
        );
        Assert.Equal(count, found.Count());

        static string Text(JsonElement item, string key) => item.GetProperty(key).GetString()!;
        static double Ahead(JsonElement signal, JsonElement detector) =>
            (detector.GetProperty("position").GetDouble() - signal.GetProperty("position").GetDouble())
            * (Text(signal, "direction") == "START_TO_STOP" ? 1 : -1);
    }

    [Theory]
    [InlineData("simple", 11)]
    [InlineData("simplest", 2)]
    public void RailMl_gives_every_listed_route_and_the_same_in_both_versions(string name, int count)
    {
        string older = Surroundings.SharedData("layouts", $"railml-2.4-{name}.xml");
        (Layout two, Layout three, XElement source) = (
            LayoutFiles.Read(older),
            LayoutFiles.Read(older.Replace("railml-2.4", "railml-3.2")),
            XElement.Load(older)
        );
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
        Assert.Subset(Tracks.Listed(two, bySignals: true).ToHashSet(), listed.ToHashSet());
        Assert.Equal(Alike(two, true), Alike(three, true));
        Assert.Equal(Alike(two, false), Alike(three, false));
        Assert.Equal(
            two.Tracks.Select(track => (track.Kind, track.Metres)).Order(),
            three.Tracks.Select(track => (track.Kind, track.Metres)).Order()
        );

        // The two files give unnamed things the same numbers, after different letters.
        static IEnumerable<string> Alike(Layout layout, bool bySignals) =>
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
        InputFault fault = Assert
            .Throws<InputException>(new Tracks { Nodes = nodes, Rows = tracks ?? new Tracks().Rows }.Read)
            .Faults[0];

        Assert.Equal((code, true, true), (fault.Code, fault.Row > 1, fault.Column is not null));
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
            (Rng rng, string[] changed) = (new(seed), [.. parts]);
            for (int swap = 0; swap < 12; swap++)
            {
                int at = 1 + (2 * rng.Next(parts.Length / 2));
                changed[at] = parts[at + 1].StartsWith(':')
                    ? parts[at]
                    : parts[
                        rng.Pick([
                            .. Enumerable
                                .Range(1, parts.Length - 1)
                                .Where(other => other % 2 == 1 && parts[other - 1] == parts[at - 1]),
                        ])
                    ];
            }

            Exception? failure = Xunit.Record.Exception(() =>
                Tracks.Listed(LayoutFiles.Read(folder.Write(name, string.Join('"', changed))), bySignals: true)
            );

            Assert.True(failure is null or InputException, $"seed {seed}: {failure}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 299);
    }
}
