using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using Highball.Formats;
using Highball.Model;
using Highball.Stations;

namespace Highball.Cli.Output;

/// <summary>A further column of a list of routes, whose cells come from a route's position and first vertex.</summary>
internal sealed record RouteColumn(string Name, Func<long, int, string> Cell);

/// <summary>
/// Routes as a table that is written as they come. There may be millions, so each id is made fit for CSV only once.
/// </summary>
/// <param name="graph">The graph that the routes' vertices belong to.</param>
/// <param name="routes">The routes. Each may overwrite the array of the route before it.</param>
internal sealed class RouteList(LayoutGraph graph, IEnumerable<ArraySegment<int>> routes)
{
    /// <summary>JSON is held in memory until it is printed, so it can't hold any number of routes.</summary>
    private const int MostInJson = 100_000;
    private const int CharactersPerWrite = 1 << 16;
    private const int NoTrack = -1;
    private const string Header = "route,from,to,length_m,seconds,tracks";

    public RouteColumn? ExtraColumn { get; init; }

    /// <summary>A file for a list, which may replace only an earlier list.</summary>
    public static SingleFile? FileAt(string? path) =>
        path is null
            ? null
            : new SingleFile(path, earlier =>
                SingleFile.ReadStart(earlier).StartsWith(Header, StringComparison.Ordinal)
            );

    /// <exception cref="InputException">There are too many routes to list in JSON.</exception>
    public static void RequireRoomInJson(BigInteger count)
    {
        if (count > MostInJson)
        {
            string message = $"There are {count:N0} routes, and JSON holds {MostInJson:N0}.";
            throw new InputException(
                new InputFault("too-large", "--json", message, "Write the routes to a table with --out.")
            );
        }
    }

    public void Write(SingleFile file, Terminal terminal)
    {
        InputFault[] warnings = file.Replace(stream =>
        {
            using StreamWriter text = new(stream, new UTF8Encoding(false), CharactersPerWrite, leaveOpen: true);
            Write(text);
        });
        terminal.Warn(warnings);
    }

    public void Write(TextWriter output)
    {
        string[] terminals = Array.ConvertAll(graph.Terminals, CsvTableWriter.Field);
        TracksCell tracksCell = new(graph);
        string header = ExtraColumn is null ? Header : $"{Header},{ExtraColumn.Name}";
        StringBuilder text = new(header + "\n", 2 * CharactersPerWrite);
        long index = 0;
        foreach (ArraySegment<int> route in routes)
        {
            (long decimetres, long tenths) = Measure(route);
            string from = terminals[graph.Vertices[route[0]].Starts];
            string to = terminals[graph.Vertices[route[^1]].Ends];
            text.Append(
                CultureInfo.InvariantCulture,
                $"{index + 1},{from},{to},{decimetres / 10}.{decimetres % 10},{tenths / 10}.{tenths % 10},"
            );
            tracksCell.Append(text, route);
            if (ExtraColumn is not null)
            {
                text.Append(',').Append(ExtraColumn.Cell(index, route[0]));
            }

            text.Append('\n');
            if (text.Length > CharactersPerWrite)
            {
                output.Write(text);
                text.Clear();
            }

            index++;
        }

        output.Write(text);
    }

    /// <param name="json">The object that gets the key <c>list</c>.</param>
    /// <param name="hostile">For each route, the positions of the routes that are hostile to it, if wanted.</param>
    public void Write(Utf8JsonWriter json, int[][]? hostile) => json.WriteObjects("list", routes.Index(), route =>
        {
            (long decimetres, long tenths) = Measure(route.Item);
            json.WriteNumber("route", route.Index + 1);
            json.WriteString("from", graph.Terminals[graph.Vertices[route.Item[0]].Starts]);
            json.WriteString("to", graph.Terminals[graph.Vertices[route.Item[^1]].Ends]);
            json.WriteNumber("length_m", decimetres / 10m);
            json.WriteNumber("seconds", tenths / 10m);
            json.WriteStrings("tracks", TrackIds(route.Item));
            if (hostile is not null)
            {
                json.WriteNumbers("hostile", hostile[route.Index].Select(other => other + 1));
            }
        });

    /// <summary>
    /// The tracks in running order. The pieces between signals are one track, and a reversal names its track twice.
    /// </summary>
    private IEnumerable<string> TrackIds(IEnumerable<int> route)
    {
        int previous = NoTrack;
        foreach (int vertex in route)
        {
            int directedTrack = graph.Vertices[vertex].Dart;
            if (directedTrack >= 0 && directedTrack != previous)
            {
                yield return graph.Layout.TrackOf(directedTrack).Id;
                previous = directedTrack;
            }
        }
    }

    private RouteMeasure Measure(ReadOnlySpan<int> route)
    {
        double metres = 0;
        double seconds = 0;
        for (int i = 0; i < route.Length; i++)
        {
            double secondsOverNode = i == 0 ? 0 : graph.SecondsThrough(graph.PassageBetween(route[i - 1], route[i]));
            metres += graph.Vertices[route[i]].Metres;
            seconds += graph.Vertices[route[i]].Seconds + secondsOverNode;
        }

        return new RouteMeasure((long)Math.Round(10 * metres), (long)Math.Round(10 * seconds));
    }

    private readonly record struct RouteMeasure(long Decimetres, long TenthsOfSeconds);

    /// <summary>Writes the same tracks as <see cref="TrackIds"/> into a CSV cell, without allocating.</summary>
    private sealed class TracksCell
    {
        private readonly LayoutGraph graph;
        private readonly string quote;

        /// <summary>For each track, its text at the start of a cell, and its text after another track.</summary>
        private readonly string[] asFirst;
        private readonly string[] asLater;

        public TracksCell(LayoutGraph graph)
        {
            this.graph = graph;
            Track[] tracks = graph.Layout.Tracks;
            quote = tracks.Any(track => CsvTableWriter.Field(track.Id).StartsWith('"')) ? "\"" : "";
            asFirst = Array.ConvertAll(tracks, track => quote + FormulaGuard.Protect(track.Id).Replace("\"", "\"\""));
            asLater = Array.ConvertAll(tracks, track => "|" + track.Id.Replace("\"", "\"\""));
        }

        public void Append(StringBuilder text, ReadOnlySpan<int> route)
        {
            int previous = NoTrack;
            foreach (int vertex in route)
            {
                int directedTrack = graph.Vertices[vertex].Dart;
                if (directedTrack >= 0 && directedTrack != previous)
                {
                    text.Append(previous == NoTrack ? asFirst[directedTrack / 2] : asLater[directedTrack / 2]);
                    previous = directedTrack;
                }
            }

            if (previous != NoTrack)
            {
                text.Append(quote);
            }
        }
    }
}
