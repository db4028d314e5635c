using System.Globalization;
using System.Text;
using System.Text.Json;
using Highball.Formats;
using Highball.Model;
using Highball.Stations;

namespace Highball.Cli.Output;

/// <summary>
/// Routes as a table that is written as they come. There may be millions, so each id is made fit for CSV only once.
/// </summary>
/// <param name="graph">What the routes' vertices belong to.</param>
/// <param name="routes">Each may overwrite the one before.</param>
internal sealed class RouteList(LayoutGraph graph, IEnumerable<ArraySegment<int>> routes)
{
    /// <summary>JSON is printed whole, so it can't be a stream.</summary>
    private const int MostInJson = 100_000;

    private const string Header = "route,from,to,length_m,seconds,tracks";

    /// <summary>A further column, by each route's position and its first vertex.</summary>
    public (string Name, Func<long, int, string> Cell)? Extra { get; init; }

    /// <summary>A file that an earlier list may be replaced in.</summary>
    public static SingleFile? FileAt(string? path) =>
        path is null
            ? null
            : new(path, earlier => SingleFile.Start(earlier).StartsWith(Header, StringComparison.Ordinal));

    /// <exception cref="InputException">There are too many routes to list in JSON.</exception>
    public static void RefuseInJson(System.Numerics.BigInteger count)
    {
        if (count > MostInJson)
        {
            throw new InputException(
                new InputFault(
                    "too-large",
                    "--json",
                    $"There are {count:N0} routes, and JSON holds {MostInJson:N0}.",
                    "Write them to a table with --out."
                )
            );
        }
    }

    /// <summary>
    /// The tracks in running order. The pieces between signals are one track; a reversal names it twice.
    /// </summary>
    private static IEnumerable<Track> Tracks(LayoutGraph graph, IEnumerable<int> route)
    {
        int last = -1;
        foreach (
            int dart in route.Select(vertex => graph.Vertices[vertex].Dart).Where(dart => dart >= 0 && dart != last)
        )
        {
            yield return graph.Layout.TrackOf(last = dart);
        }
    }

    public void Write(SingleFile file) =>
        file.Replace(stream =>
        {
            using StreamWriter text = new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
            Write(text);
        });

    public void Write(TextWriter output)
    {
        string[] terminals = Array.ConvertAll(graph.Terminals, CsvTableWriter.Field);
        string quote = Array.Exists(graph.Layout.Tracks, track => CsvTableWriter.Field(track.Id).StartsWith('"'))
            ? "\""
            : "";
        string[] firsts = Array.ConvertAll(graph.Layout.Tracks, track =>
            quote + FormulaGuard.Protect(track.Id).Replace("\"", "\"\"")
        );
        string[] others = Array.ConvertAll(graph.Layout.Tracks, track => "|" + track.Id.Replace("\"", "\"\""));
        StringBuilder text = new($"{Header}{(Extra is null ? "" : ",")}{Extra?.Name}\n", 1 << 17);
        long count = 0;
        foreach ((long index, ArraySegment<int> route) in routes.Select(route => (count++, route)))
        {
            (long decimetres, long tenths) = Measure(route);
            text.Append(
                CultureInfo.InvariantCulture,
                $"{index + 1},{terminals[graph.Vertices[route[0]].Starts]},{terminals[graph.Vertices[route[^1]].Ends]},{decimetres / 10}.{decimetres % 10},{tenths / 10}.{tenths % 10},"
            );
            int last = -1;
            foreach (int vertex in route.AsSpan())
            {
                if (graph.Vertices[vertex].Dart is >= 0 and int dart && dart != last)
                {
                    text.Append((last < 0 ? firsts : others)[(last = dart) / 2]);
                }
            }

            text.Append(last < 0 ? "" : quote)
                .Append(Extra is null ? "" : ",")
                .Append(Extra?.Cell(index, route[0]))
                .Append('\n');
            if (text.Length > 1 << 16)
            {
                output.Write(text);
                text.Clear();
            }
        }

        output.Write(text);
    }

    public void Write(Utf8JsonWriter json, Action<int>? writeMore = null) =>
        json.WriteObjects("list", routes.Index(), route =>
        {
            (long decimetres, long tenths) = Measure(route.Item);
            json.WriteNumber("route", route.Index + 1);
            json.WriteString("from", graph.Terminals[graph.Vertices[route.Item[0]].Starts]);
            json.WriteString("to", graph.Terminals[graph.Vertices[route.Item[^1]].Ends]);
            json.WriteNumber("length_m", decimetres / 10m);
            json.WriteNumber("seconds", tenths / 10m);
            json.WriteStrings("tracks", Tracks(graph, route.Item).Select(track => track.Id));
            writeMore?.Invoke(route.Index);
        });

    private (long Decimetres, long Tenths) Measure(ReadOnlySpan<int> route)
    {
        (double metres, double seconds) = (0, 0);
        for (int i = 0; i < route.Length; i++)
        {
            metres += graph.Vertices[route[i]].Metres;
            seconds +=
                graph.Vertices[route[i]].Seconds
                + (i == 0 ? 0 : graph.SecondsThrough(graph.PassageBetween(route[i - 1], route[i])));
        }

        return ((long)Math.Round(10 * metres), (long)Math.Round(10 * seconds));
    }
}
