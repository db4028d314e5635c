using System.Text.Json;
using Highball.Cli.Output;
using Highball.Formats;
using Highball.Model;
using Highball.Stations;

namespace Highball.Cli.Report;

/// <summary>
/// What a track plan shows, in the shape that <c>web/src/station/data.ts</c> declares. Tracks go by position.
/// </summary>
internal static class StationData
{
    private const int MostPairs = 5000;
    private const int MostUsages = 200;

    public static int[][] BestOfEachPair(RouteSet routes)
    {
        BestRoutes finder = new(routes.Graph);
        return
        [
            .. routes
                .Pairs()
                .Take(MostPairs)
                .SelectMany(pair => finder.Between(pair.From, pair.To, 1))
                .Select(route => route.Vertices),
        ];
    }

    public static void WritePage(
        Utf8JsonWriter json,
        string title,
        LayoutAnalysis survey,
        LayoutGraph graph,
        int[][] routes
    )
    {
        json.WriteString("title", title);
        Write(json, survey, null, "");
        json.WriteObjects("shown", routes, route =>
        {
            json.WriteString("from", graph.Terminals[graph.Vertices[route[0]].Starts]);
            json.WriteString("to", graph.Terminals[graph.Vertices[route[^1]].Ends]);
            json.WriteNumbers(
                "parts",
                from vertex in route.Select(own => graph.Vertices[own])
                where vertex.Metres > 0
                let track = graph.Layout.TrackOf(vertex.Dart)
                from number in new[]
                {
                    track.Index,
                    vertex.At / track.Metres,
                    (vertex.At + vertex.Metres) / track.Metres,
                }
                select Math.Round(number, 6)
            );
        });
    }

    public static void WritePage(Utf8JsonWriter json, string title, LayoutAnalysis survey, StationsResult result)
    {
        json.WriteString("title", title);
        Write(json, survey, result, "");
        PlanSummary.WriteStations(json, result);
    }

    public static void WriteSaving(Utf8JsonWriter json, LayoutAnalysis survey)
    {
        json.WriteCount("routes", survey.Routes.Count);
        json.WriteCount("stored", survey.Districts.Stored.Count);
        json.WriteNumber("saving", survey.Saving ?? 1);
        json.WriteBoolean("exact", survey.Routes.IsWhole && survey.Districts.Stored.IsWhole);
    }

    public static void Write(Utf8JsonWriter json, LayoutAnalysis survey, StationsResult? result, string station)
    {
        Layout layout = survey.Routes.Graph.Layout;
        json.WriteString("station", station);
        json.WriteString("credit", layout.Credit);
        json.WriteStrings("guesses", layout.Warnings.Select(warning => warning.Message));
        WriteLayout(json, layout);
        WriteSaving(json, survey);
        WriteTracks(json, "cuts", survey.Districts.Cuts);
        json.WriteObjects("districts", survey.Districts.All, district =>
        {
            json.WriteString("name", district.Name);
            json.WriteCount("routes", district.Routes);
            json.WriteStrings("ends", district.Ends);
            WriteTracks(json, "tracks", district.Tracks);
        });
        json.WriteObjects("areas", survey.Areas, area =>
        {
            json.WriteString("name", area.Name);
            json.WriteStrings("places", area.Places.Select(place => place.Id));
        });
        json.WriteObjects(
            "usages",
            survey
                .Usages.OrderByDescending(usage => usage.From.Places.Length * usage.To.Places.Length)
                .Take(MostUsages)
                .Select(usage => (Name: $"{usage.From.Name} → {usage.To.Name}", usage.Tracks, usage.Suggested))
                .Prepend(("all areas", survey.Overall, [])),
            usage =>
            {
                json.WriteString("name", usage.Name);
                json.WriteNumbers(
                    "values",
                    usage.Tracks.SelectMany(track =>
                        new[] { track.Key.Index, Math.Round(track.Value.Usage, 3), track.Value.Pairs }
                    )
                );
                WriteTracks(json, "suggested", usage.Suggested);
            }
        );
        json.WriteObjects(
            "movements",
            result?.Movements.Where(movement => movement.Route.Station == station) ?? [],
            movement => WriteMovement(json, movement, layout)
        );
        json.WriteObjects("unrouted", result?.UnroutedCalls.Where(call => call.Name.Station == station) ?? [], call =>
        {
            json.WriteString("train", call.Name.Train);
            json.WriteNumber("time", call.Time.Seconds);
            json.WriteString("reason", call.Reason);
            json.WriteString("explanation", call.Explanation);
        });
    }

    private static void WriteTracks(Utf8JsonWriter json, string name, IEnumerable<Track> tracks) =>
        json.WriteNumbers(name, tracks.Select(track => (double)track.Index));

    private static void WriteLayout(Utf8JsonWriter json, Layout layout)
    {
        Schematic? schematic = Array.TrueForAll(layout.Nodes, node => node.At is not null) ? null : new(layout);
        ILookup<int, Signal> signals = layout.Signals.ToLookup(signal => signal.Dart / 2);
        json.WriteBoolean("schematic", schematic is not null);
        json.WriteObjects("tracks", layout.Tracks, track =>
        {
            json.WriteString("id", track.Id);
            json.WriteString("kind", Names.Of(track.Kind));
            json.WriteString("direction", Names.Of(track.Direction));
            json.WriteNumber("metres", track.Metres);
            WritePoints([
                At(layout.NodeAt(2 * track.Index)),
                .. schematic?.Shape(track) ?? track.Shape,
                At(layout.NodeAt((2 * track.Index) + 1)),
            ]);
            json.WriteObjects("signals", signals[track.Index], signal =>
            {
                json.WriteString("id", signal.Id);
                json.WriteNumber("at", signal.At);
                json.WriteBoolean("forward", signal.Dart % 2 == 0);
                json.WriteBoolean("main", signal.Kind == SignalKind.Main);
            });
        });
        json.WriteObjects("nodes", layout.Nodes.Index().Where(node => node.Item.Kind != NodeKind.Joint), node =>
        {
            json.WriteString("id", node.Item.Id);
            json.WriteString("kind", Names.Of(node.Item.Kind));
            WritePoints([At(node.Index)]);
        });

        Point At(int node) => schematic?.At(node) ?? layout.Nodes[node].At!.Value;

        void WritePoints(Point[] points) =>
            json.WriteNumbers(
                "points",
                points.SelectMany(point => new[] { Math.Round(point.X, 2), Math.Round(point.Y, 2) })
            );
    }

    private static void WriteMovement(Utf8JsonWriter json, RoutedMovement movement, Layout layout)
    {
        StationRoute route = movement.Route;
        json.WriteString("train", route.Train);
        json.WriteString("kind", Names.Of(movement.Wanted.Kind));
        json.WriteString("from", route.From);
        json.WriteString("to", route.To);
        json.WriteNumber("time", route.Time.Seconds);
        json.WriteNumber("start", route.Start?.Seconds ?? 0);
        json.WriteNumber("end", route.End?.Seconds ?? 0);
        json.WriteNumber("delay", movement.Delay);
        json.WriteString("explanation", movement.Explanation);
        WriteTracks(json, "tracks", route.Tracks.Select(id => layout.TracksById[id]));
        json.WriteNumbers(
            "held",
            movement.Occupation.SelectMany(hold => new double[] { hold.Track.Index, Math.Max(0, hold.From), hold.To })
        );
    }
}
