using System.Text.Json;
using System.Text.Json.Serialization;
using Highball.Formats;
using Highball.Model;
using Highball.Stations;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Highball.Cli.Report;

/// <summary>What the page of a <c>highball station</c> command shows: routes to choose from, or movements.</summary>
internal sealed record StationPageData : LayoutData
{
    private const int MostPairs = 5000;

    /// <summary>A page with routes to choose from, each given by its vertices in the graph.</summary>
    internal StationPageData(string title, LayoutAnalysis analysis, LayoutGraph graph, int[][] routes)
        : base(analysis, result: null, station: "")
    {
        Title = title;
        Shown = [.. routes.Select(route => ShownRouteData.Of(route, graph))];
    }

    /// <summary>A page with routed movements.</summary>
    internal StationPageData(string title, LayoutAnalysis analysis, StationsResult result)
        : base(analysis, result, station: "")
    {
        Title = title;
        Stations = JsonValues.Summary(json => PlanSummary.WriteStations(json, result)).GetProperty("stations");
    }

    public string Title { get; }

    /// <summary>The warnings other than the layout's own guesses.</summary>
    public string[] Warnings { get; init; } = [];

    [JsonIgnore(Condition = WhenWritingNull)]
    public ShownRouteData[]? Shown { get; }

    [JsonIgnore(Condition = WhenWritingNull), WrittenAs(typeof(StationsSummaryData))]
    public JsonElement? Stations { get; }

    /// <summary>The routes to show where there are too many to show all.</summary>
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
}

/// <summary>A route. Each of its parts is three numbers: a track, and two shares of that track's length.</summary>
internal sealed record ShownRouteData(string From, string To, double[] Parts)
{
    private const int Decimals = 6;

    public static ShownRouteData Of(int[] route, LayoutGraph graph)
    {
        List<double> parts = [];
        foreach (int index in route)
        {
            LayoutVertex vertex = graph.Vertices[index];
            if (vertex.Metres > 0)
            {
                Track track = graph.Layout.TrackOf(vertex.Dart);
                parts.Add(track.Index);
                parts.Add(Math.Round(vertex.At / track.Metres, Decimals));
                parts.Add(Math.Round((vertex.At + vertex.Metres) / track.Metres, Decimals));
            }
        }

        return new ShownRouteData(
            graph.Terminals[graph.Vertices[route[0]].Starts],
            graph.Terminals[graph.Vertices[route[^1]].Ends],
            [.. parts]
        );
    }
}
